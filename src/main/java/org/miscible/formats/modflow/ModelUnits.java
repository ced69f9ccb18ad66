package org.miscible.formats.modflow;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;

/**
 * A model's units of length and time, by our symbols for them.
 *
 * @param length empty if it is not stated; so too the time
 */
public record ModelUnits(String length, String time) {
    public static final ModelUnits UNSTATED = new ModelUnits("", "");

    private record Unit(String symbol, String word, double size) {}

    private static final List<Unit> LENGTHS =
            List.of(new Unit("m", "METERS", 1), new Unit("ft", "FEET", 0.3048), new Unit("cm", "CENTIMETERS", 0.01));

    /** The year is that of a case file, so that a schedule in years keeps step with the stress periods. */
    private static final List<Unit> TIMES = List.of(
            new Unit("s", "SECONDS", 1),
            new Unit("min", "MINUTES", 60),
            new Unit("h", "HOURS", 3600),
            new Unit("d", "DAYS", 86400),
            new Unit("yr", "YEARS", 365 * 86400));

    /** The symbol of a unit of length, from that or from MODFLOW's word. */
    public static String lengthOf(String text) {
        return symbol(LENGTHS, text);
    }

    public static String timeOf(String text) {
        return symbol(TIMES, text);
    }

    private static String symbol(List<Unit> units, String text) {
        return find(units, text)
                .map(Unit::symbol)
                .orElseThrow(() -> new InputException(Numbers.quote(text) + " is no unit of MODFLOW. Choose from: "
                        + units.stream().map(Unit::symbol).collect(Collectors.joining(", ")) + "."));
    }

    private static Optional<Unit> find(List<Unit> units, String text) {
        String word = text.toUpperCase(Locale.ROOT).replace("TRE", "TER");
        return units.stream()
                .filter(unit ->
                        unit.symbol.equalsIgnoreCase(text) || unit.word.equals(word) || unit.word.equals(word + "S"))
                .findFirst();
    }

    /** These, where the model's input states none. */
    ModelUnits orStated(InputFile grid, InputFile timing) {
        return new ModelUnits(stated(grid, "LENGTH_UNITS", LENGTHS, length), stated(timing, "TIME_UNITS", TIMES, time));
    }

    private static String stated(InputFile input, String keyword, List<Unit> units, String given) {
        Optional<InputFile.Line> line = input.find("OPTIONS", keyword);
        String stated = line.flatMap(found -> find(units, found.word(1)))
                .map(Unit::symbol)
                .orElse(given);
        if (!given.isEmpty() && !given.equals(stated)) {
            throw input.error(
                    line.orElseThrow(),
                    keyword + " is " + line.orElseThrow().word(1) + ", but the case says " + given
                            + ". Remove one of the two.");
        }
        return stated;
    }

    /** 1 if it is not stated. */
    public double metres() {
        return find(LENGTHS, length).map(Unit::size).orElse(1.0);
    }

    public double seconds() {
        return find(TIMES, time).map(Unit::size).orElse(1.0);
    }
}
