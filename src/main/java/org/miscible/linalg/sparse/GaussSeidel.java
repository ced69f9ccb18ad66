package org.miscible.linalg.sparse;

import java.util.Arrays;

/**
 * The multigrid smoother: Gauss-Seidel by colours within a subdomain, with its ghosts held fixed during a sweep. Rows that
 * are far from diagonally dominant, as advection makes them, are damped. A row with a zero diagonal gives zero.
 */
public final class GaussSeidel {
    /** The divisor is at least this share of the sum of the sizes of the row's other entries. */
    private static final double DOMINANCE = 0.45;

    private final Csr a;
    private final int[] diagonal;
    private final boolean[] closed;

    /** The entries of earlier colours, and those of later colours and of ghosts, over minus the divisor. */
    private final SlicedEllpack lower;

    private final SlicedEllpack upper;
    private final double[] divisor;
    private final double[] minusInverse;

    /** The share of its value that damping lets a row keep. */
    private final double[] kept;

    /** With {@code inOrder} the result is that of a sweep row by row, which suits advection. Without, colours are few, which is faster. */
    public GaussSeidel(Csr a, boolean inOrder) {
        this.a = a;
        diagonal = a.diagonalPositions();
        int rows = diagonal.length;
        int[] column = a.column();
        int[] colour = inOrder ? wavefronts(rows) : greedyColours(rows);
        int last = Arrays.stream(colour).max().orElse(0);
        int[] reversed = new int[rows];
        Arrays.setAll(reversed, i -> last - colour[i]);
        closed = new boolean[rows];
        for (int i = 0; !inOrder && last == 1 && i < rows; i++) {
            closed[i] = colour[i] == 1 && column[a.start()[i + 1] - 1] < rows;
        }
        lower = new SlicedEllpack(a, colour, (i, k) -> column[k] < rows && colour[column[k]] < colour[i]);
        upper = new SlicedEllpack(a, reversed, (i, k) -> column[k] >= rows || colour[column[k]] > colour[i]);
        divisor = new double[rows];
        minusInverse = new double[rows];
        kept = new double[rows];
    }

    private int[] wavefronts(int rows) {
        int[] front = new int[rows];
        for (int i = 0; i < rows; i++) {
            for (int k = a.start()[i]; k < diagonal[i]; k++) {
                front[i] = Math.max(front[i], front[a.column()[k]] + 1);
            }
        }
        return front;
    }

    private int[] greedyColours(int rows) {
        int[] colour = new int[rows];
        int[] takenBy = new int[rows + 1];
        for (int i = 0; i < rows; i++) {
            for (int k = a.start()[i]; k < diagonal[i]; k++) {
                takenBy[colour[a.column()[k]]] = i + 1;
            }
            while (takenBy[colour[i]] == i + 1) {
                colour[i]++;
            }
        }
        return colour;
    }

    /**
     * Marks the rows that a forward sweep leaves with no residual, and whose values a backward sweep does not read: with
     * two colours, those of the second that touch no ghost. The coarse level can leave them out.
     */
    public boolean[] closed() {
        return closed;
    }

    /** Follows the current values of the rows that are marked. */
    public void refresh(double[] changed) {
        for (int i = 0; i < diagonal.length; i++) {
            if (changed[i] != 0) {
                refresh(i);
            }
        }
        lower.refresh(a.value(), minusInverse, changed);
        upper.refresh(a.value(), minusInverse, changed);
    }

    private void refresh(int i) {
        double[] value = a.value();
        double own = value[diagonal[i]];
        double others = -Math.abs(own);
        double ghosts = 0;
        for (int k = a.start()[i], end = closed[i] ? k : a.start()[i + 1]; k < end; k++) {
            others += Math.abs(value[k]);
            ghosts += a.column()[k] >= diagonal.length ? Math.abs(value[k]) : 0;
        }
        // The l1 term of Baker, Falgout, Kolev and Yang (2011), where the ghosts weigh enough to need it.
        double raised = ghosts > 0.67 * own ? own + 0.5 * ghosts : own;
        divisor[i] = own == 0 ? 0 : raised > DOMINANCE * others ? raised : DOMINANCE * others;
        minusInverse[i] = own == 0 ? 0 : -1 / divisor[i];
        kept[i] = (own - divisor[i]) * minusInverse[i];
    }

    /** A forward sweep from x = 0 meets only the entries of earlier colours. */
    public void forwardFromZero(double[] b, double[] x) {
        for (int i = 0; i < minusInverse.length; i++) {
            x[i] = -minusInverse[i] * b[i];
        }
        lower.addProduct(x, x);
    }

    /** After that sweep, only the damping and the other entries leave a residual. */
    public void residualAfterForward(double[] x, double[] r) {
        for (int i = 0; i < kept.length; i++) {
            r[i] = kept[i] * x[i];
        }
        upper.addProduct(x, r);
        for (int i = 0; i < divisor.length; i++) {
            r[i] *= divisor[i];
        }
    }

    /** {@code work} is as long as x. */
    public void backward(double[] b, double[] x, double[] work) {
        System.arraycopy(x, 0, work, 0, work.length);
        for (int i = 0; i < kept.length; i++) {
            x[i] = kept[i] * x[i] - minusInverse[i] * b[i];
        }
        lower.addProduct(work, x);
        upper.addProduct(x, x);
    }
}
