package org.miscible.formats.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.StringTokenizer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.miscible.formats.field.FieldRequest;
import org.miscible.formats.text.Numbers;

/** Plain text or CSV, split into the lines of text at its top, its rows, and their cells. */
final class TextTable {
    private static final Pattern GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2}(\\.\\d{3})+");
    private static final Pattern CELL_IN_QUOTES = Pattern.compile("[,;\t]\"");
    private static final Pattern BETWEEN_WORDS = Pattern.compile("[\\s\",;]");

    /** Between spaces, a name may be quoted, and may be followed by its unit. */
    private static final Pattern NAME = Pattern.compile("\"[^\"]*+\"|[^\\s\"]++(?:\\s++[(\\[][^)\\]]*+[)\\]])?");

    record Row(int line, String text) {}

    final List<Row> titles;
    final List<Row> rows;

    /** Those above the first line that starts with no word, without their marks. */
    final List<Row> comments = new ArrayList<>();

    final char separator;

    private final FieldRequest request;
    private final boolean decimalComma;

    /** {@code width} is the count of values in a row if a header has told it, and else 0. */
    TextTable(FieldRequest request, String text, int width) {
        this.request = request;
        String name = request.name();
        List<Row> lines = readLines(text);
        // The header lies among the lines at the top that start with a word.
        List<Row> top =
                lines.stream().takeWhile(row -> startsWithWord(row.text)).toList();
        titles = name == null ? top : top.subList(0, endOfHeader(top, name));
        rows = lines.subList(titles.size(), lines.size());
        comments.removeIf(comment -> top.size() < lines.size() && comment.line > lines.get(top.size()).line);
        comments.replaceAll(comment -> new Row(comment.line, comment.text.replaceFirst("^[-#%/\\s]+", "")));
        boolean commas = rows.stream().anyMatch(row -> row.text.indexOf(',') >= 0);
        // Under a header with commas alone, a semicolon belongs to some text.
        boolean commaHeader = name != null
                && titles.stream().anyMatch(row -> row.text.indexOf(',') >= 0)
                && titles.stream().noneMatch(row -> row.text.indexOf(';') >= 0);
        boolean semicolons = !commaHeader && rows.stream().anyMatch(row -> row.text.indexOf(';') >= 0);
        boolean quotedCommas = commas && rows.stream().allMatch(row -> row.text.matches("\"[^\"]*\",*|[^,]*"));
        boolean commasInWords = request.options().decimalComma() || (commas && !semicolons && spacesSuffice(width));
        decimalComma = commasInWords || (commas && (semicolons || quotedCommas));
        separator = semicolons
                ? ';'
                : commas && !commasInWords
                        ? ','
                        : !rows.isEmpty() && rows.get(0).text.strip().indexOf('\t') >= 0 ? '\t' : ' ';
    }

    /** Those that hold anything, without their comments. */
    private List<Row> readLines(String text) {
        List<Row> filled = new ArrayList<>();
        int line = 0;
        for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
            int first = ++line;
            String whole = lines.next();
            if (isBareRow(whole)) {
                filled.add(new Row(first, whole));
                continue;
            }
            StringBuilder record = new StringBuilder(withoutComment(whole));
            if (record.length() < whole.length() && record.toString().isBlank()) {
                comments.add(new Row(first, whole));
            }
            // A spreadsheet's cell may hold line breaks.
            for (boolean open = request.name() != null && endsInQuotedCell(record.toString());
                    open && lines.hasNext();
                    line++) {
                String more = lines.next();
                record.append(' ').append(more);
                open = quotes(more) % 2 == 0;
            }
            if (record.chars().anyMatch(c -> c > ' ' && c != ',' && c != ';' && c != '"')) {
                filled.add(new Row(first, record.toString()));
            }
        }
        return filled;
    }

    /** Most lines start with a digit, and hold neither a comment nor a quotation. */
    private static boolean isBareRow(String line) {
        return !line.isEmpty() && Character.isDigit(line.charAt(0)) && line.indexOf('#') < 0 && line.indexOf('"') < 0;
    }

    /** The header is the last of the lines that names the column. Below it a number makes a row, also after a word. */
    private static int endOfHeader(List<Row> lines, String name) {
        Pattern named = Pattern.compile(
                "(?<![^\\s\",;])" + Pattern.quote(name) + "(?![^\\s\",;(\\[])", Pattern.CASE_INSENSITIVE);
        int header = lines.size() - 1;
        while (header >= 0 && !named.matcher(lines.get(header).text).find()) {
            header--;
        }
        int end = header < 0 ? lines.size() : header + 1;
        Predicate<String> isNumber = word -> Numbers.parse(word).isPresent();
        while (end < lines.size()
                && BETWEEN_WORDS.splitAsStream(lines.get(end).text).noneMatch(isNumber)) {
            end++;
        }
        return end;
    }

    /** An empty one, of line 0, if there is none. */
    Row lastTitle() {
        return titles.isEmpty() ? new Row(0, "") : titles.get(titles.size() - 1);
    }

    /** The count of columns in the first row; 0 if there is none. */
    int width() {
        return rows.isEmpty() ? 0 : split(rows.get(0), true).size();
    }

    /** Whether white space alone parts each row into its values, so that its commas are decimal marks. */
    private boolean spacesSuffice(int width) {
        boolean tabbedHeader =
                lastTitle().text.strip().contains("\t") && !lastTitle().text.contains(",");
        return rows.stream()
                .allMatch(row -> !row.text.contains(", ")
                        && !row.text.contains(",\t")
                        && (tabbedHeader
                                ? row.text.indexOf('\t') >= 0
                                : new StringTokenizer(row.text).countTokens() == width));
    }

    private static long quotes(String text) {
        return text.chars().filter(c -> c == '"').count();
    }

    private static boolean endsInQuotedCell(String text) {
        return quotes(text) % 2 == 1
                && (text.startsWith("\"") || CELL_IN_QUOTES.matcher(text).find());
    }

    private static String withoutComment(String line) {
        String stripped = line.stripLeading();
        if (stripped.startsWith("--") || stripped.startsWith("%") || stripped.startsWith("//")) {
            return "";
        }
        int hash = line.indexOf('#');
        // A spreadsheet's #N/A or #DIV/0! is a missing value, not a comment.
        boolean comment = hash >= 0
                && !endsInQuotedCell(line.substring(0, hash))
                && !line.substring(hash).matches("#(N/A|[A-Z/0]+[!?]).*");
        return comment ? line.substring(0, hash) : line;
    }

    private static boolean startsWithWord(String line) {
        String first = BETWEEN_WORDS.split(line.replaceFirst("^[\\s\",;]+", ""), 2)[0];
        return Numbers.parse(first).isEmpty() && !first.matches("[-+.]?\\d[-+.\\d]*[^\\p{L}]*|#.*");
    }

    /** The names in a line of text. */
    List<String> names(Row title) {
        if (separator != ' ') {
            return split(title, true);
        }
        return NAME.matcher(title.text)
                .results()
                .map(name -> name.group().replace("\"", ""))
                .toList();
    }

    /** Keeps empty cells only if they hold a column's place. */
    List<String> split(Row row, boolean byColumn) {
        List<String> cells = new ArrayList<>();
        if (separator == ' ' || (separator == '\t' && !byColumn)) {
            for (StringTokenizer words = new StringTokenizer(row.text, " \t\f\""); words.hasMoreTokens(); ) {
                cells.add(words.nextToken());
            }
            return cells;
        }
        if (row.text.indexOf('"') < 0) {
            // A parser for each row would take far longer.
            for (String cell : row.text.split(String.valueOf(separator), -1)) {
                cells.add(cell.trim());
            }
        } else {
            splitQuoted(row, cells);
        }
        if (!byColumn) {
            cells.removeIf(String::isEmpty);
        }
        return cells;
    }

    private void splitQuoted(Row row, List<String> cells) {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(separator)
                .setTrim(true)
                .setIgnoreSurroundingSpaces(separator != '\t')
                .get();
        try (CSVParser parser = CSVParser.parse(row.text, format)) {
            parser.forEach(record -> record.forEach(cells::add));
        } catch (IOException | UncheckedIOException e) {
            throw request.error(row.line, "a quotation mark is out of place. Remove or close it.");
        }
    }

    /** Empty if a cell holds no number. */
    OptionalDouble parse(String cell) {
        return Numbers.parse(decimalComma ? cell.replace(',', '.') : cell);
    }

    double number(String cell, int line) {
        if (decimalComma && GROUPED.matcher(cell).matches()) {
            throw request.error(
                    line,
                    "in a file with decimal commas, the point in " + Numbers.quote(cell)
                            + " may mark thousands or decimals. Write the number without it.");
        }
        return parse(cell)
                .orElseThrow(() -> request.error(
                        line,
                        (cell.isEmpty() ? "a value is missing" : Numbers.quote(cell) + " is not a number")
                                + ". Correct it, or start the line with # if it is a comment."));
    }
}
