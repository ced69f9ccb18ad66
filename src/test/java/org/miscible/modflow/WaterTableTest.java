package org.miscible.modflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.BudgetTerm;
import org.miscible.Cli;

/** Closed forms for cells that are partly dry, and for those that dry and rewet. */
class WaterTableTest {
    @TempDir
    Path temp;

    private Path run(RowModel model, String... settings) throws IOException {
        return Cli.run(model.write(temp.resolve("model")), temp.resolve("out"), Cli.set(settings));
    }

    /** Of 10 m, 4 are wet, so 0.4 m³/d is a Darcy velocity of 0.1 m/d, and the solute moves at 0.2 m/d. */
    @ParameterizedTest
    @ValueSource(strings = {"weighted", "plain"})
    void aPlumeMovesSorbsAndSpreadsInTheWetPartAlone(String average) throws IOException {
        RowModel model =
                new RowModel(60, 4).period(200, 4, 0.4).stress("WEL", 0, 0.4).stress("DRN", 59, -0.4);
        Path out = run(
                model,
                "transport.face_average=" + average,
                "medium.retardation=2",
                "medium.longitudinal_dispersivity=0.5",
                "medium.transverse_dispersivity=0.02",
                "medium.diffusion=0.01 m2/d",
                "mesh.refine=2",
                "time.step=4 d",
                "time.scheme=bdf2",
                "transport.initial=exp(-(x - 30)^2 / 72) * (1.5 - z / 4)",
                "probe.mean.cell=1, 1, 35",
                "probe.low.at=69, 0.5, 0.5",
                "probe.high.at=69, 0.5, 3.5",
                "probe.above.at=69, 0.5, 9",
                "probe.table.at=69, 0.5, 4",
                "probe.screen.from=69, 0.5, 0",
                "probe.screen.to=69, 0.5, 10");
        double variance = 36 + 2 * (0.5 * 0.2 + 0.01 / 2) * 200;
        double mean = 6 / Math.sqrt(variance) * Math.exp(-1 / (2 * variance));
        assertThat(Cli.last(out, "probe.mean")).isCloseTo(mean, withinPercentage(0.5));
        assertThat(Cli.last(out, "probe.screen")).isCloseTo(mean, withinPercentage(1));
        // The first cosine of the initial slope, over the wet height of 4 m.
        double fading = Math.exp(-Math.PI * Math.PI / 16 * (0.02 * 0.2 + 0.01 / 2) * 200);
        double difference = mean * 2 * 4 / (Math.PI * Math.PI) * Math.cos(Math.PI / 8) * fading;
        assertThat(Cli.last(out, "probe.low") - Cli.last(out, "probe.high"))
                .isCloseTo(difference, withinPercentage(10));
        assertThat(Cli.last(out, "probe.above")).isCloseTo(Cli.last(out, "probe.table"), within(1e-12));
        assertThat(Cli.last(out, "mass")).isCloseTo(0.25 * 2 * 4 * Math.sqrt(72 * Math.PI), withinPercentage(0.1));
    }

    /** One cell drains from 8 m to a head in 10 days, by a specific yield of 0.1, and clean water fills it to another. */
    private static RowModel drainAndFill(double low, double high) {
        double drained = 0.02 * (8 - Math.max(0, low));
        double filled = 0.02 * (high - Math.max(0, low));
        return new RowModel(1, 8)
                .period(10, low, 0)
                .storage("STO-SY", drained)
                .stress("WEL", 0, -drained)
                .period(10, high, 0)
                .storage("STO-SY", -filled)
                .stress("WEL", 0, filled);
    }

    /** The cell has a capacity of 8 m³. The well takes 1.6 m³ with their solute, and clean water replaces them. */
    @ParameterizedTest
    @ValueSource(strings = {"time.tolerance=1e-3", "time.step=10 d", "mesh.refine=1"})
    void aCellThatDriesKeepsItsSoluteUntilItRewets(String setting) throws IOException {
        Path out = run(
                drainAndFill(-1e30, 8),
                setting,
                "transport.initial=1",
                "medium.retardation=2",
                "probe.p.cell=1, 1, 1",
                "output.every=10 d");
        int dry = Arrays.binarySearch(Cli.column(out, "time"), 10 * FlowModels.DAY);
        assertThat(Cli.columnWithGaps(out, "probe.p")[dry]).isNaN();
        assertThat(Cli.column(out, "retained_mass")[dry]).isCloseTo(6.4, within(2e-5));
        assertThat(Cli.last(out, "retained_mass")).isCloseTo(0, within(1e-9));
        assertThat(Cli.last(out, "mass")).isCloseTo(6.4, within(1e-7));
        assertThat(Cli.last(out, "mass_in")).isCloseTo(0, within(1e-7));
        assertThat(Cli.summary(out, "probe.p")).isCloseTo(0.8, within(1e-7));
        assertThat(FlowModels.exported(out, "--time", "10 d")).containsExactly(-1e30);
    }

