package org.miscible.casefile.series;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.miscible.Cli;
import org.miscible.casefile.Case;
import org.miscible.model.exchange.Well;
import org.miscible.model.field.PointFunction;
import org.miscible.model.field.Schedule;

/** A small dated case with one well, whose rate the tests give. */
final class Pumping {
    static final double DAY = 86400;

    private static final String CASE = """
            [mesh]
            size = 40 m, 20 m
            cells = 4, 2
            [medium]
            permeability = 10 D
            porosity = 0.25
            longitudinal_dispersivity = 10 m
            [boundary.xmin]
            pressure = 1 bar
            inflow_concentration = 1
            [well.pump]
            at = 35 m, 5 m
            rate = RATE
            [time]
            start = 2020-01-01
            end = 2020-02-10
            step = 10 d
            [output]
            every = 1000 d
            """;

    private Pumping() {}

    static Path write(Path folder, String rate) {
        return Cli.write(folder.resolve("case.ini"), CASE.replace("RATE", rate));
    }

    static Case read(Path folder, String rate, String... overrides) {
        return Case.read(write(folder, rate), List.of(overrides));
    }

    /** In the text of the file, ~ ends a line. */
    static Case withFile(Path folder, String text, String options, String... overrides) {
        Cli.write(folder.resolve("q.csv"), text.replace('~', '\n'));
        return read(folder, "series(q.csv" + (options.isEmpty() ? "" : ", " + options) + ")", overrides);
    }

    static PointFunction rate(Case study) {
        return study.model().exchanges().of(Well.class).get(0).control();
    }

    /** The day of each change, and the rate in m³/d from then on, in turn. */
    static double[] steps(Case study) {
        Schedule schedule = (Schedule) rate(study);
        return IntStream.range(0, 2 * schedule.starts().length)
                .mapToDouble(k -> k % 2 == 0
                        ? schedule.starts()[k / 2] / DAY
                        : schedule.values().get(k / 2).at(0, 0, 0, 0) * DAY)
                .toArray();
    }
}
