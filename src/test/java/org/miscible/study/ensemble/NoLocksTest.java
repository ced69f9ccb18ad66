package org.miscible.study.ensemble;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.miscible.Cli;
import org.miscible.Outside;
import org.miscible.store.lock.FolderLock;
import org.miscible.study.RestartTest;

@EnabledOnOs(OS.LINUX)
class NoLocksTest {
    private static final Path TINY = Path.of("src/test/resources/machines/tiny.ini");
    private static final int ENOLCK = 37;
    private static final int ENOSYS = 38;
    private static final int EOPNOTSUPP = 95;

    @TempDir
    static Path temp;

    @BeforeAll
    static void compile() throws Exception {
        Outside.require("gcc", "--version");
        Outside.output(
                "gcc",
                "-shared",
                "-fPIC",
                "-o",
                temp + "/no-locks.so",
                "src/test/resources/machines/no-locks.c",
                "-ldl");
    }

    private static ProcessBuilder withoutLocks(int error, ProcessBuilder process) {
        // What the jar's manifest grants, for the ledger.
        process.command()
                .addAll(
                        1,
                        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                                .filter(option -> option.matches("--add-(opens|exports).*"))
                                .toList());
        process.environment().put("LD_PRELOAD", temp + "/no-locks.so");
        process.environment().put("LOCK_ERRNO", Integer.toString(error));
        return process;
    }

    /** Adds to the number in a file, which loses counts unless the lock excludes the others. */
    public static final class Counter {
        private Counter() {}

        public static void main(String[] arguments) throws IOException {
            Path file = Path.of(arguments[0]);
            for (int k = 0; k < 300; k++) {
                try (FolderLock lock = FolderLock.await(file.getParent(), ".lock")) {
                    Files.writeString(file, Integer.toString(Integer.parseInt(Files.readString(file)) + 1));
                }
            }
        }
    }

    @Test
    void processesStillExcludeEachOther() throws Exception {
        Path file = Cli.write(temp.resolve("counted/count"), "0");
        List<Process> counters = new ArrayList<>();
        for (int error : new int[] {ENOLCK, ENOSYS, EOPNOTSUPP}) {
            counters.add(withoutLocks(error, Cli.java(Counter.class, file)).start());
        }
        for (Process counter : counters) {
            assertThat(counter.waitFor()).isZero();
        }
        assertThat(file).hasContent("900");
        assertThat(file.getParent().toFile().list()).containsExactlyInAnyOrder("count", ".lock");
    }

    @Test
    void twoCommandsShareAnEnsemble() throws Exception {
        Path out = temp.resolve("many");
        List<String> command = Cli.words(
                "ensemble", TINY, "--vary", "medium.porosity=0.1,0.2,0.3", "--out", out, Cli.set("time.end=12 h"));
        Process beside = withoutLocks(ENOSYS, Cli.process(command, "--jobs", 1)).start();
        assertThat(Cli.finish(withoutLocks(ENOSYS, Cli.process(command, "--jobs", 2)))
                        .ok()
                        .out())
                .contains("3 of 3 members finished")
                .doesNotContain("died", "lock");
        assertThat(beside.waitFor()).isZero();
        for (int k = 1; k <= 3; k++) {
            RestartTest.assertSameRun(
                    out.resolve("members/000" + k),
                    Cli.run(TINY, temp.resolve("alone"), Cli.set("time.end=12 h", "medium.porosity=0." + k)));
        }
    }

    @Test
    void aRunningMemberShowsInTheStatusAndIsNotRunAgainUntilItIsKilled() throws Exception {
        Path out = temp.resolve("live");
        Path member = out.resolve("members/0001");
        Process process = withoutLocks(ENOLCK, Cli.process("ensemble", TINY, "--vary", "time.end=100 yr", "--out", out))
                .start();
        try {
            RestartTest.awaitStep(member, 2, process);
            assertThat(Cli.finish(withoutLocks(ENOLCK, Cli.process("status", out)))
                            .ok()
                            .out())
                    .contains("1 running", "member 0001: running at step");
            Cli.call("restart", member, "--stop-after", 1).fails(1, "in use by another run");
        } finally {
            List<ProcessHandle> workers = process.descendants().toList();
            process.destroyForcibly().waitFor();
            workers.forEach(ProcessHandle::destroyForcibly);
        }
        Cli.finish(withoutLocks(ENOLCK, Cli.process("restart", member, "--stop-after", 1)))
                .ok();
        assertThat(member.resolve(".lock.held")).doesNotExist();
    }

    @Test
    void aMemberThatAnotherHostHoldsIsWaitedFor() throws Exception {
        Path out = temp.resolve("waiting");
        Path member = out.resolve("members/0001");
        Path lease = Cli.write(member.resolve(".lock.held/node7+1f+4242+99"), "");
        Cli.write(member.resolve(".lock"), "");
        Path log = temp.resolve("waiting.log");
        Process process = Cli.process("ensemble", TINY, "--vary", "medium.porosity=0.2", "--out", out)
                .redirectOutput(log.toFile())
                .start();
        while (process.isAlive() && !Files.exists(member.resolve(".claim"))) {
            Ensemble.pause();
        }
        // Time for a worker that does not wait to fail.
        assertThat(process.waitFor(1, TimeUnit.SECONDS)).isFalse();
        assertThat(member.toFile().list()).doesNotContain("case.ini", "failure.txt");
        Files.delete(lease);
        assertThat(process.waitFor()).isZero();
        assertThat(log).content().contains("member 0001 must wait", "process 4242 on node7", "1 of 1 members finished");
    }
}
