package org.miscible.transport.terms;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.miscible.bounds.sweeps.RestLevels;
import org.miscible.fem.CellMap;
import org.miscible.fem.ReferenceCell;
import org.miscible.flow.ExchangeFlow;
import org.miscible.mesh.domain.Patch;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.exchange.CellExchange;
import org.miscible.model.exchange.Exchange;
import org.miscible.model.exchange.Exchanges;
import org.miscible.model.exchange.SavedExchange;
import org.miscible.model.exchange.SourceZone;

/** What is one solute's own in a subdomain: its history, its sources and what exchanges bring. They make up the load. */
public final class SoluteTerms {
    /** Is told each cell's share of the load as it is found. */
    public interface CellVisitor {
        /** {@code density} is at the cell's nodes, and {@code brought} is a rate for the whole cell. */
        void visit(int c, double[] density, double brought);
    }

    public interface LoadVisitor {
        /** {@code rate} is the solute that the exchange adds to the cell in each second, at the time of the last load. */
        void visit(Exchange exchange, int c, double rate);
    }

    public interface HeldVisitor {
        void visit(SourceZone.Held zone, int c);
    }

    public final CellTerms cells;
    public final BoundaryFaces boundary;

    /** Absent unless the solute has local terms. */
    public final @Nullable LocalLoad local;

    /** The solute rate that a held zone gives each cell, as its constraints last found it. Empty if no zone is here. */
    public final double[] heldGain;

    /** The solute rate that bores bring each cell from other cells. {@link Bores} sets it. */
    final double[] crossflow;

    private final Model model;
    private final Patch patch;
    private final CellMap map;
    private final int n;

    /** The solute rate that injected water brings each cell from outside the rock. */
    private final double[] injectedSolute;

    /** For each of these flows, the concentration that it brings to each of its cells. */
    private List<ExchangeFlow> flows = List.of();

    private double[][] entering = new double[0][];

    private final Sources sources;
    private final double[] massMatrix;
    private final double[] density;
    private double level = Double.NaN;

    public SoluteTerms(Model model, CellTerms cells, double[] initial) {
        this.model = model;
        patch = cells.patch;
        this.cells = cells;
        n = model.mesh().shape().nodes();
        map = new CellMap(model.mesh());
        boundary = new BoundaryFaces(model, cells, initial);
        local = model.hasLocalTerms() ? new LocalLoad(Objects.requireNonNull(cells.uptake), n) : null;
        sources = new Sources(model, patch, cells.waterTable(), cells.storesWater);
        heldGain = new double[cells.held.isEmpty() ? 0 : patch.owned()];
        injectedSolute = cells.ofExchanges();
        crossflow = cells.ofExchanges();
        massMatrix = new double[n * n];
        density = new double[n];
        map.moveTo(patch.cell()[patch.owned() - 1]);
        findMassMatrix();
    }

    private void findMassMatrix() {
        Arrays.fill(massMatrix, 0);
        for (int q = 0; q < n; q++) {
            double[] basis = map.reference().values(q);
            cells.kernels.addOuter(massMatrix, 0, map.weight(q), basis, 0, basis, 0);
        }
    }

    /** Finds what the exchanged water brings at a time. {@code fromHeads} is that of each well. */
    public void bring(List<ExchangeFlow> now, double[] fromHeads, double time) {
        boolean fresh = !now.equals(flows);
        if (fresh) {
            flows = now;
            entering = now.stream().map(flow -> new double[flow.slot().length]).toArray(double[][]::new);
        }
        Arrays.fill(injectedSolute, 0);
        for (int e = 0; e < flows.size(); e++) {
            ExchangeFlow flow = flows.get(e);
            CellExchange exchange = model.exchanges().own(flow.exchange());
            int well = model.exchanges().wellNumber(exchange);
            boolean stale = exchange.concentration() != null && (fresh || exchange.variesInTime());
            for (int k = 0; k < flow.slot().length; k++) {
                if (well != Exchanges.NO_WELL) {
                    entering[e][k] = fromHeads[well];
                } else if (flow.brought().length > 0 && exchange instanceof SavedExchange) {
                    entering[e][k] = flow.brought()[k];
                } else if (stale) {
                    map.moveTo(patch.cell()[flow.slot()[k]]);
                    entering[e][k] = exchange.concentration(map, time);
                }
                injectedSolute[flow.slot()[k]] += flow.injects(k) ? flow.rate()[k] * entering[e][k] : 0;
            }
        }
    }

