package org.miscible.transport.terms;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.miscible.fem.CellMap;
import org.miscible.flow.ExchangeFlow;
import org.miscible.flow.FlowField;
import org.miscible.flow.Velocity;
import org.miscible.flow.WaterTable;
import org.miscible.linalg.SharedArrays;
import org.miscible.linalg.VectorSpace;
import org.miscible.linalg.block.BlockKernels;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.Shape;
import org.miscible.mesh.domain.Domain;
import org.miscible.mesh.domain.Patch;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.field.CellField;

/** What solutes with equal properties have in common in one subdomain: storage, decay, dispersion and exchanged water. */
public final class CellTerms {
    /** ∫ S Nᵢ for each node, in m³, with S the storage: φR, and the water that is stored beyond φ. */
    public final double[] capacity;

    /** What each cell takes in, in m³/s: with its own concentration, which is net of what it loses; and with any other. */
    public final double[] local;

    public final double[] injected;
    /** The cells from which water evaporates. */
    final BitSet evaporating = new BitSet();

    /** Each cell's {@link Mesh#sliverFactor}, ghosts included. */
    public final double[] sliverFactors;

    /** The slots that need {@link TaperedFluxes}. */
    public final BitSet tapered;

    public final HeldCells held;
    public final Dispersion dispersion;
    final BlockKernels kernels;

    /** S at the end of the step, and S* = Sₙ + β (Sₙ − Sₙ₋₁); one array unless water is stored. */
    final double[] storage;

    final double[] storageOfHistory;

    /** β Sₙ₋₁ / S*, by which the history is cₙ + factor · (cₙ − cₙ₋₁). Empty unless water is stored: it is β then. */
    public final double[] historyFactors;

    final boolean storesWater;

    /** In proportion to a cell's capacities, and the same at all times. */
    private final double[] weights;

    /** λ, in 1/s. */
    public final double[] decay;

    public final boolean decays;

    /** Absent unless some species has local terms. */
    public final @Nullable Uptake uptake;

    public final Model model;
    public final Patch patch;
    private final FlowField flow;
    private final int s;
    private final int n;
    private final double[] zeros;
    private double[] pointVolumes = {};
    private boolean exchanging;

    public CellTerms(Model model, Domain domain, int s, FlowField flow, SharedArrays arrays) {
        this.model = model;
        this.flow = flow;
        this.s = s;
        patch = domain.patch(s);
        n = domain.nodes();
        held = new HeldCells(model, patch);
        tapered = TaperedFluxes.among(model.mesh(), patch);
        sliverFactors = model.mesh().pillars().isEmpty()
                ? arrays.uniform(patch.cell().length, 1)
                : Arrays.stream(patch.cell())
                        .mapToDouble(model.mesh()::sliverFactor)
                        .toArray();
        int cells = domain.cells().total();
        kernels = model.suitsGridAssembly() ? BlockKernels.chooseForGrid(n) : BlockKernels.choose(n, cells);
        dispersion = Dispersion.of(model, patch, arrays);
        double[] rates = new double[patch.owned()];
        Arrays.setAll(rates, c -> model.solute().properties().decay().at(patch.cell()[c]));
        decay = arrays.share(rates);
        decays = VectorSpace.maxNorm(decay, decay.length) > 0;
        storesWater = flow.water().changes();
        zeros = arrays.uniform(patch.owned(), 0);
        local = ofExchanges();
        injected = ofExchanges();
        double[] after = new double[patch.owned()];
        Arrays.setAll(after, c -> storageOf(FlowField.Water::after, c));
        double[] nodal = nodeVolumes(c -> after[c]);
        capacity = storesWater ? nodal : arrays.share(nodal);
        weights = storesWater ? arrays.share(nodeVolumes(c -> 1)) : capacity;
        storage = storesWater ? after : arrays.share(after);
        storageOfHistory = storesWater ? after.clone() : storage;
        historyFactors = new double[storesWater ? patch.owned() : 0];
        uptake = model.bySpecies().stream().anyMatch(Model::hasLocalTerms)
                ? new Uptake(arrays.share(nodeVolumes(c -> 1)), n, model.isNonlinear())
                : null;
        followWaterTable();
    }

    /** A value for each cell, which only exchanges of water may write to. */
    double[] ofExchanges() {
        return flow.exchanges().isEmpty() ? zeros : new double[zeros.length];
    }

    /** ∫ Nᵢ for each node, times a factor for each cell. */
    private double[] nodeVolumes(IntToDoubleFunction factor) {
        CellMap map = new CellMap(model.mesh());
        double[] nodal = new double[patch.owned() * n];
        for (int c = 0; c < patch.owned(); c++) {
            map.moveTo(patch.cell()[c]);
            for (int i = 0; i < n; i++) {
                nodal[c * n + i] = factor.applyAsDouble(c) * map.nodeVolumes()[i];
            }
        }
        return nodal;
    }

    /** The volume that each point of each cell stands for. It is found when first asked for. */
    double[] pointVolumes() {
        if (pointVolumes.length == 0) {
            CellMap map = new CellMap(model.mesh());
            pointVolumes = new double[patch.owned() * n];
            for (int k = 0; k < pointVolumes.length; k++) {
                map.moveTo(patch.cell()[k / n]);
                pointVolumes[k] = map.weight(k % n);
            }
        }
        return pointVolumes;
    }

