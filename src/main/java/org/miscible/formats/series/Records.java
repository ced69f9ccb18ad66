package org.miscible.formats.series;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * The rows of a text that hold anything, split at one separator.
 *
 * @param broken the line at which a quotation opens and never closes, and the rows end; 0 if there is none
 */
record Records(List<Row> rows, int broken) {
    /** Between spaces, a name may be quoted or followed by its unit, and a date by its time of day. */
    private static final Pattern WORD = Pattern.compile(
            "\"[^\"]*+\"|(?:[<#] ++)?\\S++(?: ++(?:[(\\[][^)\\]]*+[)\\]]|\\d\\d?:\\d\\d\\S*+(?: [AaPp][Mm]\\b)?))?");

    record Row(int line, List<String> cells) {
        /** Empty beyond the row's ends. */
        String cell(int column) {
            return column >= 0 && column < cells.size() ? cells.get(column) : "";
        }
    }

    /** A space as the separator stands for any run of white space. */
    static Records split(String text, char separator, int mostRows) {
        if (separator == ' ') {
            String tabbed = text.lines()
                    .limit(2L * mostRows)
                    .map(line -> WORD.matcher(line).results().map(MatchResult::group))
                    .map(words -> words.collect(Collectors.joining("\t")))
                    .collect(Collectors.joining("\n"));
            return split(tabbed, '\t', mostRows);
        }
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(separator)
                .setIgnoreEmptyLines(false)
                .setIgnoreSurroundingSpaces(separator != '\t')
                .setTrailingData(true)
                .get();
        List<Row> rows = new ArrayList<>();
        int line = 1;
        try (CSVParser parser = CSVParser.parse(text, format)) {
            for (Iterator<CSVRecord> records = parser.iterator(); rows.size() < mostRows && records.hasNext(); ) {
                String[] cells = records.next().values();
                boolean filled = false;
                for (int k = 0; k < cells.length; k++) {
                    cells[k] = cells[k].replace('\n', ' ').strip();
                    filled |= !cells[k].isEmpty();
                }
                if (filled) {
                    rows.add(new Row(line, Arrays.asList(cells)));
                }
                line = (int) parser.getCurrentLineNumber() + 1;
            }
        } catch (IOException | UncheckedIOException e) {
            return new Records(rows, line);
        }
        return new Records(rows, 0);
    }
}
