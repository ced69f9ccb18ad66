package org.miscible.bounds.sweeps;

import java.util.Arrays;

/** For the rows that have one, a value that solves the row when it and its neighbours all have it. Sweeps can skip those. */
public final class RestLevels {
    /** NaN, which equals no value, where there is none. */
    private final double[] levels;

    RestLevels(int rows) {
        levels = new double[rows];
        Arrays.fill(levels, Double.NaN);
    }

    public void set(int row, double level) {
        levels[row] = level;
    }

    public void remove(int row) {
        levels[row] = Double.NaN;
    }

    boolean areSame(int row, int other) {
        return levels[row] == levels[other];
    }

    /** Whether a row has a level, and all the n values of a slot are at it. */
    boolean isAtLevelOf(int row, double[] x, int slot, int n) {
        for (int i = slot * n; i < (slot + 1) * n; i++) {
            if (x[i] != levels[row]) {
                return false;
            }
        }
        return true;
    }
}
