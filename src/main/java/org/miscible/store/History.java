package org.miscible.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.miscible.formats.Numbers;
import org.miscible.model.InputException;
import org.miscible.simulation.StepRecord;

/** history.csv: one header line, then a row for each step from 0. */
public final class History {
    private History() {}

    /** A record by the names of its columns. */
    public static Map<String, Number> row(StepRecord record) {
        Map<String, Number> row = record.columns();
        record.observations().forEach((name, value) -> {
            if (!isEffluent(name)) {
                row.put(name, value);
            }
        });
        // Columns keep their places from one release to the next, so the younger ones come last.
        row.put(StepRecord.Checks.REPAIR, record.checks().repair());
        row.put(StepRecord.Checks.SUBSTEPS, record.checks().substeps());
        record.observations().forEach(row::putIfAbsent);
        return row;
    }

    /** Adds a row under the columns of the header, which is written if the file is new, and syncs it. */
    static void append(Path file, Collection<String> header, StepRecord record) throws IOException {
        Map<String, Number> row = row(record);
        try (FileChannel channel = FileChannel.open(
                file, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.APPEND)) {
            String text = (channel.size() == 0 ? Csv.row(header) : "")
                    + Csv.row(header.stream()
                            .map(name -> row.getOrDefault(name, Double.NaN))
                            .toList());
            ByteBuffer bytes = ByteBuffer.wrap(text.getBytes(StandardCharsets.UTF_8));
            while (bytes.hasRemaining()) {
                channel.write(bytes);
            }
            channel.force(false);
        } catch (IOException e) {
            throw AtomicFile.failure(file, e);
        }
    }

    /** The columns of a history, or none if it is absent. */
    static List<String> header(Path file) throws IOException {
        return lines(file).stream().findFirst().orElse(List.of());
    }

    /** The whole rows of a history, as text by column; none if it is absent. */
    public static List<Map<String, String>> read(Path file) throws IOException {
        List<List<String>> lines = lines(file);
        List<Map<String, String>> rows = new ArrayList<>();
        for (List<String> cells : lines.subList(Math.min(1, lines.size()), lines.size())) {
            if (cells.size() == lines.get(0).size() && cells.get(0).matches("\\d{1,18}")) {
                Map<String, String> row = new LinkedHashMap<>();
                IntStream.range(0, cells.size())
                        .forEach(k -> row.put(lines.get(0).get(k), cells.get(k)));
                rows.add(row);
            }
        }
        return rows;
    }

    /** The same as numbers by column, with NaN for an empty cell. */
    public static Map<String, double[]> columns(Path file) throws IOException {
        List<Map<String, String>> rows = read(file);
        Map<String, double[]> columns = new LinkedHashMap<>();
        for (int k = 0; k < rows.size(); k++) {
            for (Map.Entry<String, String> cell : rows.get(k).entrySet()) {
                columns.computeIfAbsent(cell.getKey(), name -> new double[rows.size()])[k] =
                        Numbers.parse(cell.getValue()).orElse(Double.NaN);
            }
        }
        return columns;
    }

    /** Whether a column is that of a probe, or the concentration of a well or a boundary. */
    public static boolean isConcentration(String column) {
        return column.startsWith("probe.") || column.endsWith(".concentration");
    }

    public static boolean isEffluent(String column) {
        return column.startsWith("boundary.") && column.endsWith(".effluent");
    }

    private static List<List<String>> lines(Path file) throws IOException {
        String text = Files.exists(file) ? new String(Files.readAllBytes(file), StandardCharsets.UTF_8) : "";
        // What follows the last line break is a torn row.
        try (CSVParser parser = CSVParser.parse(text.substring(0, text.lastIndexOf('\n') + 1), CSVFormat.RFC4180)) {
            List<List<String>> lines = parser.stream().map(CSVRecord::toList).toList();
            if (!lines.isEmpty() && !lines.get(0).get(0).equals("step")) {
                throw notAHistory(file);
            }
            return lines;
        } catch (UncheckedIOException e) {
            throw notAHistory(file);
        }
    }

    private static InputException notAHistory(Path file) {
        return new InputException(
                file + " is not as Miscible wrote it. Restore it, or move it away to start a new history.");
    }

    /**
     * Writes a history that ends with a record, from the rows of an earlier one. Columns that a restart adds are empty
     * in those rows.
     *
     * @return the record, with the observations that the earlier history has of it
     */
    public static StepRecord cutBack(
            List<Map<String, String>> earlier, Path file, StepRecord last, Collection<String> observed)
            throws IOException {
        Set<String> header = new LinkedHashSet<>(last.columns().keySet());
        earlier.stream().limit(1).forEach(row -> header.addAll(row.keySet()));
        header.addAll(observed);
        StringBuilder text = new StringBuilder(Csv.row(header));
        Map<String, Double> observations = new LinkedHashMap<>();
        for (Map<String, String> row : earlier) {
            long step = Long.parseLong(String.valueOf(row.get("step")));
            if (step < last.step()) {
                text.append(Csv.row(
                        header.stream().map(name -> row.getOrDefault(name, "")).toList()));
            } else if (step == last.step()) {
                row.forEach((name, value) ->
                        observations.put(name, Numbers.parse(value).orElse(Double.NaN)));
                observations.keySet().removeAll(row(last).keySet());
            }
        }
        StepRecord whole = last.with(observations);
        Map<String, Number> row = row(whole);
        AtomicFile.writeText(
                file,
                text
                        + Csv.row(header.stream()
                                .map(name -> row.getOrDefault(name, Double.NaN))
                                .toList()));
        return whole;
    }
}
