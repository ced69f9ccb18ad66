package org.miscible.casefile.medium;

import java.util.List;
import java.util.Map;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Call;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Range;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;
import org.miscible.model.chemistry.Isotherm;

/** Reads the key isotherm. */
final class IsothermReader {
    private static final Range EXPONENT = new Range(value -> value >= 0.05 && value <= 20, "from 0.05 to 20");

    private IsothermReader() {}

    /** {@link Isotherm#NONE} if sorption is linear. */
    static Isotherm read(Values section) {
        return section.read(Keys.ISOTHERM, Isotherm.NONE, entry -> {
            Isotherm isotherm = parse(section, entry.text());
            section.note(entry, describe(isotherm), null);
            return isotherm;
        });
    }

    private static Isotherm parse(Values section, String text) {
        if (text.equalsIgnoreCase("linear")) {
            return Isotherm.NONE;
        }
        Call freundlich = Call.named("freundlich", text).orElse(null);
        if (freundlich != null) {
            Map<String, String> given = freundlich.options(0, List.of("k", "n"));
            return new Isotherm.Freundlich(
                    number(section, given, "k", Range.POSITIVE), number(section, given, "n", EXPONENT));
        }
        Map<String, String> given = Call.named("langmuir", text)
                .orElseThrow(() -> new InputException(Numbers.quote(text)
                        + " is no isotherm. Write linear, freundlich(k = K, n = N) or langmuir(capacity = S, k = K)."))
                .options(0, List.of("capacity", "k"));
        return new Isotherm.Langmuir(
                number(section, given, "capacity", Range.POSITIVE), number(section, given, "k", Range.POSITIVE));
    }

    private static double number(Values section, Map<String, String> given, String name, Range range) {
        String text = given.get(name);
        if (text == null) {
            throw new InputException(name + " is missing. Add it within the brackets, as in " + name + " = 0.5.");
        }
        try {
            if (section.parameters.hasUnitWithin(text)) {
                throw new InputException(
                        "takes no unit, nor a parameter that has one. Write the plain number that holds with c in the"
                                + " case's unit, and S in that unit times L/kg: for mg/L, S is in mg/kg.");
            }
            return section.constant(text, Dimension.NUMBER, range);
        } catch (InputException e) {
            throw e.at(name);
        }
    }

    private static String describe(Isotherm isotherm) {
        if (isotherm instanceof Isotherm.Freundlich power && !isotherm.equals(Isotherm.NONE)) {
            return "S = " + Numbers.brief(power.k()) + " c^" + Numbers.brief(power.n());
        }
        return isotherm instanceof Isotherm.Langmuir sites
                ? "S = " + Numbers.brief(sites.capacity() * sites.k()) + " c / (1 + " + Numbers.brief(sites.k()) + " c)"
                : "linear";
    }
}
