package org.miscible.transport.local;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.miscible.bounds.Box;
import org.miscible.linalg.SharedArrays;
import org.miscible.linalg.VectorSpace;
import org.miscible.model.Medium;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.transport.terms.CellTerms;
import org.miscible.transport.terms.LocalLoad;
import org.miscible.transport.terms.Uptake;

/**
 * The solute in the stagnant pores of one subdomain: θ ∂u/∂t = α (c − u) − θ λ u + what is made there. It has no neighbours, so each
 * node's u is a linear function of its c, and is eliminated from the equations.
 */
public final class StagnantPool extends Pool {
    /** θ, α and λ by cell. */
    private final double[] pores;

    private final double[] exchange;
    private final double[] decay;
    private final boolean decays;
    private final Uptake uptake;
    private final int n;
    private double[] now;
    private double[] before;
    private double[] next;

    /** What parents make at each node; empty without any. */
    final double[] ingrowth;

    private Step step = Step.STEADY;
    private Box bounds = Box.UNBOUNDED;

    StagnantPool(Model model, Medium.Immobile immobile, CellTerms cells, double[] initial) {
        super(cells.capacity.length, model.chemistry().reacts(model.speciesNumber()));
        uptake = Objects.requireNonNull(cells.uptake);
        int[] cell = Arrays.copyOf(cells.patch.cell(), cells.patch.owned());
        n = uptake.volumes.length / cell.length;
        pores = new double[cell.length];
        exchange = new double[cell.length];
        Arrays.setAll(pores, c -> immobile.porosity().at(cell[c]) * cells.saturation(c));
        Arrays.setAll(exchange, c -> immobile.exchange().at(cell[c]) * cells.saturation(c));
        decay = Arrays.stream(cell)
                .mapToDouble(model.solute().properties().dissolvedDecay()::at)
                .toArray();
        decays = VectorSpace.maxNorm(decay, decay.length) > 0;
        now = Arrays.copyOf(initial, uptake.volumes.length);
        before = now.clone();
        next = now.clone();
        ingrowth = new double[model.chemistry().parentsOf(model.speciesNumber()).isEmpty() ? 0 : now.length];
    }

    /** Whether it has held no solute in the last two states, and in the last solution. */
    boolean isClean() {
        return Stream.of(now, before, next)
                .allMatch(values -> values[0] == 0 && SharedArrays.isUniform(values, values.length));
    }

    private double extrapolated(int i) {
        return step.order() == 1 ? now[i] : now[i] + step.bdf2Coefficient() * (now[i] - before[i]);
    }

    /** What the time scheme starts from. A state lies within the bounds, but BDF2's history need not. */
    private double history(int i) {
        return step.order() == 1 ? now[i] : bounds.clip(extrapolated(i));
    }

    /** What multiplies u in its equation. */
    private double diagonal(int c) {
        return pores[c] * (step.rate() + decay[c]) + exchange[c];
    }

    /** Sets the cells' part of the uptake, for a step within bounds. */
    void setUptake(Step step, Box bounds) {
        if (step.rate() != this.step.rate() || step.isSteady() || uptake.ofNode.length > 0) {
            this.step = step;
            for (int c = 0; c < pores.length; c++) {
                uptake.ofCell[c] =
                        exchange[c] == 0 ? 0 : exchange[c] * pores[c] * (step.rate() + decay[c]) / diagonal(c);
            }
        }
        this.step = step;
        this.bounds = bounds;
    }

    /** Sets what it releases. Where BDF2's history lies beyond a bound, the flowing water takes the excess, since that can be repaired. */
    void setLoad(LocalLoad load) {
        double[] density = load.density;
        for (int c = 0; c < pores.length; c++) {
            double share = exchange[c] == 0 ? 0 : exchange[c] / diagonal(c);
            double stored = pores[c] * step.rate();
            for (int i = c * n; i < (c + 1) * n; i++) {
                double whole = extrapolated(i);
                double history = history(i);
                density[i] = stored * (share * history + (whole - history));
            }
            for (int i = c * n; i < (c + 1) * n && ingrowth.length > 0; i++) {
                density[i] += share * ingrowth[i];
            }
            for (int i = c * n; i < (c + 1) * n && source.length > 0 && share > 0; i++) {
                double reacting = exchange[c] / (diagonal(c) + slope[i]);
                uptake.ofNode[i] += exchange[c] * (share - reacting);
                load.lumped[i] += reacting * source[i] + (reacting - share) * (stored * history(i) + madeAt(i));
            }
        }
    }

