package org.miscible.transport.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.miscible.bounds.Box;
import org.miscible.linalg.VectorSpace;
import org.miscible.model.Medium;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.chemistry.Sorption;
import org.miscible.transport.terms.CellTerms;
import org.miscible.transport.terms.LocalLoad;
import org.miscible.transport.terms.SoluteTerms;
import org.miscible.transport.terms.Uptake;

/**
 * What happens to one solute within the cells of a subdomain. In the equations each term is linear in a node's own concentration. So
 * the repair can count it as content, and it is found again from the repaired values: a daughter gets just what its parent loses.
 */
public final class LocalTerms {
    private record Ancestor(LocalTerms terms, double yield) {}

    public final Pool flowing;

    /** Absent without stagnant pores. */
    public final @Nullable StagnantPool stagnant;

    /** By reaction with a rate, its extent in each second, in all cells. Whoever finds the last rates sets them, and books them by cell. */
    public final double[] extents;

    public final LocalLoad load;

    private final FlowingPool water;
    private final @Nullable SorbedSolute sorbed;
    private final CellTerms cells;
    private final Uptake uptake;
    private final int n;

    private final List<Ancestor> parents = new ArrayList<>();

    /** The rates of decay at the nodes, in the flowing and the stagnant water. Empty without a daughter. */
    private double[] decayed = {};

    private double[] decayedStagnant = {};

    /** By cell, the solute rate that parents give it. */
    private final double[] ingrowth;

    private double grown;
    private double lost;
    private double unpaid;

    /** Whether the last solution, and all that follows from it, is known to be zero. */
    private boolean clean;

    /** {@code solution} holds each step's nodal values, and the initial ones now. {@code state} gives those that were accepted last. */
    public LocalTerms(Model model, SoluteTerms terms, double[] solution, Supplier<double[]> state) {
        cells = terms.cells;
        uptake = Objects.requireNonNull(cells.uptake);
        load = Objects.requireNonNull(terms.local);
        n = model.mesh().shape().nodes();

        Sorption sorption = model.solute().properties().sorption();
        sorbed = sorption == null ? null : new SorbedSolute(sorption, cells);
        water = new FlowingPool(model, cells, sorbed, solution, state);
        flowing = water;
        Medium.Immobile immobile = model.medium().immobile();
        stagnant = immobile == null ? null : new StagnantPool(model, immobile, cells, solution);
        extents = new double[model.chemistry().kinetic().size()];
        ingrowth = new double[load.made.length];
    }

    public void descendFrom(LocalTerms parent, double yield) {
        parents.add(new Ancestor(parent, yield));
        parent.decayed = new double[load.density.length];
        parent.decayedStagnant = new double[stagnant == null ? 0 : load.density.length];
    }

    /** Starts a step after two states. */
    public void begin(Step step, double[] now, double[] before) {
        if (sorbed != null) {
            sorbed.begin(step, now, before);
        }
    }

    /** The largest size of a concentration about which the isotherm is made linear. */
    public double largestPoint() {
        return sorbed == null ? 0 : VectorSpace.maxNorm(sorbed.point, sorbed.point.length);
    }

    /** Sets the uptake and the load, with the parents as they were settled last. {@code scale} is that of the concentration. */
    public void assemble(Step step, Box bounds, double[] before, double scale) {
        boolean nonlinear = uptake.ofNode.length > 0;
        boolean inherits = parents.stream().anyMatch(parent -> !parent.terms.clean);
        boolean acted = load.acts;
        load.acts = nonlinear || inherits || (stagnant != null && !stagnant.isClean());
        load.turnover = 0;
        if (nonlinear) {
            Stream.of(uptake.ofCell, uptake.ofNode, uptake.mixing, load.lumped)
                    .forEach(values -> Arrays.fill(values, 0));
        }
        if (stagnant != null) {
            stagnant.setUptake(step, bounds);
        }
        if (load.acts || acted) {
            startLoad();
            water.addReactions(load);
        }
        if (sorbed != null) {
            sorbed.addTo(load, step, flowing.state(), before, scale);
        }
    }

    /** With what the stagnant water releases, and what parents make. */
    private void startLoad() {
        Arrays.fill(ingrowth, 0);
        grown = 0;
        if (stagnant == null) {
            Arrays.fill(load.density, 0);
        } else {
            Arrays.fill(stagnant.ingrowth, 0);
            parents.forEach(parent -> inherit(parent, parent.terms.decayedStagnant, stagnant.ingrowth));
            stagnant.setLoad(load);
        }
        parents.forEach(parent -> inherit(parent, parent.terms.decayed, load.density));
        System.arraycopy(ingrowth, 0, load.made, 0, ingrowth.length);
        load.turnover = Math.abs(grown);
    }

