package org.miscible.flow;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.flow.darcy.DarcyFlow;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.parallel.Slab;
import org.miscible.parallel.ThreadPool;
import org.miscible.simulation.Simulation;
import org.miscible.state.Field;
import org.miscible.state.FieldSlabs;
import org.miscible.state.State;
import org.miscible.state.StepRecord;
import org.miscible.transport.SoluteState;

/** The flow does no work for what has not changed, and a restart, which does not know what that is, finds the same bits. */
class UnchangedFlowTest {
    private static final String AQUIFER = """
            [mesh]
            size = 100, 60, 6
            cells = 15, 9, 3
            [medium]
            permeability = 1e-11 * exp(sin(x / 9) * cos(y / 7))
            porosity = 0.25
            longitudinal_dispersivity = 1
            [boundary.xmin]
            pressure = 1e4
            [boundary.xmax]
            pressure = 0
            [well.source]
            at = 30, 30, 3
            rate = 1e-4
            concentration = schedule(0 d: 1, 2 d: 0)
            [time]
            step = 1 d
            end = 7 d
            """;

    private static final String PUMPING = "well.source.rate=schedule(0 d: 1e-4, 3 d: 3e-4)";

    /** The multigrid of the grid cannot do the first step in half of these iterations. */
    private static final String ALGEBRAIC = "fluid.viscosity_1=1e-2 & flow.max_iterations=20";

    private static Model model(String overrides) {
        return Cli.model(AQUIFER, overrides.split(" & "));
    }

    private static Domain domain(Model model) {
        return new Domain(model.mesh(), new ThreadPool(1), 120);
    }

    /** The steps that give the flow a new version. No other may iterate. */
    private static List<Integer> changes(String overrides) {
        Model model = model(overrides);
        Domain domain = domain(model);
        DarcyFlow flow = new DarcyFlow(model, domain);
        double[][] concentration = SoluteState.sample(domain, model.solute().initial());
        List<Integer> steps = new ArrayList<>();
        for (int step = 1; step <= 7; step++) {
            long version = flow.version();
            flow.begin(step > 2 ? 1 : 0);
            int iterations = flow.solve(Step.backwardEuler(86400.0 * step - 1, 86400, 1), concentration);
            if (flow.version() != version) {
                steps.add(step);
            } else {
                assertThat(iterations).isZero();
            }
        }
        return steps;
    }

    @Test
    void steadyFlowIsFoundOnce() {
        assertThat(changes("transport.initial=x / 100")).containsExactly(1);
        assertThat(changes("fluid.viscosity_1=1e-2")).containsExactly(1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                PUMPING,
                "well.source.rate= & well.source.pressure=schedule(0 d: 1e4, 3 d: 2e4)",
                "well.source.at=30, 30 & " + PUMPING,
                "well.source.open=schedule(0 d: 1, 3 d: 0)",
                "boundary.xmin.pressure=schedule(0 d: 1e4, 3 d: 2e4)",
                "boundary.ymin.inflow=schedule(0 d: 0, 3 d: 1e-7)",
                "flow.source=if(t < 3 * 86400, 0, 1e-9)"
            })
    void aScheduleChangesTheFlowOnlyWhereItJumps(String overrides) {
        assertThat(changes(overrides)).containsExactly(1, 4);
    }

    @Test
    void aFormulaOfTimeChangesItAtEveryStep() {
        assertThat(changes("boundary.xmin.pressure=1e4 + t / 100")).hasSize(7);
    }

    private record Stored(StepRecord record, Map<String, Slab> slabs) {
        static Stored after(Simulation simulation) {
            simulation.advance(warning -> {});
            List<Field> fields = simulation.fields();
            return new Stored(simulation.record(), new FieldSlabs(simulation.domain()).store(fields));
        }

        double[] values(String name) {
            return slabs.get(name).values();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "well.source.rate=1e-4",
                PUMPING,
                PUMPING + " & time.courant=0.2 & time.end=4 d",
                "fluid.viscosity_1=1e-2 & well.source.concentration=schedule(0 d: 0, 3 d: 1)",
                ALGEBRAIC
            })
    void aRestartFromAnyStepGivesTheSameNextOne(String overrides) {
        Model model = model(overrides);
        Domain domain = domain(model);
        Simulation straight = new Simulation(model, domain);
        Stored last = Stored.after(straight);
        assertThat(last.values("restart_flow_algebraic")).containsExactly(overrides.equals(ALGEBRAIC) ? 1 : 0);
        while (straight.stepsLeft() > 0) {
            Simulation restarted = new Simulation(model, domain);
            restarted.restore(new FieldSlabs(domain).stored(last.record, last.slabs));
            Stored again = Stored.after(restarted);
            last = Stored.after(straight);
            assertThat(again.record.flowIterations()).isEqualTo(last.record.flowIterations());
            for (String name : last.slabs.keySet()) {
                assertThat(again.values(name)).as(name).isEqualTo(last.values(name));
            }
        }
        assertThat(Arrays.stream(last.values(State.FLUX)).max().orElseThrow()).isPositive();
    }
}