    /** The concentration that entry k of flow e was last found to bring. */
    public double entering(int e, int k) {
        return entering[e][k];
    }

    /** Tells the one value that the history will have, or NaN. */
    public void setLevel(double level) {
        this.level = level;
    }

    /** Whether the history is known to be zero. */
    public boolean wasClean() {
        return level == 0;
    }

    /** Whether the load is known to be zero. */
    public boolean isUnloaded(double time) {
        evaluate(time);
        return level == 0
                && !sources.acts
                && !cells.exchanges()
                && !boundary.isLoaded()
                && !(local != null && local.acts);
    }

    /** Takes up what sources and boundaries give at a time. */
    public void evaluate(double time) {
        sources.sample(time);
        boundary.evaluate(cells.flowVersion(), time);
    }

    /** False if no cell gains or loses in that way. */
    public boolean mayGain(Way way) {
        return switch (way) {
            case LOCAL_FLUID, INJECTION -> cells.exchanges();
            case DECAY -> cells.decays;
            case REACTION -> local != null;
            case SOURCE -> sources.acts;
            case HELD -> heldGain.length > 0;
        };
    }

    /** Visits the cells of transport.source and of each loaded zone in turn. A cell's rates add up to its {@link Way#SOURCE}. */
    public void forEachLoadedCell(LoadVisitor visitor) {
        sources.forEachCell(visitor);
    }

    /** Visits the cells of each held zone in turn, open or not. All of a cell's {@link Way#HELD} is that zone's. */
    public void forEachHeldCell(HeldVisitor visitor) {
        cells.held.forEachCell(visitor);
    }

    /** Sets the load of each node. */
    public void findLoad(double rate, double[] history, double time, double[] load, @Nullable CellVisitor visitor) {
        sources.sample(time);
        boolean uniform = model.mesh().isUniformGrid();
        for (int c = 0; c < patch.owned(); c++) {
            double brought = injectedSolute[c] + crossflow[c];
            if (!uniform || brought != 0) {
                map.moveTo(patch.cell()[c]);
            }
            if (!findDensity(c, rate * cells.storageOfHistory[c], history)) {
                Arrays.fill(load, c * n, (c + 1) * n, 0);
            } else if (uniform) {
                cells.kernels.product(massMatrix, 0, density, 0, load, c * n);
            } else {
                integrateDensity(c, load);
            }
            for (int i = 0; i < n && brought != 0; i++) {
                load[c * n + i] += brought * map.reference().share(i);
            }
            if (cells.storesWater && (!uniform || visitor != null)) {
                followFilling(c, rate * (cells.storage[c] - cells.storageOfHistory[c]), history, load);
            }
            if (visitor != null) {
                visitor.visit(c, density, brought);
            }
        }
        boundary.evaluate(cells.flowVersion(), time);
        boundary.addLoad(load);
        if (local != null) {
            local.addLumped(load);
        }
    }

    /**
     * The flow fills a cell evenly over the reference cell, and the storage term spreads that water by volume. In a distorted
     * cell these differ, so the load moves the difference from node to node. SUPG's residual holds v·∇c in place of div(vc), so
     * the density makes up for the c div v that it lacks. A uniform concentration needs both to stay so.
     *
     * @param filling the rise of S in each second
     */
    private void followFilling(int c, double filling, double[] history, double[] load) {
        if (!model.mesh().isUniformGrid()) {
            double stored = filling * cells.volumeMean(c, history);
            for (int i = 0; i < map.reference().shape().nodes() && stored != 0; i++) {
                load[c * n + i] += stored
                        * (map.nodeVolumes()[i] - map.volume() * map.reference().share(i));
            }
        }
        for (int i = 0; i < n; i++) {
            density[i] += filling * history[c * n + i];
        }
    }

    /** Sets ∫ Nᵢ times the density, in the cell that the map stands on. */
    private void integrateDensity(int c, double[] load) {
        ReferenceCell reference = map.reference();
        double[] volumes = cells.pointVolumes();
        Arrays.fill(load, c * n, (c + 1) * n, 0);
        for (int q = 0; q < reference.shape().nodes(); q++) {
            double amount = volumes[c * n + q] * reference.interpolate(q, density, 0);
            double[] basis = reference.values(q);
            for (int i = 0; i < n; i++) {
                load[c * n + i] += amount * basis[i];
            }
        }
    }

