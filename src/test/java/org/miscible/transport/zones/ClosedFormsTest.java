package org.miscible.transport.zones;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.state.State;

/** Source zones against exact solutions. */
class ClosedFormsTest {
    private static final double POROSITY = 0.25;
    private static final double DAY = 86400;

    /** The water moves at 1 m/d. */
    private static final String ROCK = """
            [medium]
            permeability = 1 D
            porosity = 0.25
            [boundary.xmin]
            inflow = 0.25 m/d
            [boundary.xmax]
            pressure = 0
            """;

    private static final String TIME = """
            [time]
            end = 20 d
            step = 0.1 d
            scheme = bdf2
            """;

    private static final String HELD = """
            [source.spill]
            where = x < 0
            concentration = 1
            """;

    /** Ogata and Banks (1961), in metres and days. */
    private static double ogataBanks(double x, double t, double dispersivity) {
        double width = 2 * Math.sqrt(dispersivity * t);
        return 0.5 * (Erf.erfc((x - t) / width) + Math.exp(x / dispersivity) * Erf.erfc((x + t) / width));
    }

    private static double meanOfOgataBanks(double from, double to, double t, double dispersivity) {
        return IntStream.range(0, 2000)
                .mapToDouble(k -> ogataBanks(from + (k + 0.5) / 2000 * (to - from), t, dispersivity))
                .average()
                .orElseThrow();
    }

    /** A column of 1 m² that ends at x = 80 m, and starts at 0 or so many cells before. */
    private static List<String> column(int dimension, double width, int before, String... more) {
        String across = dimension == 2 ? ", 1" : ", 1, 1";
        List<String> keys = new ArrayList<>(List.of(
                "mesh.origin=" + -before * width + across.replace('1', '0'),
                "mesh.size=" + (80 + before * width) + across,
                "mesh.cells=" + (Math.round(80 / width) + before) + across));
        keys.addAll(List.of(more));
        return keys;
    }

    private static ZoneRun run(String text, List<String> keys) {
        return ZoneRun.of(text, keys.toArray(String[]::new));
    }

    @ParameterizedTest
    @CsvSource({
        "2, transport.bounds=vi-conservative",
        "3, transport.bounds=vi-conservative",
        "2, transport.bounds=none",
        "2, transport.solver=semismooth"
    })
    void downstreamOfAHeldZoneIsOgataBanks(int dimension, String setting) {
        ZoneRun run = run(ROCK + TIME + HELD, column(dimension, 1, 3, "medium.longitudinal_dispersivity=2", setting));
        for (int cell = 3; cell < 83; cell++) {
            assertThat(run.mean(cell)).isCloseTo(meanOfOgataBanks(cell - 3, cell - 2, 20, 2), within(1e-3));
        }
        assertThat(run.history().get(0).min()).isZero();
        assertThat(run.history().get(0).max()).isOne();
    }

    /** Cells are 8 m long, and the plume is 2 to 4 of them. */
    @ParameterizedTest
    @ValueSource(doubles = {0.5, 2, 8})
    void aHeldZoneGivesTheRightMassOnACoarseMesh(double dispersivity) {
        ZoneRun run = run(ROCK + TIME + HELD, column(2, 8, 1, "medium.longitudinal_dispersivity=" + dispersivity));
        double exact = POROSITY * 80 * meanOfOgataBanks(0, 80, 20, dispersivity);
        assertThat(run.last().massIn()).isCloseTo(exact, withinPercentage(2));
        assertThat(run.history().get(0).mass()).isCloseTo(POROSITY * 8, within(1e-12));
        assertThat(run.last().massDefect()).isZero();
    }

    /** A diffusivity takes the general assembler. */
    @ParameterizedTest
    @CsvSource({"2, medium.diffusion=0", "3, medium.diffusion=0", "2, 'medium.diffusivity=1e-6, 0, 1e-6'"})
    void theEdgeOfAHeldZoneIsAFixedConcentration(int dimension, String setting) {
        String[] both = {"medium.longitudinal_dispersivity=2", "transport.tolerance=1e-12", "time.step=0.5 d", setting};
        ZoneRun zone = run(ROCK + TIME + HELD, column(dimension, 8, 2, both));
        List<String> keys = column(dimension, 8, 0, both);
        keys.add("boundary.xmin.concentration=1");
        ZoneRun boundary = run(ROCK + TIME, keys);
        double[] all = zone.state().array(State.CONCENTRATION);
        double[] beyond = Arrays.copyOfRange(all, 2 * zone.state().nodes(), all.length);
        assertThat(boundary.last().checks().repair()).isGreaterThan(0.01);
        assertThat(Cli.distance(beyond, boundary.state().array(State.CONCENTRATION)))
                .isLessThan(1e-8);
        assertThat(zone.last().massIn() - zone.last().massOut())
                .isCloseTo(boundary.last().massIn() - boundary.last().massOut(), within(1e-8));
    }

