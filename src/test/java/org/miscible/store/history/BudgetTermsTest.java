package org.miscible.store.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.BudgetTerm;
import org.miscible.Cli;
import org.miscible.RunResults;
import org.miscible.StepValues;

/** What budget.csv, pore_volumes and recovery say. */
class BudgetTermsTest {
    /** 0.25 m³ of pores, and 0.01 m³/s. */
    static final String COLUMN = """
            [mesh]
            size = 10, 0.1
            cells = 40, 1
            [medium]
            permeability = 1e-10
            porosity = 0.25
            longitudinal_dispersivity = 0.05
            [boundary.xmin]
            inflow = 0.1
            inflow_concentration = 1
            [boundary.xmax]
            pressure = 0
            [time]
            step = 1
            end = 8
            """;

    /** Three wells and a source of water share the middle cell. */
    private static final String SHARED = """
            [mesh]
            size = 5, 5
            cells = 5, 5
            [medium]
            permeability = 1e-10
            porosity = 0.25
            decay = 0.001
            [boundary.xmin]
            pressure = 0
            [flow]
            source = 1e-4 * t
            concentration = 0.5
            [well.feed]
            at = 2.5, 2.5
            rate = 0.03
            concentration = 0.8
            [well.big, "old"]
            at = 2.5, 2.5
            rate = -0.02
            [well.small]
            at = 2.5, 2.5
            rate = -0.005
            [transport]
            source = 1e-5
            [time]
            step = 1
            end = 8
            """;

    @TempDir
    Path temp;

    private Path run(String text, String... overrides) {
        return Cli.run(Cli.write(temp.resolve("case.ini"), text), temp.resolve("out"), Cli.set(overrides));
    }

    private static double number(Map<String, String> row, String column) {
        return Double.parseDouble(Objects.requireNonNull(row.get(column)));
    }

