package org.miscible.modflow;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.miscible.BudgetTerm;
import org.miscible.Cli;
import org.miscible.RunResults;

/** The MODFLOW 6 models among the test resources, and cases on them. */
public final class FlowModels {
    static final Path ALL = Path.of("src/test/resources/modflow").toAbsolutePath();
    static final double DAY = 86400;

    private FlowModels() {}

    /** With a porosity of 0.25. */
    public static Path caseOn(String model, Path folder) {
        return caseOn(ALL.resolve(model), folder);
    }

    static Path caseOn(Path model, Path folder) {
        return Cli.write(folder.resolve("case.ini"), "[flow]\nmodflow = " + model + "\n[medium]\nporosity = 0.25\n");
    }

    /** A copy that a test may change. */
    public static Path copy(String model, Path folder) throws IOException {
        Path copy = Files.createDirectories(folder.resolve(model));
        try (Stream<Path> files = Files.list(ALL.resolve(model))) {
            for (Path file : files.toList()) {
                Files.write(copy.resolve(file.getFileName()), Files.readAllBytes(file));
            }
        }
        return copy;
    }

    public static void replace(Path file, String pattern, String replacement) throws IOException {
        assertThat(Files.readString(file)).containsPattern(pattern);
        Files.writeString(file, Files.readString(file).replaceFirst(pattern, replacement));
    }

    static List<String> dispersivities(double along, double across) {
        return Cli.set("medium.longitudinal_dispersivity=" + along, "medium.transverse_dispersivity=" + across);
    }

    /** The terms of the last step, by name. */
    static Map<String, BudgetTerm> budget(Path run) {
        return RunResults.of(run).budget().stream().collect(Collectors.toMap(BudgetTerm::name, term -> term));
    }

    /** The values of a concentration file, one layer and one time after another. */
    static double[] readUcn(Path file) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
        DoubleStream.Builder values = DoubleStream.builder();
        while (bytes.hasRemaining()) {
            int count = bytes.getInt(bytes.position() + 40) * bytes.getInt(bytes.position() + 44);
            bytes.position(bytes.position() + 52);
            IntStream.range(0, count).forEach(k -> values.add(bytes.getDouble()));
        }
        return values.build().toArray();
    }

    static double[] exported(Path run, Object... options) throws IOException {
        Cli.call("export", run, "--as", "ucn", options).ok();
        return readUcn(run.resolve("concentration.ucn"));
    }
}
