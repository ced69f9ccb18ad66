package org.miscible.study.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.miscible.Cli;
import org.miscible.MshBox;
import org.miscible.casefile.Case;
import org.miscible.casefile.syntax.Setting;
import org.miscible.parallel.Ranks;
import org.miscible.state.StepRecord;
import org.miscible.study.run.Observer;
import org.miscible.study.run.RunOptions;

class ComparisonTest {
    /** c = 0.5 + 0.4 cos(π x) exp(−π² D t). */
    private static final String COSINE = """
            [mesh]
            size = 1, 1
            cells = 8, 1
            [medium]
            porosity = 1
            diffusion = 0.1
            [transport]
            velocity = 0, 0
            initial = 0.5 + 0.4 * cos(pi * x)
            [probe.p]
            at = 0.25, 0.5
            [time]
            step = 0.25
            end = 1
            """;

    @TempDir
    Path temp;

    private Path file;
    private Path out;

    @BeforeEach
    void writeCase() {
        file = Cli.write(temp.resolve("cosine.ini"), COSINE);
        out = temp.resolve("out");
    }

    private Cli.Result compare(Object... options) {
        return Cli.call("compare", file, "--out", out, "--quiet", "--threads", 1, options);
    }

    private List<Map<String, String>> rows() {
        return Cli.table(out.resolve("compare.csv"));
    }

    private static double number(Map<String, String> row, String column) {
        return Double.parseDouble(Objects.requireNonNull(row.get(column)));
    }

    private void assertReportChangesNothing(String table) throws IOException {
        String before = Files.readString(out.resolve(table));
        Files.delete(out.resolve("report.html"));
        Cli.call("report", out).ok();
        assertThat(out.resolve(table)).hasContent(before);
        assertThat(out.resolve("report.html")).isNotEmptyFile();
    }

    @Test
    void varyingTheBoundsIsComparingThemAndFoldersWithoutAPlanOpen() throws IOException {
        compare("--bounds", "vi,clip").ok();
        Path bounds = Files.move(out, temp.resolve("bounds"));
        assertThat(compare("--vary", "transport.bounds=vi,clip").ok().out()).contains("probe.p");
        for (String name : List.of("compare.csv", "compare.json", "report.html", "clip/history.csv")) {
            assertThat(out.resolve(name)).hasSameBinaryContentAs(bounds.resolve(name));
        }
        Files.delete(out.resolve("compare.json"));
        assertReportChangesNothing("compare.csv");
        assertThat(Cli.call("status", out).ok().out()).contains("vi: finished", "clip: finished");
        compare("--bounds", "none", "--overwrite").ok();
        assertThat(out.resolve("vi")).doesNotExist();
    }

    @Test
    void differentMeshesAgreeOnAFieldThatEachHoldsExactly() throws IOException {
        Path triangles = MshBox.write(temp.resolve("t.msh"), MshBox.Kind.TRIANGLES, 3, MshBox::bend);
        Path mixed = MshBox.write(temp.resolve("m.msh"), MshBox.Kind.MIXED, 5, MshBox::bend);
        List<String> linear = Cli.set("mesh.size=", "mesh.cells=", "transport.initial=(x + 2 * y) / 3");
        compare("--vary", "mesh.file=" + triangles + "," + mixed, linear, "--stop-after", 1)
                .ok();
        assertThat(number(rows().get(1), "max_difference")).isLessThan(1e-12);
        assertThat(number(rows().get(3), "max_difference")).isBetween(1e-4, 0.1);
        assertReportChangesNothing("compare.csv");
    }

    @Test
    void differencesAreTakenOnTheFinestMesh() {
        compare("--vary", "mesh.cells=\"1, 1\",\"2, 1\"", Cli.set("transport.initial=x^2"), "--stop-after", 0)
                .ok();
        // The line x against the broken line through (0.5, 0.25).
        assertThat(rows().get(1)).containsEntry("method", "2, 1");
        assertThat(number(rows().get(1), "max_difference")).isCloseTo(0.25, within(1e-14));
        assertThat(number(rows().get(1), "l1_difference")).isCloseTo(0.125, within(1e-14));
    }

