package org.miscible.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;
import org.miscible.study.RestartTest;

class TimeErrorTest {
    /** A hump that drifts and spreads, on cells so fine that nearly all the error is that of the steps. */
    private static final String HUMP = """
            [mesh]
            size = 2, 1
            cells = 400, 1
            [medium]
            diffusion = 2e-3
            [boundary.xmin]
            inflow_concentration = 0
            [transport]
            velocity = 1, 0
            initial = exp(-(x - 0.4)^2 / (2 * 0.07^2))
            [probe.a]
            at = 0.8, 0.5
            [probe.b]
            at = 1.2, 0.5
            [time]
            end = 1
            """;

    @TempDir
    Path temp;

    private Path run(String name, String... overrides) {
        return Cli.run(Cli.write(temp.resolve("hump.ini"), HUMP), temp.resolve(name), Cli.set(overrides));
    }

    private static double worstError(Path folder) {
        double[] time = Cli.column(folder, "time");
        double worst = 0;
        for (String probe : List.of("a", "b")) {
            double[] c = Cli.column(folder, "probe." + probe);
            for (int k = 0; k < c.length; k++) {
                double variance = 0.07 * 0.07 + 4e-3 * time[k];
                double offset = (probe.equals("a") ? 0.4 : 0.8) - time[k];
                worst = Math.max(
                        worst,
                        Math.abs(c[k] - 0.07 / Math.sqrt(variance) * Math.exp(-offset * offset / (2 * variance))));
            }
        }
        return worst;
    }

    @ParameterizedTest
    @CsvSource({"backward-euler, 0.02", "backward-euler, 0.002", "bdf2, 0.02", "bdf2, 0.005"})
    void theEstimateIsWithinAFactorOfTwo(String scheme, String step) {
        Path out = run("out", "time.step=" + step, "time.scheme=" + scheme);
        assertThat(Cli.summary(out, "time_error") / worstError(out)).isBetween(0.5, 2.0);
    }

    @ParameterizedTest
    @CsvSource({"'', 1e-3", "1e-2, 1e-2"})
    void withNoStepTheErrorStaysWithinTheTolerance(String given, double tolerance) {
        Path out = run("out", "time.tolerance=" + given);
        assertThat(worstError(out)).isBetween(0.2 * tolerance, 1.2 * tolerance);
        assertThat(Cli.summary(out, "time_error")).isLessThan(tolerance);
        assertThat(out.resolve("case.ini")).content().contains("scheme = bdf2").doesNotContain("step =");
    }

    @Test
    void aStepBesideAToleranceIsTheLongest() {
        double[] dt = Cli.column(run("out", "time.tolerance=0.1", "time.step=0.01", "transport.initial=0"), "dt");
        assertThat(Arrays.stream(dt).max().orElseThrow()).isCloseTo(0.01, within(1e-12));
    }

    @Test
    void aFormulaOfTimeIsNotSteppedOver() {
        Path out = run(
                "out",
                "mesh.cells=50, 1",
                "transport.initial=0",
                "time.tolerance=1e-2",
                "boundary.xmin.inflow_concentration=t > 0.81 && t < 0.84");
        assertThat(Cli.last(out, "mass_in")).isCloseTo(0.03, within(1e-3));
    }

    @Test
    void aPlumeThatHasComeToRestGetsLongSteps() {
        Cli.run(Cli.ordinary("long-steps"), temp, Cli.set("time.step=", "time.tolerance=1e-2", "mesh.cells=25, 12"));
        assertThat(Cli.last(temp, "dt")).isGreaterThan(365.0 * 86400);
        assertThat(Cli.last(temp, "step")).isLessThan(500);
    }

    @Test
    void adaptiveStepsRestartExactlyOnAnyThreads() {
        List<String> options =
                Cli.set("time.step=", "time.tolerance=0.05", "time.end=20 min", "mesh.subdomain_cells=40");
        Path file = Cli.ordinary("smeared-pulse");
        Path whole = Cli.run(file, temp.resolve("whole"), options, "--threads", 1);
        Path pieces = Cli.run(file, temp.resolve("pieces"), options, "--stop-after", 0);
        IntStream.range(0, (int) Cli.last(whole, "step") / 13 + 1)
                .forEach(k -> Cli.call("restart", pieces, "--stop-after", 13, "--threads", 2)
                        .ok());
        RestartTest.assertSameRun(pieces, whole);
        assertThat(Cli.summary(pieces, "time_error")).isPositive().isEqualTo(Cli.summary(whole, "time_error"));
    }

    @Test
    void aRestartMayTurnErrorControlOnAndOff() {
        Path out = run("out", "time.step=0.002", "time.end=0.02", "time.scheme=bdf2", "output.every=0.1");
        Cli.call("restart", out, Cli.set("time.step=", "time.end=0.5")).ok();
        Cli.call("restart", out, Cli.set("time.step=0.002", "time.tolerance=", "time.end=1"))
                .ok();
        assertThat(Cli.last(out, "dt")).isEqualTo(0.002);
        assertThat(worstError(out)).isLessThan(3e-3);
    }
}
