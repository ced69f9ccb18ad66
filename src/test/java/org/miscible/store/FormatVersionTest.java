package org.miscible.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.study.Folders;

/** The fixtures are run folders as each format version stored them. They must never be made again. */
class FormatVersionTest {
    @TempDir
    Path temp;

    private static final Path VERSION_1 = Path.of("src/test/resources/formats/version-1");

    private Path copy() throws IOException {
        return Folders.copy(VERSION_1, temp.resolve("run"));
    }

    @Test
    void versionOneOpensWholeAndGoesOn() throws IOException {
        Path folder = copy();
        assertThat(Cli.state(folder, 3).record().mass()).isEqualTo(Cli.last(folder, "mass"));
        Cli.call("report", folder).ok();
        assertThat(Cli.call("restart", folder).ok().err())
                .contains("from step 3")
                .doesNotContain("warning");
        List<String> before = Files.readAllLines(VERSION_1.resolve("history.csv"));
        List<String> after = Files.readAllLines(folder.resolve("history.csv"));
        for (int row = 0; row < before.size(); row++) {
            assertThat(after.get(row)).startsWith(before.get(row) + ",");
        }
        assertThat(Cli.last(folder, "mass_in")).isCloseTo(1.1, within(1e-12));
        assertThat(Cli.worstShare(folder, "budget_error")).isLessThan(1e-10);
        assertThat(folder.resolve("case.ini")).content().contains("face_average = plain", "upper = 1");
    }

    /** The values are those of the same case when it runs without a stop. */
    @Test
    void versionTwoOpensWholeAndGoesOn() throws IOException {
        Path folder = Folders.copy(VERSION_1.resolveSibling("version-2"), temp.resolve("run"));
        Cli.call("report", folder).ok();
        assertThat(folder.resolve("report.html")).content().contains("mother", "daughter", "oxygen");
        assertThat(Cli.call("restart", folder).ok().err())
                .contains("from step 3")
                .doesNotContain("warning");
        assertThat(Cli.last(folder, "mass.mother")).isCloseTo(0.25026424, within(1e-6));
        assertThat(Cli.last(folder, "probe.p.immobile.daughter")).isCloseTo(0.02698742, within(1e-6));
        assertThat(Cli.last(folder, "mass.oxygen")).isCloseTo(1.27575368, within(1e-6));
        assertThat(Cli.last(folder, "budget_error.daughter")).isCloseTo(0, within(1e-7));
    }

    /** The values are those with which the release that stored the folder goes on. Only the repair has changed since. */
    @Test
    void versionOneKeepsItsPlainAverages() throws IOException {
        Path folder = copy();
        Cli.call("restart", folder, Cli.set("transport.bounds=vi")).ok();
        assertThat(Cli.last(folder, "mass")).isCloseTo(1.0736666521636204, within(1e-11));
        assertThat(Cli.last(folder, "probe.p")).isCloseTo(0.7517239411879617, within(1e-11));
        Path fresh = Cli.run(VERSION_1.resolve("case.ini"), temp.resolve("fresh"), "--stop-after", 0);
        assertThat(fresh.resolve("case.ini")).content().contains("face_average = plain");
    }

    /** Both were killed in their second run, and have since lost their pictures and some checkpoints that nothing needs. */
    private Path copyComparison(String name) throws IOException {
        return Folders.copy(VERSION_1.resolveSibling(name), temp.resolve("comparison"));
    }

