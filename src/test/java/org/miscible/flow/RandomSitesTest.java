package org.miscible.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.miscible.Cli;

/** Rough rock that only beds and wells' limits hold, so that many of them switch at once. */
class RandomSitesTest {
    @TempDir
    Path temp;

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("seeds", 12));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theSwitchesSettleWhereEachLawHolds(int seed) {
        Random random = new Random(7919L * seed + 13);
        List<String> keys = new ArrayList<>(List.of(
                "medium.conductivity=lognormal(mean = 10 m/d, sigma = 2, length = 60 m, seed = " + seed + ")",
                "medium.specific_storage=" + (random.nextBoolean() ? "0" : "if(x > 300, 1e-5, 0)"),
                "medium.permeability_xy=" + (random.nextInt(3) == 0 ? "1e-19" : ""),
                "mesh.size=1000, 200" + (seed % 2 == 0 ? "" : ", 10"),
                "mesh.cells=25, 6" + (seed % 2 == 0 ? "" : ", 3"),
                "mesh.thickness=" + (seed % 2 == 0 ? "10" : ""),
                "recharge.rain.rate=schedule(0: 1 mm/d, 1 d: 0, 2 d: 8 mm/d, 3 d: 0.1 mm/d)",
                "recharge.rain.concentration=1",
                "river.main.along=line(0, 20, 600, 180, 1000, 70)",
                "river.main.stage=31 - x / 200",
                "river.main.bottom=30.5 - x / 200",
                "river.main.conductance=" + Math.pow(10, random.nextDouble(-2, 3)) + " m/d",
                "river.main.concentration=1",
                "drain.ground.where=1",
                "drain.ground.level=30 + 2 * sin(x / 70) * cos(y / 40)",
                "drain.ground.conductance=" + Math.pow(10, random.nextDouble(-4, 2)) + " 1/d",
                "transport.initial=1",
                "transport.bounds=none",
                "time.scheme=bdf2",
                "time.end=4 d"));
        double[] asked = new double[4];
        double[] limit = new double[4];
        for (int w = 0; w < asked.length; w++) {
            asked[w] = (w == 0 ? 1 : -1) * Math.pow(10, random.nextDouble(1, 3.5));
            limit[w] = 28 + Math.signum(asked[w]) * random.nextDouble(-2, 8);
            String well = "well." + w;
            keys.addAll(List.of(
                    well + ".at=" + random.nextDouble(1000) + ", " + random.nextDouble(200),
                    well + ".rate=" + asked[w] + " m3/d",
                    well + ".limit=" + limit[w] + " m",
                    well + ".concentration=1"));
        }
        Path out = Aquifer.run(temp, "", keys.toArray(String[]::new));
        for (int w = 0; w < asked.length; w++) {
            double[] rate = Cli.column(out, "well." + w + ".rate");
            double[] head = Cli.column(out, "well." + w + ".head");
            for (int step = 1; step < rate.length; step++) {
                double share = Aquifer.DAY * rate[step] / asked[w];
                double room = Math.signum(asked[w]) * (limit[w] - head[step]);
                assertThat(share).isBetween(-1e-5, 1 + 1e-5);
                // The share is 1 with room to spare, 0 beyond the limit, and anything at it.
                assertThat(Math.max(0, Math.min(1, share + room))).isCloseTo(share, within(1e-5));
            }
        }
        assertThat(Arrays.stream(Cli.column(out, "drain.ground.rate")).max().orElseThrow())
                .isLessThan(1e-10);
        assertThat(Cli.field(out, "concentration")).containsOnly(new double[] {1}, within(1e-9));
    }
}
