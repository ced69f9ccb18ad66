package org.miscible.model.settings;

/**
 * How transport is discretised in space.
 *
 * @param advection false to keep only the dispersion that the velocity causes
 * @param strong whether Dirichlet values constrain the boundary nodes
 * @param penalty η of the interior penalty η n·Dn / h; or, if {@code fixedPenalty}, γ of γ / h
 * @param weighted whether a face takes the harmonic mean of the dispersion on its two sides
 */
public record Scheme(
        Kind kind, boolean advection, boolean strong, double penalty, boolean fixedPenalty, boolean weighted) {
    public enum Kind {
        DG,
        GALERKIN,
        SUPG
    }

    /** η: enough for coercivity on any cell of ordinary shape. */
    public static double defaultPenalty(int dimension) {
        return 3 * dimension;
    }

    /** The factor on one side's tensor at a point of a face, from n·Dn on each side (Ern, Stephansen and Zunino, 2009). */
    public double weight(double own, double other) {
        return weighted && own + other > 0 ? 2 * other / (own + other) : 1;
    }

    /** σ on a face, from the normal dispersion there and the cells' width across it. */
    public double penalty(double normalDispersion, double width) {
        return penalty * (fixedPenalty ? 1 : normalDispersion) / width;
    }
}
