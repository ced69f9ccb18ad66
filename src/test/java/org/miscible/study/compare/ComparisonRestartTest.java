package org.miscible.study.compare;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;
import org.miscible.Outside;
import org.miscible.parallel.Ranks;
import org.miscible.state.StepRecord;
import org.miscible.study.Folders;
import org.miscible.study.RestartTest;
import org.miscible.study.run.Observer;
import org.miscible.study.run.RunOptions;

class ComparisonRestartTest {
    private static final List<String> BRIEF = Cli.set("time.end=4 d", "output.every=2 d");

    @TempDir
    Path temp;

    private Path file;
    private Path out;
    private Path whole;

    @BeforeEach
    void copyCase() throws IOException {
        file = Folders.copy(Folders.FAULT, temp.resolve("inputs")).resolve("flood.ini");
        out = temp.resolve("out");
        whole = temp.resolve("whole");
    }

    private Cli.Result compare(Path folder, Object... options) {
        return Cli.call("compare", file, "--out", folder, "--quiet", "--threads", 1, BRIEF, options);
    }

    /** As Ctrl-C does, after so many steps in all. */
    private void interrupt(Variants variants, int steps) throws IOException {
        Observer impatient = new Observer() {
            private int taken;

            @Override
            public void stepped(StepRecord record, long stepsLeft) {
                taken++;
            }

            @Override
            public boolean wantsStop() {
                return taken >= steps;
            }
        };
        RunOptions options = new RunOptions(List.of(), 1, Long.MAX_VALUE, false, impatient, Ranks.ALONE);
        assertThat(Comparison.run(file, variants, out, options).interrupted()).isTrue();
    }

    private static List<String> overrides() {
        return BRIEF.stream().filter(word -> !word.equals("--set")).toList();
    }

    /** Without the last column of the first table, which has the seconds, and without the folder. */
    private static List<String> tables(Cli.Result result) {
        String[] parts = result.ok().out().replaceAll("Results are in .*", "").split("\n\n", 2);
        return List.of(parts[0].replaceAll("(?m) +\\S+$", ""), parts[1]);
    }

    private void assertSameResults() {
        for (String name : List.of("compare.csv", "report.html")) {
            assertThat(out.resolve(name)).hasSameBinaryContentAs(whole.resolve(name));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--bounds | vi,clip,none | vi",
                "--solvers | auto,reduced-space,semismooth | auto",
                "--vary | medium.porosity=0.2,0.3,0.4 | 0.2",
                "--refine | 2 | level-0"
            })
    void itGoesOnWithoutItsInputsToTheSameResults(String option, String value, String first) throws IOException {
        Cli.Result undisturbed = compare(whole, option, value);
        interrupt(
                switch (option) {
                    case "--bounds" -> Variants.ofBounds(file, overrides(), List.of(value.split(",", -1)));
                    case "--solvers" -> Variants.ofSolvers(file, overrides(), List.of(value.split(",", -1)));
                    case "--vary" -> Variants.ofValues(file, overrides(), value);
                    default -> Variants.ofLevels(file, overrides(), 2);
                },
                6);
        Files.delete(file);
        Files.delete(file.resolveSibling("k.txt"));
        Map<String, String> finished = Folders.contents(out.resolve(first));
        assertThat(Cli.call("status", out).ok().err()).contains("unfinished", "restart " + out);
        assertThat(Cli.call("report", out).ok().err()).contains("is unfinished", "Left out");
        Cli.Result resumed = Cli.call("restart", out);
        assertThat(tables(resumed)).isEqualTo(tables(undisturbed));
        assertThat(resumed.err()).contains("count from step 2");
        assertSameResults();
        assertThat(Folders.contents(out.resolve(first))).isEqualTo(finished);
        assertThat(Folders.kept(out)).isEmpty();
        assertThat(Cli.call("status", out).ok().err()).isEmpty();
    }

    @Test
    void oneThatIsKilledInItsSecondMethodGoesOnByEitherCommand() throws Exception {
        List<Object> command =
                List.of("compare", Folders.FAULT.resolve("case.ini"), Cli.set("time.end=200 d"), "--bounds", "vi,clip");
        Process process = Cli.process(command, "--out", out).start();
        try {
            RestartTest.awaitStep(out.resolve("clip"), 5, process);
        } finally {
            process.destroyForcibly().waitFor();
        }
        assertThat(out.resolve("compare.csv")).doesNotExist();
        Map<String, String> finished = Folders.contents(out.resolve("vi"));
        Cli.call("restart", Folders.copy(out, whole)).ok();
        Cli.call(command, "--out", out).ok();
        assertSameResults();
        assertThat(Folders.contents(out.resolve("vi"))).isEqualTo(finished);
        assertThat(Cli.column(out.resolve("clip"), "step")).hasSize(201);
        Cli.call(command, "--out", out).fails(2, "already holds a comparison");
    }

