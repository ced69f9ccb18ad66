package org.miscible.flow.darcy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.flow.darcy.outlets.Gauges;
import org.miscible.flow.darcy.outlets.Storage;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.model.exchange.CellExchange;
import org.miscible.model.exchange.Exchange;
import org.miscible.model.exchange.Exchanges;
import org.miscible.model.exchange.Law;
import org.miscible.model.exchange.Well;
import org.miscible.model.field.CellField;
import org.miscible.model.field.PointFunction;

/** The flow at the start of a run with storage, before any well opens: that of the given heads, or else the steady one. */
final class InitialHeads {
    /** A cell is tied to its given head this many times as strongly as to its neighbours. */
    private static final double TIGHT = 1e6;

    /** Holds the cells that store water at their given heads, so that the flow between them can be found. */
    private record Given(Model model, int[] held, CellField head) implements CellExchange {
        @Override
        public String name() {
            return "flow.initial_head";
        }

        @Override
        public IntStream cells() {
            return Arrays.stream(held);
        }

        @Override
        public Law law() {
            return new Law.Head(
                    place -> TIGHT * Gauges.indexOf(model, held[place]),
                    (place, weight, time) -> model.fluid().headWeight() * head.at(held[place]));
        }

        @Override
        public @Nullable PointFunction concentration() {
            return null;
        }
    }

    private InitialHeads() {}

    /** Starts the storage, fills the solution's pressures and flows, and returns the iterations. */
    static int find(Model model, Domain domain, Storage storage, CellHeads heads, Piezometers.Solution solution) {
        CellField given = model.flow().initialHead();
        List<Exchange> open = new ArrayList<>(model.exchanges().of(Exchange.class));
        open.removeIf(Well.class::isInstance);
        if (given != null) {
            open.add(new Given(model, storage.cells().toArray(), given));
        }
        DarcySystem system = new DarcySystem(with(model, open), domain, 0, null, null);
        try {
            system.follow(solution.concentration(), 0);
        } catch (InputException e) {
            throw given != null
                    ? e
                    : new InputException("the initial head is the steady one before any well opens, and there is none: "
                            + e.getMessage() + " Or give flow.initial_head.");
        }
        int iterations = system.solve(solution.concentration(), 0, solution.outward(), solution.pressure());
        storage.start(given == null ? heads : (s, c) -> given.at(domain.patch(s).cell()[c]));
        return iterations;
    }

    private static Model with(Model model, List<Exchange> exchanges) {
        return new Model(
                model.mesh(),
                model.medium(),
                model.fluid(),
                model.solute(),
                new Exchanges(exchanges, model.mesh()),
                model.flow(),
                model.transport(),
                model.timing(),
                model.probes());
    }
}
