package org.miscible.transport.budget;

import org.miscible.state.Budget;

/** A row of sums holds four for each term of a budget: water in, water out, solute in and solute out. */
final class Amounts {
    static final int WIDTH = 4;
    static final int WATER = 0;
    static final int SOLUTE = 2;

    private Amounts() {}

    /** Books a gain of the flow system as in, and a loss as out. {@code what} is {@link #WATER} or {@link #SOLUTE}. */
    static void add(double[] row, int term, int what, double gain) {
        row[WIDTH * term + what + (gain > 0 ? 0 : 1)] += Math.abs(gain);
    }

    /** Books a gain as in if {@code inward}, and else as out, where round-off must not change the side. */
    static void addOnSide(double[] row, int term, int what, boolean inward, double gain) {
        row[WIDTH * term + what + (inward ? 0 : 1)] += inward ? gain : -gain;
    }

    static double net(double[] row, int term, int what) {
        return row[WIDTH * term + what] - row[WIDTH * term + what + 1];
    }

    static Budget.Term get(double[] row, int term, String name) {
        int at = WIDTH * term;
        return new Budget.Term(name, row[at], row[at + 1], row[at + 2], row[at + 3]);
    }

    static void set(double[] row, int term, Budget.Term amounts) {
        int at = WIDTH * term;
        row[at] = amounts.waterIn();
        row[at + 1] = amounts.waterOut();
        row[at + 2] = amounts.soluteIn();
        row[at + 3] = amounts.soluteOut();
    }
}
