package org.miscible.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.MshBox;
import org.miscible.study.RestartTest;

/** Specific storage. */
class StorageTest {
    private static final String TANK = """
        [flow]
        initial_head = 10 m
        [well.in]
        at = 110, 5
        rate = schedule(0 d: 200 m3/d, 4 d: -50 m3/d)
        concentration = 2
        [transport]
        initial = 2
        """;

    @TempDir
    Path temp;

    /** A quarter of the aquifer, whose cells grow away from the well. Q = 1000 m³/d, T = 250 m²/d and S = 2e-4. */
    @Test
    void drawdownFollowsTheisWithNoStepGiven() {
        MshBox.write(
                temp.resolve("quarter.msh"),
                MshBox.Kind.QUADRILATERALS,
                40,
                p -> Arrays.stream(p).map(u -> 4 * Math.sinh(8 * u)).toArray());
        Path out = Cli.run(Cli.write(temp.resolve("theis.ini"), """
        [mesh]
        file = quarter.msh
        thickness = 10 m
        [medium]
        conductivity = 25 m/d
        porosity = 0.25
        specific_storage = 2e-5 1/m
        [flow]
        initial_head = 50 m
        [well.pump]
        at = 0, 0
        rate = -1000 / 4 m3/d
        [probe.near]
        at = 8, 6
        [probe.far]
        at = 100, 0
        [time]
        end = 1 d
        """), temp.resolve("out"));
        int early = Arrays.binarySearch(Cli.column(out, "time"), 8640);
        double[] near = Cli.column(out, "probe.near.head");
        double[] far = Cli.column(out, "probe.far.head");
        assertThat(near[0]).isCloseTo(50, within(1e-9));
        assertThat(50 - near[early]).isCloseTo(2.527437, withinPercentage(1));
        assertThat(50 - far[early]).isCloseTo(1.067837, withinPercentage(1));
        assertThat(50 - near[near.length - 1]).isCloseTo(3.260315, withinPercentage(1));
        assertThat(50 - far[far.length - 1]).isCloseTo(1.795074, withinPercentage(1));
        assertThat(near).hasSizeLessThan(300);
    }

    /** From the steady mound, a stage that rises by 2 m spreads as erfc(x / 2√(Dt)). */
    @Test
    void aRunStartsFromTheSteadyStateBeforeAnyWellOpens() {
        String sections = """
        [recharge.rain]
        rate = 1 mm/d
        [boundary.xmin]
        head = schedule(0 d: 30 m, 1 d: 32 m)
        [probe.p]
        at = 123, 5
        """;
        Path out = Aquifer.run(temp, sections, "medium.specific_storage=1e-3", "time.step=", "time.end=2 d");
        double steady = 30 + 1e-3 * 123 * (2000 - 123) / 500;
        double[] head = Cli.column(out, "probe.p.head");
        int jump = Arrays.binarySearch(Cli.column(out, "time"), 86400);
        assertThat(Arrays.copyOf(head, jump + 1)).containsOnly(new double[] {steady}, within(1e-6));
        assertThat(head[head.length - 1] - steady).isCloseTo(2 * Erf.erfc(123 / (2 * Math.sqrt(25000))), within(4e-3));
        assertThat(jump).isLessThan(40);
        Aquifer.run(temp, sections, "medium.specific_storage=1e-3", "well.w.at=130, 5", "well.w.rate=-50 m3/d");
        assertThat(Cli.column(out, "probe.p.head")[0]).isCloseTo(steady, within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time.scheme=backward-euler",
                "time.scheme=bdf2",
                "time.step= & medium.retardation=3",
                "time.scheme=bdf2 & transport.scheme=supg",
                "time.scheme=bdf2 & medium.permeability_xy=1e-12"
            })
    void storedWaterKeepsItsSoluteAndAUniformConcentrationStaysSo(String options) {
        Path out = Aquifer.run(
                temp,
                TANK,
                ("medium.specific_storage=if(x < 800, 2e-3, 0) & time.end=8 d & transport.bounds=none & " + options)
                        .split(" & ", -1));
        assertThat(Cli.column(out, "c_min")).containsOnly(new double[] {2}, within(1e-9));
        assertThat(Cli.column(out, "c_max")).containsOnly(new double[] {2}, within(1e-9));
        assertThat(Cli.last(out, "mass") - Cli.column(out, "mass")[0]).isCloseTo(2 * 600, within(1e-5));
        double[] head = Cli.field(out, "head");
        assertThat(IntStream.range(0, 100)
                        .filter(cell -> cell % 50 < 40)
                        .mapToDouble(cell -> head[cell])
                        .average()
                        .orElseThrow())
                .isCloseTo(10 + 600 / (2e-3 * 160_000), within(1e-6));
    }