    private static BudgetTerm term(Path folder, String name) {
        return RunResults.of(folder).budget().stream()
                .filter(term -> term.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private static List<String> names(Path folder) {
        return RunResults.of(folder).budget().stream().map(BudgetTerm::name).toList();
    }

    /** At each step in the file, the water balances, and the solute's terms are those of the history. */
    static void assertAddsUp(Path folder) {
        List<Map<String, String>> history = Cli.table(folder.resolve("history.csv"));
        Map<Integer, List<Map<String, String>>> steps = Cli.table(folder.resolve("budget.csv")).stream()
                .collect(Collectors.groupingBy(row -> (int) number(row, "step")));
        assertThat(steps).containsKey(history.size() - 1);
        steps.forEach((step, rows) -> {
            ToDoubleFunction<String> sum = column ->
                    rows.stream().mapToDouble(row -> number(row, column)).sum();
            Map<String, String> totals = history.get(step);
            double water = sum.applyAsDouble("water_in");
            assertThat(sum.applyAsDouble("water_out"))
                    .as("water at step %d", step)
                    .isCloseTo(water, within(1e-10 * water));
            double solute = sum.applyAsDouble("solute_in");
            assertThat(sum.applyAsDouble("solute_out") - solute)
                    .as("solute at step %d", step)
                    .isCloseTo(number(totals, "budget_error"), within(1e-12 * (solute + number(totals, "mass"))));
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "crossflow",
                "layered-well",
                "greedy-sink",
                "strong-source",
                "tilted-interface",
                "decay-column",
                "fixed-inlet"
            })
    void theTermsAddUp(String name) {
        for (String variant : List.of("time.scheme=bdf2", "transport.bounds=clip")) {
            assertAddsUp(Cli.run(Cli.ordinary(name), temp.resolve("out"), Cli.set(variant), "--stop-after", 6));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"time.scheme=backward-euler", "time.scheme=bdf2"})
    void exchangesInOneCellEachHaveTheirOwn(String scheme) {
        Path out = run(SHARED, scheme);
        assertAddsUp(out);
        assertThat(term(out, "well.feed").waterIn()).isCloseTo(0.24, within(1e-14));
        assertThat(term(out, "well.feed").soluteIn()).isCloseTo(0.24 * 0.8, within(1e-14));
        assertThat(term(out, "well.feed").soluteOut()).isZero();
        BudgetTerm small = term(out, "well.small");
        assertThat(small.waterOut()).isCloseTo(0.04, within(1e-14));
        assertThat(term(out, "well.big, \"old\"").soluteOut())
                .isPositive()
                .isCloseTo(4 * small.soluteOut(), within(1e-14));
        BudgetTerm source = term(out, "flow.source");
        assertThat(source.soluteIn()).isPositive().isCloseTo(0.5 * source.waterIn(), within(1e-14));
        assertThat(term(out, "transport.source").soluteIn()).isCloseTo(25e-5 * 8, within(1e-15));
        assertThat(term(out, "decay").soluteOut()).isPositive();
    }

    @Test
    void aWellsTermIsWhatPassesItsHead() {
        Path out = Cli.run(
                Cli.ordinary("crossflow"),
                temp.resolve("out"),
                Cli.set("time.scheme=backward-euler"),
                "--stop-after",
                6);
        double[] dt = Cli.column(out, "dt");
        List<String> wells =
                names(out).stream().filter(name -> name.startsWith("well.")).toList();
        assertThat(wells).isNotEmpty();
        double scale = term(out, "storage").soluteOut() + Cli.last(out, "mass_in");
        for (String well : wells) {
            double[] rate = Cli.column(out, well + ".rate");
            double[] c = Cli.column(out, well + ".concentration");
            BudgetTerm term = term(out, well);
            double water = IntStream.range(0, dt.length)
                    .mapToDouble(k -> Math.abs(rate[k]) * dt[k])
                    .sum();
            double solute = IntStream.range(0, dt.length)
                    .mapToDouble(k -> Math.abs(rate[k]) * dt[k] * c[k])
                    .sum();
            assertThat(term.waterIn() + term.waterOut()).isCloseTo(water, within(1e-12 * scale));
            assertThat(term.soluteIn() + term.soluteOut()).isCloseTo(solute, within(1e-9 * scale));
        }
    }

    @Test
    void allThatAWellTakesFromClosedRockComesFromStorage() {
        String text = """
                [mesh]
                size = 4000, 4000
                cells = 9, 9
                [medium]
                conductivity = 10 m/d
                porosity = 0.3
                specific_storage = 1e-6
                [flow]
                initial_head = 100
                [well.p]
                at = 2000, 2000
                rate = -1e-4
                [time]
                step = 1e-3
                end = 5e-3
                scheme = bdf2
                """;
        Path out = run(text);
        assertAddsUp(out);
        BudgetTerm storage = term(out, "storage");
        assertThat(storage.waterIn() - storage.waterOut()).isCloseTo(5e-7, within(1e-17));
        assertThat(Cli.last(out, "pore_volumes")).isZero();
    }

    @Test
    void aSiteAddsUpAndIsPrintedInKilograms() {
        String text = """
                [mesh]
                size = 400, 200
                cells = 8, 4
                [medium]
                conductivity = 10 m/d
                porosity = 0.3
                specific_storage = 1e-4
                longitudinal_dispersivity = 3
                [boundary.xmin]
                head = 12
                [recharge.rain]
                rate = 1 mm/d
                concentration = 2
                [river.east]
                where = x > 350
                stage = 11
                bottom = 10
                conductance = 0.1 1/d
                concentration = 1
                [source.spill]
                where = x > 300 && y < 100
                concentration = 50
                [source.leak]
                where = x > 100 && x < 200
                rate = 1e-3
                [well.pump]
                at = 375, 75
                rate = -300 m3/d
                [transport]
                unit = mg/L
                [time]
                step = 2 d
                end = 10 d
                scheme = bdf2
                """;
        Path out = temp.resolve("out");
        String printed = Cli.call("run", Cli.write(temp.resolve("case.ini"), text), "--out", out)
                .ok()
                .out();
        assertAddsUp(out);
        assertThat(printed)
                .contains("solute in kg")
                .containsPattern("recharge.rain +800 +0 +1.6 +0\n")
                .containsPattern("source.leak +0 +0 +0.864 +0\n")
                .containsPattern("well.pump +0 +3000 +0 +150\n");
    }

    @Test
    void aSteadyCaseGivesRates() {
        String steady = COLUMN.substring(0, COLUMN.indexOf("[time]"));
        Path file = Cli.write(temp.resolve("case.ini"), steady);
        Path out = temp.resolve("out");
        assertThat(Cli.call("run", file, "--out", out).ok().out())
                .contains("water in m3/s")
                .containsPattern("boundary.xmax +0 +0.01 +0 +0.01\n");
        assertAddsUp(out);
        assertThat(names(out)).containsExactly("boundary.xmin", "boundary.xmax", "storage", "decay", "mass_defect");
        assertThat(Cli.table(out.resolve("history.csv")).get(0)).doesNotContainKey("recovery");
    }

    @Test
    void aVelocityThatDivergesMakesWater() {
        String text = "[mesh]\nsize = 2, 1\ncells = 8, 4\n[medium]\nporosity = 0.5\n[time]\nstep = 0.1\nend = 0.5\n";
        Path out = run(text, "transport.velocity=1 + x, 0", "transport.initial=0.5");
        assertAddsUp(out);
        assertThat(names(out)).startsWith("boundary.xmin", "boundary.xmax", "transport.velocity", "storage");
        assertThat(term(out, "boundary.xmax").waterOut()).isCloseTo(1.5, within(1e-13));
        assertThat(term(out, "transport.velocity").waterIn()).isCloseTo(1, within(1e-13));
        assertThat(Cli.last(out, "pore_volumes")).isCloseTo(0.5, within(1e-13));
        assertThat(names(run(text, "transport.velocity=y - 0.5, 1 - x")))
                .contains("boundary.ymin")
                .doesNotContain("transport.velocity");
    }

    @Test
    void closedRockNamesWhatItsRatesLeaveOver() {
        assertThat(names(run(COLUMN, "boundary.xmax.pressure=", "boundary.xmax.inflow=-0.1")))
                .doesNotContain("flow.imbalance");
        Path out = run(COLUMN, "boundary.xmax.pressure=", "boundary.xmax.inflow=-0.09999999");
        assertThat(term(out, "flow.imbalance").waterOut()).isCloseTo(8e-9, withinPercentage(0.01));
        assertAddsUp(out);
    }

    @ParameterizedTest
    @ValueSource(strings = {"time.scheme=backward-euler", "time.scheme=bdf2"})
    void untilBreakthroughAllThatEntersDisplaces(String scheme) {
        Path out = run(COLUMN, scheme, "time.end=4", "time.step=0.25", "transport.tolerance=1e-12");
        double[] time = Cli.column(out, "time");
        double[] volumes = Cli.column(out, "pore_volumes");
        assertThat(volumes)
                .containsExactly(
                        IntStream.range(0, time.length)
                                .mapToDouble(k -> time[k] / 25)
                                .toArray(),
                        within(1e-14));
        assertThat(Cli.column(out, "recovery")).containsExactly(volumes, within(1e-10));
    }

    @Test
    void recoveryIsOfTheFluidInThePores() {
        assertThat(recovery("medium.retardation=2")).isCloseTo(0.04, within(1e-7));
        assertThat(recovery("medium.retardation=if(x < 9, 2, 7)")).isCloseTo(0.04, within(1e-7));
        assertThat(recovery("transport.initial=0.6")).isCloseTo(0.08, within(1e-7));
        assertThat(recovery(
                        "fluid.concentration_0=1",
                        "fluid.concentration_1=0",
                        "transport.initial=1",
                        "boundary.xmin.inflow_concentration=0"))
                .isCloseTo(0.08, within(1e-7));
        assertThat(recovery("boundary.xmin.inflow_concentration=500", "time.end=100", "time.step=10"))
                .isCloseTo(1, within(1e-12));
        assertThat(recovery("transport.initial=1")).isZero();
    }

    private double recovery(String... overrides) {
        Path out = run(COLUMN.replace("end = 8", "end = 2").replace("step = 1", "step = 0.25"), overrides);
        List<StepValues> history = RunResults.of(out).history();
        return history.get(history.size() - 1).value("recovery");
    }

    @Test
    void thePrintedTableSumsALongListOfWells() {
        String wells = IntStream.range(0, 20)
                .mapToObj(k -> "[well.w" + k + "]\nat = " + (0.1 + k / 4.0) + ", 0.05\nrate = -1e-4\nradius = 0.001\n")
                .collect(Collectors.joining());
        Path file = Cli.write(temp.resolve("case.ini"), COLUMN + wells);
        assertThat(Cli.call("run", file, "--out", temp.resolve("out")).ok().out())
                .containsPattern("well.\\* \\(20\\) +0 +0.016 ")
                .containsPattern("total +0.08 +0.08 +0.08 +0.08\n")
                .doesNotContain("decay");
    }
}
