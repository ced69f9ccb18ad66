package org.miscible.state;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/** Where the water and the solute have gone since the start; in a steady problem, in one second. */
public record Budget(List<Term> terms) {
    public static final Budget NONE = new Budget(List.of());

    /** Its dataset in a checkpoint. */
    public static final String TERMS = "restart_terms";

    /** The term for all that came and went before a checkpoint that has no budget. */
    public static final String EARLIER = "earlier";

    public static final String STORAGE = "storage";

    /** The last term of every budget. */
    public static final String DEFECT = "mass_defect";

    /** In is into the flow system, so release from storage is in. Water is in m³, and NaN if it is not known. */
    public record Term(String name, double waterIn, double waterOut, double soluteIn, double soluteOut) {
        public boolean isZero() {
            return waterIn == 0 && waterOut == 0 && soluteIn == 0 && soluteOut == 0;
        }
    }

    /** For each term: the length of its name, the name's characters, and its four amounts. */
    public double[] numbers() {
        DoubleStream.Builder numbers = DoubleStream.builder();
        for (Term term : terms) {
            numbers.add(term.name.length());
            for (int k = 0; k < term.name.length(); k++) {
                numbers.add(term.name.charAt(k));
            }
            numbers.add(term.waterIn).add(term.waterOut).add(term.soluteIn).add(term.soluteOut);
        }
        return numbers.build().toArray();
    }

    /** The reverse of {@link #numbers}. */
    public static Budget of(double[] numbers) {
        List<Term> terms = new ArrayList<>();
        for (int at = 0; at < numbers.length; at += 4) {
            char[] name = new char[(int) numbers[at++]];
            for (int k = 0; k < name.length; k++) {
                name[k] = (char) numbers[at++];
            }
            terms.add(new Term(new String(name), numbers[at], numbers[at + 1], numbers[at + 2], numbers[at + 3]));
        }
        return new Budget(terms);
    }
}
