package org.miscible.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;
import org.miscible.MshBox;
import org.miscible.Outside;
import org.miscible.parallel.MpiJob;
import org.miscible.store.folder.RunFolder;
import org.miscible.study.Folders;

/** Restarts and failures of checkpoints that several ranks share. MpiTest compares the files that they write. */
class SlabsOnRanksTest {
    private static final Path SMALL = Cli.CASES.resolve("reference-2d.ini").toAbsolutePath();
    private static final List<String> BRIEF =
            Cli.set("mesh.subdomain_cells=90", "time.step=3 h", "time.end=12 h", "probe.p.at=0.3, 3.9");

    @TempDir
    Path temp;

    private final List<List<String>> restarts = new ArrayList<>();

    /** Runs a case whole, and into another folder for two steps, from which the ranks will go on. */
    private Path stopped(String name, Path caseFile, Object... options) {
        Cli.run(caseFile, temp.resolve("whole").resolve(name), options);
        restarts.add(Cli.words("restart", temp.resolve(name), "--quiet"));
        return Cli.run(caseFile, temp.resolve(name), options, "--stop-after", 2);
    }

    /** The same for the brief case, whose runs are made once. */
    private Path copied(String name) throws IOException {
        Folders.copy(temp.resolve("whole/no-history"), temp.resolve("whole").resolve(name));
        restarts.add(Cli.words("restart", temp.resolve(name), "--quiet"));
        return Folders.copy(temp.resolve("no-history"), temp.resolve(name));
    }

    private static void edit(Path folder, String script) throws Exception {
        Outside.python(
                "h5py",
                "import h5py, sys\nf = h5py.File(sys.argv[1], 'r+')\n" + script + "\nf.close()",
                new RunFolder(folder).checkpoint(2));
    }

    @Test
    void ranksGoOnFromAnyCheckpointAndAgreeOnDamage() throws Exception {
        Path mixed = MshBox.write(temp.resolve("mixed.msh"), MshBox.Kind.MIXED, 18, MshBox::bend);
        stopped(
                "mixed",
                SMALL,
                BRIEF,
                Cli.set(
                        "mesh.size=",
                        "mesh.cells=",
                        "mesh.file=" + mixed,
                        "medium.permeability=1e-15",
                        "probe.p.at=",
                        "time.scheme=bdf2"));
        // Its flow's vectors change their length as wells open.
        stopped("everything", Cli.CASES.resolve("everything.ini"), Cli.set("mesh.subdomain_cells=20"));
        stopped("one-subdomain", SMALL, BRIEF, Cli.set("mesh.subdomain_cells=9000"));
        Path plain = stopped("no-history", SMALL, BRIEF);
        edit(copied("repacked"), """
                for name in list(f):
                    a = f.pop(name)[:]
                    f.create_dataset(name, data=a, chunks=tuple(min(n, k) for n, k in zip(a.shape, (77, 3))), compression='gzip')
                """);
        edit(copied("altered"), "f['concentration'][799, 3] = 0.25");
        // Only the rank that reads this chunk finds that it is damaged.
        edit(copied("chunk"), """
                a = f.pop('concentration')[:]
                d = f.create_dataset('concentration', data=a, chunks=(100, 4), fletcher32=True)
                d.id.write_direct_chunk((700, 0), bytes(3200) + b'junk')
                """);
        Files.delete(plain.resolve("history.csv"));

        String told = Cli.finish(MpiJob.launch(3, MpiJob.batch(temp.resolve("batch"), restarts)))
                .ok()
                .out();

        for (List<String> restart : restarts) {
            Path out = Path.of(restart.get(1));
            Path whole = temp.resolve("whole").resolve(out.getFileName());
            assertThat(new RunFolder(out).newestCheckpoint())
                    .hasSameBinaryContentAs(new RunFolder(whole).newestCheckpoint());
            assertThat(Cli.summary(out, "first_step"))
                    .isEqualTo(out.endsWith("altered") || out.endsWith("chunk") ? 1 : 2);
        }
        assertThat(told.lines().filter(line -> line.contains("is damaged")).collect(Collectors.joining("\n")))
                .hasLineCount(2)
                .contains("/concentration does not match its checksum", "a part that another rank has read");
        assertThat(temp.resolve("chunk/checkpoints/step-000002.h5.damaged")).exists();
        assertThat(Cli.column(temp.resolve("no-history"), "probe.p"))
                .isEqualTo(Cli.column(temp.resolve("whole/no-history"), "probe.p"));
    }

    /** The last rank works in another folder, or may write no file of more than half a megabyte. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"cd / | 4 | it does not see that folder", "ulimit -f 1000 | 0 | File too large"})
    void aRankThatCannotWriteEndsTheJobAndLeavesNoCheckpoint(String fault, int steps, String reason) throws Exception {
        Path out = Path.of("results-" + temp.getFileName());
        List<String> larger = Cli.set("mesh.cells=160, 80", "medium.permeability=1e-15");
        ProcessBuilder rank = Cli.process("run", SMALL, "--out", out, larger, "--stop-after", steps);
        rank.command()
                .addAll(0, List.of("sh", "-c", "[ $OMPI_COMM_WORLD_RANK = 0 ] || " + fault + "; exec \"$@\"", "sh"));
        Cli.Result result =
                Cli.finish(MpiJob.launch(2, rank, "--mca", "btl", "tcp,self", "--mca", "btl_tcp_if_include", "lo")
                        .directory(temp.toFile()));
        result.fails(1, "error: rank 1 on ", "cannot write " + new RunFolder(out).checkpoint(0), reason);
        assertThat(result.err()).containsOnlyOnce("error: ");
        assertThat(temp.resolve(out).resolve("checkpoints")).isEmptyDirectory();
        assertThat(temp.resolve(out).resolve("summary.json")).doesNotExist();
    }
}