    private double madeAt(int i) {
        return ingrowth.length == 0 ? 0 : ingrowth[i];
    }

    /** Finds u from the flowing water's c, which it takes where there are no stagnant pores. */
    void follow(double[] flowing) {
        boolean plain = !decays && ingrowth.length == 0 && source.length == 0;
        for (int c = 0; c < pores.length; c++) {
            double diagonal = diagonal(c);
            double share = pores[c] == 0 ? 1 : exchange[c] == 0 ? 0 : exchange[c] / diagonal;
            if (plain || pores[c] == 0) {
                for (int i = c * n; i < (c + 1) * n; i++) {
                    double history = history(i);
                    next[i] = history + share * (flowing[i] - history);
                }
                continue;
            }
            for (int i = c * n; i < (c + 1) * n; i++) {
                double history = history(i);
                double fall = source.length == 0 ? 0 : slope[i];
                double rate = exchange[c] * (flowing[i] - history)
                        - (pores[c] * decay[c] + fall) * history
                        + madeAt(i)
                        + (source.length == 0 ? 0 : source[i]);
                next[i] = diagonal + fall > 0 ? history + rate / (diagonal + fall) : history;
            }
        }
    }

    /** Takes up to an amount from a cell's last solution. Returns the rest of it. */
    double pay(int c, double amount) {
        double held = 0;
        for (int i = c * n; i < (c + 1) * n; i++) {
            double taken = pores[c] * (step.rate() + decay[c]) + (slope.length == 0 ? 0 : slope[i]);
            held += Math.max(0, next[i]) * uptake.volumes[i] * taken * step.implicit();
        }
        for (int i = c * n; i < (c + 1) * n && held > 0; i++) {
            next[i] -= Math.max(0, next[i]) * Math.min(1, amount / held);
        }
        return Math.max(0, amount - held);
    }

    /** The rate of decay at node i of a cell, in the last solution. */
    double decayed(int c, int i) {
        return pores[c] * decay[c] * next[i];
    }

    boolean decays() {
        return decays;
    }

    void accept() {
        double[] oldest = before;
        before = now;
        now = next;
        next = oldest;
    }

    /** That of one step ago. */
    public double[] previous() {
        return before;
    }

    double mass() {
        double sum = 0;
        for (int c = 0; c < pores.length; c++) {
            double own = 0;
            for (int i = c * n; i < (c + 1) * n; i++) {
                own += uptake.volumes[i] * now[i];
            }
            sum += pores[c] * own;
        }
        return sum;
    }

    /** Adds its water to the first of two sums, and to the second the solute of nodal values, which are kept within a box. */
    public void integrate(double[] values, Box box, double[] sums) {
        for (int c = 0; c < pores.length; c++) {
            double volume = 0;
            double held = 0;
            for (int i = c * n; i < (c + 1) * n; i++) {
                volume += uptake.volumes[i];
                held += uptake.volumes[i] * box.clip(values[i]);
            }
            sums[0] += pores[c] * volume;
            sums[1] += pores[c] * held;
        }
    }

    @Override
    public double[] values() {
        return next;
    }

    @Override
    public double[] state() {
        return now;
    }

    @Override
    public double water(int c) {
        return pores[c];
    }

    @Override
    double total(int c, int i, double concentration) {
        return pores[c] * concentration;
    }

    @Override
    public double totalAt(int c, double concentration) {
        return pores[c] * concentration;
    }

    @Override
    public double concentration(int c, double total) {
        return total / pores[c];
    }

    @Override
    public double capacity(int c, double concentration) {
        return pores[c];
    }

    @Override
    public double renewal(int c) {
        return exchange[c] / pores[c];
    }
}