    /** The masses are those with which the release ends the same comparison, undisturbed, and as exact as its solver left them. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aComparisonWithoutAPlanGoesOnAsItBegan(boolean byRestart) throws IOException {
        Path folder = copyComparison("comparison-without-plan");
        Map<String, String> finished = Folders.contents(folder.resolve("vi-conservative"));
        assertThat(Cli.call("status", folder).ok().out()).contains("vi: not running, and unfinished, at step 10");
        if (byRestart) {
            assertThat(Cli.call("report", folder).ok().err()).contains("is unfinished");
            assertThat(Cli.call("restart", folder).ok().err()).contains("taken to be vi-conservative, vi, clip, none");
        } else {
            assertThat(Cli.call("compare", Folders.FAULT.resolve("flood.ini"), "--out", folder)
                            .ok()
                            .err())
                    .contains("face_average = plain, the default when it began");
        }
        List<Map<String, String>> rows = Cli.table(folder.resolve("compare.csv"));
        assertThat(rows.stream()
                        .skip(8)
                        .mapToDouble(row -> Double.parseDouble(row.get("mass")))
                        .toArray())
                .containsExactly(
                        new double[] {3.590258014462421, 3.589585751519195, 3.5896272376785014, 3.590292115634811},
                        within(2e-7));
        assertThat(folder.resolve("none/case.ini")).content().contains("face_average = plain", "upper = 1");
        assertThat(Folders.contents(folder.resolve("vi-conservative"))).isEqualTo(finished);
        assertThat(Folders.kept(folder)).isEmpty();
    }

    @Test
    void withoutAPlanOtherListsAreNotAddedToAndStrangersAreRefused() throws IOException {
        Path folder = copyComparison("comparison-without-plan");
        Path stored = Files.move(folder.resolve("vi-conservative"), folder.resolve("none"))
                .resolve("case.ini");
        String text = Files.readString(stored).replace("bounds = vi-conservative", "bounds = none");
        Files.writeString(stored, text.replace("diffusion = 0", "diffusion = 1e-9"));
        Cli.call("restart", folder).fails(2, "in medium.diffusion", "not of one comparison");
        Files.writeString(stored, text);
        assertThat(Cli.call("restart", folder, "--stop-after", 0).ok().err()).contains("taken to be none, vi, in");
        assertThat(folder.resolve("clip")).doesNotExist();
    }

    @Test
    void aComparisonOfVersionOneGoesOn() throws IOException {
        Path folder = copyComparison("comparison-1");
        assertThat(Cli.call("restart", folder).ok().err()).contains("flood 2 cP: 20 steps", "flood 4 cP: 30 steps");
        assertThat(Cli.table(folder.resolve("compare.csv"))).hasSize(9);
        assertThat(folder.resolve("4_cP/case.ini")).content().contains("viscosity_1 = 4 cP");
        assertThat(folder.resolve("report.html")).content().contains("file(k.txt, unit");
    }

    /** The release read its raster upside down, and took the two cells of NODATA in its mask for active. */
    @Test
    void anEnsembleAndItsRunsKeepTheFieldsThatTheyBeganWith() throws IOException {
        Path folder = Folders.copy(VERSION_1.resolveSibling("ensemble-of-rasters"), temp.resolve("site"));
        Path out = folder.resolve("out");
        List<Object> command = List.of("ensemble", folder.resolve("case.ini"), "--vary", "medium.porosity=0.2,0.3");
        assertThat(Cli.call(command, "--out", out).ok().err())
                .contains("transport.initial would now be read otherwise", "mesh.active would now be read otherwise");
        assertThat(Cli.call("restart", out.resolve("members/0001"), Cli.set("time.end=2 s"))
                        .ok()
                        .err())
                .contains("-9999 looks like a mark", "goes on so");
        for (String member : List.of("members/0001", "members/0002")) {
            assertThat(Cli.last(out.resolve(member), "probe.sw")).isCloseTo(31, within(1e-9));
            assertThat(Cli.summary(out.resolve(member), "cells")).isEqualTo(12);
        }
        Cli.call(command, "--out", temp.resolve("new")).ok();
        assertThat(Cli.last(temp.resolve("new/members/0002"), "probe.sw")).isCloseTo(11, within(1e-9));
        assertThat(Cli.summary(temp.resolve("new/members/0002"), "cells")).isEqualTo(10);
    }

    @Test
    void anEnsembleKeepsTheDefaultsThatItBeganWith() throws IOException {
        List<Object> command = List.of(
                "ensemble",
                Cli.CASES.resolve("solvent-2d.ini"),
                "--vary",
                "parameters.seed=1,2",
                "--out",
                temp,
                Cli.set("mesh.cells=4, 2", "time.end=1 d"));
        Cli.call(command, "--shard", "1/2").ok();
        Path plan = temp.resolve("ensemble.json");
        Files.writeString(plan, Files.readString(plan).replaceAll(",\\s*\"edition\": 1", ""));
        Cli.call(command).ok();
        try (Stream<Path> files = Files.walk(temp)) {
            List<Path> cases =
                    files.filter(file -> file.endsWith("case.ini")).sorted().toList();
            assertThat(cases.get(0)).content().contains("face_average = weighted", "upper = auto");
            assertThat(cases.get(1)).content().contains("face_average = plain", "upper = 1");
        }
    }
}