    /** S = φR + (θ − φ): stored water adds to what is dissolved, and the solid sorbs as before. Above a water table it does not. */
    private double storageOf(Function<FlowField.Water, CellField> level, int c) {
        int cell = patch.cell()[c];
        CellField water = level.apply(flow.water());
        WaterTable table = flow.waterTable();
        if (table != null) {
            return water.at(cell)
                    + level.apply(table.saturation()).at(cell)
                            * (model.capacity(cell) - model.medium().porosity().at(cell));
        }
        return model.capacity(cell)
                + (water.at(cell) - model.medium().porosity().at(cell));
    }

    /** Takes up the water of the flow's state, or of the end of the step that it solved last. */
    public void followWater() {
        followWaterTable();
        for (int c = 0; c < storage.length && storesWater; c++) {
            storage[c] = storageOf(FlowField.Water::after, c);
            for (int i = c * n; i < (c + 1) * n; i++) {
                capacity[i] = storage[c] * weights[i];
            }
        }
    }

    private void followWaterTable() {
        WaterTable table = flow.waterTable();
        if (table != null) {
            Arrays.setAll(
                    dispersion.saturation(), slot -> table.saturation().after().at(patch.cell()[slot]));
        }
    }

    /** Takes up the flow of a step. */
    public void follow(Step step) {
        followWater();
        for (int c = 0; c < storage.length && storesWater; c++) {
            double before = storageOf(FlowField.Water::before, c);
            double earlier = step.order() == 1 ? before : storageOf(FlowField.Water::earlier, c);
            storageOfHistory[c] = before + step.bdf2Coefficient() * (before - earlier);
            historyFactors[c] = step.bdf2Coefficient() * earlier / storageOfHistory[c];
        }
        if (local == zeros) {
            return;
        }
        Arrays.fill(local, 0);
        Arrays.fill(injected, 0);
        evaporating.clear();
        for (ExchangeFlow exchange : flow.exchangeFlows(s, model.speciesNumber())) {
            exchange.addLocal(local);
            exchanging |= exchange.slot().length > 0;
            for (int k = 0; k < exchange.slot().length; k++) {
                injected[exchange.slot()[k]] += exchange.injects(k) ? exchange.rate()[k] : 0;
                if (exchange.evaporates(k)) {
                    evaporating.set(exchange.slot()[k]);
                }
            }
        }
    }

    /** Whether any cell has an exchange of water. */
    public boolean exchanges() {
        return exchanging;
    }

    @Nullable
    WaterTable waterTable() {
        return flow.waterTable();
    }

    long flowVersion() {
        return flow.version();
    }

    Velocity velocity() {
        return flow.velocity(s);
    }

    /** See {@link FlowField#outward}. */
    public double[] outward() {
        return flow.outward()[s];
    }

    /** What multiplies a cell's mass matrix, when the storage term is rate · (S c − S* · history). */
    public double reaction(int c, double rate) {
        double linear = storage[c] * (rate + decay[c]);
        return uptake == null ? linear : linear + uptake.ofCell[c];
    }

    /** S at the end of the step. */
    public double storage(int c) {
        return storage[c];
    }

    /** The share of a cell's height that is wet. */
    public double saturation(int c) {
        return dispersion.saturation().length == 0 ? 1 : dispersion.saturation()[c];
    }

    /** The mean of a cell's nodal values, which is what its sources of fluid carry. */
    public double mean(int c, double[] concentration) {
        return model.mesh().meanOfNodes(patch.cell()[c], concentration, c * n);
    }

    /** The mean over a cell's volume. Its bits do not depend on the water that is stored. */
    public double volumeMean(int c, double[] concentration) {
        double sum = 0;
        double weight = 0;
        for (int i = c * n; i < (c + 1) * n; i++) {
            sum += weights[i] * concentration[i];
            weight += weights[i];
        }
        return sum / weight;
    }

    public double mass(int c, double[] concentration) {
        double sum = 0;
        for (int i = c * n; i < (c + 1) * n; i++) {
            sum += capacity[i] * concentration[i];
        }
        return sum;
    }

    /** ∫ Nᵢ² over ∫ Nᵢ, if a cell is a box, a simplex or a straight prism. */
    public double diagonalShare(int c) {
        Shape shape = model.mesh().shape(patch.cell()[c]);
        if (shape == Shape.PRISM) {
            return 1.0 / 3;
        }
        return shape.isSimplex() ? 2.0 / (shape.dimension() + 2) : shape.dimension() == 2 ? 4.0 / 9 : 8.0 / 27;
    }

    /** The share of a cell's solute that is in its water. */
    public double dissolvedShare(int c) {
        int cell = patch.cell()[c];
        if (model.hasWaterTable()) {
            return flow.water().after().at(cell) / storage[c];
        }
        return (storage[c] - model.capacity(cell) + model.medium().porosity().at(cell)) / storage[c];
    }

    /** Sets the padding nodes to zero, as a restart finds them. */
    public void clearPadding(double[] concentration) {
        for (int c = 0; c < patch.owned(); c++) {
            Arrays.fill(
                    concentration, c * n + model.mesh().shape(patch.cell()[c]).nodes(), (c + 1) * n, 0);
        }
    }

    /** ∫ S over a cell. */
    public double capacityOf(int c) {
        double sum = 0;
        for (int i = c * n; i < (c + 1) * n; i++) {
            sum += capacity[i];
        }
        return sum;
    }
}
