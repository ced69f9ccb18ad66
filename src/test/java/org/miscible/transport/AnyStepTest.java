package org.miscible.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.Assume;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.miscible.Cli;
import org.miscible.Models;
import org.miscible.MshBox;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.parallel.ThreadPool;
import org.miscible.simulation.Simulation;
import org.miscible.state.State;
import org.miscible.state.StepRecord;

/** The default method on random meshes of the unit box, with steps from 1e-3 to 1e6 of the second that flow takes to cross it. */
class AnyStepTest {
    private static final String ROCK = """
            [medium]
            permeability = lognormal(mean = 1e-9, sigma = 0.7, length = 0.3, seed = SEED)
            porosity = 0.25
            [boundary.all]
            pressure = -2.5e5 * (x + slope * y)
            """;

    private static final class Problem implements AutoCloseable {
        private final Path file = Files.createTempFile("mesh", ".msh");
        private final List<String> keys = new ArrayList<>();
        private final String text;
        private final int cellsOfSubdomain;
        private final double step;

        Problem(long seed) throws IOException {
            SplittableRandom random = new SplittableRandom(seed);
            List<MshBox.Kind> kinds = List.of(MshBox.Kind.values());
            int kind = random.nextInt(-3, kinds.size());
            if (kind < 0) {
                keys.add(kind == -1 ? "mesh.size=1, 1, 1" : "mesh.size=1, 1");
                keys.add(kind == -1 ? "mesh.cells=8, 6, 2" : "mesh.cells=16, " + random.nextInt(8, 17));
            } else {
                MshBox.Kind cells = kinds.get(kind);
                keys.add("mesh.file=" + MshBox.write(file, cells, cells.dimension() == 2 ? 12 : 5, MshBox::bend));
            }
            double longitudinal = random.nextDouble(0.03, 0.2);
            keys.add("parameters.slope=" + random.nextDouble(0.6));
            keys.add("medium.longitudinal_dispersivity=" + longitudinal);
            keys.add("medium.transverse_dispersivity=" + longitudinal * Math.pow(10, random.nextDouble(-2, -0.5)));
            keys.add("time.scheme=" + (random.nextBoolean() ? "bdf2" : "backward-euler"));
            text = ROCK.replace("SEED", "" + random.nextInt(1000));
            cellsOfSubdomain = random.nextInt(20, 400);
            step = Math.pow(10, random.nextDouble(-3, 6));
        }

        Simulation run(double length, int steps, String... more) {
            List<String> all = new ArrayList<>(keys);
            all.addAll(
                    steps > 0 ? List.of("time.step=" + length, "time.end=" + steps * length) : List.of("time.scheme="));
            all.addAll(List.of(more));
            Model model = Cli.model(text, all.toArray(String[]::new));
            Simulation simulation =
                    new Simulation(model, new Domain(model.mesh(), new ThreadPool(1), cellsOfSubdomain));
            double initial = simulation.record().mass();
            while (simulation.stepsLeft() > 0) {
                simulation.advance(warning -> assertThat(warning).doesNotContain("retried"));
            }
            StepRecord last = simulation.record();
            assertThat(Math.abs(last.budgetError())).isLessThan(1e-6 * (initial + last.massIn() + last.massOut()));
            assertThat(last.massDefect()).isZero();
            return simulation;
        }

        @Override
        public void close() throws IOException {
            Files.delete(file);
        }
    }

    private static double[] values(Simulation simulation) {
        return Arrays.stream(Models.stateOf(simulation).array(State.CONCENTRATION))
                .filter(Double::isFinite)
                .toArray();
    }

    @Property(tries = 40, seed = "11", shrinking = ShrinkingMode.OFF)
    void whereNoBoundIsMetTheDefaultIsThePlainScheme(@ForAll long seed, @ForAll boolean held) throws IOException {
        try (Problem problem = new Problem(seed)) {
            String initial = "transport.initial=0.5 + 0.3 * sin(7 * x) * cos(5 * y)";
            String boundary = "boundary.all." + (held ? "" : "inflow_") + "concentration=0.5 + 0.2 * sin(6 * y)";
            Simulation plain =
                    problem.run(problem.step, 3, initial, boundary, "transport.upper=1", "transport.bounds=none");
            assertThat(plain.record().violations()).isZero();
            assertThat(values(problem.run(problem.step, 3, initial, boundary, "transport.upper=1")))
                    .containsExactly(values(plain), within(1e-6));
        }
    }

    @Property(tries = 30, seed = "12", shrinking = ShrinkingMode.OFF)
    void aSteadyPlumeHardlyDependsOnTheStepThatLedToIt(@ForAll long seed, @ForAll boolean held) throws IOException {
        try (Problem problem = new Problem(seed)) {
            String inlet = "boundary.all." + (held ? "" : "inflow_") + "concentration=x < 0.01 && y > 0.2 && y < 0.6";

            Simulation steady = problem.run(0, 0, inlet);
            double length = Math.max(problem.step, 0.02);
            Simulation marched = problem.run(length, Math.max(8, (int) (8 / length)), inlet);
            Assume.that(steady.record().checks().repair() > 0);
            assertThat(marched.record().mass()).isCloseTo(steady.record().mass(), withinPercentage(2));
            assertThat(marched.record().violations()).isZero();
        }
    }

    /** The random steps above stop at 0.02, since shorter ones take long to become steady. */
    @Example
    void norOnAStepOfAThousandth() throws IOException {
        try (Problem problem = new Problem(3)) {
            String[] keys = {
                "mesh.file=",
                "mesh.size=1, 1",
                "mesh.cells=12, 12",
                "boundary.all.concentration=x < 0.01 && y > 0.2 && y < 0.6"
            };
            StepRecord marched = problem.run(1e-3, 6000, keys).record();
            assertThat(marched.checks().repair()).isPositive();
            assertThat(marched.mass())
                    .isCloseTo(problem.run(0, 0, keys).record().mass(), withinPercentage(2));
        }
    }

    @Property(tries = 40, seed = "13", shrinking = ShrinkingMode.OFF)
    void theUpperBoundMirrorsTheLower(@ForAll long seed, @ForAll boolean held) throws IOException {
        try (Problem problem = new Problem(seed)) {
            String blob = "0.4 * (hypot(x - 0.4, y - 0.5) < 0.2)";
            String strip = "0.4 * (x < 0.01 && y > 0.2 && y < 0.6)";
            String inlet = "boundary.all." + (held ? "" : "inflow_") + "concentration=";
            String tight = "transport.tolerance=1e-11";
            Simulation low = problem.run(
                    problem.step, 3, "transport.initial=" + blob, inlet + strip, "transport.upper=1", tight);
            Simulation high = problem.run(
                    problem.step,
                    3,
                    "transport.initial=1 - " + blob,
                    inlet + "1 - " + strip,
                    "transport.upper=1",
                    tight);
            Assume.that(low.record().checks().repair() > 0);
            assertThat(Arrays.stream(values(high)).map(c -> 1 - c).toArray())
                    .containsExactly(values(low), within(1e-6));
        }
    }
}
