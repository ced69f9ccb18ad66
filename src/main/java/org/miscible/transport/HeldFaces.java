package org.miscible.transport;

import java.util.List;
import org.miscible.bounds.Box;
import org.miscible.mesh.Domain;

/**
 * Eases the penalty of weak Dirichlet faces beside a jump. Without bounds, the first cell meets the held value by undershooting
 * on its far side. With them it cannot, so the full penalty fills it too early, and the excess never leaves.
 */
final class HeldFaces {
    /** A multiplier below this share of what its cell gains in the step does no harm. */
    private static final double HARMLESS = 1e-3;

    private final Domain domain;
    private final List<CellTerms> terms;
    private boolean eased;

    HeldFaces(Domain domain, List<CellTerms> terms) {
        this.domain = domain;
        this.terms = terms;
    }

    /** Eases the faces whose cells a bound holds back while they fill or drain toward the held value. False if there is none. */
    boolean ease(Step step, Box box, double[][] before, double[][] solution, double[][] residual, double precision) {
        eased = domain.subdomains().sum(s -> ease(s, step, box, before[s], solution[s], residual[s], precision)) > 0;
        return eased;
    }

    private int ease(int s, Step step, Box box, double[] before, double[] values, double[] residual, double precision) {
        CellTerms cells = terms.get(s);
        BoundaryFaces boundary = cells.boundary;
        int n = domain.shape().nodes();
        int count = 0;
        for (int f = 0; f < boundary.count(); f++) {
            if (boundary.condition(f).concentration() == null) {
                continue;
            }
            int c = boundary.side(f) / domain.shape().sides();
            double gap = boundary.meanValue(f, true, values) - boundary.meanValue(f, false, values);
            double sign = Math.signum(gap);
            double multiplier = 0;
            for (int i = c * n; i < (c + 1) * n; i++) {
                multiplier += box.holds(values[i], residual[i]) ? step.implicit() * Math.max(0, sign * residual[i]) : 0;
            }
            double gain = sign * (cells.mass(c, values) - cells.mass(c, before));
            if (multiplier < gain && multiplier > Math.max(HARMLESS * gain, precision * cells.capacityOf(c))) {
                boundary.ease(f, true);
                count++;
            }
        }
        return count;
    }

    /** Gives every face its full penalty again, and tells whether that changes any. */
    boolean restore() {
        if (!eased) {
            return false;
        }
        domain.subdomains().forEach(s -> {
            for (int f = 0; f < terms.get(s).boundary.count(); f++) {
                terms.get(s).boundary.ease(f, false);
            }
        });
        eased = false;
        return true;
    }
}
