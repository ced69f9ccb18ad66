package org.miscible.transport.budget;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.miscible.bounds.Box;
import org.miscible.model.Fluid;
import org.miscible.model.Model;
import org.miscible.model.field.CellField;
import org.miscible.parallel.Subdomains;
import org.miscible.state.Field;
import org.miscible.transport.terms.CellTerms;

/** How much of fluid 0 has been displaced from the pores. Their fluid is told by its concentration, so sorbed solute has no part. */
public final class Recovery {
    /** A smaller share of the pores is taken for none. */
    private static final double TRACE = 1e-9;

    private final Fluid fluid;
    private final CellField retardation;
    private final CellBudget budget;
    private final Subdomains subdomains;
    private final double[][] concentration;
    private final double @Nullable [][] stagnant;

    /** The retardation of all cells, if they have the same and no other store. Otherwise NaN. */
    private final double evenRetardation;

    /** At the start, in m³: the pore volume, and what of it fluid 1 filled. */
    private double pores;

    private double filled;

    Recovery(
            Model model,
            CellBudget budget,
            double[][] concentration,
            double @Nullable [][] stagnant,
            Diagnostics.Statistics start,
            Box bounds) {
        this.stagnant = stagnant;
        this.budget = budget;
        this.concentration = concentration;
        fluid = model.fluid();
        retardation = model.solute().properties().retardation();
        subdomains = budget.operator.domain.subdomains();
        double highest = subdomains.max(s -> largestRetardation(s, 1));
        boolean even = highest == -subdomains.max(s -> largestRetardation(s, -1));
        boolean linear = stagnant == null && model.solute().properties().sorption() == null;
        evenRetardation = even && linear && !budget.operator.flow.water().changes() ? highest : Double.NaN;
        pores = integrate(false)[0];
        filled = volumes(start, bounds)[1];
    }

    private double largestRetardation(int s, int sign) {
        double largest = Double.NEGATIVE_INFINITY;
        int[] cell = budget.operator.domain.patch(s).cell();
        for (int c = 0, owned = budget.operator.domain.owned(s); c < owned; c++) {
            largest = Math.max(largest, sign * retardation.at(cell[c]));
        }
        return largest;
    }

    /** At the start, in m³. */
    public double poreVolume() {
        return pores;
    }

    /** The share of the fluid 0 of the start that is gone; zero if there was none. */
    public double of(Diagnostics.Statistics now, Box bounds) {
        if (!(pores - filled > TRACE * pores)) {
            return 0;
        }
        double[] volumes = volumes(now, bounds);
        return ((pores - volumes[0]) + (volumes[1] - filled)) / (pores - filled);
    }

    /**
     * Of all the water in the pores, and of fluid 1. Water beyond either fluid's concentration counts as that fluid, unless it is
     * there only because the scheme overshoots.
     */
    private double[] volumes(Diagnostics.Statistics now, Box bounds) {
        boolean beyond = isBeyond(bounds.clip(now.min())) || isBeyond(bounds.clip(now.max()));
        if (beyond || Double.isNaN(evenRetardation)) {
            return integrate(beyond);
        }
        return new double[] {pores, pores * fluid.fraction(now.mass() / (evenRetardation * pores))};
    }

    private boolean isBeyond(double c) {
        return fluid.fraction(c) < 0 || fluid.fraction(c) > 1;
    }

    private double[] integrate(boolean clamped) {
        int n = budget.operator.domain.nodes();
        Box pure = clamped
                ? new Box(
                        Math.min(fluid.concentration0(), fluid.concentration1()),
                        Math.max(fluid.concentration0(), fluid.concentration1()))
                : Box.UNBOUNDED;
        double[] sums = subdomains.sums(2, (row, s) -> {
            CellTerms cells = budget.terms.get(s).cells;
            double[] values = concentration[s];
            for (int c = 0; c < cells.patch.owned(); c++) {
                double capacity = 0;
                double mass = 0;
                for (int i = c * n; i < (c + 1) * n; i++) {
                    capacity += cells.capacity[i];
                    mass += cells.capacity[i] * pure.clip(values[i]);
                }
                double dissolved = cells.dissolvedShare(c);
                row[0] += dissolved * capacity;
                row[1] += dissolved * mass;
            }
            if (stagnant != null) {
                Objects.requireNonNull(Objects.requireNonNull(budget.locals).get(s).stagnant)
                        .integrate(stagnant[s], pure, row);
            }
        });
        return new double[] {sums[0], sums[0] * fluid.fraction(sums[1] / sums[0])};
    }

    public Field field() {
        return new Field.Scalars("restart_recovery", () -> new double[] {pores, filled}, stored -> {
            pores = stored[0];
            filled = stored[1];
        });
    }
}
