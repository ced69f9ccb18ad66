package org.miscible.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.miscible.Cli;
import org.miscible.store.folder.RunFolder;

/** What a restart or a comparison would cut or replace is kept, or the command stops. */
class NothingLostTest {
    private static final Path CASE = Folders.FAULT.resolve("case.ini");

    @TempDir
    Path temp;

    private Path root;
    private RunFolder folder;

    @BeforeEach
    void run() {
        root = Cli.run(CASE, temp.resolve("run"), "--stop-after", 3);
        folder = new RunFolder(root);
    }

    private void assertStops(int code, String... words) throws IOException {
        Map<String, String> before = Folders.contents(root);
        Cli.call("restart", root).fails(code, words);
        assertThat(Folders.contents(root)).isEqualTo(before);
    }

    @Test
    void anOrdinaryRestartKeepsNoCopy() throws IOException {
        Path every = Cli.run(Cli.CASES.resolve("everything.ini"), temp.resolve("every"), "--stop-after", 1);
        for (Path run : new Path[] {root, every}) {
            assertThat(Cli.call("restart", run, "--stop-after", 1).ok().err()).doesNotContain("kept");
            assertThat(Folders.kept(run)).isEmpty();
        }
    }

    @Test
    void aCheckpointThatCannotBeReadStopsTheRestart() throws IOException {
        for (long step : new long[] {3, 1}) {
            Path file = folder.checkpoint(step);
            Files.move(file, temp.resolve("away"));
            Files.createDirectory(file);
            assertStops(1, file.toString(), "move it away");
            Files.move(temp.resolve("away"), file, StandardCopyOption.REPLACE_EXISTING);
        }
    }

    @Test
    void aCheckpointUnderAnotherStepsNameStopsItToo() throws IOException {
        Files.copy(folder.checkpoint(1), folder.checkpoint(9));
        assertStops(2, "step-000009.h5 holds step 1", "Rename it");
    }

    @Test
    void aNamedCheckpointKeepsTheOneWhosePlaceItTakes() throws IOException {
        Path backup = Files.copy(folder.checkpoint(3), root.resolve("checkpoints/backup.h5"));
        Cli.write(folder.checkpoint(3), "something else");
        Cli.call("restart", backup, "--stop-after", 0).ok();
        assertThat(root.resolve("checkpoints/step-000003.kept-1.h5")).hasContent("something else");
        assertThat(folder.checkpoint(3)).hasSameBinaryContentAs(backup);
    }

    @Test
    void cutRowsAreKeptAndNoCopyIsReplaced() throws IOException {
        Path mine = Cli.write(root.resolve("history.kept-1.csv"), "mine");
        String rows = Files.readString(folder.history());
        assertThat(Cli.call("restart", folder.checkpoint(1), "--overwrite", "--stop-after", 0)
                        .ok()
                        .err())
                .contains("cut back to step 1", "history.kept-2.csv");
        Cli.run(CASE, root, "--stop-after", 0);
        assertThat(mine).hasContent("mine");
        assertThat(root.resolve("history.kept-2.csv")).hasContent(rows);
    }

    @Test
    void theRowThatAKillLeftIsKeptUntilItIsWrittenAgain() throws IOException {
        String rows = Files.readString(folder.history());
        folder.deleteProducts();
        Files.delete(folder.checkpoint(3));
        Path other = Folders.copy(root, temp.resolve("other"));
        assertThat(Cli.call("restart", root, "--stop-after", 1).ok().err()).contains("cut back to step 2");
        assertThat(Folders.kept(root)).isEmpty();
        Cli.call("restart", other, "--stop-after", 1, Cli.set("medium.diffusion=1e-6"))
                .ok();
        assertThat(other.resolve("history.kept-1.csv")).hasContent(rows);
    }

    @Test
    void withoutCheckpointsTheHistoryAndTheProductsAreKept() throws IOException {
        Path before = Folders.copy(root, temp.resolve("before"));
        for (long step : folder.steps()) {
            Files.delete(folder.checkpoint(step));
        }
        assertThat(Cli.call("restart", root, "--stop-after", 1).ok().err())
                .contains(
                        "again from step 0",
                        "history.kept-1.csv",
                        root.resolve("kept-1").toString());
        assertThat(root.resolve("history.kept-1.csv")).hasSameBinaryContentAs(before.resolve("history.csv"));
        for (String name : new String[] {"report.html", "fields.xdmf", "fields/step-000003.h5", "summary.json"}) {
            assertThat(root.resolve("kept-1").resolve(name)).hasSameBinaryContentAs(before.resolve(name));
        }
        assertThat(Cli.column(root, "step")).containsExactly(0, 1);
    }

    @Test
    void aCaseThatWasEditedOrIsChangedIsKept() throws IOException {
        String edited = Files.readString(folder.caseFile()).replace("end = 6 d", "end = 7 d  # as agreed");
        Files.writeString(folder.caseFile(), edited);
        assertThat(Cli.call("restart", root).ok().err()).contains("case.kept-1.ini");
        assertThat(root.resolve("case.kept-1.ini")).hasContent(edited);
        String stored = Files.readString(folder.caseFile());
        Cli.call("restart", root, Cli.set("time.end=8 d", "probe.q.at=1, 1")).ok();
        assertThat(root.resolve("case.kept-2.ini")).hasContent(stored);
        assertThat(Cli.last(root, "step")).isEqualTo(8);
        assertThat(Folders.kept(root)).hasSize(2);
    }

    @Test
    void withoutOverwriteNoCommandClearsAFolder() {
        Path damaged = Cli.write(temp.resolve("a/checkpoints/step-000005.h5.damaged"), "to be mended");
        Cli.call("run", CASE, "--out", temp.resolve("a"), "--stop-after", 0).ok();
        assertThat(damaged).exists();
        Path report = Cli.write(temp.resolve("b/report.html"), "mine");
        Cli.call("compare", CASE, "--out", temp.resolve("b")).fails(2, "report.html is in the way");
        assertThat(report).hasContent("mine");
    }
}
