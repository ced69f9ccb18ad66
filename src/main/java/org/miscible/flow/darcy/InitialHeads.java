package org.miscible.flow.darcy;

import java.util.List;
import java.util.Objects;
import org.miscible.flow.darcy.outlets.Storage;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.exchange.Exchange;
import org.miscible.model.exchange.Exchanges;
import org.miscible.model.exchange.Well;
import org.miscible.model.field.CellField;

/** The flow at the start of a run with storage, before any well opens: that of the given heads, or else the steady one. */
final class InitialHeads {
    /** Over this share of the run, a given head has no time to change. */
    private static final double INSTANT = 1e-12;

    private InitialHeads() {}

    /** Starts the storage, fills the solution's pressures and flows, and returns the iterations. */
    static int find(Model model, Domain domain, Storage storage, CellHeads heads, Piezometers.Solution solution) {
        CellField given = model.flow().initialHead();
        if (given != null) {
            double length = INSTANT * Objects.requireNonNull(model.timing()).end();
            storage.start((s, c) -> given.at(domain.patch(s).cell()[c]));
            storage.begin(Step.backwardEuler(0, length, 0));
        }
        DarcySystem system = new DarcySystem(withoutWells(model), domain, 0, null, given == null ? null : storage);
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

    private static Model withoutWells(Model model) {
        List<Exchange> others = model.exchanges().of(Exchange.class).stream()
                .filter(exchange -> !(exchange instanceof Well))
                .toList();
        return new Model(
                model.mesh(),
                model.medium(),
                model.fluid(),
                model.solute(),
                new Exchanges(others, model.mesh()),
                model.flow(),
                model.transport(),
                model.timing(),
                model.probes());
    }
}
