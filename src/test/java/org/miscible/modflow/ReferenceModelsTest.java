package org.miscible.modflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.BudgetTerm;
import org.miscible.Cli;
import org.miscible.Outside;
import org.miscible.RunResults;
import org.miscible.casefile.Case;
import org.miscible.model.exchange.SavedExchange;

/** Against MODFLOW 6's own budgets, and against its transport model on the same flows with every cell split 3 × 3 × 2. */
class ReferenceModelsTest {
    private static final List<String> SOURCE = Cli.set("package.WEL-1.concentration=aux(concentration)");

    @TempDir
    Path temp;

    /** Each cell is given with its concentration. */
    private Path run(String model, List<String> medium, Map<String, Double> cells) {
        List<String> names = cells.keySet().stream().sorted().toList();
        List<String> probes = Cli.set(names.stream()
                .map(cell -> "probe.p" + names.indexOf(cell) + ".cell=" + cell)
                .toArray(String[]::new));
        Path out = Cli.run(FlowModels.caseOn(model, temp), temp.resolve("out"), SOURCE, medium, probes);
        names.forEach(cell -> assertThat(Cli.last(out, "probe.p" + names.indexOf(cell)))
                .as(cell)
                .isCloseTo(cells.get(cell), withinPercentage(8)));
        assertThat(Cli.column(out, "violations")).containsOnly(0);
        assertThat(Cli.column(out, "mass_defect")).containsOnly(0);
        assertThat(Cli.worstShare(out, "budget_error")).isLessThan(1e-6);
        assertThat(FlowModels.budget(out).values().stream()
                        .mapToDouble(term -> term.waterIn() - term.waterOut())
                        .sum())
                .isCloseTo(0, within(1e-4));
        return out;
    }

    private static void assertWater(Path out, String term, double in, double left) {
        BudgetTerm found = FlowModels.budget(out).get(term);
        assertThat(found.waterIn()).as(term).isCloseTo(in, within(1e-6 * in));
        assertThat(found.waterOut()).as(term).isCloseTo(left, within(1e-6 * left));
    }

    private static void assertMasses(Path out, double pores, double entered, double last, double percent) {
        assertThat(Cli.summary(out, "pore_volume")).isCloseTo(pores, within(1e-7 * pores));
        assertThat(Cli.last(out, "mass_in")).isCloseTo(entered, within(1e-4 * entered));
        assertThat(Cli.last(out, "mass")).isCloseTo(last, withinPercentage(percent));
    }

