package org.miscible.casefile.keys;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Range;
import org.miscible.formats.series.SeriesTable.Label;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;

/** The factors that turn the columns of a series into SI units, by what the user says or else by what the file says. */
record SeriesUnits(Values values, Series series) {
    /** The datum after the unit of a level, as in "m AOD". */
    private static final Pattern DATUM =
            Pattern.compile("(?i)(?<=^m|^ft) ?(a\\.?m?\\.?s\\.?l\\.?|msl|a?od|ahd|nap|nh?n|navd ?88)$");

    private static final Pattern BY_MASS =
            Pattern.compile("(?i).*([mµμunk]g[ _/.]?(per.)?(l|m3)|(?<![a-z])g/l|pp[mb]).*");

    /** Plain times are taken as seconds only if they then reach this share of the run. */
    private static final double PLAUSIBLE_SHARE = 0.1;

    /** {@code counts} are the times as the file has them. */
    double ofTimes(Label label, double[] counts) {
        double last = Arrays.stream(counts).max().orElse(0);
        OptionalDouble factor = factor("time_unit", label, Dimension.TIME);
        // Spreadsheets count days from 1900, so these are the years from 1954 to 2091.
        if (factor.isEmpty() && Arrays.stream(counts).allMatch(count -> count > 20000 && count < 70000)) {
            throw series.fault(
                    "has times that look like a spreadsheet's numbers for days. Format the column as dates and"
                            + " save it again, or say the unit of the times with time_unit in series(...).");
        }
        if (factor.isEmpty() && last > 0) {
            String remedy = " Say their unit in series(...), as in time_unit = d or time_unit = s.";
            values.timeline.whenEndIsKnown(end -> {
                if (last < PLAUSIBLE_SHARE * end) {
                    series.refuse("gives its times no unit." + remedy);
                } else {
                    series.warn("gives its times no unit, so they are taken as seconds." + remedy);
                }
            });
        }
        return factor.orElse(1);
    }

    double ofValues(Label label, Dimension dimension) {
        boolean concentration = dimension == Dimension.CONCENTRATION;
        boolean byMass = BY_MASS.matcher(label.name() + " " + label.unit()).matches();
        boolean named = values.in(Keys.TRANSPORT, "").mentions(Keys.UNIT);
        if (!series.has("unit") && (dimension == Dimension.NUMBER || (concentration && !named))) {
            if (concentration && (byMass || label.unit().equals("%"))) {
                series.warn("gives its concentrations a unit, but the case names none, so they are taken as they stand."
                        + " Add unit under [transport].");
            }
            return 1;
        }
        OptionalDouble factor = factor("unit", label, dimension);
        if (factor.isEmpty() && (byMass || !concentration)) {
            series.warn("gives its values no known unit, so they are taken in "
                    + (dimension.si.isEmpty() ? "that of the case" : dimension.si)
                    + ". Say their unit with unit = ... in series(...).");
        }
        return factor.orElse(1);
    }

    /** Empty if neither the option nor the file gives a unit. */
    private OptionalDouble factor(String option, Label label, Dimension dimension) {
        String stated = label.unit().equals("-") ? "" : label.unit();
        OptionalDouble own = stated.isEmpty() ? inName(label.name(), dimension) : find(stated, dimension);
        if (series.has(option)) {
            double given = convert(series.option(option), dimension);
            if (own.isPresent() && Math.abs(own.getAsDouble() / given - 1) > 1e-9) {
                series.warn("gives the unit of " + Numbers.quote(label.name()) + " as "
                        + (stated.isEmpty() ? "its name does" : Numbers.quote(stated)) + ", but it is read in "
                        + Numbers.quote(series.option(option)) + ". Leave out " + option + ", or correct the file.");
            }
            return OptionalDouble.of(given);
        }
        if (own.isEmpty() && !stated.isEmpty()) {
            try {
                convert(stated, dimension);
            } catch (InputException e) {
                throw series.fault("gives the unit of " + Numbers.quote(label.name()) + ", but " + e.getMessage()
                        + " To overrule the file, add " + option + " = ... to series(...).");
            }
        }
        return own;
    }

    /** Of a name such as days, time_h, rate_m3_per_d or "Level, ft". */
    private OptionalDouble inName(String name, Dimension dimension) {
        List<String> words = Arrays.stream(name.split("[_ ,/]+", -1))
                .filter(word -> !word.equalsIgnoreCase("per"))
                .toList();
        if (dimension == Dimension.TIME && name.matches("(?i)pore[_ ]?volumes?")) {
            return OptionalDouble.of(convert("PV", dimension));
        }
        for (int from = dimension == Dimension.TIME ? 0 : 1; from < words.size(); from++) {
            String unit = String.join("/", words.subList(from, words.size()));
            // The in of head_in is no inch, and the D of well_D no day.
            OptionalDouble factor = unit.matches("(?i:in)|[A-Z]") ? OptionalDouble.empty() : find(unit, dimension);
            if (factor.isPresent()) {
                return factor;
            }
        }
        return OptionalDouble.empty();
    }

    private OptionalDouble find(String unit, Dimension dimension) {
        try {
            return OptionalDouble.of(convert(DATUM.matcher(unit).replaceFirst(""), dimension));
        } catch (InputException e) {
            return OptionalDouble.empty();
        }
    }

    private double convert(String unit, Dimension dimension) {
        if (!unit.matches("([\\p{L}%]|1/).*")) {
            throw new InputException(
                    Numbers.quote(unit) + " is not a unit. To scale the values, or turn their sign, use factor = -1.");
        }
        String symbol =
                unit.replaceAll("(?i)\\b(sec|min)(onds?|utes?|s)\\b", "$1").replaceAll("(?i)\\bhrs\\b", "h");
        return values.constant("1 " + symbol, dimension, Range.POSITIVE);
    }
}
