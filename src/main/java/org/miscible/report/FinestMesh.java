package org.miscible.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.miscible.fem.Transfer;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.halving.Halving;
import org.miscible.model.Model;
import org.miscible.model.field.CellField;
import org.miscible.state.State;

/** The finest of the variants' meshes, on which all are sampled to be subtracted and drawn. */
public final class FinestMesh {
    private final List<Model> models;
    private final List<String> signatures;
    private final int finest;
    private final Map<String, Function<State, double[]>> samplers = new HashMap<>();

    /** The models must have the same dimension. */
    public FinestMesh(List<Model> models) {
        this.models = models;
        signatures = models.stream().map(model -> model.mesh().signature()).toList();
        Comparator<Mesh> fineness =
                Comparator.comparingDouble(FinestMesh::density).thenComparingInt(Mesh::activeCount);
        finest = IntStream.range(0, models.size())
                .reduce((a, b) ->
                        fineness.compare(models.get(b).mesh(), models.get(a).mesh()) > 0 ? b : a)
                .orElseThrow();
    }

    /** Cells for each volume of the bounding box, rounded so that equal cells tie. */
    private static double density(Mesh mesh) {
        double density = mesh.cellCount();
        for (int a = 0; a < mesh.dimension(); a++) {
            density /= mesh.extent(a, 1) - mesh.extent(a, 0);
        }
        return (float) density;
    }

    /** Of the variant that has the mesh; among equals, the first. */
    public int index() {
        return finest;
    }

    public Model model() {
        return models.get(finest);
    }

    /** A variant's concentration as if it had been stored on this mesh, with NaN where the variant has no rock. */
    public State sample(int variant, State state) {
        if (signatures.get(variant).equals(signatures.get(finest))) {
            return state;
        }
        Mesh own = models.get(variant).mesh();
        Mesh mesh = model().mesh();
        double[] values = samplers.computeIfAbsent(signatures.get(variant), signature -> sampler(own, mesh))
                .apply(state);
        mesh.swapNodeOrder(values, Double.NaN);
        Map<String, double[]> arrays = new HashMap<>(state.arrays());
        arrays.keySet().retainAll(List.of(State.SATURATION));
        arrays.put(State.CONCENTRATION, values);
        return new State(state.record(), mesh.shape().nodes(), arrays);
    }

    /** Halved cells between pillars need not lie quite within their parents, so they inherit their values, and do not look for them. */
    private static Function<State, double[]> sampler(Mesh source, Mesh target) {
        Function<State, double[]> inherited = state -> state.array(State.CONCENTRATION);
        Mesh mesh = source;
        while (mesh.pillars().isPresent() && target.cellCount() % (8L * mesh.cellCount()) == 0) {
            Halving halving = new Halving(mesh);
            inherited = inherited.andThen(halving::inherit);
            mesh = halving.fine();
        }
        if (mesh.cellCount() > source.cellCount() && mesh.checksum() == target.checksum()) {
            return inherited;
        }
        Transfer transfer = new Transfer(source, target);
        return state -> transfer.sample(state.nodalValues(source));
    }

    /** Of two sampled states, at the nodes. */
    public double[] difference(State state, State reference) {
        double[] difference = state.nodalValues(model().mesh());
        VectorSpace.addScaled(-1, reference.nodalValues(model().mesh()), difference, difference.length);
        CellField saturation = reference.saturation(model().mesh());
        if (saturation != null) {
            // What a dry cell holds is no result.
            Arrays.setAll(difference, k -> saturation.at(k / state.nodes()) > 0 ? difference[k] : 0);
        }
        return difference;
    }

    /** The largest size of a difference, where there is one. */
    public static double largest(double[] difference) {
        return Arrays.stream(difference)
                .filter(value -> !Double.isNaN(value))
                .map(Math::abs)
                .max()
                .orElse(Double.NaN);
    }
}
