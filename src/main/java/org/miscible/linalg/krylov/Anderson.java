package org.miscible.linalg.krylov;

import java.util.ArrayList;
import java.util.List;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.miscible.linalg.VectorSpace;

/**
 * Anderson's acceleration of a fixed-point iteration x ← g(x), as Walker and Ni (2011) state it. The next x is the damped step from the
 * combination of the last few whose residual is least.
 */
public final class Anderson {
    private static final int DEPTH = 8;
    private static final double DAMPING = 0.8;

    /** Of each diagonal entry, what keeps the normal equations regular. */
    private static final double RIDGE = 1e-10;

    /** A residual that grows by this factor shows that the history misleads. */
    private static final double SETBACK = 2;

    /** A change of the residual, and of where the damped step leads. */
    private record Secant(double[][] residual, double[][] target) {}

    private final VectorSpace space;
    private final List<Secant> secants = new ArrayList<>();
    private final double[][] residual;
    private final double[][] lastResidual;
    private final double[][] lastTarget;
    private double lastSize = Double.NaN;

    public Anderson(VectorSpace space) {
        this.space = space;
        residual = space.createOwned();
        lastResidual = space.createOwned();
        lastTarget = space.createOwned();
    }

    /** Collective. Replaces x by the next one, given g(x). */
    public void advance(double[][] x, double[][] mapped) {
        space.copy(mapped, residual);
        space.addScaled(-1, x, residual);
        space.addScaled(DAMPING, residual, x);
        double size = space.norm(residual);
        if (size <= SETBACK * lastSize) {
            Secant secant =
                    secants.size() == DEPTH ? secants.remove(0) : new Secant(space.createOwned(), space.createOwned());
            subtract(residual, lastResidual, secant.residual);
            subtract(x, lastTarget, secant.target);
            secants.add(secant);
        } else {
            secants.clear();
        }
        lastSize = size;
        space.copy(residual, lastResidual);
        space.copy(x, lastTarget);
        double[] weights = weights();
        for (int k = 0; k < weights.length; k++) {
            space.addScaled(-weights[k], secants.get(k).target, x);
        }
    }

    private void subtract(double[][] from, double[][] other, double[][] difference) {
        space.copy(from, difference);
        space.addScaled(-1, other, difference);
    }

    /** Of the secants that come nearest to the residual. */
    private double[] weights() {
        int count = secants.size();
        if (count == 0) {
            return new double[0];
        }
        double[] sums = space.subdomains().sums(count * (count + 1), (row, s) -> {
            for (int k = 0; k < count; k++) {
                double[] own = secants.get(k).residual[s];
                for (int l = 0; l <= k; l++) {
                    row[k * count + l] = VectorSpace.dot(own, secants.get(l).residual[s], space.length(s));
                }
                row[count * count + k] = VectorSpace.dot(own, residual[s], space.length(s));
            }
        });
        RealMatrix normal = new Array2DRowRealMatrix(count, count);
        for (int k = 0; k < count; k++) {
            for (int l = 0; l < count; l++) {
                double entry = sums[Math.max(k, l) * count + Math.min(k, l)];
                normal.setEntry(k, l, k == l ? (1 + RIDGE) * entry + Double.MIN_NORMAL : entry);
            }
        }
        DecompositionSolver solver = new LUDecomposition(normal, 0).getSolver();
        return solver.solve(new ArrayRealVector(sums, count * count, count)).toArray();
    }
}
