package org.miscible.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.miscible.Cli;

/** The fixtures are run folders as each format version stored them. They must never be made again. */
class FormatVersionTest {
    @TempDir
    Path temp;

    private static final Path VERSION_1 = Path.of("src/test/resources/formats/version-1");

    private Path copy() throws IOException {
        Path folder = temp.resolve("run");
        try (Stream<Path> files = Files.walk(VERSION_1)) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(VERSION_1.relativize(file).toString()));
            }
        }
        return folder;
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
