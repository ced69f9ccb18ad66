package org.miscible.study.ensemble;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;
import org.miscible.Outside;
import org.miscible.study.RestartTest;

class EnsembleTest {
    private static final List<String> TWENTY = Cli.words(
            "ensemble",
            "src/test/resources/cases/solvent-2d.ini",
            "--vary",
            "parameters.seed=1..10",
            "--vary",
            "medium.porosity=0.2,0.3",
            "--jobs",
            2,
            Cli.set("mesh.cells=12, 6", "time.step=4 d", "time.end=80 d", "output.every=80 d", "probe.mid.at=8, 4"));

    @TempDir
    static Path temp;

    private static Path undisturbed() throws Exception {
        Path out = temp.resolve("undisturbed");
        if (!Files.exists(out)) {
            Cli.finish(Cli.process(TWENTY, "--out", out)).ok();
        }
        return out;
    }

    @Test
    void theStatisticsAreThoseThatNumPyFindsInTheMembers() throws Exception {
        Path out = undisturbed();
        List<Map<String, String>> rows = Cli.table(out.resolve("ensemble.csv"));
        assertThat(rows).hasSize(20);
        assertThat(rows.get(5))
                .containsEntry("member", "0006")
                .containsEntry("parameters.seed", "3")
                .containsEntry("medium.porosity", "0.3");
        Path alone = Cli.run(
                Path.of("src/test/resources/cases/solvent-2d.ini"),
                temp.resolve("alone"),
                TWENTY.subList(8, TWENTY.size()),
                Cli.set("parameters.seed=3", "medium.porosity=0.3"));
        RestartTest.assertSameRun(out.resolve("members/0006"), alone);
        assertThat(Double.parseDouble(rows.get(5).get("mass"))).isEqualTo(Cli.last(alone, "mass"));
        assertThat(out.resolve("statistics.png")).isNotEmptyFile();
        assertThat(Outside.python("h5py", """
                import sys, glob, h5py, numpy as np
                out = sys.argv[1]
                members = sorted(glob.glob(out + '/members/*'))
                c = np.array([h5py.File(m + '/checkpoints/step-000020.h5')['concentration'][:].mean(1) for m in members])
                ours = h5py.File(out + '/statistics.h5')
                table = lambda path: np.genfromtxt(path, delimiter=',', names=True, deletechars='')
                probes = np.array([table(m + '/history.csv')['probe.mid'] for m in members])
                pairs = [(ours['mean'], c.mean(0)), (ours['standard_deviation'], c.std(0, ddof=1)), (ours['exceedance'], (c > 0.5).mean(0))]
                pairs += [(table(out + '/breakthrough.csv')['probe.mid.p%d' % p], np.percentile(probes, p, axis=0)) for p in (10, 50, 90)]
                print([bool(abs(a[:] - b).max() < 1e-13 and b.max() > 0.05) for a, b in pairs])
                """, out))
                .isEqualToIgnoringWhitespace("[True, True, True, True, True, True]");
    }

    @Test
    void killedWorkersADeletedLedgerAndASecondCommandChangeNothing() throws Exception {
        Path out = temp.resolve("disturbed");
        Process first = Cli.process(TWENTY, "--out", out)
                .redirectOutput(temp.resolve("log").toFile())
                .start();
        RestartTest.awaitStep(out.resolve("members/0003"), 2, first);
        first.descendants().forEach(ProcessHandle::destroyForcibly);
        RestartTest.awaitStep(out.resolve("members/0007"), 2, first);
        List<ProcessHandle> workers = first.descendants().toList();
        first.destroyForcibly().waitFor();
        workers.forEach(ProcessHandle::destroyForcibly);
        assertThat(temp.resolve("log")).content().contains("Another takes over");
        assertThat(Cli.call("status", out).ok().out()).contains("20 members;", " finished, ", " waiting");
        java.nio.file.attribute.FileTime finished = Files.getLastModifiedTime(out.resolve("members/0001/summary.json"));

        List<String> one = new ArrayList<>(TWENTY);
        one.set(7, "1");
        Process second = Cli.process(one, "--out", out).start();
        Process third = Cli.process(one, "--out", out).start();
        RestartTest.awaitStep(out.resolve("members/0011"), 2, second);
        try (Stream<Path> files = Files.list(out)) {
            assertThat(files.filter(file -> file.getFileName().toString().matches("ledger-.*\\.dat"))
                            .filter(file -> file.toFile().delete()))
                    .hasSize(1);
        }
        assertThat(List.of(second.waitFor(), third.waitFor())).containsOnly(0);
        assertThat(Files.getLastModifiedTime(out.resolve("members/0001/summary.json")))
                .isEqualTo(finished);
        for (String name : List.of("ensemble.csv", "breakthrough.csv")) {
            assertThat(out.resolve(name)).hasSameBinaryContentAs(undisturbed().resolve(name));
        }
    }

    @Test
    void shardsAddUpAndAFailedMemberStopsNoOther() throws Exception {
        Path out = temp.resolve("shards");
        List<String> command = Cli.words(
                "ensemble",
                Cli.CASES.resolve("reference-2d.ini"),
                "--vary",
                "medium.porosity=0.2,=1+1,0.3",
                "--jobs",
                1,
                "--out",
                out,
                Cli.set("time.end=1 d"));
        assertThat(Cli.finish(Cli.process(command, "--shard", "1/2")).ok().out())
                .contains("2 of 3 members finished");
        assertThat(out.resolve("ensemble.csv")).doesNotExist();
        Cli.finish(Cli.process(command, "--shard", "2/2")).fails(2, "member 0002", "medium.porosity");
        List<Map<String, String>> rows = Cli.table(out.resolve("ensemble.csv"));
        assertThat(rows.stream().map(row -> row.get("status"))).containsExactly("finished", "failed", "finished");
        assertThat(rows.get(1)).containsEntry("medium.porosity", "'=1+1");
        assertThat(Cli.call("status", out).ok().out())
                .contains("2 finished, 0 running, 1 failed", "member 0002: failed");
        Cli.call(command, "--vary", "medium.decay=0,1").fails(2, "another --vary");
    }

    @Test
    void statusReadsProgressFromTheLedger() throws Exception {
        Path out = temp.resolve("live");
        Process process = Cli.process(
                        "ensemble", Cli.CASES.resolve("reference-2d.ini"), "--vary", "time.end=100 yr", "--out", out)
                .start();
        try {
            RestartTest.awaitStep(out.resolve("members/0001"), 3, process);
            assertThat(Cli.call("status", out).ok().out())
                    .containsPattern("member 0001: running at step [1-9]\\d*, \\d+ to go, in process");
            assertThat(Cli.call("status", out.resolve("members/0001")).ok().out())
                    .containsPattern("running at step .* of 100 yr");
        } finally {
            process.toHandle().destroy();
        }
        assertThat(process.waitFor(60, TimeUnit.SECONDS)).isTrue();
        assertThat(Cli.call("status", out).ok().out()).contains("0 running", "interrupted at step");
    }

    @ParameterizedTest
    @CsvSource({
        "parameters.seed=5..1, is empty",
        "parameters.seed=1..9999999999, limit",
        "parameters.seed, KEY=A",
        "medium.porosty=1..2, porosity"
    })
    void badPlansAreRefusedBeforeAnythingIsWritten(String vary, String words) {
        Cli.call("ensemble", "src/test/resources/cases/solvent-2d.ini", "--vary", vary, "--out", temp.resolve("never"))
                .fails(2, words);
        assertThat(temp.resolve("never")).doesNotExist();
    }
}
