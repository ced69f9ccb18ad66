package org.miscible.chemistry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.miscible.Cli;
import org.miscible.store.folder.RunFolder;

/** The cases with species, and what every run of them must show. */
public final class Runs {
    public static final Path EVERYTHING = named("everything");

    private Runs() {}

    static Path named(String name) {
        return Cli.CASES.resolve("species").resolve(name + ".ini");
    }

    /** Assignments are joined by " & ". */
    static Path run(String name, Path out, String assignments) {
        return Cli.run(named(name), out, assignments.isEmpty() ? List.of() : Cli.set(assignments.split(" & ", -1)));
    }

    /** A column of the last row of a term in budget.csv. */
    static double term(Path folder, String species, String term, String column) {
        return Cli.table(folder.resolve("budget.csv")).stream()
                .filter(row ->
                        row.get("species").equals(species) && row.get("term").equals(term))
                .mapToDouble(row -> Double.parseDouble(row.get(column)))
                .reduce((earlier, later) -> later)
                .orElseThrow();
    }

    /** The terms add up, and agree with the history. */
    static void assertCloses(Path folder, String species, double share) {
        String ending = species.isEmpty() ? "" : "." + species;
        double step = Cli.last(folder, "step");
        List<Map<String, String>> rows = Cli.table(folder.resolve("budget.csv")).stream()
                .filter(row -> row.get("species").equals(species) && Double.parseDouble(row.get("step")) == step)
                .toList();
        double in = rows.stream()
                .mapToDouble(row -> Double.parseDouble(row.get("solute_in")))
                .sum();
        double out = rows.stream()
                .mapToDouble(row -> Double.parseDouble(row.get("solute_out")))
                .sum();
        double moved = in + out + Math.abs(Cli.column(folder, "mass" + ending)[0]);
        assertThat(moved).as("%s has moved", species).isPositive();
        assertThat(in).as("the terms of %s", species).isCloseTo(out, within(share * moved));
        assertThat(Cli.last(folder, "budget_error" + ending))
                .as("the history of %s", species)
                .isCloseTo(out - in, within(1e-11 * moved));
    }

    /** Also within its bounds, and with nothing made by them. */
    static void assertSound(Path folder, String... species) {
        for (String name : species) {
            String ending = name.isEmpty() ? "" : "." + name;
            assertCloses(folder, name, 1e-6);
            assertThat(Cli.column(folder, "violations" + ending)).containsOnly(0);
            assertThat(Arrays.stream(Cli.column(folder, "c_min" + ending)).min().orElseThrow())
                    .isNotNegative();
            assertThat(Cli.column(folder, "mass_defect" + ending)).as(name).containsOnly(0);
        }
    }

    static void assertSame(Path actual, Path expected) throws IOException {
        for (String file : List.of("history.csv", "budget.csv")) {
            assertThat(actual.resolve(file)).hasSameBinaryContentAs(expected.resolve(file));
        }
        assertThat(new RunFolder(actual).newestCheckpoint())
                .hasSameBinaryContentAs(new RunFolder(expected).newestCheckpoint());
    }
}
