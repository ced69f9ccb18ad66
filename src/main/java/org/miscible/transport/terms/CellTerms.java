package org.miscible.transport.terms;

import java.util.Arrays;
import org.miscible.fem.CellMap;
import org.miscible.flow.ExchangeFlow;
import org.miscible.flow.FlowField;
import org.miscible.flow.Velocity;
import org.miscible.linalg.SharedArrays;
import org.miscible.linalg.VectorSpace;
import org.miscible.linalg.block.BlockKernels;
import org.miscible.mesh.Shape;
import org.miscible.mesh.domain.Domain;
import org.miscible.mesh.domain.Patch;
import org.miscible.model.Model;

/** What solutes with equal properties have in common in one subdomain: storage, decay, dispersion and exchanged water. */
public final class CellTerms {
    /** ∫ θR Nᵢ for each node, in m³, with θ the water content. */
    public final double[] capacity;

    /** What each cell takes in, in m³/s: with its own concentration, which is net of what it loses; and with any other. */
    public final double[] local;

    public final double[] injected;
    public final Dispersion dispersion;
    final BlockKernels kernels;

    /** θR at the start of the step and at its end; one array unless water is stored. */
    final double[] storageBefore;

    private final double[] storage;

    /** λ, in 1/s. */
    public final double[] decay;

    public final boolean decays;

    public final Model model;
    public final Patch patch;
    private final FlowField flow;
    private final int s;
    private final int n;
    private final double[] zeros;
    private boolean exchanging;

    public CellTerms(Model model, Domain domain, int s, FlowField flow, SharedArrays arrays) {
        this.model = model;
        this.flow = flow;
        this.s = s;
        patch = domain.patch(s);
        n = domain.nodes();
        int cells = domain.cells().total();
        kernels = model.suitsGridAssembly() ? BlockKernels.chooseForGrid(n) : BlockKernels.choose(n, cells);
        dispersion = Dispersion.of(model, patch, arrays);
        double[] rates = new double[patch.owned()];
        Arrays.setAll(rates, c -> model.solute().properties().decay().at(patch.cell()[c]));
        decay = arrays.share(rates);
        decays = VectorSpace.maxNorm(decay, decay.length) > 0;
        boolean changes = flow.water().changes();
        zeros = arrays.uniform(patch.owned(), 0);
        local = ofExchanges();
        injected = ofExchanges();
        double[] nodal = new double[patch.owned() * n];
        double[] after = new double[patch.owned()];
        double[] before = changes ? new double[patch.owned()] : after;
        findStorage(before, after, nodal);
        capacity = changes ? nodal : arrays.share(nodal);
        storage = changes ? after : arrays.share(after);
        storageBefore = changes ? before : storage;
    }

    /** A value for each cell, which only exchanges of water may write to. */
    double[] ofExchanges() {
        return flow.exchanges().isEmpty() ? zeros : new double[zeros.length];
    }

    private void findStorage(double[] before, double[] after, double[] nodal) {
        CellMap map = new CellMap(model.mesh());
        for (int c = 0; c < patch.owned(); c++) {
            int cell = patch.cell()[c];
            double retardation = model.solute().properties().retardation().at(cell);
            before[c] = flow.water().before().at(cell) * retardation;
            after[c] = flow.water().after().at(cell) * retardation;
            map.moveTo(cell);
            for (int i = 0; i < n; i++) {
                nodal[c * n + i] = after[c] * map.nodeVolumes()[i];
            }
        }
    }

    /** Takes up a new flow. */
    public void follow() {
        if (flow.water().changes()) {
            findStorage(storageBefore, storage, capacity);
        }
        if (local == zeros) {
            return;
        }
        Arrays.fill(local, 0);
        Arrays.fill(injected, 0);
        for (ExchangeFlow exchange : flow.exchangeFlows(s)) {
            exchange.addLocal(local);
            exchanging |= exchange.slot().length > 0;
            for (int k = 0; k < exchange.slot().length; k++) {
                injected[exchange.slot()[k]] += exchange.injects(k) ? exchange.rate()[k] : 0;
            }
        }
    }

    /** Whether any cell has an exchange of water. */
    public boolean exchanges() {
        return exchanging;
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

    /** What multiplies a cell's mass matrix, when the storage term is rate · (θR c − θR before · history). */
    public double reaction(int c, double rate) {
        return storage[c] * (rate + decay[c]);
    }

    /** The mean of a cell's nodal values, which is what its sources of fluid carry. */
    public double mean(int c, double[] concentration) {
        return model.mesh().meanOfNodes(patch.cell()[c], concentration, c * n);
    }

    public double mass(int c, double[] concentration) {
        double sum = 0;
        for (int i = c * n; i < (c + 1) * n; i++) {
            sum += capacity[i] * concentration[i];
        }
        return sum;
    }

    /** ∫ Nᵢ² over ∫ Nᵢ, if a cell is a box or a simplex. */
    public double diagonalShare(int c) {
        Shape shape = model.mesh().shape(patch.cell()[c]);
        return shape.isSimplex() ? 2.0 / (shape.dimension() + 2) : shape.dimension() == 2 ? 4.0 / 9 : 8.0 / 27;
    }

    /** ∫ θR over a cell. */
    public double capacityOf(int c) {
        double sum = 0;
        for (int i = c * n; i < (c + 1) * n; i++) {
            sum += capacity[i];
        }
        return sum;
    }
}
