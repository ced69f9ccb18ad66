package org.miscible.transport.terms;

import java.util.List;
import org.miscible.mesh.domain.Patch;
import org.miscible.model.Model;
import org.miscible.model.exchange.SourceZone;

/** The cells of a subdomain that lie in held zones. */
public final class HeldCells {
    private record Part(SourceZone.Held zone, int[] slots) {}

    private final List<Part> parts;

    /** The solute rate that its zone gives each cell; empty if no zone is here. */
    private final double[] gains;

    HeldCells(Model model, Patch patch) {
        parts = model.exchanges().of(SourceZone.Held.class).stream()
                .map(zone -> new Part(zone, Sources.slotsOf(zone, patch)))
                .filter(part -> part.slots.length > 0)
                .toList();
        gains = new double[parts.isEmpty() ? 0 : patch.owned()];
    }

    public boolean isEmpty() {
        return parts.isEmpty();
    }

    double gain(int c) {
        return gains[c];
    }

    void forEachCell(SoluteTerms.HeldVisitor visitor) {
        for (Part part : parts) {
            for (int c : part.slots) {
                visitor.visit(part.zone, c);
            }
        }
    }
}
