package org.miscible;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.miscible.casefile.Case;
import org.miscible.cli.Main;
import org.miscible.model.Model;
import org.miscible.state.State;
import org.miscible.store.checkpoint.CheckpointFile;
import org.miscible.store.folder.RunFolder;

/** Runs commands as a user would, and reads what they write. */
public final class Cli {
    public static final Path CASES = Path.of("src/test/resources/cases");
    public static final List<String> TIGHT = set("transport.tolerance=1e-12", "flow.tolerance=1e-12");

    public record Result(int code, String out, String err) {
        public Result ok() {
            assertThat(code).as(err).isZero();
            return this;
        }

        /** Fails with this code and these words, and shows no stack trace. */
        public void fails(int expected, String... words) {
            assertThat(err).contains(words).doesNotContain("\tat ", "a fault in Miscible");
            assertThat(code).as(err).isEqualTo(expected);
        }
    }

    private Cli() {}

    /** Lists among the arguments are spread out. */
    public static Result call(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int code = Main.execute(
                new PrintWriter(out), new PrintWriter(err), words(arguments).toArray(String[]::new));
        return new Result(code, out.toString(), err.toString());
    }

    public static List<String> words(Object... arguments) {
        return Arrays.stream(arguments)
                .flatMap(argument -> argument instanceof Object[] array
                        ? words(array).stream()
                        : argument instanceof List<?> list
                                ? words(list.toArray()).stream()
                                : Stream.of(argument.toString()))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    /** Runs a case to success, and returns its folder. */
    public static Path run(Path caseFile, Path out, Object... options) {
        call("run", caseFile, "--out", out, "--overwrite", "--quiet", options).ok();
        return out;
    }

    public static List<String> set(String... assignments) {
        return Arrays.stream(assignments)
                .flatMap(assignment -> Stream.of("--set", assignment))
                .toList();
    }

    /** The same program in a process of its own. */
    public static ProcessBuilder process(Object... arguments) {
        return java(Main.class, arguments);
    }

    /** Runs a main class, or a source file. */
    public static ProcessBuilder java(Object main, Object... arguments) {
        return new ProcessBuilder(words(
                        Path.of(System.getProperty("java.home"), "bin", "java"),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        main instanceof Class<?> type ? type.getName() : main,
                        arguments))
                .redirectErrorStream(true);
    }

    /** Waits for a process, and gives all that it printed as both streams. */
    public static Result finish(ProcessBuilder builder) throws IOException, InterruptedException {
        Path log = Files.createTempFile("miscible", ".log");
        Process process = builder.redirectOutput(log.toFile()).start();
        try {
            boolean ended = process.waitFor(4, TimeUnit.MINUTES);
            String output = new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
            assertThat(ended).as("it ends: %s", output).isTrue();
            return new Result(process.exitValue(), output, output);
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
            Files.delete(log);
        }
    }

    public static Path write(Path file, String text) {
        try {
            Files.createDirectories(file.getParent());
            return Files.writeString(file, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static List<Map<String, String>> table(Path file) {
        try (CSVParser parser = CSVParser.parse(
                Files.readString(file), CSVFormat.RFC4180.builder().setHeader().get())) {
            return parser.stream().map(record -> record.toMap()).toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static double[] column(Path folder, String name) {
        return table(folder.resolve("history.csv")).stream()
                .mapToDouble(row -> Double.parseDouble(row.get(name)))
                .toArray();
    }

    /** The same, with NaN where it is empty. */
    public static double[] columnWithGaps(Path folder, String name) {
        return table(folder.resolve("history.csv")).stream()
                .mapToDouble(row -> row.get(name).isEmpty() ? Double.NaN : Double.parseDouble(row.get(name)))
                .toArray();
    }

    public static double summary(Path folder, String name) {
        try {
            return JsonParser.parseString(Files.readString(folder.resolve("summary.json")))
                    .getAsJsonObject()
                    .get(name)
                    .getAsDouble();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Path ordinary(String name) {
        return CASES.resolve("ordinary").resolve(name + ".ini");
    }

    public static double last(Path folder, String name) {
        double[] column = column(folder, name);
        return column[column.length - 1];
    }

    /** The largest size that a column reaches, over the mass moved until then. */
    public static double worstShare(Path folder, String name) {
        double[] values = column(folder, name);
        double[] in = column(folder, "mass_in");
        double[] out = column(folder, "mass_out");
        double initial = column(folder, "mass")[0];
        return IntStream.range(1, values.length)
                .mapToDouble(k -> values[k] == 0 ? 0 : Math.abs(values[k]) / (initial + in[k] + out[k]))
                .max()
                .orElseThrow();
    }

    public static State state(Path folder, long step) {
        try {
            return CheckpointFile.read(new RunFolder(folder).checkpoint(step), name -> true)
                    .state();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Flips a bit in one array of a checkpoint. */
    public static void damage(Path folder, long step, String array) throws IOException {
        Path file = new RunFolder(folder).checkpoint(step);
        ByteBuffer values = ByteBuffer.allocate(800).order(ByteOrder.LITTLE_ENDIAN);
        values.asDoubleBuffer().put(state(folder, step).array(array), 0, 100);
        byte[] bytes = Files.readAllBytes(file);
        bytes[
                new String(bytes, StandardCharsets.ISO_8859_1)
                        .indexOf(new String(values.array(), StandardCharsets.ISO_8859_1))] ^= 1;
        Files.write(file, bytes);
    }

    public static double[] field(Path folder, String name) {
        return state(folder, (long) last(folder, "step")).array(name);
    }

    public static double distance(double[] a, double[] b) {
        assertThat(a).hasSameSizeAs(b);
        return IntStream.range(0, a.length)
                .mapToDouble(i -> Math.abs(a[i] - b[i]))
                .max()
                .orElseThrow();
    }

    /** The model of a case that is given as text. */
    public static Model model(String text, String... overrides) {
        try {
            Path file = Files.writeString(Files.createTempFile("case", ".ini"), text);
            try {
                return Case.read(file, List.of(overrides)).model();
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
