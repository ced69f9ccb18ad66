package org.miscible.linalg.multigrid;

import java.util.Arrays;
import org.miscible.linalg.multigrid.Brick.Frame;

/**
 * How one brick's cells join into those of the next coarser grid. A coarse face conducts as much as the fine faces in it
 * together, but over the longer distance between the coarse centres.
 */
final class Pairing {
    /** The coarse slot of each red slot, by half of its number. For the frame it is a corner, which nothing reads. */
    final int[] parent;

    private final Brick fine;
    private final Brick coarse;

    /** By axis and index: what the index adds to the coarse slot. */
    private final int[][] offset = new int[3][];

    /** By axis and face: the fine distance over the coarse one, and zero within a pair. Face i lies before cell i. */
    private final double[][] share = new double[3][];

    Pairing(BrickLevel from, BrickLevel to, int s, boolean[] along) {
        fine = from.bricks.get(s);
        coarse = to.bricks.get(s);
        Frame frame = fine.frame;
        int[] length = frame.length();
        for (int a = 0; a < 3; a++) {
            int ratio = along[a] ? 2 : 1;
            offset[a] = new int[length[a]];
            share[a] = new double[length[a] + 1];
            for (int i = 0; i < length[a]; i++) {
                offset[a][i] = i / ratio * coarse.frame.stride()[a];
            }
            for (int i = 0; i <= length[a]; i++) {
                if (i % ratio == 0 || i == length[a]) {
                    share[a][i] = (double) from.grid.span(a, frame.start()[a] + i)
                            / to.grid.span(a, coarse.frame.start()[a] + (i + ratio - 1) / ratio);
                }
            }
        }
        parent = new int[frame.size() / 2 + 1];
        for (int k = 0; k < length[2]; k++) {
            for (int j = 0; j < length[1]; j++) {
                int row = frame.slot(0, j, k);
                for (int i = (row + frame.first(Brick.RED)) & 1; i < length[0]; i += 2) {
                    parent[(row + i) >> 1] = coarse.frame.first() + offset[0][i] + offset[1][j] + offset[2][k];
                }
            }
        }
    }

    /** Sets the coarse conductances. */
    void coarsen() {
        Arrays.fill(coarse.sink, 0);
        for (double[] along : coarse.coupling) {
            Arrays.fill(along, 0);
        }
        for (int k = 0; k < offset[2].length; k++) {
            for (int j = 0; j < offset[1].length; j++) {
                coarsenRow(j, k);
            }
        }
        coarse.invert();
    }

    private void coarsenRow(int j, int k) {
        int from = fine.frame.slot(0, j, k);
        int to = coarse.frame.first() + offset[1][j] + offset[2][k];
        add(1, fine.sink, from, coarse.sink, to);
        double[] x = fine.coupling[0];
        coarse.coupling[0][to - 1] += share[0][0] * x[from - 1];
        for (int i = 0; i < offset[0].length; i++) {
            coarse.coupling[0][to + offset[0][i]] += share[0][i + 1] * x[from + i];
        }
        for (int a = 1; a < fine.coupling.length; a++) {
            int index = a == 1 ? j : k;
            if (index == 0) {
                int before = from - fine.frame.stride()[a];
                add(
                        share[a][0],
                        fine.coupling[a],
                        before,
                        coarse.coupling[a],
                        to - coarse.frame.stride()[a]);
            }
            add(share[a][index + 1], fine.coupling[a], from, coarse.coupling[a], to);
        }
    }

    private void add(double factor, double[] values, int from, double[] sums, int to) {
        int[] along = offset[0];
        for (int i = 0; i < along.length && factor != 0; i++) {
            sums[to + along[i]] += factor * values[from + i];
        }
    }
}