    @Test
    void eachVariantIsDescribedByItsOwnRock() {
        List<String> full = Cli.set("transport.initial=1");
        compare("--vary", "medium.porosity=0.2,0.4", full, "--stop-after", 0).ok();
        assertThat(number(rows().get(1), "plume_volume")).isCloseTo(0.4, within(1e-14));
        compare("--vary", "mesh.active=x < 0.5,1", full, "--stop-after", 0, "--overwrite")
                .ok();
        assertThat(number(rows().get(0), "centroid_x")).isCloseTo(0.25, within(1e-14));
        assertThat(number(rows().get(1), "centroid_x")).isCloseTo(0.5, within(1e-14));
        assertThat(number(rows().get(1), "max_difference")).isLessThan(1e-14);
        assertThat(number(rows().get(1), "l1_difference")).isLessThan(1e-14);
    }

    @Test
    void variantsMeetAtTheTimesThatTheyShare() {
        compare("--vary", "time.step=1/3,0.5").ok();
        assertThat(rows()).extracting(row -> row.get("step")).containsExactly("0", "0", "3", "2");
        assertThat(compare("--vary", "time.end=0.5,0.75", "--overwrite").ok().err())
                .contains("end at different times", "0.5 s");
        assertThat(SharedTimes.of(List.of(List.of(0.0, 0.1, 0.3), List.of(0.0, 0.2, 0.1 + 0.2))))
                .containsExactly(List.of(0.0, 0.3), List.of(0.0, 0.1 + 0.2));
    }

    @Test
    void valuesStayTextAndFoldersStayInside() throws IOException {
        List<String> labels = List.of(
                "..", "../../a", "/a", "A", "-1", "1", "compare.csv", ".lock", "con", "0.5 cP", "é", "x".repeat(300));
        assertThat(ComparisonPlan.variantsOf(labels))
                .extracting(ComparisonPlan.Variant::folder)
                .containsExactly(
                        "value",
                        "a",
                        "a-2",
                        "A-3",
                        "minus1",
                        "1",
                        "compare_csv",
                        "lock",
                        "value_con",
                        "0.5_cP",
                        "value-2",
                        "x".repeat(48));
        compare("--vary", "transport.initial=-x + 1,max(x, 0.5) <1/2", "--stop-after", 0)
                .ok();
        assertThat(rows()).extracting(row -> row.get("method")).containsExactly("'-x + 1", "max(x, 0.5) <1/2");
        assertThat(out.resolve("report.html")).content().contains("\\u003c1/2").doesNotContain("<1/2");
        assertThat(Cli.call("status", out).ok().out()).startsWith("-x + 1: stopped");
        assertReportChangesNothing("compare.csv");
        Cli.write(out.resolve("compare.json"), "{key: 'a.b', variants: [{method: 'a', folder: '..'}]}");
        Cli.call("status", out).fails(2, "compare.json is not as Miscible wrote it");
    }

    @Test
    void badInputIsRefusedBeforeAnythingIsWritten() {
        compare("--vary", "medium.porosity").fails(2, "SECTION.KEY=A,B");
        compare("--vary", "medium.porosity=0.1,").fails(2, "a value is missing");
        compare("--vary", "medium.porosity=0.1,0.1").fails(2, "named twice");
        compare("--vary", "medium.porosity=0.1,7").fails(2, "--vary 'medium.porosity=7'", "at most 1");
        compare("--vary", "mesh.cells=20, 10,40, 20").fails(2, "takes a list", "double quotes");
        compare("--vary", "mesh.origin=\"0, 0\",\"5, 0\"", Cli.set("probe.p.at="))
                .fails(2, "no rock in common");
        Path flat = MshBox.write(temp.resolve("2.msh"), MshBox.Kind.TRIANGLES, 1, point -> point);
        Path solid = MshBox.write(temp.resolve("3.msh"), MshBox.Kind.HEXAHEDRA, 1, point -> point);
        List<String> anyMesh =
                Cli.set("mesh.size=", "mesh.cells=", "probe.p.at=", "transport.velocity=", "medium.permeability=1 D");
        compare("--vary", "mesh.file=" + flat + "," + solid, anyMesh).fails(2, "2D", "3D");
        compare("--refine", 0).fails(2, "from 1 to 10");
        compare("--refine", 10, Cli.set("mesh.cells=40, 40")).fails(2, "memory", "level 10");
        compare("--refine", "--bounds", "vi").fails(2, "--bounds or --refine");
        compare("--solvers", "--vary", "a.b=1").fails(2, "--solvers or --vary");
        assertThat(out).doesNotExist();
    }

