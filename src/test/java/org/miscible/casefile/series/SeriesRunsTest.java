package org.miscible.casefile.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.miscible.casefile.series.Pumping.DAY;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.miscible.Cli;
import org.miscible.casefile.Case;
import org.miscible.casefile.sections.Measurements;
import org.miscible.casefile.sections.Measurements.Sample;
import org.miscible.model.Timing;

class SeriesRunsTest {
    @TempDir
    Path temp;

    private Path run(String name, String rate, String... overrides) {
        return Cli.run(Pumping.write(temp, rate), temp.resolve(name), Cli.set(overrides));
    }

    private static double[] scaled(Path run, String column, double factor) {
        return Arrays.stream(Cli.column(run, column))
                .map(value -> value * factor)
                .toArray();
    }

    @Test
    void stepsGiveTheBitsOfTheirScheduleAndSkipRowsThatRepeat() {
        Cli.write(temp.resolve("q.csv"), "date,q\n2020-01-01,-2\n2020-01-03,-2\n2020-01-14,-5\n2020-01-25,-5\n");
        Path series = run("series", "series(q.csv, unit = m3/d)");
        assertThat(scaled(series, "time", 1 / DAY))
                .containsExactly(new double[] {0, 10, 13, 20, 30, 40}, within(1e-12));
        Path schedule = run("schedule", "schedule(0: -2 m3/d, 13 d: -5 m3/d)");
        assertThat(series.resolve("history.csv")).hasSameBinaryContentAs(schedule.resolve("history.csv"));
    }

    @Test
    void aLinearSeriesIsInterpolatedAndItsPeakIsLandedOn() {
        Cli.write(temp.resolve("q.csv"), "days,q\n-10,0\n1,-1.1\n12,-2.2\n13,-9\n14,-3\n44,0\n");
        Path out = run("out", "series(q.csv, unit = m3/d, between = linear)");
        assertThat(scaled(out, "time", 1 / DAY))
                .containsExactly(new double[] {0, 10, 12, 13, 14, 20, 30, 40}, within(1e-12));
        assertThat(Arrays.copyOfRange(scaled(out, "well.pump.rate", -DAY), 1, 8))
                .containsExactly(new double[] {2, 2.2, 9, 3, 2.4, 1.4, 0.4}, within(1e-6));
    }

    @Test
    void aLongNoisyRecordCostsFewStepsButKeepsItsSpike() {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder text = new StringBuilder("t (min),q (m3/d)");
        for (int k = 0; k < 100_000; k++) {
            double spike = k == 54_321 ? 0.2 : 0;
            text.append('~').append(k).append(',').append(Math.sin(k / 5e3) + spike + random.nextDouble(0.005));
        }
        Timing timing = Objects.requireNonNull(Pumping.withFile(temp, text.toString(), "between = linear")
                .model()
                .timing());
        assertThat(timing.corners()).contains(54_321 * 60.0).hasSizeLessThan(200);
        assertThat(timing.changes()).isEmpty();
    }

    @Test
    void aMovedFolderRestartsToTheSameBitsBeyondItsEnd() throws IOException {
        Path file = Cli.write(
                temp.resolve("q 2020-01-01.csv"),
                "Date;\"%s, #1\";c\n01/01/2020;-2,5;0\n14/01/2020;-5;1\n20/02/2020;-1;0,5\n01/04/2020;0;0\n");
        String rate = "series(q 2020-01-01.csv, time = Date, value = \"%s, #1\", unit = m3/d)";
        String inflow = "boundary.xmin.inflow_concentration=series(" + file + ", value = c, between = linear)";
        Path whole = run("whole", rate, inflow, "time.scheme=bdf2", "time.end=2020-04-01");
        Path part = run("part", rate, inflow, "time.scheme=bdf2");
        Files.delete(file);
        Path moved = Files.move(part, temp.resolve("moved"));
        Cli.call("restart", moved, "--quiet", Cli.set("time.end=2020-04-01")).ok();
        assertThat(moved.resolve("history.csv")).hasSameBinaryContentAs(whole.resolve("history.csv"));
    }

