package org.miscible.casefile.boundary;

import java.util.function.DoubleUnaryOperator;
import org.miscible.casefile.syntax.Formula;
import org.miscible.casefile.syntax.Guarded;
import org.miscible.model.Fluid;
import org.miscible.model.field.PiecewiseLinear;
import org.miscible.model.field.PointFunction;
import org.miscible.model.field.Schedule;

/** The pressure in a column of fluid that stands up to a level: p(z) = ∫ ρ(c) g dz, from z to the level. */
public final class StandingColumn implements PointFunction {
    /** The column is first cut into so many pieces, so that thin layers are seen. */
    private static final int PIECES = 32;

    /** Of each piece's integral, over that of fluid 1 in the whole column. */
    private static final double TOLERANCE = 1e-13;

    private static final int MOST_HALVINGS = 40;

    private final Fluid fluid;
    private final int up;
    private final PointFunction level;
    private final PointFunction concentration;
    private final DoubleUnaryOperator withinBounds;
    private final boolean layered;

    /**
     * @param up the axis
     * @param withinBounds limits the concentration, whose formula may leave the bounds above the rock
     */
    public StandingColumn(
            Fluid fluid, int up, PointFunction level, PointFunction concentration, DoubleUnaryOperator withinBounds) {
        this.fluid = fluid;
        this.up = up;
        this.level = level;
        this.concentration = concentration;
        this.withinBounds = withinBounds;
        layered = mayVaryInSpace(concentration);
    }

    /** Of a fluid with one concentration. */
    public static PointFunction uniform(Fluid fluid, int up, PointFunction level, double concentration) {
        return fluid.gravity() == 0 && level instanceof Constant flat
                ? new Constant(fluid.pressure(flat.value(), 0, concentration))
                : new StandingColumn(fluid, up, level, new Constant(concentration), c -> c);
    }

    private static boolean mayVaryInSpace(PointFunction function) {
        if (function instanceof Guarded guarded) {
            return mayVaryInSpace(guarded.function());
        }
        if (function instanceof Schedule schedule) {
            return schedule.values().stream().anyMatch(StandingColumn::mayVaryInSpace);
        }
        return function instanceof Formula formula
                ? formula.usesSpace()
                : !(function instanceof Constant || function instanceof PiecewiseLinear);
    }

    @Override
    public boolean variesInTime() {
        return level.variesInTime() || concentration.variesInTime();
    }

    @Override
    public double at(double x, double y, double z, double t) {
        double top = level.at(x, y, z, t);
        double height = up == 0 ? x : up == 1 ? y : z;
        if (!layered || top == height) {
            return fluid.pressure(top, height, withinBounds.applyAsDouble(concentration.at(x, y, z, t)));
        }
        // Density is linear in the concentration, so the column weighs what one of its mean concentration does.
        double mean = mean(share -> {
            double h = height + share * (top - height);
            return withinBounds.applyAsDouble(concentration.at(up == 0 ? h : x, up == 1 ? h : y, up == 2 ? h : z, t));
        });
        return fluid.pressure(top, height, mean);
    }

    /** Over 0 to 1. */
    private double mean(DoubleUnaryOperator c) {
        double sum = 0;
        double low = c.applyAsDouble(0);
        for (int k = 0; k < PIECES; k++) {
            double high = c.applyAsDouble((k + 1.0) / PIECES);
            double middle = c.applyAsDouble((k + 0.5) / PIECES);
            sum += integral(c, (double) k / PIECES, 1.0 / PIECES, low, middle, high);
            low = high;
        }
        return sum;
    }

    /** Simpson's rule, which halves its way down to a jump. */
    private double integral(DoubleUnaryOperator c, double from, double width, double low, double middle, double high) {
        double first = c.applyAsDouble(from + 0.25 * width);
        double third = c.applyAsDouble(from + 0.75 * width);
        double fine = width * (low + 4 * first + 2 * middle + 4 * third + high) / 12;
        double change = fine - width * (low + 4 * middle + high) / 6;
        double scale = Math.abs(fluid.concentration1() - fluid.concentration0()) + Math.abs(middle);
        if (Math.abs(change) <= TOLERANCE * scale || width < Math.scalb(1.0, -MOST_HALVINGS)) {
            return fine;
        }
        return integral(c, from, width / 2, low, first, middle)
                + integral(c, from + width / 2, width / 2, middle, third, high);
    }
}
