package org.miscible.bounds;

import org.miscible.linalg.VectorSpace;

/** The bounds of every unknown. Either may be infinite. */
public record Box(double lower, double upper) {
    public static final Box UNBOUNDED = new Box(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    private static final double NEARLY = 1e-3;

    /** Leaves NaN as it is. */
    public double clip(double x) {
        return x < lower ? lower : x > upper ? upper : x;
    }

    public void clip(VectorSpace space, double[][] x) {
        space.subdomains().forEach(s -> {
            double[] values = x[s];
            for (int i = 0, length = space.length(s); i < length; i++) {
                if (values[i] < lower || values[i] > upper) {
                    values[i] = clip(values[i]);
                }
            }
        });
    }

    public boolean touches(double x) {
        return x == lower || x == upper;
    }

    /**
     * Whether a residual, over its diagonal entry, presses its unknown against a bound, and so is a multiplier and no error. A
     * solver may leave such an unknown a rounding error short of the bound.
     */
    public boolean holds(double x, double scaledResidual) {
        return scaledResidual > 0 ? x - lower < NEARLY * scaledResidual : upper - x < NEARLY * -scaledResidual;
    }

    /** The natural residual of one unknown, given its residual over its diagonal entry. */
    double natural(double x, double scaledResidual) {
        return x - clip(x - scaledResidual);
    }
}
