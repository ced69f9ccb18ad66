package org.miscible.transport.terms;

import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntConsumer;
import java.util.stream.DoubleStream;
import org.miscible.mesh.domain.Patch;
import org.miscible.model.Model;
import org.miscible.model.exchange.SourceZone;

/** The cells of a subdomain that lie in held zones, and which of them are held in the present step. */
public final class HeldCells {
    /** A zone's slots in the subdomain, ghosts included. */
    private record Part(SourceZone.Held zone, BitSet slots) {}

    private final List<Part> parts;
    private final int owned;
    private final BitSet held = new BitSet();

    HeldCells(Model model, Patch patch) {
        owned = patch.owned();
        parts = model.exchanges().of(SourceZone.Held.class).stream()
                .map(zone -> new Part(zone, slotsOf(zone, patch)))
                .filter(part -> !part.slots.isEmpty())
                .toList();
    }

    private static BitSet slotsOf(SourceZone zone, Patch patch) {
        BitSet slots = new BitSet();
        for (int c = 0; c < patch.cell().length; c++) {
            slots.set(c, zone.cells().get(patch.cell()[c]));
        }
        return slots;
    }

    /** Whether no zone reaches the subdomain, open or not. */
    public boolean isEmpty() {
        return parts.isEmpty();
    }

    /** Holds the cells of the zones that are open at a time, and frees the others. */
    public void follow(double time) {
        held.clear();
        parts.stream().filter(part -> part.zone.isOpen(time)).forEach(part -> held.or(part.slots));
    }

    /** Of any slot, a ghost's too. */
    public boolean holds(int c) {
        return held.get(c);
    }

    /** Visits the owned cells that are held. */
    public void forEachHeld(IntConsumer action) {
        forEachOwned(held, action);
    }

    /** The same, zone by zone: the action is made once for each, from the zone's concentration at a time. */
    public void forEachHeld(double time, DoubleFunction<IntConsumer> action) {
        for (Part part : parts) {
            if (part.slots.intersects(held)) {
                forEachOwned(part.slots, action.apply(part.zone.concentration(time)));
            }
        }
    }

    /** The concentrations that are held here at a time. */
    DoubleStream concentrations(double time) {
        return parts.stream()
                .filter(part -> part.slots.intersects(held))
                .mapToDouble(part -> part.zone.concentration(time));
    }

    void forEachCell(SoluteTerms.HeldVisitor visitor) {
        parts.forEach(part -> forEachOwned(part.slots, c -> visitor.visit(part.zone, c)));
    }

    private void forEachOwned(BitSet slots, IntConsumer action) {
        for (int c = slots.nextSetBit(0); c >= 0 && c < owned; c = slots.nextSetBit(c + 1)) {
            action.accept(c);
        }
    }
}
