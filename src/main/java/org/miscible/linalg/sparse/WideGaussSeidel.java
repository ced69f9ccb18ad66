package org.miscible.linalg.sparse;

/**
 * Symmetric Gauss-Seidel sweeps over the {@link WideRows} of one subdomain, damped like {@link GaussSeidel}. The row of an
 * eliminated unknown is skipped, so the entries never change.
 *
 * <p>It works in single precision, on rows whose divisors are about one, and in a unit that makes the largest value about one.
 */
public final class WideGaussSeidel {
    /** The divisor is at least this share of the sum of the sizes of the row's other entries. */
    private static final double DOMINANCE = 0.45;

    /** Adding and subtracting this rounds far smaller numbers to zero. Subnormal ones would be slow. */
    private static final float TINY = 1e-15f;

    private final int rows;
    private final WideRows entries;

    /** What divides each row, and its reciprocal. */
    private final double[] scale;

    private final double[] factor;

    /** Of the rows so divided. */
    private final float[] diagonal;

    private final float[] leastDivisor;

    /** The diagonal entry over its freedom, and the reciprocal of the divisor: zero for an eliminated unknown. */
    private final float[] raised;

    private final float[] weight;
    private final float[] x;

    /** For each row: the load; after the forward sweep, that less L x; and after the backward sweep, −(D + U) x. */
    private final float[] known;

    /** Of x and the load. It is a power of two. */
    private double unit = 1;

    public WideGaussSeidel(Csr a) {
        rows = a.rows();
        factor = new double[rows];
        scale = new double[rows];
        diagonal = new float[rows];
        for (int i = 0; i < rows; i++) {
            scaleRow(a, i);
        }
        entries = new WideRows(a, factor);
        leastDivisor = entries.restSizes();
        raised = diagonal.clone();
        weight = new float[rows];
        for (int i = 0; i < rows; i++) {
            // The l1 term of Baker, Falgout, Kolev and Yang (2011), where the entries that lag weigh enough to need it.
            float rest = leastDivisor[i];
            leastDivisor[i] = Math.max(1, rest > 0.67f * diagonal[i] ? diagonal[i] + 0.5f * rest : 0);
            weight[i] = factor[i] == 0 ? 0 : 1 / leastDivisor[i];
        }
        known = new float[rows];
        x = new float[rows];
    }

    private void scaleRow(Csr a, int i) {
        double[] value = a.value();
        double own = value[a.find(i, i)];
        double others = -Math.abs(own);
        for (int k = a.start()[i], end = a.start()[i + 1]; k < end; k++) {
            others += Math.abs(value[k]);
        }
        scale[i] = own == 0 ? 0 : Math.max(own, DOMINANCE * others);
        factor[i] = own == 0 ? 0 : 1 / scale[i];
        diagonal[i] = (float) (own * factor[i]);
    }

    /** Divides each diagonal entry by a freedom. A row with a zero diagonal is eliminated too. */
    public void free(double[] freedom) {
        for (int i = 0; i < rows; i++) {
            boolean eliminated = freedom[i] == 0 || factor[i] == 0;
            raised[i] = eliminated ? 0 : (float) (diagonal[i] / freedom[i]);
            weight[i] = eliminated ? 0 : 1 / Math.max(raised[i], leastDivisor[i]);
        }
    }

    /** Improves the values by a forward and a backward sweep, with the ghosts held. {@code work} is as long as a load. */
    public void smooth(double[] b, double[] values, double[] work) {
        System.arraycopy(b, 0, work, 0, rows);
        entries.addRest(-1, scale, values, work);
        unit = Math.scalb(1.0, Math.max(Double.MIN_EXPONENT, Math.getExponent(size(work, values))));
        round(work, values);
        forward();
        backward(values);
    }

    private double size(double[] b, double[] values) {
        double size = 0;
        for (int i = 0; i < rows; i++) {
            double sum = Math.abs(b[i] * factor[i] * weight[i]) + Math.abs(values[i]);
            if (sum > size) {
                size = sum;
            }
        }
        return size;
    }

    private void round(double[] b, double[] values) {
        double inverse = 1 / unit;
        for (int i = 0; i < rows; i++) {
            known[i] = ((float) (b[i] * factor[i] * inverse) + TINY) - TINY;
            x[i] = ((float) (values[i] * inverse) + TINY) - TINY;
        }
    }

    private void forward() {
        float[] values = x;
        for (int i = 0; i < rows; i++) {
            float w = weight[i];
            if (w != 0) {
                float upper = entries.lessUpper(i, values, -raised[i] * values[i]);
                float lower = entries.lessLower(i, values, known[i]);
                values[i] = (values[i] + w * upper) + w * lower;
                known[i] = lower;
            }
        }
    }

    private void backward(double[] result) {
        float[] values = x;
        for (int i = rows - 1; i >= 0; i--) {
            float w = weight[i];
            if (w != 0) {
                float upper = entries.lessUpper(i, values, 0);
                float next = (values[i] + w * (known[i] - raised[i] * values[i])) + w * upper;
                values[i] = next;
                result[i] = unit * next;
                known[i] = upper - diagonal[i] * next;
            }
        }
    }

    /**
     * Sets the free rows of y to the product of the matrix, with its own diagonal, and the values that were smoothed last, with
     * new ghosts. The backward sweep has found half of it.
     */
    public void multiply(double[] values, double[] y) {
        for (int i = 0; i < rows; i++) {
            y[i] = weight[i] == 0 ? 0 : -unit * scale[i] * entries.lessLower(i, x, known[i]);
        }
        entries.addRest(1, scale, values, y);
    }

    /** An estimate from above of the sum of the squares of that product's errors, in rows with a divisor of one. */
    public double squaredError() {
        double error = 0x1p-24 * unit;
        return rows * error * error;
    }
}
