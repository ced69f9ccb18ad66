package org.miscible.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.miscible.flow.Aquifer.TRANSMISSIVITY;
import static org.miscible.flow.Aquifer.WIDTH;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;

/** Leaky boundaries, total rates, and wells with a skin or a limit. */
class LeaksAndLimitsTest {
    private static final String OUTLET = """
        [boundary.xmax]
        head = 20 m
        """;

    private static final String PUMP = OUTLET + """
        [well.pump]
        at = 510, 5
        rate = -100 m3/d
        """;

    @TempDir
    Path temp;

    @ParameterizedTest
    @ValueSource(strings = {"medium.porosity=0.2", "medium.permeability_xy=1e-20"})
    void aLeakyBoundaryIsAResistanceInSeries(String solver) {
        Path out = Aquifer.run(temp, OUTLET + """
        [boundary.xmin]
        head = 26 m
        leakance = schedule(0 d: 0.05 1/d, 1 d: 0, 2 d: 0.0125 1/d)
        """, solver, "time.end=3 d");
        double perFlux = WIDTH * 10 / Aquifer.DAY;
        assertThat(Cli.column(out, "boundary.xmin.rate"))
                .containsExactly(new double[] {0, perFlux * 6 / (20 + 40), 0, perFlux * 6 / (80 + 40)}, within(1e-11));
        assertThat(Cli.column(out, "boundary.xmin.head")).containsExactly(new double[] {24, 24, 20, 22}, within(1e-6));
    }

    @Test
    void aLeakanceOfZeroSetsNoHead() {
        Cli.call(
                        "run",
                        Aquifer.with(temp, OUTLET + "leakance = schedule(0 d: 1, 0.5 d: 0)\n"),
                        "--out",
                        temp.resolve("out"))
                .fails(2, "the leakance is 0");
    }

    /** Two layers side by side, with or without a barrier across both. */
    @ParameterizedTest
    @CsvSource({"1, 0", "1, 1e-20", "1e-6, 0", "1e-6, 1e-24"})
    void aTotalRateIsSharedAtOneHead(double barrier, double skew) {
        Path out = Aquifer.run(
                temp,
                OUTLET + """
        [boundary.xmin]
        rate = 30 m3/d
        [probe.sand]
        at = 0, 4
        [probe.silt]
        at = 0, 17
        """,
                "medium.conductivity=if(y < 10, 45, 5) * if(abs(x - 500) < 20, " + barrier + ", 1) m/d",
                "mesh.cells=50, 8",
                "medium.permeability_xy=" + (skew > 0 ? skew : ""));
        double rise = 30 * (960 + 40 / barrier) / (TRANSMISSIVITY * WIDTH);
        assertThat(Aquifer.rate(out, "boundary.xmin")).isCloseTo(30, within(1e-11));
        for (String place : List.of("probe.sand", "probe.silt", "boundary.xmin")) {
            assertThat(Cli.last(out, place + ".head") - 20).as(place).isCloseTo(rise, withinPercentage(1e-4));
        }
    }

    @Test
    void totalRatesAloneMustBalanceAndJoinWhatLiesApart() {
        Path file = Aquifer.with(temp, """
        [boundary.xmin]
        rate = 30 m3/d
        [boundary.xmax]
        rate = -30 m3/d
        """);
        Path out = Cli.run(file, temp.resolve("out"), Cli.set("mesh.cells=50, 4", "mesh.active=abs(y - 7.5) > 1"));
        assertThat(Cli.last(out, "boundary.xmin.head") - Cli.last(out, "boundary.xmax.head"))
                .isCloseTo(30 * 1000 / (TRANSMISSIVITY * 15), within(1e-6));
        Cli.call("run", file, "--out", temp.resolve("bad"), Cli.set("boundary.xmax.rate=-20 m3/d"))
                .fails(2, "10.0000 m3/d", "more enters");
    }

    @Test
    void aSkinAddsItsOwnDrawdown() {
        double clean = Cli.last(Aquifer.run(temp, PUMP), "well.pump.head");
        assertThat(clean - Cli.last(Aquifer.run(temp, PUMP + "skin = 4"), "well.pump.head"))
                .isCloseTo(100 * 4 / (2 * Math.PI * TRANSMISSIVITY), within(1e-8));
        Path held = Aquifer.run(temp, PUMP, "well.pump.rate=", "well.pump.head=" + clean);
        assertThat(Aquifer.rate(held, "well.pump")).isCloseTo(-100, within(1e-5));
        assertThat(Cli.last(held, "well.pump.pressure")).isCloseTo(9806.65 * clean, within(1e-2));
    }

    /** Drawdown is proportional to the rate, so half of it gives half the rate. */
    @ParameterizedTest
    @CsvSource({"-100, false", "100, false", "-100, true", "100, true"})
    void aRateGivesWayAtItsLimitAndComesBack(double rate, boolean layered) {
        String mesh = layered
                ? "mesh.size=1000, 20, 10 & mesh.cells=50, 2, 3 & mesh.thickness= & boundary.xmax.head=60 & "
                : "boundary.xmax.head=60 & ";
        String well = mesh + "well.pump.rate=" + rate + " m3/d";
        double change = Cli.last(Aquifer.run(temp, PUMP, well.split(" & ", -1)), "well.pump.head") - 60;
        String limit = String.format(
                Locale.ROOT,
                " & time.end=5 d & well.pump.limit=schedule(0: %s m, 1 d: %s m, 2 d: %s m, 3 d: %2$s m, 4 d: %1$s m)",
                60 + 2 * change,
                60 + change / 2,
                60 - change);
        Path out = temp.resolve("out");
        Cli.Result result = Cli.call(
                        "run",
                        Aquifer.with(temp, PUMP),
                        "--out",
                        out,
                        "--overwrite",
                        Cli.set((well + limit).split(" & ", -1)))
                .ok();
        double q = rate / Aquifer.DAY;
        assertThat(Cli.column(out, "well.pump.rate"))
                .containsExactly(new double[] {0, q, q / 2, 0, q / 2, q}, within(1e-9));
        assertThat(Cli.column(out, "well.pump.head")[2]).isCloseTo(60 + change / 2, within(1e-6));
        assertThat(result.err()).contains("well.pump stands idle");
    }

    @Test
    void aLimitMayBeAPressure() {
        Path out = Aquifer.run(temp, PUMP + "limit = 1.5 bar");
        assertThat(Cli.last(out, "well.pump.pressure")).isCloseTo(1.5e5, within(1e-2));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "well.pump.limit=12 | needs its unit",
                "well.pump.limit=12 m & well.pump.rate= & well.pump.head=3 | has no rate",
                "well.pump.skin=-6 | Use a higher skin",
                "well.pump.limit=12 m & boundary.xmax.head= & boundary.xmax.rate=100 m3/d | nothing sets the level"
            })
    void slipsAreNamed(String overrides, String words) {
        Cli.call("run", Aquifer.with(temp, PUMP), "--out", temp.resolve("out"), Cli.set(overrides.split(" & ", -1)))
                .fails(2, words);
    }
}
