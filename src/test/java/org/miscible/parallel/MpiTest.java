package org.miscible.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.miscible.parallel.MpiJob.launch;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;
import org.miscible.store.folder.RunFolder;
import org.miscible.study.RestartTest;

class MpiTest {
    private static final Path SMALL = Cli.CASES.resolve("reference-2d.ini");

    /** Each has several subdomains for every rank. The last has levels of multigrid that are not gathered. */
    private static final List<String> CASES = List.of(
            SMALL + " mesh.subdomain_cells=90 time.end=4e5",
            SMALL + " mesh.subdomain_cells=90 time.end=2e5 transport.bounds=clip transport.solver=reduced-space",
            Cli.CASES + "/reference-3d.ini mesh.subdomain_cells=90 time.end=2e5 transport.bounds=none",
            Cli.CASES + "/everything.ini mesh.subdomain_cells=20 time.end=4e4",
            Cli.CASES + "/everything.ini mesh.subdomain_cells=20 time.end=2e4 transport.scheme=supg",
            Cli.CASES + "/everything-on-a-site.ini time.end=2020-01-02 time.tolerance=0.3",
            Cli.CASES + "/ordinary/crossflow.ini mesh.subdomain_cells=40 time.step= time.tolerance=0.1",
            Cli.CASES + "/ordinary/tilted-interface.ini mesh.subdomain_cells=100 time.end=2592000",
            Cli.CASES + "/ordinary/long-steps.ini mesh.subdomain_cells=150 time.end=6e8",
            Cli.CASES + "/ordinary/clay-layer.ini mesh.subdomain_cells=25 time.end=3e6",
            SMALL + " mesh.subdomain_cells=9000 time.end=1e5",
            "cases/obstacle.ini mesh.subdomain_cells=600 time.step=1e4 time.end=2e4",
            "cases/abc-dg.ini parameters.n=6 mesh.subdomain_cells=27 transport.bounds=vi-conservative",
            "cases/anisotropic-2d.ini mesh.cells=16,16 mesh.subdomain_cells=32 transport.solver=trust-region",
            "cases/five-spot.ini mesh.cells=72,72 mesh.subdomain_cells=700 time.end=1e6");

    @TempDir
    static Path temp;

    private static List<String> command(int k, Path out) {
        List<String> words = List.of(CASES.get(k).split(" ", -1));
        return Cli.words(
                "run",
                words.get(0),
                "--out",
                out,
                "--quiet",
                Cli.set(words.stream().skip(1).toArray(String[]::new)));
    }

    private static Path threaded(int k) {
        Path out = temp.resolve("threads-" + k);
        if (!Files.exists(out)) {
            Cli.call(command(k, out), "--threads", 2).ok();
        }
        return out;
    }

    @ParameterizedTest
    @CsvSource({"1, vader", "2, tcp", "3, vader", "4, vader"})
    void everyCountOfRanksGivesTheBitsOfTheThreadedRun(int ranks, String transport) throws Exception {
        List<List<String>> commands = IntStream.range(0, CASES.size())
                .mapToObj(k -> command(k, temp.resolve(ranks + "-" + k)))
                .toList();
        ProcessBuilder batch = MpiJob.batch(temp.resolve("batch"), commands);
        Cli.finish(launch(ranks, batch, "--mca", "btl", transport + ",self", "--mca", "btl_tcp_if_include", "lo"))
                .ok();
        for (int k = 0; k < CASES.size(); k++) {
            Path out = temp.resolve(ranks + "-" + k);
            RestartTest.assertSameRun(out, threaded(k));
            for (long step : new RunFolder(threaded(k)).steps()) {
                assertThat(new RunFolder(out).checkpoint(step))
                        .hasSameBinaryContentAs(new RunFolder(threaded(k)).checkpoint(step));
            }
            assertThat(out.resolve("summary.json")).content().contains("\"ranks\": " + ranks);
            assertThat(out.resolve("fields.xdmf"))
                    .hasSameBinaryContentAs(threaded(k).resolve("fields.xdmf"));
        }
    }

    @Test
    void aKilledRankCostsNothingAndAnyCountOfRanksGoesOn() throws Exception {
        List<String> longer = Cli.set("mesh.subdomain_cells=90", "time.step=6 h", "time.end=15 d", "time.scheme=bdf2");
        Path out = temp.resolve("killed");
        Process job = launch(3, Cli.process("run", SMALL, "--out", out, longer)).start();
        RestartTest.awaitStep(out, 5, job);
        job.descendants().reduce((first, last) -> last).orElseThrow().destroyForcibly();
        assertThat(job.waitFor(60, TimeUnit.SECONDS)).isTrue();
        assertThat(Cli.last(out, "step")).isLessThan(60);
        Cli.Result resumed = Cli.finish(launch(2, Cli.process("restart", out, "--stop-after", 4)))
                .ok();
        assertThat(resumed.out()).containsOnlyOnce("Stopped at step");
        Cli.call("restart", out).ok();
        RestartTest.assertSameRun(out, Cli.run(SMALL, temp.resolve("whole"), longer));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "transport.source=if(y > 3.5 && x > 7 && t > 1e5, 1 / 0, 0) | 2 | transport.source",
                "flow.max_iterations=1 | 3 | flow solver"
            })
    void aFailureOnOneRankOrAllIsReportedOnce(String fault, int code, String words) throws Exception {
        Cli.Result result = Cli.finish(launch(
                3,
                Cli.process(
                        "run",
                        SMALL,
                        "--out",
                        temp.resolve("failed-" + code),
                        Cli.set("mesh.subdomain_cells=90", fault))));
        result.fails(code, words);
        assertThat(result.err()).containsOnlyOnce("error: ");
    }

    @Test
    void ranksCompareAndShareOutAnEnsemble() throws Exception {
        List<String> brief = Cli.set("mesh.subdomain_cells=300", "time.end=1 d");
        Cli.finish(launch(
                        2, Cli.process("compare", SMALL, "--bounds", "vi,none", "--out", temp.resolve("ranks"), brief)))
                .ok();
        Cli.call("compare", SMALL, "--bounds", "vi,none", "--out", temp.resolve("alone"), brief)
                .ok();
        assertThat(temp.resolve("ranks/compare.csv")).hasSameBinaryContentAs(temp.resolve("alone/compare.csv"));
        Cli.Result result = Cli.finish(launch(
                        2,
                        Cli.process(
                                "ensemble",
                                SMALL,
                                "--vary",
                                "medium.porosity=0.2,0.3,0.4",
                                "--jobs",
                                1,
                                "--out",
                                temp.resolve("many"),
                                brief)))
                .ok();
        assertThat(result.out()).contains("2 members to run", "3 of 3 members finished");
    }
}
