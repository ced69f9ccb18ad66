package org.miscible.formats.modflow;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.StringTokenizer;
import java.util.stream.IntStream;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;

/** Reads the real arrays of a GRIDDATA block: CONSTANT, INTERNAL or OPEN/CLOSE, as a whole or LAYERED. */
final class GridArrays {
    private final InputFile input;
    private final List<InputFile.Line> lines;
    private int next;

    /** The file must have been read for that block. */
    GridArrays(InputFile input) {
        this.input = input;
        lines = input.block("GRIDDATA");
    }

    /** An array of so many layers, each with so many values. */
    double[] read(String name, int layers, int ofLayer) {
        next = IntStream.range(0, lines.size())
                .filter(k -> Character.isLetter(lines.get(k).text().charAt(0))
                        && lines.get(k).keyword(0).equals(name))
                .findFirst()
                .orElseThrow(
                        () -> new InputException(input.file + " has no " + name + " under BEGIN GRIDDATA. Add it."));
        InputFile.Line heading = lines.get(next++);
        if (heading.keyword(1).equals("NETCDF")) {
            throw input.error(heading, name + " comes from a NetCDF file, which is not read. Write the array as text.");
        }
        double[] values = new double[layers * ofLayer];
        int length = heading.keyword(1).equals("LAYERED") ? ofLayer : values.length;
        for (int from = 0; from < values.length; from += length) {
            if (next == lines.size()) {
                throw input.error(heading, name + " has too few layers. Give all " + layers + ".");
            }
            fill(lines.get(next++), values, from, from + length);
        }
        return values;
    }

    private void fill(InputFile.Line control, double[] values, int from, int to) {
        List<String> words = IntStream.range(0, control.words().size())
                .mapToObj(control::keyword)
                .toList();
        switch (control.keyword(0)) {
            case "CONSTANT" -> Arrays.fill(values, from, to, input.number(control, 1));
            case "INTERNAL" -> next = parse(input.file, lines, next, values, from, to);
            case "OPEN/CLOSE" -> {
                Path file = input.path(control, 1);
                if (words.contains("(BINARY)")) {
                    HeadFile.readArray(file, values, from, to);
                } else {
                    parse(file, InputFile.lines(file), 0, values, from, to);
                }
            }
            default ->
                throw input.error(control, "an array starts with CONSTANT, INTERNAL or OPEN/CLOSE. Correct the line.");
        }
        // MODFLOW takes a factor of 0 for none.
        double factor = words.contains("FACTOR") ? input.number(control, words.indexOf("FACTOR") + 1) : 0;
        for (int k = from; k < to && factor != 0; k++) {
            values[k] *= factor;
        }
    }

    /** Fortran's list input, in which 3*1.5 repeats a value. Returns the line after the last that it has used. */
    private static int parse(Path file, List<InputFile.Line> lines, int first, double[] values, int from, int to) {
        int k = first;
        for (int at = from; at < to; k++) {
            if (k == lines.size()) {
                throw new InputException(file + " has " + (at - from) + " values where " + (to - from)
                        + " are needed. Restore the file.");
            }
            for (StringTokenizer words = new StringTokenizer(lines.get(k).text(), " \t,");
                    at < to && words.hasMoreTokens(); ) {
                String word = words.nextToken();
                int star = word.indexOf('*');
                double repeats =
                        star < 0 ? 1 : Numbers.parse(word.substring(0, star)).orElse(0);
                double value = Numbers.parse(word.substring(star + 1)).orElse(Double.NaN);
                if (!(repeats >= 1) || !Double.isFinite(value)) {
                    throw new InputException(file + ":" + lines.get(k).number() + ": " + Numbers.quote(word)
                            + " is not a number. Correct it.");
                }
                int end = (int) Math.min(to, at + repeats);
                Arrays.fill(values, at, end, value);
                at = end;
            }
        }
        return k;
    }
}
