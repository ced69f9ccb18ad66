package org.miscible.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.miscible.Cli;
import org.miscible.parallel.MpiJob;
import org.miscible.study.RestartTest;

/** The example cases/site.ini, cut into several subdomains. */
class SiteExampleTest {
    private static final List<String> SPREAD = Cli.set("mesh.subdomain_cells=700");

    @TempDir
    static Path temp;

    private static Path whole;

    @BeforeAll
    static void runIt() {
        whole = Cli.run(Path.of("cases/site.ini"), temp.resolve("whole"), SPREAD);
    }

    @Test
    void itsFileIsShort() throws IOException {
        assertThat(Files.readAllLines(Path.of("cases/site.ini"))).hasSizeLessThan(70);
    }

    @Test
    void theTermsOfItsBudgetAddUpInEveryStep() {
        Map<String, List<Map<String, String>>> steps =
                Cli.table(whole.resolve("budget.csv")).stream().collect(Collectors.groupingBy(row -> row.get("step")));
        assertThat(steps).hasSize(Cli.column(whole, "step").length);
        for (String what : List.of("water", "solute")) {
            steps.forEach((step, terms) -> {
                double in = terms.stream()
                        .mapToDouble(row -> Double.parseDouble(row.get(what + "_in")))
                        .sum();
                double out = terms.stream()
                        .mapToDouble(row -> Double.parseDouble(row.get(what + "_out")))
                        .sum();
                assertThat(out).as("%s in step %s", what, step).isCloseTo(in, within(1e-6 * in));
            });
        }
        assertThat(Cli.last(whole, "well.pump.head")).isCloseTo(99, within(1e-6));
    }

    @Test
    void aFolderMovedAwayFromItsInputsRestartsToTheSameBitsAloneAndOnTwoRanks() throws Exception {
        Path inputs = temp.resolve("inputs");
        Cli.call("init", "site", "--out", inputs).ok();
        Path begun = Cli.run(inputs.resolve("site.ini"), inputs.resolve("out"), SPREAD, "--stop-after", 380);
        Path out = Files.move(begun, temp.resolve("moved"));
        try (Stream<Path> files = Files.list(inputs)) {
            for (Path file : files.toList()) {
                Files.delete(file);
            }
        }
        Cli.call("restart", out, "--stop-after", (long) Cli.last(whole, "step") - 380 - 50)
                .ok();
        // The well reaches its limit within these steps.
        Cli.finish(MpiJob.launch(2, Cli.process("restart", out, "--stop-after", 45)))
                .ok();
        Cli.call("restart", out).ok();
        RestartTest.assertSameRun(out, whole);
        assertThat(out.resolve("budget.csv")).hasSameBinaryContentAs(whole.resolve("budget.csv"));
    }
}
