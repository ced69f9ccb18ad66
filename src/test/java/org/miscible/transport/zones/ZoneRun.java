package org.miscible.transport.zones;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.miscible.Cli;
import org.miscible.Models;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.parallel.ThreadPool;
import org.miscible.simulation.Simulation;
import org.miscible.state.State;
import org.miscible.state.StepRecord;

/** A case run to its end in memory. */
record ZoneRun(Model model, List<StepRecord> history, State state) {
    static ZoneRun of(String text, String... overrides) {
        return of(Cli.model(text, overrides), simulation -> {});
    }

    /** The listener sees the initial state too. */
    static ZoneRun of(Model model, Consumer<Simulation> listener) {
        Simulation simulation = new Simulation(model, new Domain(model.mesh(), new ThreadPool(1)));
        List<StepRecord> history = new ArrayList<>();
        while (true) {
            history.add(simulation.record());
            listener.accept(simulation);
            if (simulation.stepsLeft() == 0) {
                return new ZoneRun(model, history, Models.stateOf(simulation));
            }
            simulation.advance(warning -> {});
        }
    }

    StepRecord last() {
        return history.get(history.size() - 1);
    }

    double[] centre(int cell) {
        double[] xyz = new double[3 * state.nodes()];
        model.mesh().centre(cell, xyz);
        return xyz;
    }

    double mean(int cell) {
        return model.mesh().meanOfNodes(cell, state.array(State.CONCENTRATION), cell * state.nodes());
    }
}
