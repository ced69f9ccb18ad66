package org.miscible.transport;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.miscible.bounds.sweeps.RestLevels;
import org.miscible.fem.CellMap;
import org.miscible.linalg.block.BlockKernels;
import org.miscible.mesh.Shape;
import org.miscible.mesh.domain.Domain;
import org.miscible.mesh.domain.Patch;
import org.miscible.model.Model;
import org.miscible.model.field.PointFunction;

/** What every scheme has in common in one subdomain: storage, decay, sources and the boundary, cell by cell. */
final class CellTerms {
    final BoundaryFaces boundary;

    /** ∫ φR Nᵢ for each node, in m³. */
    final double[] capacity;

    /** The solute rate that bores bring each cell from other cells. {@link Bores} sets it. */
    final double[] crossflow;

    private final Model model;
    private final Patch patch;
    private final Supplier<PointFluxes> probes;
    private final Dispersion dispersion;
    private final BlockKernels kernels;
    private final CellMap map;
    private final int n;

    /** φR, and λ in 1/s. */
    private final double[] storage;

    private final double[] decay;
    private final double[] local;
    private final double[] injected;
    private final double[] injectedSolute;

    /** The source at each node, and its integral over each cell. */
    private final double[] source;

    private final double[] sourceRate;
    private final double[] massMatrix;
    private final double[] density;
    private boolean sampled;
    private boolean adds;

    CellTerms(Model model, Domain domain, int s, Velocity velocity, double[] initial) {
        this.model = model;
        patch = domain.patch(s);
        n = domain.shape().nodes();
        int cells = domain.cells().total();
        kernels = model.suitsGridAssembly() ? BlockKernels.chooseForGrid(n, cells) : BlockKernels.choose(n, cells);
        map = new CellMap(domain.mesh());
        dispersion = Dispersion.of(model.medium(), patch);
        probes = () -> new PointFluxes(model, domain, s, velocity, dispersion, kernels);
        boundary = new BoundaryFaces(model, patch, probes.get(), initial);
        storage = Arrays.stream(patch.cell(), 0, patch.owned())
                .mapToDouble(model.medium()::capacity)
                .toArray();
        decay = Arrays.stream(patch.cell(), 0, patch.owned())
                .mapToDouble(model.medium().decay()::at)
                .toArray();
        local = velocity.sources().local()[s];
        injected = velocity.sources().injected()[s];
        injectedSolute = velocity.sources().injectedSolute()[s];
        source = new double[model.transport().source().isZero() ? 0 : patch.owned() * n];
        sourceRate = new double[patch.owned()];
        crossflow = new double[patch.owned()];
        massMatrix = new double[n * n];
        density = new double[n];
        capacity = new double[patch.owned() * n];
        for (int c = 0; c < patch.owned(); c++) {
            map.moveTo(patch.cell()[c]);
            for (int i = 0; i < n; i++) {
                capacity[c * n + i] = storage[c] * map.nodeVolumes()[i];
            }
        }
        findMassMatrix();
    }

    PointFluxes newProbe() {
        return probes.get();
    }

    Dispersion dispersion() {
        return dispersion;
    }

    private void findMassMatrix() {
        Arrays.fill(massMatrix, 0);
        for (int q = 0; q < n; q++) {
            double[] basis = map.reference().values(q);
            kernels.addOuter(massMatrix, 0, map.weight(q), basis, 0, basis, 0);
        }
    }

    /** What multiplies a cell's mass matrix, when the storage term is rate · φR (c − history). */
    double reaction(int c, double rate) {
        return storage[c] * (rate + decay[c]);
    }

    /** Sets the load of each node, and with an assembler the cells' blocks, all but their boundary terms. */
    void assemble(@Nullable RowAssembler assembler, double rate, double[] history, double time, double[] load) {
        sampleSource(time);
        for (int c = 0; c < patch.owned(); c++) {
            map.moveTo(patch.cell()[c]);
            if (!model.mesh().isUniformGrid()) {
                findMassMatrix();
            }
            for (int i = 0; i < n; i++) {
                density[i] = rate * storage[c] * history[c * n + i] + (source.length > 0 ? source[c * n + i] : 0);
            }
            kernels.product(massMatrix, 0, density, 0, load, c * n);
            double brought = injectedSolute[c] + crossflow[c];
            for (int i = 0; i < n && brought != 0; i++) {
                load[c * n + i] += brought * map.reference().share(i);
            }
            if (assembler != null) {
                assembler.assemble(c, reaction(c, rate));
                assembler.stabiliseLoad(c, density, brought, load);
            }
        }
        boundary.addLoad(load, time);
    }

