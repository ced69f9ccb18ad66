package org.miscible.casefile.fields;

import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Units;
import org.miscible.formats.field.FieldData;
import org.miscible.formats.text.Numbers;

/** Turns a file's values into SI units, by what the user says or else by what the file says. */
final class FileUnit {
    private static final Pattern LOGARITHM = Pattern.compile("(?is)(log10|log|ln)([_ (]|k|perm).*");
    private static final Pattern POROSITY = Pattern.compile("(?is)(poro|porosity|phi)([^a-z].*)?");
    private static final Pattern PERMEABILITY = Pattern.compile("(?is)(perm[xyz]?|permeability)([^a-z].*)?");
    private static final Pattern CONDUCTIVITY = Pattern.compile("(?is)(hydraulic.)?conductivity.*");

    private FileUnit() {}

    static DoubleUnaryOperator conversion(
            FileOptions options, FieldData.Label label, FieldUse use, Consumer<String> warnings) {
        FileOptions.Selection selection = options.selection().orElse(null);
        if (selection != null) {
            return value -> value >= selection.first() && value <= selection.last() ? 1 : 0;
        }
        if (use.kind() != FieldUse.Kind.MASK) {
            checkName(options, label, use, warnings);
        }
        double factor = factor(options, label, use, warnings);
        return switch (options.scale()) {
            case "log10" -> value -> factor * Math.pow(10, value);
            case "ln" -> value -> factor * Math.exp(value);
            default -> value -> factor * value;
        };
    }

    private static void checkName(FileOptions options, FieldData.Label label, FieldUse use, Consumer<String> warnings) {
        String name = label.name();
        boolean permeability = use.dimension() == Dimension.PERMEABILITY;
        boolean porosity = use.keyword().equals("PORO");
        String meaning = POROSITY.matcher(name).matches() && !porosity
                ? "porosity"
                : PERMEABILITY.matcher(name).matches() && !permeability
                        ? "permeability"
                        : CONDUCTIVITY.matcher(name).matches() && permeability ? "conductivity" : "";
        if (!meaning.isEmpty()) {
            warnings.accept("calls its values " + Numbers.quote(name) + ", but this key is no " + meaning
                    + ". Check the file, and " + (options.call.startsWith("points") ? "value" : "name") + " in "
                    + options.call + ".");
        }
        boolean logarithms = Stream.of(name, label.unit()).anyMatch(LOGARITHM.asMatchPredicate());
        if (logarithms && !options.has("scale")) {
            warnings.accept("seems to hold logarithms in " + Numbers.quote(name) + ", but they are taken as they stand."
                    + " Add scale = log10, scale = ln or scale = linear to " + options.call + ".");
        }
    }

    private static double factor(FileOptions options, FieldData.Label label, FieldUse use, Consumer<String> warnings) {
        Dimension dimension = use.dimension();
        // A concentration can be converted only if the case names its unit.
        String target = dimension == Dimension.CONCENTRATION
                ? use.units().concentration().symbol()
                : dimension.si;
        boolean measured =
                use.kind() != FieldUse.Kind.MASK && !(dimension == Dimension.CONCENTRATION && target.isEmpty());
        String stated = measured
                ? label.unit()
                        .replaceFirst("(?i)^millidarc(y|ys|ies)$", "mD")
                        .replaceFirst("(?i)^percent$", "%")
                        .replaceFirst("(?i)^(met(re|er)s?|m ?a\\.?s\\.?l\\.?)$", "m")
                        .replaceFirst("(?i)^f(oo|ee)t$", "ft")
                : "";
        OptionalDouble own = use.units().findFactor(stated, dimension);
        if (options.has("unit")) {
            double given = options.unit().isEmpty() ? 1 : use.units().factor(options.unit(), dimension);
            if (own.isPresent() && Math.abs(own.getAsDouble() / given - 1) > 1e-9) {
                warnings.accept("gives its unit as " + Numbers.quote(stated) + ", but is read in "
                        + Numbers.quote(options.unit()) + ". Leave out unit, or correct the file.");
            }
            return given;
        }
        if (label.eclipse() && dimension == Dimension.PERMEABILITY) {
            return Units.factor("mD", dimension);
        }
        // Brackets after a name may hold anything, and a plain number goes by many words.
        boolean meant = !label.name().contains(stated) && dimension != Dimension.NUMBER && !stated.equals("-");
        if (own.isEmpty() && (meant || Units.findFactor(stated, Dimension.ANY).isPresent())) {
            warnings.accept(
                    "gives its unit as " + Numbers.quote(stated) + ", which is no unit of this key. Its values are"
                            + " taken as " + (target.isEmpty() ? "plain numbers" : target)
                            + ". Check the file, or say the unit with unit in " + options.call + ".");
        }
        return own.orElse(1);
    }
}
