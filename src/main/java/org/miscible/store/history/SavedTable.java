package org.miscible.store.history;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.miscible.formats.text.TextFile;
import org.miscible.model.InputException;

/**
 * The cells of a history, in whatever encoding and with whatever separator it was saved.
 *
 * @param lines those below the header that hold anything
 * @param open whether the last has no line break
 */
record SavedTable(List<String> header, List<Line> lines, boolean open) {
    static final SavedTable EMPTY = new SavedTable(List.of(), List.of(), false);

    private static final String SEPARATORS = ",;\t|";
    private static final String OWN_START = "step,";
    private static final int MOST_TITLE_LINES = 100;

    record Line(long number, List<String> cells) {
        /** Spreadsheets may drop the empty cells at the end of a row. */
        String cell(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }
    }

    static SavedTable read(Path file) throws IOException {
        if (!Files.exists(file)) {
            return EMPTY;
        }
        String text = text(file);
        boolean tornHeader = text.indexOf('\n') < 0 && (text.startsWith(OWN_START) || OWN_START.startsWith(text));
        return tornHeader || text.isBlank() ? EMPTY : parse(file, text);
    }

    /** The same with other names for some columns, if they hold anything above the last line. */
    SavedTable renamed(Predicate<String> taken) {
        List<String> names = new ArrayList<>();
        for (String name : header) {
            int column = names.size();
            boolean used = taken.test(name)
                    && lines.stream()
                            .limit(Math.max(0, lines.size() - 1))
                            .anyMatch(line -> !line.cell(column).isEmpty());
            names.add(used ? name + " (added)" : name);
        }
        return new SavedTable(names, lines, open);
    }

    private static String text(Path file) throws IOException {
        byte[] bytes = TextFile.bytes(file);
        int end = bytes.length;
        while (end > 0 && bytes[end - 1] == 0) {
            end--;
        }
        if (end < bytes.length) {
            // After a power cut, zeros may stand where the last row was going.
            String text = new String(bytes, 0, end, StandardCharsets.UTF_8);
            if (text.isEmpty() || text.startsWith(OWN_START)) {
                return text;
            }
        }
        return TextFile.read(file);
    }

    private static SavedTable parse(Path file, String text) throws IOException {
        String separators = text.matches("(?is)sep=[^\"\\n]\\n.*") ? text.charAt(4) + SEPARATORS : SEPARATORS;
        for (int from = 0, above = 0; from < text.length() && above < MOST_TITLE_LINES; above++) {
            int end = text.indexOf('\n', from) < 0 ? text.length() : text.indexOf('\n', from);
            String line = text.substring(from, end);
            for (int k = 0; k < separators.length(); k++) {
                char separator = separators.charAt(k);
                if (isHeader(line, separator)) {
                    return below(file, text.substring(from), separator, above);
                }
            }
            from = end + 1;
        }
        throw refusal(file + " has no header line with the columns step, time and mass");
    }

    private static boolean isHeader(String line, char separator) {
        Set<String> names = Arrays.stream(line.split(Pattern.quote(String.valueOf(separator))))
                .map(cell -> cell.replace("\"", "").strip().toLowerCase(Locale.ROOT))
                .filter(History.FIRST_COLUMNS::contains)
                .collect(Collectors.toSet());
        return names.contains(History.STEP) && names.size() > 1;
    }

    private static SavedTable below(Path file, String text, char separator, int above) throws IOException {
        // A spreadsheet that expects other separators holds each line in one cell, and may save it in quotes.
        boolean wrapped = text.startsWith("\"" + OWN_START);
        String table = wrapped ? text.replaceAll("(?m)^\"(.*)\"[;\t]*$", "$1").replace("\"\"", "\"") : text;
        List<Line> lines = new ArrayList<>();
        long number = above + 1L;
        CSVFormat format = CSVFormat.RFC4180.builder().setDelimiter(separator).get();
        try (CSVParser parser = CSVParser.parse(table, format)) {
            for (CSVRecord record : parser) {
                List<String> cells = record.stream().map(String::strip).toList();
                if (!cells.stream().allMatch(String::isEmpty)) {
                    lines.add(new Line(number, cells));
                }
                number = above + parser.getCurrentLineNumber() + 1;
            }
        } catch (UncheckedIOException e) {
            throw refusal(file + ":" + number + ": a quotation mark has no partner");
        }
        return new SavedTable(lines.get(0).cells, lines.subList(1, lines.size()), !table.endsWith("\n"));
    }

    /** {@code fault} names the file. */
    static InputException refusal(String fault) {
        return new InputException(fault + ". Mend the file, or move it away: the history is then rebuilt from the"
                + " checkpoints, as far as they have it.");
    }
}
