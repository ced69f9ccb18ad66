package org.miscible.store.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.miscible.BudgetTerm;
import org.miscible.Cli;
import org.miscible.RunResults;
import org.miscible.Simulator;
import org.miscible.state.Budget;
import org.miscible.state.StepRecord;
import org.miscible.store.folder.RunFolder;
import org.miscible.study.Folders;

/** budget.csv and the history's younger columns, through restarts and in other hands. */
class BudgetFileTest {
    private static final Path VERSION_1 = Path.of("src/test/resources/formats/version-1");

    @TempDir
    Path temp;

    private Path file;
    private String whole;

    @BeforeEach
    void runWhole() throws IOException {
        String well =
                "scheme = bdf2\n[well.Süd, 1]\nat = 1.1, 0.05\nrate = -0.002\nradius = 0.001\n[output]\nevery = 8\n";
        file = Cli.write(temp.resolve("case.ini"), BudgetTermsTest.COLUMN + well);
        whole = Files.readString(Cli.run(file, temp.resolve("whole")).resolve("budget.csv"));
    }

    private Path stopped() {
        return Cli.run(file, temp.resolve("out"), "--stop-after", 5);
    }

    @Test
    void aRestartGivesTheSameFile() throws IOException {
        Path out = stopped();
        assertThat(Cli.call("restart", out, "--out", temp.resolve("copy"), "--threads", 1)
                        .ok()
                        .err())
                .doesNotContain("budget.csv");
        assertThat(Cli.call("restart", out).ok().err()).doesNotContain("budget.csv");
        for (Path folder : List.of(out, temp.resolve("copy"))) {
            assertThat(folder.resolve("budget.csv"))
                    .content(StandardCharsets.UTF_8)
                    .isEqualTo(whole);
            assertThat(folder.resolve("history.csv")).hasSameBinaryContentAs(temp.resolve("whole/history.csv"));
        }
        Cli.call("restart", new RunFolder(out).checkpoint(0), "--overwrite", "--stop-after", 1)
                .ok();
        assertThat(Cli.table(out.resolve("budget.csv"))).hasSize(12);
        assertThat(out.resolve("budget.kept-1.csv"))
                .content(StandardCharsets.UTF_8)
                .isEqualTo(whole);
    }

    @Test
    void aKillBeforeTheCheckpointIsHarmless() throws IOException {
        for (int torn : new int[] {0, 30}) {
            Path out = stopped();
            Files.delete(new RunFolder(out).checkpoint(5));
            Files.delete(out.resolve("summary.json"));
            String text = Files.readString(out.resolve("budget.csv"));
            Files.writeString(out.resolve("budget.csv"), text.substring(0, text.length() - torn));
            Cli.call("restart", out).ok();
            assertThat(out.resolve("budget.csv"))
                    .content(StandardCharsets.UTF_8)
                    .isEqualTo(whole);
            assertThat(out.resolve("budget.kept-1.csv")).doesNotExist();
        }
    }

    @Test
    void sectionsMayComeAndGo() {
        Path out = stopped();
        List<String> change = Cli.set(
                "well.Süd, 1.at=",
                "well.Süd, 1.rate=",
                "well.Süd, 1.radius=",
                "well.Süd, 1.concentration=",
                "well.Süd, 1.open=",
                "well.new.at=0.6, 0.05",
                "well.new.rate=-0.001",
                "well.new.radius=0.001");
        Cli.call("restart", out, change, "--stop-after", 1).ok();
        Cli.call("restart", out).ok();
        BudgetTermsTest.assertAddsUp(out);
        assertThat(RunResults.of(out).budget().stream().map(BudgetTerm::name))
                .containsSubsequence("well.new", "well.Süd, 1", "storage");
    }

    private String restartAfter(UnaryOperator<String> edit) throws IOException {
        Path out = stopped();
        String saved = edit.apply(Files.readString(out.resolve("budget.csv")));
        Files.writeString(out.resolve("budget.csv"), saved);
        Files.deleteIfExists(out.resolve("budget.kept-1.csv"));
        assertThat(Cli.call("restart", out).ok().err()).contains("budget.csv is written anew");
        assertThat(out.resolve("budget.kept-1.csv"))
                .content(StandardCharsets.UTF_8)
                .isEqualTo(saved);
        return Files.readString(out.resolve("budget.csv"));
    }

    @Test
    void aSpreadsheetMaySaveIt() throws IOException {
        assertThat(restartAfter(text -> "\uFEFF" + text.replace("\n", "\r\n"))).isEqualTo(whole);
        assertThat(restartAfter(text -> text.replaceAll(",(?! )", ";").replaceAll("(?<=\\d)\\.", ",")))
                .isEqualTo(whole);
        assertThat(restartAfter(text -> {
                            List<String> lines = new ArrayList<>(text.lines().toList());
                            Collections.reverse(lines.subList(1, lines.size()));
                            return String.join("\n", lines);
                        })
                        .lines())
                .containsExactlyInAnyOrderElementsOf(whole.lines().toList());
    }