    /** The cell beside the zone shares its nodes, and so starts with some solute. */
    @ParameterizedTest
    @ValueSource(strings = {"galerkin", "supg"})
    void inAContinuousSchemeItIsAStrongOne(String scheme) {
        String[] both = {"medium.longitudinal_dispersivity=2", "transport.tolerance=1e-12", "transport.scheme=" + scheme
        };
        ZoneRun zone = run(ROCK + TIME + HELD, column(2, 4, 2, both));
        List<String> keys = column(2, 4, 0, both);
        keys.addAll(List.of("boundary.xmin.concentration=1", "transport.initial=x < 1"));
        ZoneRun boundary = run(ROCK + TIME, keys);
        for (int cell = 0; cell < 20; cell++) {
            assertThat(zone.mean(cell + 2)).isCloseTo(boundary.mean(cell), within(1e-8));
        }
        assertThat(zone.last().massIn() - zone.last().massOut())
                .isCloseTo(boundary.last().massIn() - boundary.last().massOut(), within(1e-8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[time]\nend = 400 d\nstep = 4 d"})
    void downstreamOfALoadedZoneIsItsRateOverTheFlow(String time) {
        ZoneRun run = run(
                ROCK + time,
                column(
                        2,
                        2,
                        10,
                        "mesh.thickness=4",
                        "medium.longitudinal_dispersivity=1",
                        "transport.unit=mg/L",
                        "source.tank.where=x > 0 && x < 6",
                        "source.tank.rate=0.03 kg/d"));
        // 30 g/d in 1 m³/d.
        assertThat(run.mean(45)).isCloseTo(30, within(1e-4));
        assertThat(run.last().massIn()).isCloseTo(time.isEmpty() ? 30 / DAY : 30 * 400, withinPercentage(1e-8));
    }

    /** Between closed walls, with the strip held at 1 and the rest of the inlet at 0. */
    @ParameterizedTest
    @CsvSource({"dg, 0.002", "galerkin, 0.004"})
    void aSteadyStripSourceIsItsFourierSeries(String scheme, double tolerance) {
        ZoneRun run = ZoneRun.of(
                ROCK,
                "mesh.origin=-2, 0",
                "mesh.size=82, 20",
                "mesh.cells=41, 40",
                "medium.longitudinal_dispersivity=2",
                "medium.transverse_dispersivity=0.3",
                "transport.scheme=" + scheme,
                "source.strip.where=x < 0 && y < 5",
                "source.strip.concentration=1",
                "source.clean.where=x < 0 && y > 5",
                "source.clean.concentration=0");
        double worst = 0;
        for (int cell = 0; cell < run.model().mesh().cellCount(); cell++) {
            double[] at = run.centre(cell);
            double exact = 0.25;
            for (int m = 1; m < 100; m++) {
                double k = m * Math.PI / 20;
                double fading = (1 - Math.sqrt(1 + 4 * 2 * 0.3 * k * k)) / (2 * 2);
                exact += 2 * Math.sin(5 * k) / (m * Math.PI) * Math.cos(k * at[1]) * Math.exp(fading * at[0]);
            }
            worst = at[0] > 10 && at[0] < 60 ? Math.max(worst, Math.abs(run.mean(cell) - exact)) : worst;
        }
        assertThat(worst).isLessThan(tolerance);
    }

    /** The problem is linear, so a second step of the held value adds a second front. */
    @Test
    void adaptiveStepsFollowAHeldValueThatJumps() {
        ZoneRun run = run(
                ROCK + HELD,
                column(
                        2,
                        1,
                        3,
                        "medium.longitudinal_dispersivity=2",
                        "source.spill.open=schedule(0 d: 0, 2 d: 1)",
                        "source.spill.concentration=schedule(0 d: 1, 12 d: 3)",
                        "time.end=22 d"));
        for (int cell = 3; cell < 83; cell++) {
            double exact =
                    meanOfOgataBanks(cell - 3, cell - 2, 20, 2) + 2 * meanOfOgataBanks(cell - 3, cell - 2, 10, 2);
            assertThat(run.mean(cell)).isCloseTo(exact, within(3 * 2e-3));
        }
        assertThat(run.history().get(0).mass()).isZero();
        assertThat(run.last().massIn()).isCloseTo(run.last().mass(), withinPercentage(1e-3));
        assertThat(run.last().checks().timeError()).isLessThan(1e-3);
        ZoneRun boundary = run(
                ROCK,
                column(
                        2,
                        1,
                        0,
                        "medium.longitudinal_dispersivity=2",
                        "boundary.xmin.concentration=schedule(0 d: 0, 2 d: 1, 12 d: 3)",
                        "time.end=22 d"));
        assertThat(run.last().step()).isLessThanOrEqualTo(boundary.last().step());
    }
}