    private void inherit(Ancestor parent, double[] rates, double[] density) {
        double[] volumes = uptake.volumes;
        double all = 0;
        for (int c = 0; c < ingrowth.length && !parent.terms.clean; c++) {
            double sum = 0;
            for (int i = c * n; i < (c + 1) * n; i++) {
                double made = parent.yield * rates[i];
                density[i] += made;
                sum += made * volumes[i];
            }
            ingrowth[c] += sum;
            all += sum;
        }
        grown += all;
    }

    /** Comes between a bounded solve and its repair. */
    public void refuseSinks(double[] residual) {
        water.refuseSinks(residual);
    }

    /** Notes the solution that any repair starts from. */
    public void beforeRepair() {
        water.beforeRepair();
    }

    /** Follows the repaired solution. {@code empty} says that it is known to be zero. */
    public void follow(Step step, boolean empty) {
        water.afterRepair();
        unpaid = 0;
        boolean wasClean = clean;
        clean = empty && !load.acts;
        if (clean && wasClean) {
            return;
        }
        double[] values = flowing.values();
        if (stagnant != null) {
            stagnant.follow(values);
        }
        for (int c = 0; c < ingrowth.length && load.owes; c++) {
            double rest = load.owed[c] > 0 ? water.pay(c, load.owed[c], step) : 0;
            load.owed[c] = rest > 0 && stagnant != null ? stagnant.pay(c, rest) : rest;
        }
        System.arraycopy(ingrowth, 0, load.gained, 0, ingrowth.length);
        lost = 0;
        if (cells.decays || sorbed != null) {
            findDecay(values);
        }
        if (stagnant != null && stagnant.decays()) {
            findDecay(stagnant);
        }
        if (load.owes) {
            cutDecay(step);
        }
    }

    /** Under BDF2 part of the decay repeats the last step's, and may be more than is there. */
    private void cutDecay(Step step) {
        for (int c = 0; c < ingrowth.length; c++) {
            boolean decays = cells.decay[c] > 0 || (sorbed != null && sorbed.decay[c] > 0);
            if (load.owed[c] > 0 && decays && step.order() == 2 && flowing.source.length == 0) {
                double rate = load.owed[c] / step.implicit();
                load.gained[c] += rate;
                lost -= rate;
                double volume =
                        Arrays.stream(uptake.volumes, c * n, (c + 1) * n).sum();
                for (int i = c * n; i < (c + 1) * n && decayed.length > 0; i++) {
                    decayed[i] -= rate / volume;
                }
            } else {
                unpaid += load.owed[c];
            }
            load.owed[c] = 0;
        }
        load.owes = false;
    }

    /** The solute that the lower bound has made in the last solution, and that nothing could give back. */
    public double unpaid() {
        return unpaid;
    }

    private void findDecay(double[] values) {
        double[] volumes = uptake.volumes;
        double all = 0;
        for (int c = 0; c < ingrowth.length; c++) {
            double linear = cells.decay[c] * cells.storage(c);
            double sum = 0;
            for (int i = c * n; i < (c + 1) * n; i++) {
                double rate =
                        linear * values[i] + (sorbed == null ? 0 : sorbed.decay[c] * sorbed.onTangent(i, values[i]));
                sum += rate * volumes[i];
                if (decayed.length > 0) {
                    decayed[i] = rate;
                }
            }
            load.gained[c] -= sum;
            all += sum;
        }
        lost += all;
    }

    private void findDecay(StagnantPool pool) {
        for (int c = 0; c < ingrowth.length; c++) {
            double sum = 0;
            for (int i = c * n; i < (c + 1) * n; i++) {
                double rate = pool.decayed(c, i);
                sum += rate * uptake.volumes[i];
                if (decayedStagnant.length > 0) {
                    decayedStagnant[i] = rate;
                }
            }
            load.gained[c] -= sum;
            lost += sum;
        }
    }

    /** Takes the next tangents of the isotherm, and returns how far they touch from the solution. */
    public double followIsotherm() {
        return sorbed == null ? 0 : sorbed.follow(flowing.values());
    }

    /** Gives the solution the values at which the isotherm holds what the equations have stored. */
    public void adoptIsotherm(Box bounds) {
        for (int i = 0; sorbed != null && i < sorbed.point.length; i++) {
            flowing.values()[i] = bounds.clip(sorbed.point[i]);
        }
    }

    /** The solute rate that parents give all cells. */
    public double ingrowth() {
        return grown;
    }

    /** The solute rate that decays in all cells. */
    public double decay() {
        return lost;
    }

    /** Sets the padding nodes to zero, as a restart finds them. */
    public void clearPadding() {
        if (stagnant != null) {
            cells.clearPadding(stagnant.values());
        }
    }

    public void accept() {
        if (stagnant != null) {
            stagnant.accept();
        }
    }

    /** What an isotherm and the stagnant pores hold in the state. */
    public double mass() {
        return (sorbed == null ? 0 : sorbed.mass(flowing.state())) + (stagnant == null || clean ? 0 : stagnant.mass());
    }
}
