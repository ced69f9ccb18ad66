package org.miscible.bounds.sweeps;

import java.util.Arrays;
import org.miscible.linalg.SharedArrays;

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
        if (SharedArrays.isUniform(x, x.length) && SharedArrays.isUniform(levels, levels.length) && x[0] == levels[0]) {
            Arrays.fill(restless, 0);
            return;
        }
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
        double differences = 0;
        for (int i = slot * n; i < (slot + 1) * n; i++) {
            differences += Math.abs(x[i] - levels[row]);
        }
        return differences == 0;
    }
}
