package org.miscible.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.miscible.flow.Aquifer.TRANSMISSIVITY;
import static org.miscible.flow.Aquifer.WIDTH;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.MshBox;

/** Recharge, rivers and drains, against closed forms. */
class SurfaceWaterTest {
    private static final String RAIN = """
        [recharge.rain]
        rate = 365 mm/yr
        """;

    private static final String LAKE = """
        [river.lake]
        where = 1
        stage = 12 m
        bottom = 10 m
        conductance = 0.01 1/d
        """;

    @TempDir
    Path temp;

    @Test
    void rechargeRaisesAParabolicMound() {
        Path out = Aquifer.run(temp, RAIN + """
        [boundary.xmin]
        head = 30 m
        [boundary.xmax]
        head = 30 m
        [probe.a]
        at = 123, 7
        [probe.b]
        at = 500, 10
        """);
        assertThat(Cli.column(out, "probe.a.head"))
                .containsOnly(new double[] {30 + 1e-3 * 123 * 877 / (2 * TRANSMISSIVITY)}, within(1e-7));
        assertThat(Cli.last(out, "probe.b.head")).isCloseTo(30.5, within(1e-7));
        assertThat(Aquifer.rate(out, "recharge.rain")).isCloseTo(20, within(1e-10));
        assertThat(Aquifer.rate(out, "boundary.xmin")).isCloseTo(-10, within(1e-6));
    }

    /** The top is bent, and a hole has a floor that faces up too. */
    @ParameterizedTest
    @EnumSource(MshBox.Kind.class)
    void eachPlaceOnTheMapIsRainedOnOnceAndALineHasItsLength(MshBox.Kind kind) {
        MshBox.write(temp.resolve("box.msh"), kind, 6, p ->
                new double[] {5e5 + 100 * p[0] + 10 * p[1], 5.2e6 + 100 * p[1], p[2] * (10 + 3 * p[0])});
        String hole = kind.dimension() == 3
                ? "mesh.active=abs(x - 500055) > 20 || abs(y - 5200050) > 20 || abs(z - 6) > 1.5"
                : "mesh.active=1";
        Path out = Aquifer.run(
                temp,
                RAIN + """
        [boundary.all]
        head = 15 m
        [river.brook]
        along = line(499000, 5200050, 500055, 5200050, 500085, 5200090)
        stage = 101 m
        bottom = 100 m
        conductance = 0.01 m/d
        """,
                "mesh.size=",
                "mesh.cells=",
                "mesh.thickness=",
                "mesh.file=" + temp.resolve("box.msh"),
                hole);
        assertThat(Aquifer.rate(out, "recharge.rain")).isCloseTo(10, within(1e-8));
        assertThat(Aquifer.rate(out, "river.brook")).isCloseTo(0.01 * (50 + 50), within(1e-6));
    }

    @Test
    void rechargeEntersTheHighestActiveCellWithItsSolute() {
        Path out = Aquifer.run(
                temp,
                RAIN + """
        concentration = 3
        where = x > 400
        [boundary.xmin]
        head = 11 m
        """,
                "mesh.size=1000, 20, 10",
                "mesh.cells=10, 1, 4",
                "mesh.thickness=",
                "mesh.active=z < 5 || x < 800");
        double[] source = Cli.field(out, "solute_source");
        for (int cell = 0; cell < source.length; cell++) {
            boolean top = cell / 10 == (cell % 10 < 8 ? 3 : 1);
            assertThat(source[cell] * Aquifer.DAY)
                    .as("cell %d", cell)
                    .isCloseTo(top && cell % 10 >= 4 ? 6 : 0, within(1e-9));
        }
    }

    /** The lake is perched for x < a, where it leaks c (stage − bottom). Beyond, stage − h falls off as cosh((L − x) / B). */
    @ParameterizedTest
    @CsvSource({"0, 0", "300, 0", "610, 0", "300, 1"})
    void aRiverLeaksNoMoreOnceTheHeadIsBelowItsBed(double a, double skew) {
        double leakageFactor = Math.sqrt(TRANSMISSIVITY / 0.01);
        double slope = 2 * Math.tanh((1000 - a) / leakageFactor) / leakageFactor;
        double head = 10 - slope * a - 0.01 * 2 * a * a / (2 * TRANSMISSIVITY);
        Path out = Aquifer.run(
                temp,
                LAKE + """
        [probe.far]
        at = 800, 5
        """,
                "boundary.xmin.head=schedule(0 d: 15, 1 d: " + head + ")",
                "time.end=2 d",
                skew > 0 ? "medium.permeability_xy=1e-20" : "medium.porosity=0.2");
        assertThat(Cli.column(out, "river.lake.rate")[1] * Aquifer.DAY)
                .isCloseTo(
                        -3 * WIDTH * TRANSMISSIVITY * Math.tanh(1000 / leakageFactor) / leakageFactor,
                        withinPercentage(0.1));
        assertThat(Aquifer.rate(out, "river.lake"))
                .isCloseTo(WIDTH * (TRANSMISSIVITY * slope + 0.02 * a), withinPercentage(0.1));
        assertThat(Cli.last(out, "probe.far.head"))
                .isCloseTo(
                        12 - 2 * Math.cosh(200 / leakageFactor) / Math.cosh((1000 - a) / leakageFactor), within(2e-3));
    }

    @Test
    void aBedThatRisesAboveTheHeadPerches() {
        Path out = Aquifer.run(
                temp, LAKE, "boundary.xmin.head=5", "river.lake.bottom=schedule(0 d: 0, 1 d: 11.9)", "time.end=2 d");
        assertThat(Aquifer.rate(out, "river.lake")).isCloseTo(0.01 * 0.1 * 1000 * WIDTH, within(1e-6));
    }