    @Test
    void rotatedUnevenCellsWithHoles() throws IOException {
        Path out = run(
                "dis-steady",
                FlowModels.dispersivities(10, 3),
                Map.of("1, 10, 12", 38.804, "2, 13, 16", 15.303, "3, 10, 22", 19.609));
        assertWater(out, "package.WEL-1", 24000, 54000);
        assertWater(out, "package.DRN-1", 0, 4369.261);
        assertWater(out, "package.RIV-1", 8161.763, 22994.9);
        assertWater(out, "package.GHB-1", 0, 152314.3);
        assertWater(out, "package.RCH-1", 14162.64, 0);
        assertWater(out, "package.CHD-1", 187354.1, 0);
        assertMasses(out, 270809.91, 2400000, 1.6603e6, 2);
        assertThat(Cli.summary(out, "active_cells")).isEqualTo(1449);
        double[] theirs = FlowModels.readUcn(FlowModels.ALL.resolve("dis-steady/transport.ucn"));
        assertThat(Arrays.stream(FlowModels.exported(out)).mapToObj(value -> value == 1e30))
                .isEqualTo(
                        Arrays.stream(theirs).mapToObj(value -> value == 1e30).toList());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "dis-steady; 246; 512362.091; 4180410.255; 39.240",
                "dis-steady; 1296; 512463.597; 4180457.589; 28.705",
                "dis-transient; 474; 115; 65; 5"
            })
    void cellsLieWhereTheMapHasThem(String model, int node, double x, double y, double z) {
        double[] xyz = new double[24];
        Case.read(FlowModels.caseOn(model, temp), List.of()).model().mesh().centre(node - 1, xyz);
        assertThat(Arrays.copyOf(xyz, 3)).containsExactly(new double[] {x, y, z}, within(1e-3));
    }

    @Test
    void aMovingWaterTable() throws IOException {
        Path out = run(
                "dis-transient",
                FlowModels.dispersivities(8, 2.5),
                Map.of("1, 9, 9", 12.173, "2, 8, 12", 9.2018, "1, 8, 14", 7.3481));
        assertWater(out, "storage", 48.66238 + 5168.086, 15.93293 + 1740.093);
        assertWater(out, "package.WEL-1", 5250, 59400);
        assertWater(out, "package.GHB-1", 173.3165, 16860.09);
        assertWater(out, "package.RCH-1", 5292, 0);
        assertWater(out, "package.CHD-1", 62084.06, 0);
        assertMasses(out, 146306.5, 262500, 2.069e5, 3);
        double[] theirs = FlowModels.readUcn(FlowModels.ALL.resolve("dis-transient/transport.ucn"));
        assertThat(Arrays.stream(FlowModels.exported(out)).mapToObj(value -> value == -1e30))
                .contains(true)
                .isEqualTo(
                        Arrays.stream(theirs).mapToObj(value -> value == -1e30).toList());
    }

    /** In cell (1, 128), MODFLOW has not converged on the split quadtree, where it gives 0.152. The value here is its own on even cells of 2.5 m. */
    @Test
    void aQuadtree() throws IOException {
        Path out = run(
                "disv",
                FlowModels.dispersivities(10, 3),
                Map.of("1, 207", 0.64196, "2, 300", 0.3747, "1, 128", 0.1660));
        assertWater(out, "package.WEL-1", 28000, 70000);
        assertWater(out, "package.CHD-1", 153294.5, 111294.5);
        assertMasses(out, 330000, 28000, 23170, 2);
        assertThat(Cli.summary(out, "active_cells")).isEqualTo(810);
        RunResults results = RunResults.of(out);
        assertThat(results.nodesOfCell()).isOne();
        assertThat(results.pressure()).hasSize(810);
        assertThat(results.concentration()).hasSize(810).containsExactly(FlowModels.exported(out), within(1e-14));
        assertThat(results.concentration()[206]).isCloseTo(Cli.last(out, "probe.p1"), within(1e-14));
    }

    /** A ripple of 1e-8 keeps the solver from taking the cells to be at rest, and leaving them as they are. */
    static void assertStaysUniform(Path file, Path out, String... settings) {
        Stream<String> fed = Case.read(file, List.of()).model().exchanges().of(SavedExchange.class).stream()
                .flatMap(exchange ->
                        Stream.of(exchange.name() + ".concentration=1", exchange.name() + ".takes_solute=true"));
        Cli.run(
                file,
                out,
                Cli.set(fed.toArray(String[]::new)),
                FlowModels.dispersivities(5, 0.5),
                Cli.set(settings),
                Cli.set(
                        "transport.initial=1 + 1e-8 * sin(x + y + z)",
                        "transport.bounds=none",
                        "transport.tolerance=1e-12"));
        assertThat(Arrays.stream(Cli.column(out, "transport_iterations")).sum())
                .isGreaterThan(2 * Cli.last(out, "step"));
        assertThat(Cli.column(out, "c_min")).containsOnly(new double[] {1}, within(1e-7));
        assertThat(Cli.column(out, "c_max")).containsOnly(new double[] {1}, within(1e-7));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "dis-steady",
                "dis-transient",
                "disv",
                "rewetting",
                "newton & medium.retardation=3",
                "newton & medium.porosity=0.05 & mesh.refine=1",
                "newton & transport.face_average=plain & time.step=7 d",
                "packages",
                "voronoi & mesh.refine=1 & time.end=300 d & time.step=100 d"
            })
    void aUniformConcentrationStaysSo(String variant) {
        String[] parts = variant.split(" & ", -1);
        assertStaysUniform(
                FlowModels.caseOn(parts[0], temp), temp.resolve("out"), Arrays.copyOfRange(parts, 1, parts.length));
    }

    @Test
    void freybergRunsFromItsFirstCase() throws IOException {
        Cli.call("init", "--modflow", Outside.publicData("freyberg"), "--out", temp)
                .ok();
        Path file = temp.resolve("freyberg.ini");
        Cli.call("check", file).fails(2, "medium.porosity: is missing");
        Files.writeString(
                file, Files.readString(file).replaceAll("(?m)^# (porosity|\\[|cell|concentration = 1)", "$1"));
        assertThat(Cli.call("run", file, "--out", temp.resolve("out"), "--quiet", Cli.set("probe.well.cell=1, 9, 16"))
                        .ok()
                        .err())
                .isEmpty();
        Path out = temp.resolve("out");
        assertThat(Cli.last(out, "mass_out")).isGreaterThan(Cli.last(out, "mass"));
        assertThat(Cli.last(out, "probe.well.head")).isCloseTo(16.4806, within(1e-4));
        assertThat(Cli.last(out, "package.RCH-1.rate")).isCloseTo(0.0695, within(1e-9));
        assertThat(Cli.last(out, "package.RIV-1.rate")).isCloseTo(0.004194 - 0.047394, within(1e-6));
        assertStaysUniform(file, temp.resolve("uniform"));
    }
}
