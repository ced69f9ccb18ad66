package org.miscible.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;
import org.miscible.study.RestartTest;

/** What {@code upper = auto} comes to. */
class UpperBoundTest {
    private static final String COLUMN = """
            [mesh]
            size = 1, 1
            cells = 20, 2
            [boundary.xmin]
            inflow_concentration = 0.3
            [transport]
            velocity = 1, 0
            [time]
            step = 0.01
            end = 0.6
            """;

    @TempDir
    Path temp;

    private Path run(String name, Object... options) {
        return Cli.run(Cli.write(temp.resolve("a.ini"), COLUMN), temp.resolve(name), options);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "transport.initial=0 | 0.3",
                "transport.initial=35 * (x > 0.5) | 35",
                "boundary.xmax.inflow_concentration=9 | 0.3",
                "boundary.xmin.inflow_concentration=2 * y | 2",
                "transport.source=-0.1 | 0.3",
                "transport.velocity=1 + x, 0 | 0.3",
                "transport.velocity=2 + sin(3 * x) * cos(3 * y), -cos(3 * x) * sin(3 * y) | 0.3",
                "transport.source=0.1 * (t > 0.3) | Infinity",
                "boundary.ymin.solute_flux=1e-3 | Infinity",
                "transport.velocity=1 - 0.01 * x, 0 | Infinity",
                "transport.velocity=if(x < 0.5, 1, 0.5), 0 | Infinity"
            })
    void itIsTheLargestSuppliedUnlessSomethingConcentrates(String option, double upper) {
        Path out = run("out", Cli.set(option));
        assertThat(Cli.state(out, 60).record().checks().bounds().upper()).isEqualTo(upper);
        assertThat(Arrays.stream(Cli.column(out, "c_max")).max().orElseThrow()).isLessThanOrEqualTo(upper);
    }

    @Test
    void itRisesWithAScheduleAndOutlastsARestart() {
        Object schedule = Cli.set("boundary.xmin.inflow_concentration=schedule(0: 0.3, 0.3: 7, 0.4: 0)");
        Path whole = run("whole", schedule);
        assertThat(Cli.column(whole, "c_max")[30]).isCloseTo(0.3, within(1e-12));
        assertThat(Cli.column(whole, "c_max")[40]).isGreaterThan(6).isLessThanOrEqualTo(7);
        Path pieces = run("pieces", schedule, "--stop-after", 45);
        Cli.call("restart", pieces).ok();
        RestartTest.assertSameRun(pieces, whole);
    }
}