    /** Returns false if it is zero. */
    private boolean findDensity(int c, double factor, double[] history) {
        double size = 0;
        if (local != null && local.acts) {
            for (int i = 0, at = c * n; i < n; i++, at++) {
                density[i] = factor * history[at] + local.density[at] + (sources.acts ? sources.density[at] : 0);
                size += Math.abs(density[i]);
            }
            return size != 0;
        }
        for (int i = 0; i < n; i++) {
            density[i] = factor * history[c * n + i] + (sources.acts ? sources.density[c * n + i] : 0);
            size += Math.abs(density[i]);
        }
        return size != 0;
    }

    /** The solute rate that a cell gains in one way. */
    public double gain(Way way, int c, double[] concentration) {
        return switch (way) {
            case LOCAL_FLUID -> cells.local[c] == 0 ? 0 : cells.local[c] * cells.mean(c, concentration);
            case INJECTION -> injectedSolute[c] + crossflow[c];
            case DECAY -> -cells.decay[c] * cells.mass(c, concentration);
            case REACTION -> Objects.requireNonNull(local).gained[c];
            case SOURCE -> sources.rate[c];
            case HELD -> heldGain[c];
        };
    }

    /** The solute that a unit of concentration at node i of a cell keeps in a step, in m³. What local terms take up counts as kept. */
    public double holding(int c, int i, Step step) {
        double stored = step.isSteady() ? 0 : cells.capacity[i];
        Uptake uptake = cells.uptake;
        return local == null || uptake == null
                ? stored
                : stored
                        + step.implicit()
                                * (cells.decay[c] * cells.capacity[i]
                                        + uptake.ofCell[c] * uptake.volumes[i]
                                        + uptake.lumped(i));
    }

    /** The sum of the sizes of all the rates at which solute enters and leaves the subdomain from outside. */
    public double throughput(List<Way> ways, double[] concentration) {
        double sum = 0;
        for (int f = 0; f < boundary.count(); f++) {
            sum += Math.abs(boundary.outflow(f, concentration));
        }
        if (local != null) {
            sum += local.turnover;
        }
        for (Way given : ways) {
            Way way = given == Way.REACTION ? Way.DECAY : given;
            for (int c = 0, end = mayGain(way) ? patch.owned() : 0; c < end; c++) {
                sum += Math.abs(gain(way, c, concentration));
            }
        }
        return sum;
    }

    /** The largest size of a concentration that enters or is held, in the step that ends at a time. */
    public double largestGivenValue(double time) {
        double largest = boundary.largestValue;
        if (!cells.held.isEmpty()) {
            largest = cells.held.concentrations(time).map(Math::abs).reduce(largest, Math::max);
        }
        for (int c = 0; c < patch.owned() && cells.exchanges(); c++) {
            double water = cells.injected[c];
            largest = water > 0 ? Math.max(largest, Math.abs(injectedSolute[c]) / water) : largest;
        }
        return largest;
    }

    /** The highest concentration that enters or is held in that step; infinite if solute is added at a rate, without fluid. */
    public double highestSupplied(double time) {
        double highest = sources.adds ? Double.POSITIVE_INFINITY : boundary.highestSupplied;
        if (!cells.held.isEmpty()) {
            highest = cells.held.concentrations(time).reduce(highest, Math::max);
        }
        for (int c = 0; c < patch.owned() && cells.exchanges(); c++) {
            highest = cells.injected[c] > 0 ? Math.max(highest, injectedSolute[c] / cells.injected[c]) : highest;
        }
        return highest;
    }

    /** Finds the cells that have a uniform value which nothing within them would change. */
    public void findRestLevels(double[] history, RestLevels levels) {
        boolean even = !Double.isNaN(level) && !sources.acts;
        for (int c = 0; c < patch.owned(); c++) {
            double value = even ? level : history[c * n];
            boolean resting = ((cells.decay[c] == 0 && !cells.evaporating.get(c)) || value == 0)
                    && cells.injected[c] == 0
                    && (value == 0 || cells.capacity[c * n + n - 1] > 0)
                    && (local == null || local.keeps(c, value));
            for (int i = c * n; !even && resting && i < (c + 1) * n; i++) {
                resting = history[i] == value && (!sources.acts || sources.density[i] == 0);
            }
            if (resting) {
                levels.set(c, value);
            } else {
                levels.remove(c);
            }
        }
        for (int f = 0; f < boundary.count(); f++) {
            if (!boundary.keeps(f, history[boundary.cell(f) * n])) {
                levels.remove(boundary.cell(f));
            }
        }
    }
}
