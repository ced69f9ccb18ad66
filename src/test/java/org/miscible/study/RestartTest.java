package org.miscible.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.store.folder.RunFolder;

public class RestartTest {
    /** Large enough for three subdomains and the vector kernels. */
    private static final List<String> SPREAD =
            Cli.set("mesh.cells=140, 70", "time.end=2.8 d", "boundary.xmin.inflow=(4 + sin(t / 5e4)) cm/d");

    private static final Path QUICK = Path.of("src/test/resources/cases/solvent-2d.ini");
    private static final Path SMALL = Cli.CASES.resolve("reference-2d.ini");

    @TempDir
    Path temp;

    public static void assertSameRun(Path actual, Path expected) {
        assertThat(actual.resolve("history.csv")).hasSameBinaryContentAs(expected.resolve("history.csv"));
        for (String name : List.of("concentration", "pressure", "flux", "solute_flux")) {
            assertThat(Cli.field(actual, name)).isEqualTo(Cli.field(expected, name));
        }
    }

    private static List<Long> steps(Path folder) throws IOException {
        return new RunFolder(folder).steps();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "transport.bounds=vi-conservative",
                "transport.bounds=vi",
                "transport.bounds=clip",
                "transport.solver=reduced-space",
                "time.scheme=bdf2"
            })
    void stoppingAtEveryStepAndChangingThreadsChangesNoBit(String option) throws IOException {
        Path whole = Cli.run(QUICK, temp.resolve("whole"), SPREAD, Cli.set(option), "--threads", 1);
        Path pieces = Cli.run(QUICK, temp.resolve("pieces"), SPREAD, Cli.set(option), "--stop-after", 0);
        for (int step = 0; step < 6; step++) {
            Cli.call("restart", pieces, "--stop-after", 1, "--threads", 1 + step % 3)
                    .ok();
        }
        assertSameRun(pieces, whole);
        assertThat(steps(pieces)).isEqualTo(steps(whole));
    }

    @Test
    void oneTwoAndThreeThreadsAgreeIn3d() {
        List<String> box = Cli.set(
                "mesh.cells=40, 24, 14",
                "medium.permeability=lognormal(mean = 100 mD, length = 0.5 m)",
                "time.end=3 d",
                "transport.bounds=vi-conservative");
        Path one = Cli.run(Cli.CASES.resolve("reference-3d.ini"), temp.resolve("1"), box, "--threads", 1);
        for (int threads = 2; threads <= 3; threads++) {
            assertSameRun(
                    Cli.run(Cli.CASES.resolve("reference-3d.ini"), temp.resolve("n"), box, "--threads", threads), one);
        }
    }

    @Test
    void aMovedFolderExtendsWithoutItsInputs() throws IOException {
        Path field = Files.copy(Path.of("permeability/lognormal-40x20.txt"), temp.resolve("k.txt"));
        Path whole = Cli.run(SMALL, temp.resolve("whole"), Cli.set("time.step=0.1", "time.end=0.7"));
        Path first = Cli.run(
                SMALL,
                temp.resolve("first"),
                Cli.set("time.step=0.1", "time.end=0.3", "medium.permeability=file(" + field + ")"));
        Files.delete(field);
        Path moved = Files.move(first, temp.resolve("moved here"));
        Cli.call("restart", moved, Cli.set("time.end=0.7")).ok();
        assertSameRun(moved, whole);
        assertThat(Cli.column(moved, "time")).containsExactly(0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7);
    }

    @Test
    void theLastStepLandsOnTheEnd() {
        Cli.run(SMALL, temp, Cli.set("time.end=2.5 d"));
        assertThat(Cli.column(temp, "dt")).containsExactly(0, 86400, 86400, 43200);
    }

    @Test
    void snapshotsAndTheTwoNewestStay() throws IOException {
        assertThat(steps(Cli.run(SMALL, temp, Cli.set("output.every=7 d")))).containsExactly(0L, 7L, 14L, 19L, 20L);
        Cli.call("restart", temp, Cli.set("time.end=24 d")).ok();
        assertThat(steps(temp)).containsExactly(0L, 7L, 14L, 21L, 23L, 24L);
        assertThat(steps(Cli.run(SMALL, temp, Cli.set("output.every=7 d", "output.keep=all"))))
                .hasSize(21);
    }

    @Test
    void aDamagedCheckpointIsNamedAndTheOneBeforeItIsUsed() throws IOException {
        Path whole = Cli.run(SMALL, temp.resolve("whole"));
        List<UnaryOperator<byte[]>> faults =
                List.of(bytes -> Arrays.copyOf(bytes, bytes.length / 2), bytes -> new byte[0], bytes -> {
                    bytes[bytes.length / 3] ^= 1;
                    return bytes;
                });
        for (UnaryOperator<byte[]> fault : faults) {
            Path folder = Cli.run(SMALL, temp.resolve("damaged"), "--stop-after", 12);
            Path newest = new RunFolder(folder).checkpoint(12);
            Files.write(newest, fault.apply(Files.readAllBytes(newest)));
            Cli.call("restart", newest).fails(2, "step-000012.h5 is damaged");
            assertThat(Cli.call("restart", folder).ok().err()).contains("step-000012.h5 is damaged", "from step 11");
            assertThat(newest.resolveSibling("step-000012.h5.damaged")).exists();
            assertSameRun(folder, whole);
        }
    }

    @Test
    void anOlderCheckpointNeverCostsLaterResultsUnasked() throws IOException {
        Path folder = Cli.run(SMALL, temp.resolve("run"));
        Path older = new RunFolder(folder).checkpoint(5);
        Cli.call("restart", older).fails(2, "--out", "--overwrite");
        Cli.call("restart", older, "--out", temp.resolve("branch")).ok();
        assertSameRun(temp.resolve("branch"), folder);
        Cli.call("restart", older, "--out", temp.resolve("branch")).fails(2, "already holds results");
        Cli.call("restart", older, "--overwrite", Cli.set("time.ned=3 d")).fails(2, "Did you mean end?");
        assertThat(steps(folder)).hasSize(21);
        Cli.call("restart", older, "--overwrite", "--stop-after", 1).ok();
        assertThat(steps(folder)).hasSize(7);
        assertThat(Cli.column(folder, "step")).hasSize(7);
    }

    @Test
    void aRestartRefusesWhatWouldMakeItsStateMeaningless() throws IOException {
        Cli.run(SMALL, temp, "--stop-after", 5);
        String stored = Files.readString(temp.resolve("case.ini"));
        Cli.call("restart", temp, Cli.set("mesh.size=9, 4")).fails(2, "mesh differs");
        Cli.call("restart", temp, Cli.set("medium.porosity=0.5")).fails(2, "pore volume");
        Cli.call("restart", temp, Cli.set("time.end=2 d")).fails(2, "lies before the checkpoint");
        assertThat(temp.resolve("case.ini")).hasContent(stored);
    }

    @Test
    void killedRunsEndWhereAnUndisturbedOneDoes() throws Exception {
        int kills = Integer.getInteger("miscible.kills", 5);
        List<String> longer = Cli.set("time.step=6 h", "time.end=" + 8 * kills + " d", "output.every=4 d");
        Path whole = Cli.run(SMALL, temp.resolve("whole"), longer);
        Path killed = Cli.run(SMALL, temp.resolve("killed"), longer, "--stop-after", 0);
        SplittableRandom random = new SplittableRandom(9);
        for (int k = 0; k < kills; k++) {
            Process process = Cli.process("restart", killed).start();
            // A third of the kills come while it starts, and the others at any moment of a step.
            if (k % 3 != 2) {
                awaitStep(killed, Collections.max(steps(killed)) + 1, process);
            }
            Thread.sleep(random.nextInt(k % 3 == 2 ? 1500 : 120));
            long finished = Collections.max(steps(killed));
            process.destroyForcibly().waitFor();
            long newest = Collections.max(steps(killed));
            assertThat(Cli.state(killed, newest).record().step()).isGreaterThanOrEqualTo(finished);
        }
        assertThat(Cli.call("restart", killed).ok().err()).doesNotContain("damaged");
        assertSameRun(killed, whole);
        assertThat(steps(killed)).isEqualTo(steps(whole));
    }

    @Test
    void anInterruptedRunSaysHowToGoOn() throws Exception {
        Path folder = temp.resolve("my run");
        Path log = temp.resolve("log");
        Process process = Cli.process("run", SMALL, "--out", folder, Cli.set("time.end=100 yr"))
                .redirectOutput(log.toFile())
                .start();
        awaitStep(folder, 3, process);
        process.toHandle().destroy();
        assertThat(process.waitFor(60, TimeUnit.SECONDS)).isTrue();
        assertThat(Files.readString(log))
                .contains("Interrupted at step", "restart '" + folder + "'")
                .doesNotContain("error:", "warning:");
        assertThat(Collections.max(steps(folder))).isEqualTo((long) Cli.last(folder, "step"));
        assertThat(folder.resolve("concentration.png")).exists();
    }

    public static long awaitStep(Path folder, long step, Process process) throws Exception {
        while (true) {
            boolean alive = process.isAlive();
            long newest = steps(folder).stream().max(Long::compare).orElse(-1L);
            if (newest >= step) {
                return newest;
            }
            assertThat(alive).as("the run is alive").isTrue();
            Thread.sleep(3);
        }
    }

    @Test
    void anAdaptiveRunPromisesNoCountOfSteps() {
        Path file = Folders.FAULT.resolve("case.ini");
        Cli.Result run =
                Cli.call("run", file, "--out", temp.resolve("adaptive"), Cli.set("time.step="), "--stop-after", 1);
        assertThat(run.ok().err())
                .contains(": adaptive steps to take from step 0")
                .doesNotContain("1 step to take");
    }
}