    @Test
    void onlyTheSameCommandGoesOnAndItsLimitCountsFromTheStart() throws IOException {
        List<String> two = List.of("--bounds", "vi,clip");
        interrupt(Variants.ofBounds(file, overrides(), List.of("vi", "clip")), 1);
        Map<String, String> before = Folders.contents(out);
        compare(out).fails(2, "unfinished comparison, of vi, clip", "miscible restart " + out);
        compare(out, two, Cli.set("medium.porosity=0.2")).fails(2, "medium.porosity is 0.3, not 0.2");
        compare(out, two, Cli.set("medium.permeability=file(" + file.resolveSibling("k.txt") + ", unit = mD)"))
                .fails(2, "medium.permeability has other values");
        Cli.call("restart", out, "--out", whole).fails(2, "its own folder");
        Cli.call("restart", out, "--overwrite").fails(2, "keeps its finished runs");
        Cli.call("restart", out, Cli.set("fluid.viscosity_1=2 cP")).fails(2, "only for the steps that are left");
        Cli.call("restart", out, Cli.set("transport.bounds=none")).fails(2, "differ in that key");
        Cli.call("restart", out, Cli.set("time.end=1 h")).fails(2, "variant 'vi'", "lies before");
        assertThat(Folders.contents(out)).isEqualTo(before);
        assertThat(compare(out, two, "--stop-after", 2).ok().out()).contains("To go on");
        compare(whole, two, "--stop-after", 2).ok();
        assertSameResults();
        compare(out, two, "--stop-after", 2).fails(2, "have reached step 2", "miscible restart");
        Cli.call("restart", out, "--stop-after", 1).ok();
        assertThat(Cli.last(out.resolve("clip"), "step")).isEqualTo(3);
    }

    @Test
    void aFailedMethodGoesOnWithMoreIterationsAndAllGoOnToALaterEnd() throws IOException {
        List<String> two = List.of("--bounds", "vi,clip");
        compare(out, two, Cli.set("transport.max_iterations=1")).fails(3, "'vi' has failed", "miscible restart");
        Cli.call("restart", out).fails(3, "max_iterations");
        Cli.call("restart", out, Cli.set("transport.max_iterations=50000")).ok();
        String saved = Files.readString(out.resolve("compare.csv")).replace(',', ';');
        Files.writeString(out.resolve("compare.csv"), saved);
        Cli.call("restart", out, Cli.set("time.end=6 d"), "--stop-after", 0).ok();
        Cli.call("restart", out).ok();
        compare(whole, two, Cli.set("time.end=6 d")).ok();
        assertSameResults();
        assertThat(out.resolve("compare.kept-1.csv")).hasContent(saved);
    }

    @Test
    void aRunThatIsDamagedDeletedOrChangedByItselfIsNoticed() throws IOException {
        compare(whole, "--vary", "medium.porosity=0.2,0.3").ok();
        Folders.copy(whole, out);
        Files.move(out.resolve("0.2"), temp.resolve("gone"));
        Path last = out.resolve("0.3/checkpoints/step-000004.h5");
        Files.write(last, Arrays.copyOf(Files.readAllBytes(last), 2000));
        assertThat(Cli.call("restart", out).ok().err()).contains("step-000004.h5 is damaged");
        assertSameResults();
        Cli.call("restart", out.resolve("0.2"), Cli.set("medium.diffusion=1e-9"))
                .ok();
        assertThat(Cli.call("restart", out).ok().err()).contains("has been changed in medium.diffusion");
    }

    @Test
    void ranksGoOnWithIt() throws Exception {
        Outside.require("mpirun.openmpi", "--version");
        List<String> split = List.of("time.end=4 d", "output.every=2 d", "mesh.subdomain_cells=6");
        compare(whole, Cli.set("mesh.subdomain_cells=6"), "--bounds", "vi,clip,none")
                .ok();
        interrupt(Variants.ofBounds(file, split, List.of("vi", "clip", "none")), 6);
        ProcessBuilder job = Cli.process("restart", out);
        job.command()
                .addAll(
                        0,
                        List.of(
                                "mpirun.openmpi",
                                "--oversubscribe",
                                "--allow-run-as-root",
                                "--bind-to",
                                "none",
                                "-n",
                                "2"));
        assertThat(Cli.finish(job).ok().out()).containsOnlyOnce("Results are in");
        assertSameResults();
        assertThat(Cli.summary(out.resolve("none"), "ranks")).isEqualTo(2);
    }
}
