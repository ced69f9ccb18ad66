package org.miscible.chemistry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;

/** Exact values by Laplace inversion and by fine finite volumes, with the default bounds and steps. */
class ColumnsTest {
    private static final double LINEAR = 2e-3;
    private static final double FRONT = 1e-2;

    @TempDir
    Path temp;

    /** The table has a row for each probe, and a column for each species. */
    private void assertMatches(List<String> probes, List<String> species, double[][] table) {
        double worst = 0;
        for (int p = 0; p < probes.size(); p++) {
            for (int k = 0; k < species.size(); k++) {
                worst = Math.max(
                        worst, Math.abs(Cli.last(temp, "probe." + probes.get(p) + "." + species.get(k)) - table[p][k]));
            }
        }
        assertThat(worst).isLessThan(LINEAR);
        Runs.assertSound(temp, species.toArray(String[]::new));
    }

    @Test
    void nitrification() {
        Runs.run("nitrification", temp, "");
        assertMatches(List.of("p50", "p100", "p150"), List.of("nh4", "no2", "no3"), new double[][] {
            {0.605986, 0.066529, 0.327485}, {0.192716, 0.031220, 0.582602}, {0, 0.000007, 0.390718}
        });
    }

    @Test
    void solventsOfWhichOnlyTheDissolvedDecay() {
        Runs.run("solvents", temp, "");
        assertMatches(List.of("p50", "p150", "p300"), List.of("pce", "tce", "dce", "vc"), new double[][] {
            {0.360840, 0.286440, 0.110717, 0.022383},
            {0.042074, 0.123189, 0.141892, 0.069922},
            {0.000020, 0.001087, 0.007675, 0.014002}
        });
    }

    @Test
    void solventsThatDecayOnTheSolidToo() {
        Runs.run("solvents", temp, "medium.decay_sorbed=");
        assertMatches(List.of("p50", "p150", "p300"), List.of("pce", "tce", "dce", "vc"), new double[][] {
            {0.090746, 0.245118, 0.211645, 0.069360},
            {0.001401, 0.030876, 0.130676, 0.140915},
            {0, 0.000177, 0.006524, 0.030044}
        });
    }

    @Test
    void aPulseThroughStagnantPores() {
        Runs.run("dual-domain", temp, "");
        double[][] table = {
            {2, 0.371758, 0.342264, 0.044041},
            {3, 0.719465, 0.708940, 0.258291},
            {5, 0.153611, 0.159491, 0.351131},
            {10, 0.021433, 0.022293, 0.071429}
        };
        for (double[] exact : table) {
            int row = Arrays.binarySearch(Cli.column(temp, "time"), exact[0] * 86400);
            double resident = Cli.column(temp, "probe.p")[row];
            double gradient = (Cli.column(temp, "probe.after")[row] - Cli.column(temp, "probe.before")[row]) / 0.02;
            double[] found = {exact[0], resident - 0.02 * gradient, resident, Cli.column(temp, "probe.p.immobile")[row]
            };
            assertThat(found).containsExactly(exact, within(LINEAR));
        }
        Runs.assertSound(temp, "");
        assertThat(Cli.summary(temp, "pore_volume")).isCloseTo(0.9, within(1e-12));
        assertThat(Cli.last(temp, "pore_volumes")).isCloseTo(1 / 0.9, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "freundlich(k = 0.5, n = 0.7); 30; 33; 36; 33.39; 0.8626; 0.5610; 0.0693",
                "langmuir(capacity = 0.5, k = 2); 40; 42; 44; 42.63; 0.9173; 0.6596; 0.1184"
            })
    void nonlinearFronts(String isotherm, double xa, double xb, double xc, double half, double a, double b, double c) {
        Runs.run(
                "front",
                temp,
                "medium.isotherm=%s & probe.a.at=%s cm & probe.b.at=%s cm & probe.c.at=%s cm & probe.d.at=%s cm"
                        .formatted(isotherm, xa, xb, xc, half));
        double[] found = Stream.of("a", "b", "c", "d")
                .mapToDouble(probe -> Cli.last(temp, "probe." + probe))
                .toArray();
        assertThat(found).containsExactly(new double[] {a, b, c, 0.5}, within(FRONT));
        Runs.assertSound(temp, "");
        assertThat(Cli.last(temp, "mass")).isCloseTo(0.4, within(4e-10));
    }
}