    /** Ferris (1951): a tide of frequency ω fades and lags inland by k = √(ω S / 2T) for each metre. */
    @Test
    void aTideFadesInlandAndItsErrorsDoNotAddUp() {
        Path out = Aquifer.run(
                temp,
                """
        [boundary.xmin]
        head = sin(2 * pi * t / 43200)
        [probe.p]
        at = 70, 5
        """,
                "medium.specific_storage=1e-3",
                "mesh.cells=100, 1",
                "time.step=",
                "time.end=3 d",
                "time.tolerance=0.005");
        double k = Math.sqrt(4 * Math.PI * 0.01 / (2 * 250));
        double[] time = Cli.column(out, "time");
        double[] head = Cli.column(out, "probe.p.head");
        for (int step = time.length / 2; step < time.length; step++) {
            assertThat(head[step])
                    .isCloseTo(Math.exp(-70 * k) * Math.sin(2 * Math.PI * time[step] / 43200 - 70 * k), within(0.005));
        }
        assertThat(time).hasSizeLessThan(1000);
    }

    @Test
    void stepsThatAreTooLongForTheHeadAreDoubted() {
        Cli.Result result = Cli.call(
                        "run",
                        Aquifer.with(temp, TANK),
                        "--out",
                        temp.resolve("out"),
                        Cli.set(
                                "medium.specific_storage=2e-3",
                                "well.in.rate=200 * sin(t / 86400) m3/d",
                                "time.end=20 d"))
                .ok();
        assertThat(result.err()).contains("the steps are too long", "change in head");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "flow.initial_head= & recharge.r.rate=1 mm/d | Or give flow.initial_head",
                "well.in.rate=-1e5 m3/d | more water than its pores hold"
            })
    void slipsAreNamed(String overrides, String words) {
        Cli.call(
                        "run",
                        Aquifer.with(temp, TANK),
                        "--out",
                        temp.resolve("out"),
                        Cli.set(("medium.specific_storage=2e-3 & " + overrides).split(" & ", -1)))
                .fails(2, words);
    }

    @Test
    void aSlopingInitialHeadIsReadAtThePointAndALongerRunGoesTheSameWay() {
        Path file = Aquifer.with(temp, TANK + "[probe.p]\nat = 503, 5\n");
        List<String> set =
                Cli.set("medium.specific_storage=1e-4", "flow.initial_head=10 + x / 100", "output.every=1 d");
        Path whole = Cli.run(file, temp.resolve("whole"), set, Cli.set("time.end=4 d"));
        assertThat(Cli.column(whole, "probe.p.head")[0]).isCloseTo(15.03, within(1e-6));
        Path extended = Cli.run(file, temp.resolve("extended"), set, Cli.set("time.end=2 d"));
        Cli.call("restart", extended, Cli.set("time.end=4 d")).ok();
        RestartTest.assertSameRun(extended, whole);
    }

    /** All the water that is pumped in is fluid 0, so the pores hold that much more of it, whatever the solid sorbs. */
    @Test
    void storedWaterCountsInFullAgainstTheRecovery() {
        Path out = Aquifer.run(
                temp,
                TANK,
                "medium.specific_storage=1e-3",
                "medium.retardation=4",
                "transport.initial=0",
                "well.in.concentration=0");
        assertThat(Cli.last(out, "recovery")).isCloseTo(-200 / 50_000.0, within(1e-12));
    }

    @Test
    void aRestartCannotAddStorage() {
        Path out = Cli.run(
                Aquifer.with(temp, TANK),
                temp.resolve("out"),
                Cli.set("boundary.xmax.head=10", "time.end=3 d"),
                "--stop-after",
                1);
        Cli.call("restart", out, Cli.set("medium.specific_storage=1e-4")).fails(2, "stored_water", "Start a new run");
    }
}
