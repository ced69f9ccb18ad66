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

    /**
     * Sets a bit for each row that is not at rest.
     *
     * @param columns for each row, its own slot and those of its neighbours
     */
    void findRestless(double[] x, int n, int[] columns, long[] restless) {
        long[] uneven = new long[restless.length];
        for (int row = 0; row < levels.length; row++) {
            uneven[row >> 6] |= isAtLevelOf(row, x, row, n) ? 0 : 1L << row;
        }
        System.arraycopy(uneven, 0, restless, 0, uneven.length);
        int width = columns.length / levels.length;
        for (int row = 0; row < levels.length; row++) {
            boolean resting = (uneven[row >> 6] >> row & 1) == 0;
            for (int k = row * width + 1; resting && k < (row + 1) * width; k++) {
                int other = columns[k];
                resting = (other < levels.length && (uneven[other >> 6] >> other & 1) == 0)
                        ? levels[row] == levels[other]
                        : isAtLevelOf(row, x, other, n);
            }
            restless[row >> 6] |= resting ? 0 : 1L << row;
        }
    }

    /** Whether a row has a level, and all the n values of a slot are at it. */
    private boolean isAtLevelOf(int row, double[] x, int slot, int n) {
        for (int i = slot * n; i < (slot + 1) * n; i++) {
            if (x[i] != levels[row]) {
                return false;
            }
        }
        return true;
    }
}