    @Test
    void anInterruptedComparisonShowsNothingOfTheOneThatItReplaced() throws IOException {
        compare("--refine", "--stop-after", 1).ok();
        Cli.write(out.resolve("level-2/notes.txt"), "mine");
        Observer impatient = new Observer() {
            private boolean stepped;

            @Override
            public void stepped(StepRecord record, long stepsLeft) {
                stepped = true;
            }

            @Override
            public boolean wantsStop() {
                return stepped;
            }
        };
        RunOptions options = new RunOptions(List.of(), 1, Long.MAX_VALUE, true, impatient, Ranks.ALONE);
        assertThat(Comparison.run(file, Variants.ofLevels(file, List.of(), 1), out, options)
                        .interrupted())
                .isTrue();
        assertThat(Cli.call("status", out).ok().out().lines())
                .satisfiesExactly(
                        line -> assertThat(line).startsWith("level-0: interrupted at step 1"),
                        line -> assertThat(line).isEqualTo("level-1: not started"));
        Cli.call("report", out).fails(2, "no run for 'level-1'");
        assertThat(out.resolve("refine.csv")).doesNotExist();
        assertThat(out.resolve("level-2").toFile().list()).containsExactly("notes.txt");
    }

    @Test
    void theEstimatedErrorIsThatOfADiffusingCosine() throws IOException {
        assertThat(compare("--refine", Cli.set("mesh.cells=32, 1")).ok().out())
                .contains("Order and error at t = 1 s", "mass: no order");
        Map<String, String> probe = Cli.table(out.resolve("refine.csv")).get(1);
        double exact = 0.5 + 0.4 * Math.cos(Math.PI / 4) * Math.exp(-0.1 * Math.PI * Math.PI);
        assertThat(probe).containsEntry("quantity", "probe.p").containsEntry("time", "1");
        assertThat(number(probe, "order")).isCloseTo(1, within(0.2));
        assertThat(number(probe, "error_given"))
                .isCloseTo(Math.abs(number(probe, "level_0") - exact), withinPercentage(10));
        assertThat(number(probe, "error_finest"))
                .isCloseTo(Math.abs(number(probe, "level_2") - exact), withinPercentage(25));
        assertThat(rows()).hasSize(15).last().satisfies(row -> assertThat(row).containsEntry("step", "16"));
        assertReportChangesNothing("refine.csv");
        assertThat(out.resolve("report.html")).content().contains("error_finest");
    }

    @Test
    void aSteadyCaseRefinesOnlyItsCells() {
        // c = sin(π x) / 2, whose mass is 1 / π.
        List<String> steady = Cli.set(
                "time.step=",
                "time.end=",
                "transport.source=0.05 * pi^2 * sin(pi * x)",
                "boundary.xmin.concentration=0",
                "boundary.xmax.concentration=0",
                "mesh.refine=1");
        assertThat(compare("--refine", steady).ok().out()).contains("of the steady state");
        Map<String, String> mass = Cli.table(out.resolve("refine.csv")).get(0);
        assertThat(number(mass, "order")).isCloseTo(2, within(0.1));
        assertThat(number(mass, "extrapolated")).isCloseTo(1 / Math.PI, within(1e-5));
        assertThat(out.resolve("level-2/case.ini")).content().contains("refine = 3");
    }

    @Test
    void aToleranceInTimeFallsWithTheSchemesOrder() {
        var timing = Case.read(file, List.of()).model().timing();
        for (var scheme : Map.of("bdf2", "0.01", "backward-euler", "0.04").entrySet()) {
            List<Setting> settings = List.of(
                    new Setting("time", "tolerance", "16 / 100", "0.16", null),
                    new Setting("time", "scheme", scheme.getKey(), scheme.getKey(), null));
            assertThat(Levels.changes(settings, timing, 2))
                    .containsExactly("mesh.refine=2", "time.tolerance=" + scheme.getValue());
        }
    }
}