    @Test
    void aComparisonWithASeriesIsResumed() {
        Cli.write(temp.resolve("q.csv"), "date,Q #1\n2020-01-01,-2\n2020-01-14,0\n");
        Path file = Pumping.write(temp, "series(q.csv, value = \"Q #1\", unit = m3/d)");
        Path out = temp.resolve("levels");
        Cli.call("compare", file, "--refine", 1, "--out", out, "--stop-after", 1)
                .ok();
        Cli.call("restart", out).ok();
        assertThat(out.resolve("report.html")).content().contains("\"dated\":true");
    }

    @Test
    void measurementsKeepTheirNonDetectsAndWeightsAndChangeNothing() {
        Path file = Cli.write(temp.resolve("lab.csv"), """
                Sampled,TCE (µg/L),Qualifier,w,Level (ft)
                2020-01-20,-20,,1,10
                2020-01-04,<500,,2,
                2020-01-20,300 J,,3,
                2020-01-21,ND,,4,
                2020-01-22,250,U,5,
                2020-01-23,,,,
                """);
        String[] observed = {
            "transport.unit=mg/L",
            "well.pump.observed=series(" + file + ", value = TCE, weight = w)",
            "boundary.xmin.observed_head=series(" + file + ", value = Level, weight = 0.5)"
        };
        Case study = Pumping.read(temp, "-1 m3/d", observed);
        List<Sample> concentrations = List.of(
                new Sample(3 * DAY, 0.5, true, 2),
                new Sample(19 * DAY, -0.02, false, 1),
                new Sample(19 * DAY, 0.3, false, 3),
                new Sample(20 * DAY, Double.NaN, true, 4),
                new Sample(21 * DAY, 0.25, true, 5));
        assertThat(study.measurements())
                .containsExactlyInAnyOrder(
                        new Measurements("well.pump.concentration", 0, false, concentrations),
                        new Measurements(
                                "boundary.xmin.head", 0, true, List.of(new Sample(19 * DAY, 3.048, false, 0.5))));
        assertThat(study.warnings()).isEmpty();

        Path with = run("with", "-1 m3/d", observed);
        Path without = run("without", "-1 m3/d", observed[0]);
        for (String column : Cli.table(without.resolve("history.csv")).get(0).keySet()) {
            assertThat(Cli.column(with, column)).as(column).isEqualTo(Cli.column(without, column));
        }
        // 2020-01-04 is 1578096000 s after 1970.
        assertThat(with.resolve("report.html"))
                .content()
                .contains(
                        "drawn at its limit\",\"mark\":\"BELOW\",\"colour\":0,\"x\":[1.578096E9,1.5796512E9],\"y\":[0.5,0.25]")
                .containsPattern("\"mark\":\"DOT\",\"colour\":0,\"x\":[^y]*y\":\\[-0.02,0.3]")
                .contains("concentration (mg/L)", "mass (kg)");
    }

    @Test
    void theReportWeighsTheSolute() {
        Path out = run("out", "-1 m3/d", "transport.unit=mg/L", "transport.initial=1");
        // 200 m³ of water at 1 g/m³, and 40 m³ more that pass through.
        assertThat(out.resolve("report.html")).content().contains("holds a mass of 0.2 kg; 0.04 kg entered");
    }

    @Test
    void aSteadyCaseTabulatesItsMeasurements() {
        Path file = Cli.write(temp.resolve("lab.csv"), "date,c\n2020-01-01,0.5\n2020-02-01,1\n2020-03-01,<0.1\n");
        Path out = run(
                "out",
                "-1 m3/d",
                "time.start=",
                "time.end=",
                "time.step=",
                "output.every=",
                "well.pump.observed=series(" + file + ")");
        assertThat(out.resolve("report.html"))
                .content()
                .contains("[\"Concentration at well.pump\",\"1\",\"0.75\",\"2\",\"1\"]");
    }

    @Test
    void aSeriesObeysTheRangeOfItsKey() {
        Path file = Cli.write(temp.resolve("open.csv"), "date,open\n2020-01-01,1\n2020-01-05,0.5\n");
        assertThatThrownBy(() -> Pumping.read(temp, "0", "well.pump.open=series(" + file + ")"))
                .hasMessageContaining("must be 0 or 1, but is 0.5 in " + file + ":3");
        assertThatThrownBy(() -> Pumping.read(temp, "0", "well.pump.open=series(" + file + ", between = linear)"))
                .hasMessageContaining("Remove between = linear");
        assertThatThrownBy(() -> Pumping.read(temp, "-series(open.csv)")).hasMessageContaining("factor = -1");
    }
}
