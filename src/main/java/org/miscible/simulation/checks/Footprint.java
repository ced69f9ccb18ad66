package org.miscible.simulation.checks;

import java.util.Locale;
import org.miscible.fem.Polyhedron;
import org.miscible.linalg.block.CubeRows;
import org.miscible.linalg.block.SquareRows;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.Shape;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.model.settings.Scheme;
import org.miscible.model.settings.SolverChoice;

/** An estimate of the memory that a run needs. */
public final class Footprint {
    /** Properties: among how many ranks of this host, and how many of an ensemble's workers, the heap was divided. */
    public static final String RANKS = "miscible.heap.ranks";

    public static final String JOBS = "miscible.heap.jobs";

    public static final String REMEDY = remedy(Integer.getInteger(RANKS, 1), Integer.getInteger(JOBS, 1));

    private static final double JAVA_ITSELF = 1e8;

    /** The values that stored water adds to a cell: its outlet, and the states of head and water. Measured on a 2D box. */
    private static final double STORAGE = 100;

    /** The values that a hexahedron or prism adds outside a box, and each place for a connection beyond its sides. Measured on layers and on Reek. */
    private static final double POLYHEDRON = 630;

    private static final double EXTRA_CONNECTION = 55;

    /** The values that each further solute adds to a node besides: its states, its budget and its local terms. */
    private static final double SOLUTE = 20;

    private Footprint() {}

    private static String remedy(int ranks, int jobs) {
        String raise = "raise the heap with JAVA_OPTS=-Xmx...";
        if (jobs > 1) {
            return "The memory is shared by " + jobs + " workers. Lower --jobs, use fewer cells, or " + raise;
        }
        return ranks > 1
                ? "This host's memory is shared by " + ranks + " ranks. Use more hosts or fewer cells, or " + raise
                : "Use fewer cells, or " + raise;
    }

    /**
     * Of the whole process, once the solute has reached every cell. A steady problem also needs a Krylov basis of up to 61 vectors,
     * ILU factors and multigrid levels.
     */
    public static double expected(Model model) {
        int nodes = model.mesh().shape().nodes();
        boolean krylov = model.timing() == null || model.transport().solver() != SolverChoice.AUTO;
        double solver =
                model.transport().scheme().kind() == Scheme.Kind.DG ? 75.0 * nodes + 2.0 * nodes * nodes + 100 : 40;
        return JAVA_ITSELF
                + bytes(model.mesh().activeCount(), model.mesh().shape())
                + Double.BYTES
                        * ((reached(model) + (krylov ? solver : 0)) * solutes(model)
                                + SOLUTE * nodes * (solutes(model) - 1)
                                + irregular(model.mesh())
                                + (model.storesWater() ? STORAGE : 0))
                        * model.mesh().activeCount();
    }

    /** Each counts as if it had a matrix of its own. */
    private static int solutes(Model model) {
        return model.bySpecies().size() + model.chemistry().instant().size();
    }

    private static double irregular(Mesh mesh) {
        return Polyhedron.suits(mesh)
                ? POLYHEDRON
                        + EXTRA_CONNECTION
                                * (mesh.connectionsOfCell() - mesh.shape().sides())
                : 0;
    }

    /** The values that a cell has once the solute has reached it. Continuous schemes need about as many as a grid. */
    private static double reached(Model model) {
        Shape shape = model.mesh().shape();
        double block = (double) shape.nodes() * shape.nodes();
        boolean compact =
                model.suitsGridAssembly() || model.transport().scheme().kind() != Scheme.Kind.DG;
        // A grid has its faces, and their couplings once more in single precision.
        double couplings = !compact
                ? block
                : shape.dimension() == 3
                        ? CubeRows.HALF + CubeRows.FOLDED / 4.0
                        : SquareRows.HALF + SquareRows.FOLDED / 2.0;
        return 1.5 * block + couplings * shape.sides() + 7.0 * shape.nodes();
    }

    /** Fails if a rank's share of a model will not fit. */
    public static void requireRoom(Model model, int ranks) {
        Mesh mesh = model.mesh();
        // A grid's sweeps need no rows for cells that the solute never reaches.
        boolean sweeps = model.timing() != null
                && model.suitsGridAssembly()
                && model.transport().solver() == SolverChoice.AUTO
                && model.transport().scheme().kind() == Scheme.Kind.DG;
        double rows = sweeps ? 0 : Double.BYTES * reached(model) * mesh.activeCount();
        requireRoom("the case needs", (bytes(mesh.activeCount(), mesh.shape()) + rows) / ranks);
    }

    /** Fails unless so many bytes fit the heap. The message starts with what needs them. */
    public static void requireRoom(String subject, double needed) {
        double available = (double) Runtime.getRuntime().maxMemory();
        if (needed > available) {
            throw new InputException(
                    subject + " about " + show(needed) + " of memory; the limit is " + show(available) + ". " + REMEDY);
        }
    }

    /** Of the heap, at the least, before more than the mesh is known. */
    public static double bytes(double cells, Shape shape) {
        double nodalVectors = 4.0 * shape.nodes();
        double flowAndFaces = 25.0 * shape.sides();
        return 3e7 + Double.BYTES * cells * (nodalVectors + flowAndFaces);
    }

    public static String show(double bytes) {
        return bytes < 1e9
                ? String.format(Locale.ROOT, "%.0f MB", bytes / 1e6)
                : String.format(Locale.ROOT, "%.1f GB", bytes / 1e9);
    }
}
