package org.miscible.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.casefile.Case;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.parallel.ThreadPool;
import org.miscible.state.StoredState;

class RestoreTest {
    private static final Model LAYERS = Case.of(List.of(
                    "mesh.size=1,1",
                    "mesh.cells=4,4",
                    "medium.permeability=1e-12",
                    "fluid.gravity=9.81",
                    "fluid.density_1=1020",
                    "transport.initial=x",
                    "time.step=10",
                    "time.end=20"))
            .model();

    private static long stepWithout(String name) {
        try (ThreadPool pool = new ThreadPool(1)) {
            Simulation simulation = new Simulation(LAYERS, new Domain(LAYERS.mesh(), pool));
            simulation.restore(
                    new StoredState(simulation.record(), field -> !field.name().equals(name)));
            simulation.advance(warning -> {});
            return simulation.record().step();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"concentration", "flux", "restart_concentration", "restart_budget"})
    void aStateThatLacksWhatTheAnswerDependsOnIsRefused(String name) {
        assertThatThrownBy(() -> stepWithout(name))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("has no " + name);
    }

    @Test
    void aStateWithoutTheGuessOfTheFlowGoesOn() {
        assertThat(stepWithout("restart_flow_0")).isEqualTo(1);
    }
}
