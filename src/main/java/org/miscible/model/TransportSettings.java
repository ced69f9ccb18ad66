package org.miscible.model;

import java.util.List;
import org.miscible.model.field.NodalField;
import org.miscible.model.field.PointFunction;

/**
 * The solute's problem, and how to solve it.
 *
 * @param upper infinite if {@code autoUpper}, which finds the bound from what the case supplies
 * @param source solute added for each volume of rock and each second
 * @param velocity the components of a prescribed Darcy velocity; empty if flow is solved for
 */
public record TransportSettings(
        NodalField initial,
        Scheme scheme,
        BoundsMethod bounds,
        double lower,
        double upper,
        boolean autoUpper,
        SolverChoice solver,
        Tolerance tolerance,
        PointFunction source,
        List<PointFunction> velocity) {
    /** True if nothing advects, so that the matrix is symmetric. */
    public boolean isSymmetric() {
        return !scheme.advection() || (!velocity.isEmpty() && velocity.stream().allMatch(PointFunction::isZero));
    }
}
