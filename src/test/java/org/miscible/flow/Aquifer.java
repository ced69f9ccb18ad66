package org.miscible.flow;

import java.nio.file.Path;
import org.miscible.Cli;

/** A strip of aquifer 1000 m long, 20 m wide and 10 m thick, with a transmissivity of 250 m²/d. */
final class Aquifer {
    static final double DAY = 86400;
    static final double TRANSMISSIVITY = 250;
    static final double WIDTH = 20;

    private static final String STRIP = """
        [mesh]
        size = 1000 m, 20 m
        cells = 50, 2
        thickness = 10 m
        subdomain_cells = 30
        [medium]
        conductivity = 25 m/d
        porosity = 0.25
        longitudinal_dispersivity = 5 m
        [time]
        step = 1 d
        end = 1 d
        """;

    private Aquifer() {}

    /** Its case file, with more sections. */
    static Path with(Path folder, String sections) {
        return Cli.write(folder.resolve("strip.ini"), STRIP + sections);
    }

    static Path run(Path folder, String sections, String... overrides) {
        return Cli.run(with(folder, sections), folder.resolve("out"), Cli.set(overrides));
    }

    /** The last rate of an exchange, in m³/d. */
    static double rate(Path out, String exchange) {
        return DAY * Cli.last(out, exchange + ".rate");
    }
}