    private void sampleSource(double time) {
        PointFunction formula = model.transport().source();
        if (source.length == 0 || (sampled && !formula.variesInTime())) {
            return;
        }
        NodeSampler sampler = new NodeSampler(formula, time);
        adds = false;
        for (int c = 0; c < patch.owned(); c++) {
            map.moveTo(patch.cell()[c]);
            sourceRate[c] = 0;
            for (int i = 0; i < n; i++) {
                source[c * n + i] = sampler.at(map.corners(), 3 * i);
                adds |= source[c * n + i] > 0;
                sourceRate[c] += source[c * n + i] * map.nodeVolumes()[i];
            }
        }
        sampled = true;
    }

    /** The mean of a cell's nodal values, which is what its sources of fluid carry. */
    double mean(int c, double[] concentration) {
        return model.mesh().meanOfNodes(patch.cell()[c], concentration, c * n);
    }

    double mass(int c, double[] concentration) {
        double sum = 0;
        for (int i = c * n; i < (c + 1) * n; i++) {
            sum += capacity[i] * concentration[i];
        }
        return sum;
    }

    /** The solute rate that a cell gains in one way. */
    double gain(CellBudget.Way way, int c, double[] concentration) {
        return switch (way) {
            case LOCAL_FLUID -> local[c] == 0 ? 0 : local[c] * mean(c, concentration);
            case INJECTION -> injectedSolute[c] + crossflow[c];
            case DECAY -> -decay[c] * mass(c, concentration);
            case SOURCE -> sourceRate[c];
        };
    }

    /** The sum of the sizes of all the rates at which solute enters and leaves the subdomain from outside. */
    double throughput(List<CellBudget.Way> ways, double[] concentration) {
        double sum = 0;
        for (int f = 0; f < boundary.count(); f++) {
            sum += Math.abs(boundary.outflow(f, concentration));
        }
        for (CellBudget.Way way : ways) {
            for (int c = 0; c < patch.owned(); c++) {
                sum += Math.abs(gain(way, c, concentration));
            }
        }
        return sum;
    }

    /** The largest size of a concentration that enters. */
    double largestGivenValue() {
        double largest = boundary.largestValue();
        for (int c = 0; c < patch.owned(); c++) {
            largest = injected[c] > 0 ? Math.max(largest, Math.abs(injectedSolute[c]) / injected[c]) : largest;
        }
        return largest;
    }

    /** The highest concentration that enters; infinite if solute is added without fluid. */
    double highestSupplied() {
        double highest = adds ? Double.POSITIVE_INFINITY : boundary.highestSupplied();
        for (int c = 0; c < patch.owned(); c++) {
            highest = injected[c] > 0 ? Math.max(highest, injectedSolute[c] / injected[c]) : highest;
        }
        return highest;
    }

    /** The rate at which a cell would lose solute to decay at unit concentration. */
    double decayOf(int c) {
        return decay[c] * capacityOf(c);
    }

    /** ∫ Nᵢ² over ∫ Nᵢ, if a cell is a box or a simplex. */
    double diagonalShare(int c) {
        Shape shape = model.mesh().shape(patch.cell()[c]);
        return shape.isSimplex() ? 2.0 / (shape.dimension() + 2) : shape.dimension() == 2 ? 4.0 / 9 : 8.0 / 27;
    }

    /** ∫ φR over a cell. */
    double capacityOf(int c) {
        double sum = 0;
        for (int i = c * n; i < (c + 1) * n; i++) {
            sum += capacity[i];
        }
        return sum;
    }

    /** Finds the cells that have a uniform value which nothing within them would change. */
    void findRestLevels(double[] history, RestLevels levels) {
        for (int c = 0; c < patch.owned(); c++) {
            double level = history[c * n];
            boolean resting = (decay[c] == 0 || level == 0) && injected[c] == 0 && capacity[c * n + n - 1] > 0;
            for (int i = c * n; resting && i < (c + 1) * n; i++) {
                resting = history[i] == level && (source.length == 0 || source[i] == 0);
            }
            if (resting) {
                levels.set(c, level);
            } else {
                levels.remove(c);
            }
        }
        boundary.forEachCell(levels::remove);
    }
}