    @Test
    void drainsAloneCanTakeTheRainAndAHighOneStaysDry() {
        Path out = Aquifer.run(temp, RAIN + """
        [drain.low]
        along = line(0, 0, 0, 20)
        level = 20 m
        conductance = 2 m/d
        [drain.high]
        where = x > 900
        level = 23 m
        conductance = 1 1/d
        [probe.end]
        at = 1000, 10
        """, "mesh.cells=500, 1");
        assertThat(Aquifer.rate(out, "drain.low")).isCloseTo(-20, within(1e-7));
        assertThat(Aquifer.rate(out, "drain.high")).isCloseTo(0, within(1e-7));
        assertThat(Cli.last(out, "probe.end.head")).isCloseTo(20 + 20 / (2 * WIDTH) + 2, within(0.01));
    }

    @Test
    void withoutRainTheHeadRestsAtTheLowestDrain() {
        Path out = Aquifer.run(temp, """
        [drain.field]
        where = 1
        level = 20 + floor(x / 100)
        conductance = 0.1 1/d
        [probe.end]
        at = 1000, 10
        """);
        assertThat(Cli.last(out, "probe.end.head")).isCloseTo(20, within(1e-6));
        assertThat(Aquifer.rate(out, "drain.field")).isCloseTo(0, within(1e-6));
    }

    @Test
    void pumpingMoreThanTheRiverCanGiveFailsUnlessTheWellHasALimit() {
        Path file = Aquifer.with(temp, LAKE + """
        [well.pump]
        at = 510, 5
        rate = -500 m3/d
        """);
        Cli.call("run", file, "--out", temp.resolve("out"))
                .fails(2, "100.000 m3/d", "more leaves than enters", "limit");
        Path out = Cli.run(file, temp.resolve("out"), Cli.set("well.pump.limit=-50 m"));
        assertThat(Cli.last(out, "well.pump.head")).isCloseTo(-50, within(1e-6));
        assertThat(Aquifer.rate(out, "well.pump")).isCloseTo(-400, within(1e-5));
    }

    /** Every level is that of the brine which fills the rock, so nothing moves. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "mesh.size=1000, 20, 10 & mesh.cells=10, 2, 5 & mesh.thickness=",
                "mesh.size=1000, 10 & fluid.gravity=9.81 & well.bore.at=650, 3"
            })
    void levelsOfBrineHoldBrineAtRest(String mesh) {
        String sections = """
        [fluid]
        density_1 = 1200 kg/m3
        [transport]
        initial = 1
        [boundary.xmin]
        head = 14 m
        concentration = 1
        [boundary.xmax]
        rate = 0
        [river.lagoon]
        where = x < 300
        stage = 14 m
        bottom = 7 m
        conductance = 1 1/d
        concentration = 1
        [drain.ditch]
        where = x > 800
        level = 14 m
        conductance = 1 1/d
        [well.bore]
        at = 650, 5
        head = 14 m
        concentration = 1
        """;
        Path out = Aquifer.run(temp, sections, mesh.split(" & ", -1));
        assertThat(Cli.field(out, "flux")).containsOnly(new double[] {0}, within(1e-10));
        Aquifer.run(temp, sections, (mesh + " & drain.ditch.level=13.99 m").split(" & ", -1));
        assertThat(Aquifer.rate(out, "drain.ditch")).isLessThan(-0.01);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "river.lake.stage=9 m | lies below the river's bottom",
                "river.lake.where=x > 2000 | holds the centre of no cell",
                "river.lake.conductance=1 m/d | wrong kind of unit",
                "river.lake.where= & river.lake.conductance=1 & river.lake.along=line(0, 50, 9, 50) | 0 to 1000",
                "mesh.size=1000 & mesh.cells=9 & mesh.thickness= | needs an area on the map",
                "mesh.size=9, 9, 9 & mesh.cells=2, 2, 2 & mesh.thickness= & fluid.gravity=0 | a head needs gravity"
            })
    void slipsAreNamed(String overrides, String words) {
        Cli.call("check", Aquifer.with(temp, LAKE), Cli.set(overrides.split(" & ", -1)))
                .fails(2, words);
    }

    @Test
    void aDeepDrawdownBetweenSnapshotsIsWorthAWarning() {
        Cli.Result result = Cli.call(
                        "run",
                        Aquifer.with(temp, "[flow]\ninitial_head = 10 m\n"),
                        "--out",
                        temp.resolve("out"),
                        Cli.set(
                                "mesh.size=1000, 20, 10",
                                "mesh.cells=2, 1, 2",
                                "mesh.thickness=",
                                "medium.specific_storage=1e-4",
                                "time.end=9 d",
                                "output.every=9 d",
                                "well.w.at=10, 10",
                                "well.w.rate=schedule(0 d: -6 m3/d, 6 d: 50 m3/d, 7 d: 0)"))
                .ok();
        assertThat(result.err()).contains("below the top");
    }

    @Test
    void aHeadWellBelowTheTopIsWorthAWarning() {
        Path file = Aquifer.with(temp, RAIN);
        List<String> block = Cli.set("mesh.size=1000, 20, 10", "mesh.cells=10, 1, 2", "mesh.thickness=");
        assertThat(Cli.call("run", file, "--out", temp.resolve("low"), block, Cli.set("boundary.xmin.head=6 m"))
                        .ok()
                        .err())
                .containsOnlyOnce("below the top")
                .contains("MODFLOW");
        assertThat(Cli.call("run", file, "--out", temp.resolve("high"), block, Cli.set("boundary.xmin.head=9.5 m"))
                        .ok()
                        .err())
                .doesNotContain("below the top");
    }
}