    @Test
    void whatIsLeftBehindDecaysThere() throws IOException {
        Path out = run(
                drainAndFill(2, 5),
                "transport.initial=1",
                "medium.retardation=2",
                "medium.decay=0.05 1/d",
                "time.tolerance=1e-5");
        double pumped = 0.12 * (1 - Math.exp(-0.5)) / 0.05;
        assertThat(FlowModels.budget(out).get("package.WEL").soluteOut()).isCloseTo(pumped, withinPercentage(0.05));
        assertThat(Cli.last(out, "mass")).isCloseTo(6.8 * Math.exp(-1), withinPercentage(0.1));
        assertThat(Cli.last(out, "retained_mass")).isCloseTo(2.4 * Math.exp(-1), withinPercentage(0.1));
        assertThat(FlowModels.budget(out).get("decay").soluteOut())
                .isCloseTo(8 - pumped - 6.8 * Math.exp(-1), withinPercentage(0.1));
        assertThat(Cli.worstShare(out, "budget_error")).isLessThan(1e-7);
    }

    /** Each metre has 0.5 m³ of pores, of which the yield fills 0.2. */
    @Test
    void rockThatWasNeverWetHasTheInitialConcentration() throws IOException {
        Path out = run(drainAndFill(6, 9), "transport.initial=2");
        assertThat(FlowModels.budget(out).get("water_table").soluteIn()).isCloseTo(2 * 0.3, within(1e-7));
        assertThat(Cli.last(out, "mass")).isCloseTo(2 * (4 - 0.4 + 0.3), within(1e-6));
    }

    @Test
    void aSteadyPeriodMovesTheWaterTableAtOnceAndLosesNoSolute() throws IOException {
        Path out = run(new RowModel(1, 0).period(10, 8, 0).period(100, 2, 0), "transport.initial=1", "time.end=1 yr");
        assertThat(Cli.column(out, "mass")).containsOnly(new double[] {4}, within(1e-9));
        assertThat(Cli.column(out, "retained_mass")[Arrays.binarySearch(Cli.column(out, "time"), 11 * FlowModels.DAY)])
                .isCloseTo(3, within(1e-9));
    }

    @Test
    void elasticStorageGivesWaterOfTheCellsOwnConcentration() throws IOException {
        Path out = run(
                new RowModel(1, 30).period(10, 20, 0).storage("STO-SS", 0.01).stress("WEL", 0, -0.01),
                "transport.initial=1");
        assertThat(Cli.last(out, "mass")).isCloseTo(4.9, within(1e-9));
        assertThat(Cli.column(out, "retained_mass")).containsOnly(0);
        assertThat(FlowModels.budget(out).get("storage").waterIn()).isCloseTo(0.1, within(1e-12));
    }

    private static RowModel evaporating() {
        return new RowModel(1, 4)
                .period(8, 4, 0)
                .stress("RCH", 0, 1)
                .stress("EVT", 0, -0.75)
                .stress("DRN", 0, -0.25);
    }

    @Test
    void evapotranspirationLeavesItsSoluteBehind() throws IOException {
        Path out = run(evaporating(), "package.rch.concentration=1", "transport.initial=1");
        assertThat(Cli.last(out, "c_max")).isCloseTo(4 - 3 * Math.exp(-1), withinPercentage(0.1));
        assertThat(Cli.column(out, "violations")).containsOnly(0);
        assertThat(FlowModels.budget(out).get("package.EVT"))
                .isEqualTo(new BudgetTerm(
                        "package.EVT",
                        0,
                        FlowModels.budget(out).get("package.EVT").waterOut(),
                        0,
                        0));
        assertThat(FlowModels.budget(out).get("package.EVT").waterOut()).isCloseTo(6, within(1e-12));
        run(evaporating(), "package.rch.concentration=1", "package.evt.takes_solute=true");
        assertThat(Cli.last(out, "c_max")).isCloseTo(1 - Math.exp(-4), withinPercentage(0.1));
    }

    @Test
    void aCellThatEvaporatesToDrynessKeepsItsSolute() throws IOException {
        RowModel model = new RowModel(1, 8)
                .period(10, -1, 0)
                .storage("STO-SY", 0.4)
                .stress("EVT", 0, -0.4)
                .stress("RCH", 0, 0)
                .period(10, 8, 0)
                .storage("STO-SY", -0.4)
                .stress("EVT", 0, 0)
                .stress("RCH", 0, 0.4);
        Path out = run(model, "transport.initial=1");
        assertThat(Cli.column(out, "mass")).containsOnly(new double[] {4}, within(1e-6));
        assertThat(Arrays.stream(Cli.column(out, "c_max")).max().orElseThrow()).isLessThan(1.01);
        assertThat(Cli.last(out, "retained_mass")).isCloseTo(4, within(1e-4));
    }