    @Test
    void whatIsLostComesBackFromTheCheckpoints() throws IOException {
        String stored = whole.replaceAll("(?m)^[123],.*\n", "");
        assertThat(restartAfter(text -> "my own sums\n")).isEqualTo(stored);
        assertThat(restartAfter(text -> text.replaceAll("(?m)^(\\d),\\d,", "$1,0.001,")))
                .isEqualTo(stored);
        assertThat(restartAfter(text -> text.substring(0, text.indexOf("\n3,3,storage") + 9)))
                .isEqualTo(whole.replaceAll("(?m)^3,.*\n", ""));
        Path out = stopped();
        Files.delete(out.resolve("budget.csv"));
        assertThat(Cli.call("restart", out).ok().err()).contains("3 of the 6 steps");
        assertThat(out.resolve("budget.csv")).content(StandardCharsets.UTF_8).isEqualTo(stored);
    }

    @Test
    void aFileThatCannotBeWrittenEndsNoRun() throws IOException {
        Path out = temp.resolve("out");
        Files.createDirectories(out.resolve("budget.csv/in the way"));
        assertThat(Cli.call("run", file, "--out", out).ok().err()).containsOnlyOnce("cannot write");
        assertThat(RunResults.of(out).budget())
                .isEqualTo(RunResults.of(temp.resolve("whole")).budget());
    }

    @Test
    void aFileThatIsSavedOverWhileTheRunGoesOnIsPutRight() {
        Path out = temp.resolve("out");
        Cli.write(out.resolve("budget.csv"), "what the project costs\n");
        Simulator.ofCase(file)
                .overwrite()
                .onWarning(warning -> {})
                .onStep(step -> {
                    if (step.step() == 4) {
                        Cli.write(out.resolve("budget.csv"), "step;time\r\n");
                    }
                })
                .run(out);
        assertThat(out.resolve("budget.csv")).content(StandardCharsets.UTF_8).isEqualTo(whole);
        assertThat(out.resolve("budget.kept-1.csv")).hasContent("what the project costs");
    }

    @Test
    void anOlderFolderBeginsWithOneTermForThePast() throws IOException {
        Path out = Folders.copy(VERSION_1, temp.resolve("old"));
        assertThat(Cli.call("restart", out, "--stop-after", 1).ok().err()).doesNotContain("warning");
        assertThat(Cli.call("restart", out).ok().err()).doesNotContain("warning");
        BudgetTermsTest.assertAddsUp(out);
        assertThat(Cli.table(out.resolve("budget.csv")).get(0)).containsEntry("step", "3");
        assertThat(RunResults.of(out).budget().stream().map(BudgetTerm::name)).contains("earlier");
        assertThat(Cli.table(out.resolve("history.csv")).get(3)).containsEntry("pore_volumes", "");
        Path fresh = Cli.run(VERSION_1.resolve("case.ini"), temp.resolve("fresh"));
        for (String column : List.of("pore_volumes", "recovery")) {
            assertThat(Cli.summary(out, column)).isCloseTo(Cli.summary(fresh, column), within(1e-3));
        }
    }

    @Test
    void aUsersColumnOfTheSameNameStaysTheirs() throws IOException {
        Path out = Folders.copy(VERSION_1, temp.resolve("old"));
        Path history = out.resolve("history.csv");
        Files.writeString(
                history, Files.readString(history).replace("\n", ",45%\n").replaceFirst("45%", "recovery"));
        Cli.call("status", out).ok();
        Cli.call("restart", out).ok();
        assertThat(Cli.table(history).get(1))
                .containsEntry("recovery (added)", "45%")
                .containsEntry("recovery", "");
    }

    @Test
    void aHeadIsNoConcentrationWhateverTheProbesAreCalled() {
        List<String> order = List.of(
                "probe.a",
                "probe.a.head",
                "probe.b.head",
                "well.w.rate",
                "repair",
                "substeps",
                "boundary.x.effluent",
                "probe.a.head.head",
                "probe.b.head.head",
                "river.r.rate",
                "well.w.pressure");
        Map<String, Double> observed = new LinkedHashMap<>();
        List.of(0, 1, 7, 2, 8, 9, 3, 10, 6).forEach(k -> observed.put(order.get(k), 0.0));
        Set<String> probes = Set.of("a", "a.head", "b.head");
        StepRecord record = StepRecord.of(name -> 0, Map.of()).with(observed, probes, Budget.NONE);
        assertThat(History.row(record).keySet().stream().skip(History.FIRST_COLUMNS.size()))
                .containsExactlyElementsOf(order);
        assertThat(order.stream().filter(column -> History.isConcentration(column, observed.keySet(), probes)))
                .containsExactly("probe.a", "probe.a.head", "probe.b.head");
    }
}
