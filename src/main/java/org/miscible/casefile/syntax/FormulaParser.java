package org.miscible.casefile.syntax;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;

/**
 * Reads a quantity: a formula, then perhaps a unit. From loosest to tightest the operators are {@code ||}, {@code &&},
 * comparisons, {@code + -}, {@code * /}, signs and {@code !}, then {@code ^}, which groups from the right.
 */
public final class FormulaParser {
    private static final int DEEPEST_NESTING = 100;
    private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eEdD][-+]?\\d+)?");
    private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\d_]*");
    private static final List<List<String>> LEVELS = List.of(
            List.of("||"),
            List.of("&&"),
            List.of("<=", ">=", "==", "!=", "<", ">"),
            List.of("+", "-"),
            List.of("*", "/"));
    private static final int COMPARISONS = 2;
    private static final List<String> WHOLE_VALUES =
            List.of("file", "lognormal", "schedule", "series", "raster", "points", "polygon", "line", "shape");

    /** The names that a formula may use besides functions, pi and inf. */
    public interface Scope {
        /** Empty for a name that is not defined. Within a quantity of solute, it counts solute in the case's unit. */
        Optional<Formula> lookUp(String name, boolean ofSolute);

        CaseUnits units();

        Collection<String> names();

        /** The remedy for a name that is not known. */
        default String howToDefine() {
            return "Define it under [parameters].";
        }
    }

    private final String text;
    private final Scope scope;
    private final boolean ofSolute;
    /** A parameter of this formula that has been converted to the case's unit of concentration. */
    private @Nullable String converted;

    private int at;
    private int nesting;

    private FormulaParser(String text, Scope scope, boolean ofSolute) {
        this.ofSolute = ofSolute;
        this.text = text;
        this.scope = scope;
    }

    /** The quantity in SI units, but with solute in the case's unit of concentration. */
    public static Formula quantity(String text, Dimension dimension, Scope scope) {
        FormulaParser parser = new FormulaParser(text, scope, dimension.isOfSolute());
        Formula formula = parser.binary(0);
        String unit = text.substring(parser.at).strip();
        if (unit.isEmpty()) {
            return formula;
        }
        if (unit.startsWith(",")) {
            throw new InputException("one value is expected, but " + Numbers.quote(text)
                    + " has a comma. Write decimals with a point, and no marks between thousands.");
        }
        if (!Character.isLetter(unit.charAt(0)) && !unit.startsWith("1/") && !unit.startsWith("%")) {
            throw parser.unexpected("an operator or a unit");
        }
        double factor = scope.units().factor(unit, dimension);
        if (parser.converted != null && scope.units().countsSolute(unit)) {
            throw new InputException("the parameter " + parser.converted + " has its unit already. Leave out "
                    + Numbers.quote(unit) + ".");
        }
        return formula.combine((a, b) -> a * b, Formula.constant(factor));
    }

    /** What follows the formula of a valid quantity; empty if it has no unit. */
    public static String unitOf(String text, Scope scope) {
        FormulaParser parser = new FormulaParser(text, scope, false);
        parser.binary(0);
        return text.substring(parser.at).strip();
    }

    private Formula binary(int level) {
        if (level == LEVELS.size()) {
            return signed();
        }
        Formula left = binary(level + 1);
        for (int count = 0; ; count++) {
            String operator =
                    LEVELS.get(level).stream().filter(this::accept).findFirst().orElse(null);
            if (operator == null) {
                return left;
            }
            if (level == COMPARISONS && count > 0) {
                throw new InputException("comparisons cannot be chained. Write a < x && x < b.");
            }
            left = apply(operator, left, binary(level + 1));
        }
    }

    private static Formula apply(String operator, Formula left, Formula right) {
        return switch (operator) {
            case "||" -> left.choose(Formula.constant(1), right.map(b -> b != 0 ? 1 : 0));
            case "&&" -> left.choose(right.map(b -> b != 0 ? 1 : 0), Formula.constant(0));
            case "<=" -> left.combine((a, b) -> a <= b ? 1 : 0, right);
            case ">=" -> left.combine((a, b) -> a >= b ? 1 : 0, right);
            case "==" -> left.combine((a, b) -> a == b ? 1 : 0, right);
            case "!=" -> left.combine((a, b) -> a != b ? 1 : 0, right);
            case "<" -> left.combine((a, b) -> a < b ? 1 : 0, right);
            case ">" -> left.combine((a, b) -> a > b ? 1 : 0, right);
            case "+" -> left.combine((a, b) -> a + b, right);
            case "-" -> left.combine((a, b) -> a - b, right);
            case "*" -> left.combine((a, b) -> a * b, right);
            default -> left.combine((a, b) -> a / b, right);
        };
    }

    private Formula signed() {
        if (++nesting > DEEPEST_NESTING) {
            throw new InputException("the formula is nested deeper than the limit of " + DEEPEST_NESTING + " levels.");
        }
        Formula result;
        if (accept("-")) {
            result = signed().map(a -> -a);
        } else if (accept("+")) {
            result = signed();
        } else if (accept("!")) {
            result = signed().map(a -> a == 0 ? 1 : 0);
        } else {
            result = primary();
            if (accept("^") || accept("**")) {
                result = result.combine(Math::pow, signed());
            }
        }
        nesting--;
        return result;
    }

    private Formula primary() {
        if (accept("(")) {
            Formula inner = binary(0);
            close();
            return inner;
        }
        String number = match(NUMBER);
        if (number != null) {
            return Formula.constant(Numbers.parse(number).orElseThrow());
        }
        String word = match(NAME);
        if (word == null) {
            throw unexpected("a number, a name or (");
        }
        String name = word.toLowerCase(Locale.ROOT);
        if (accept("(")) {
            return call(name);
        }
        return switch (name) {
            case "pi" -> Formula.constant(Math.PI);
            case "inf" -> Formula.constant(Double.POSITIVE_INFINITY);
            default -> named(name, word);
        };
    }

    private Formula named(String name, String word) {
        Formula value = scope.lookUp(name, ofSolute).orElseThrow(() -> unknown(word));
        if (ofSolute
                && value.isConstant()
                && Double.compare(
                                value.value(),
                                scope.lookUp(name, false).orElseThrow().value())
                        != 0) {
            converted = word;
        }
        return value;
    }

    private InputException unknown(String word) {
        String remedy = Units.symbols().contains(word) || word.equals("PV")
                ? "If it is a unit, put it after the whole formula, as in 2 * 3 m or 0.1 1/d."
                : Spelling.nearest(word, scope.names())
                        .filter(name -> name.length() > 1)
                        .map(name -> "Did you mean " + name + "?")
                        .orElse(scope.howToDefine());
        return new InputException(Numbers.quote(word) + " is not a known name. " + remedy);
    }

    private Formula call(String name) {
        if (WHOLE_VALUES.contains(name)) {
            throw new InputException(
                    name + "(...) cannot be used here: it must be the whole value of a key that takes it.");
        }
        if (!Functions.NAMES.contains(name)) {
            throw new InputException(
                    Numbers.quote(name) + " is not a function. " + Spelling.suggest(name, Functions.NAMES));
        }
        List<Formula> arguments = new ArrayList<>();
        do {
            arguments.add(binary(0));
        } while (accept(","));
        close();
        return Functions.call(name, arguments);
    }

    private void close() {
        if (!accept(")")) {
            throw unexpected("an operator or )");
        }
    }

    private boolean accept(String symbol) {
        skipBlanks();
        boolean found = text.startsWith(symbol, at);
        at += found ? symbol.length() : 0;
        return found;
    }

    private @Nullable String match(Pattern pattern) {
        skipBlanks();
        Matcher matcher = pattern.matcher(text).region(at, text.length());
        if (!matcher.lookingAt()) {
            return null;
        }
        at = matcher.end();
        return matcher.group();
    }

    private void skipBlanks() {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
    }

    private InputException unexpected(String expected) {
        String rest = text.substring(at).strip();
        return new InputException(
                "expected " + expected + (rest.isEmpty() ? " at the end" : " before " + Numbers.quote(rest)) + " in "
                        + Numbers.quote(text) + ".");
    }
}