    /** With no upper bound, the repair must not take the rain's 10 for more than there is room for. */
    @ParameterizedTest
    @ValueSource(strings = {"time.tolerance=1e-3", "time.step=90 d"})
    void rainAndEvaporationPassThroughDryCells(String setting) {
        Path out = temp.resolve("out");
        Cli.Result result = Cli.call(
                "run",
                FlowModels.caseOn("seasons", temp),
                "--out",
                out,
                FlowModels.dispersivities(10, 1),
                Cli.set(setting, "package.RCHA_0.concentration=10 * (x > 40 && x < 100)"));
        assertThat(result.ok().err()).doesNotContain("did not converge");
        assertThat(Cli.last(out, "mass_in")).isCloseTo(10 * 3600 * (1e-3 + 180 * 3.1e-3), within(1e-3));
        assertThat(FlowModels.budget(out).get("package.EVTA_0").soluteOut()).isZero();
        assertThat(Cli.column(out, "violations")).containsOnly(0);
        assertThat(Cli.worstShare(out, "budget_error")).isLessThan(1e-6);
    }

    @Test
    void anUpperBoundThatEvaporationPassesIsReported() throws IOException {
        Path file = evaporating().write(temp);
        List<String> capped = Cli.set("package.rch.concentration=1", "transport.initial=1", "transport.upper=1.5");
        assertThat(Cli.call("run", file, "--out", temp.resolve("out"), capped)
                        .ok()
                        .err())
                .contains("evaporation", "mass_defect");
        assertThat(Cli.worstShare(temp.resolve("out"), "budget_error")).isLessThan(1e-6);
    }

    @Test
    void aSourceGivesAllItsSoluteToTheWetRockOrFailsWhenThereIsNone() throws IOException {
        String[] source = {"source.s.cell=1, 1, 1", "source.s.rate=3 / 86400"};
        assertThat(Cli.last(run(drainAndFill(2, 5), source), "mass_in")).isCloseTo(60, within(1e-6));
        Cli.call("run", drainAndFill(-1e30, 8).write(temp), "--out", temp.resolve("dry"), Cli.set(source))
                .fails(2, "[source.s] is dry at t = 10.0 d");
    }

    @Test
    void anImbalanceIsClosedAndReported() throws IOException {
        Path file = new RowModel(3, 4)
                .period(10, 4, 1)
                .stress("WEL", 0, 1)
                .stress("DRN", 2, -0.98)
                .write(temp);
        Path out = temp.resolve("out");
        assertThat(Cli.call("run", file, "--out", out, Cli.set("package.wel.concentration=1"))
                        .ok()
                        .err())
                .contains("flow.cbc do not balance", "2.0%", "OUTER_DVCLOSE");
        assertThat(FlowModels.budget(out).get("flow.imbalance").waterOut()).isCloseTo(0.2, within(1e-12));
        assertThat(out.resolve("report.html")).content().contains("do not balance");
        ReferenceModelsTest.assertStaysUniform(file, temp.resolve("uniform"));
    }

    /** Only the wells move solute in or out of these basins. Their top layers dry and rewet, and in one the rain falls through them. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "rewetting & time.tolerance=1e-3",
                "newton & time.tolerance=1e-3",
                "rewetting & time.step=10 d",
                "newton & time.courant=1"
            })
    void aBasinLosesNoSolute(String variant) {
        String[] parts = variant.split(" & ", -1);
        Path out = Cli.run(
                FlowModels.caseOn(parts[0], temp),
                temp.resolve("out"),
                FlowModels.dispersivities(3, 0.3),
                Cli.set(
                        parts[1],
                        "medium.retardation=2",
                        "source.spill.cell=1..2, 3, 4",
                        "source.spill.concentration=1",
                        "source.spill.open=schedule(0: 1, 2 d: 0)",
                        "probe.top.cell=1, 3, 4"));
        Map<String, BudgetTerm> budget = FlowModels.budget(out);
        double given = Cli.column(out, "mass")[0]
                + budget.get("source.spill").soluteIn()
                - budget.get("source.spill").soluteOut();
        assertThat(Cli.last(out, "mass"))
                .isCloseTo(given - budget.get("package.WEL_0").soluteOut(), within(1e-6 * given));
        assertThat(Arrays.stream(Cli.column(out, "retained_mass")).max().orElseThrow())
                .isGreaterThan(0.3 * given);
        assertThat(Cli.columnWithGaps(out, "probe.top")).contains(Double.NaN);
        assertThat(Cli.summary(out, "probe.top")).isBetween(0.05, 1.0);
        assertThat(Cli.column(out, "violations")).containsOnly(0);
        assertThat(budget.get("package.WEL_0").waterOut()).isCloseTo(2200 * 40 * Math.pow(0.3048, 3), within(1e-6));
        assertThat(Cli.summary(out, "pore_volume"))
                .isCloseTo(0.25 * 240 * 150 * 52 * Math.pow(0.3048, 3), within(1e-6));
    }
}
