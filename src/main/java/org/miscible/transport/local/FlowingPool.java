package org.miscible.transport.local;

import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.transport.terms.CellTerms;
import org.miscible.transport.terms.LocalLoad;
import org.miscible.transport.terms.Uptake;

/** The solute in the flowing water, with what the solid beside it has sorbed. */
final class FlowingPool extends Pool {
    private final CellTerms cells;
    private final Uptake uptake;
    private final @Nullable SorbedSolute sorbed;
    private final double[] values;
    private final Supplier<double[]> state;

    /** Whether anything makes the solute. The linear rate of a mere reactant can be a trace above zero. */
    private final boolean product;

    /** Whether it speeds up its own making, and whether it stands in the rate of a reaction that makes it. */
    private final boolean multiplies;

    private final boolean selfLimiting;
    private final int n;

    FlowingPool(
            Model model, CellTerms cells, @Nullable SorbedSolute sorbed, double[] values, Supplier<double[]> state) {
        super(cells.capacity.length, model.chemistry().reacts(model.speciesNumber()));
        product = model.chemistry().isMade(model.speciesNumber());
        multiplies = model.chemistry().multiplies(model.speciesNumber());
        selfLimiting = model.chemistry().drivesItself(model.speciesNumber());
        n = model.mesh().shape().nodes();
        this.cells = cells;
        this.sorbed = sorbed;
        this.values = values;
        this.state = state;
        uptake = Objects.requireNonNull(cells.uptake);
    }

    @Override
    public double[] values() {
        return values;
    }

    @Override
    public double[] state() {
        return state.get();
    }

    @Override
    public double water(int c) {
        return cells.storage(c) * cells.dissolvedShare(c);
    }

    @Override
    double total(int c, int i, double concentration) {
        return cells.storage(c) * concentration + (sorbed == null ? 0 : sorbed.onTangent(i, concentration));
    }

    @Override
    public double totalAt(int c, double concentration) {
        return cells.storage(c) * concentration + (sorbed == null ? 0 : sorbed.at(c, concentration));
    }

    @Override
    public double concentration(int c, double total) {
        return sorbed == null ? total / cells.storage(c) : sorbed.dissolved(c, total);
    }

    @Override
    public double capacity(int c, double concentration) {
        return cells.storage(c) + (sorbed == null ? 0 : sorbed.slope(c, concentration));
    }

    @Override
    public double renewal(int c) {
        return uptake.mixing[c] / cells.storage(c);
    }

    @Override
    public void adopt() {
        super.adopt();
        if (sorbed != null) {
            System.arraycopy(nextPoint, 0, sorbed.point, 0, nextPoint.length);
        }
    }

    /** Adds the linear rates to the equations. */
    void addReactions(LocalLoad load) {
        for (int c = 0; c < source.length / n; c++) {
            double spread = multiplies ? spreadShare(c) : 0;
            for (int i = c * n; i < (c + 1) * n; i++) {
                double gain = Math.max(0, rateAtPoint(i));
                uptake.ofNode[i] += slope[i];
                load.density[i] += spread * gain;
                load.lumped[i] += source[i] - spread * gain;
                load.made[c] += product ? gain * uptake.volumes[i] : 0;
                load.turnover += Math.abs(rateAtPoint(i)) * uptake.volumes[i];
            }
        }
    }

    private double rateAtPoint(int i) {
        return source[i] - slope[i] * nextPoint[i];
    }

    /**
     * The share of a cell's growth that goes with the mass matrix. Lumped, it would raise the cell's slopes three times as fast as its mean.
     * But once growth slows with the concentration it must be lumped, or it would push a neighbouring node past where it stops.
     */
    private double spreadShare(int c) {
        double growth = Double.MIN_NORMAL;
        double slowing = 0;
        for (int i = c * n; i < (c + 1) * n && selfLimiting; i++) {
            growth = Math.max(growth, rateAtPoint(i));
            slowing = Math.max(slowing, slope[i] * nextPoint[i]);
        }
        return Math.max(0, 1 - slowing / growth);
    }

    /** Cuts a cell's sinks, and then what its isotherm holds, by up to an amount. Returns the rest of it. */
    double pay(int c, double amount, Step step) {

        double sinks = 0;
        for (int i = c * n; i < (c + 1) * n && source.length > 0; i++) {
            sinks -= Math.min(0, source[i]) * uptake.volumes[i] * step.implicit();
        }
        for (int i = c * n; i < (c + 1) * n && sinks > 0; i++) {
            source[i] -= Math.min(0, source[i]) * Math.min(1, amount / sinks);
        }
        double rest = Math.max(0, amount - sinks);
        return sorbed == null ? rest : sorbed.pay(c, rest, step);
    }

    /** Notes the solution before its repair. */
    void beforeRepair() {
        System.arraycopy(values, 0, lift, 0, lift.length);
    }

    void afterRepair() {
        for (int i = 0; i < lift.length; i++) {
            lift[i] = Math.max(0, values[i] - lift[i]);
        }
    }

    /** A sink takes nothing from a node that is empty. What the lower bound has made there for it is no multiplier. */
    void refuseSinks(double[] residual) {
        for (int i = 0; i < Math.min(source.length, residual.length); i++) {
            if (source[i] < 0 && residual[i] > 0 && values[i] == 0) {
                double refused = Math.min(residual[i], -source[i] * uptake.volumes[i]);
                source[i] += refused / uptake.volumes[i];
                residual[i] -= refused;
            }
        }
    }
}
