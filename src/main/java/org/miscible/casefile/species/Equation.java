package org.miscible.casefile.species;

import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.miscible.casefile.syntax.Range;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;

/**
 * The two sides of a + 2 b -> c.
 *
 * @param used by species, its moles on the left
 * @param made the same on the right
 * @param first the species that is written first
 */
record Equation(double[] used, double[] made, int first) {
    private static final Pattern TERM =
            Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)?(?:\\s*\\*)?\\s*(" + SpeciesNames.NAME + ")");
    private static final String FORM = "Write it as in a + 2 b -> c.";

    static Equation parse(String text, SpeciesNames names) {
        if (text.matches(".*(<-|<=|⇌|↔).*")) {
            throw new InputException("goes one way only. For the way back, add a second reaction. " + FORM);
        }
        String[] sides = text.split("-+>|=>|→", -1);
        if (sides.length != 2) {
            throw new InputException("needs one arrow. " + FORM);
        }
        double[][] moles = new double[2][names.all.size()];
        int first = -1;
        for (int side = 0; side < 2; side++) {
            for (String written : sides[side].isBlank() ? new String[0] : sides[side].split("\\+", -1)) {
                Matcher term = TERM.matcher(written.strip());
                double count = !term.matches() ? 0 : term.group(1) == null ? 1 : Double.parseDouble(term.group(1));
                if (!Range.POSITIVE.allows(count)) {
                    throw new InputException(Numbers.quote(written.strip())
                            + " is not a species, alone or after a number above 0. " + FORM);
                }
                int species = names.numberOf(term.group(2));
                moles[side][species] += count;
                first = first < 0 ? species : first;
            }
        }
        if (Arrays.equals(moles[0], moles[1])) {
            throw new InputException("changes nothing. " + FORM);
        }
        return new Equation(moles[0], moles[1], first);
    }

    boolean has(int species) {
        return used[species] + made[species] > 0;
    }
}
