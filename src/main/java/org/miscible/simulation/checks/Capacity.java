package org.miscible.simulation.checks;

import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.Partition;
import org.miscible.mesh.Shape;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.model.Timing;
import org.miscible.model.settings.Scheme;
import org.miscible.parallel.Sizes;

/** The limits that the length of an array sets on a model. More memory or more ranks do not lift them. */
public final class Capacity {
    /** Solute leaves a cell by its connections, and by up to this many other ways. */
    private static final int INNER_WAYS = 4;

    private Capacity() {}

    /** Fails if an array of the whole mesh, in a checkpoint or for ParaView, would be too long. */
    public static void requireWhole(Model model) {
        Mesh mesh = model.mesh();
        Shape shape = mesh.shape();
        int listed = Sizes.LONGEST / (shape.nodes() + 1);
        if (mesh.activeCount() > listed) {
            throw new InputException("the mesh has " + mesh.activeCount()
                    + " active cells; the limit for this shape is " + listed + ". Use fewer cells.");
        }
        if (mesh.vertexCount() > Sizes.LONGEST / 3) {
            throw new InputException("the mesh has " + mesh.vertexCount() + " vertices; the limit is "
                    + Sizes.LONGEST / 3 + ". Use fewer cells.");
        }
        int booked = Sizes.LONGEST / (mesh.connectionsOfCell() + INNER_WAYS);
        Timing timing = model.timing();
        if (timing != null && timing.scheme() == Timing.Scheme.BDF2 && mesh.cellCount() > booked) {
            throw new InputException(
                    "the mesh has " + mesh.cellCount() + " cells; the limit with time.scheme = bdf2 is " + booked
                            + ". Use fewer cells, or backward-euler.");
        }
    }

    /** Fails if the matrix of a subdomain would be too long. */
    public static void requireSubdomains(Model model, int cellsOfSubdomain) {
        int limit = Sizes.LONGEST / valuesOfCell(model);
        // Cutting a large mesh takes long, and no subdomain has twice the cells that are asked for at this size.
        if (model.mesh().activeCount() > limit && cellsOfSubdomain > limit / 2) {
            Partition partition = model.mesh().partition(cellsOfSubdomain);
            IntStream sizes = IntStream.range(0, partition.count()).map(partition::size);
            int largest = sizes.max().orElseThrow();
            if (largest > limit) {
                throw new InputException("gives a subdomain of " + largest + " cells; the limit for this case is "
                        + limit + ". Lower it, or remove it.");
            }
        }
    }

    /** In the longest array of a subdomain. For continuous elements that is the one of the cells' blocks; a grid's rows are in pages. */
    private static int valuesOfCell(Model model) {
        Shape shape = model.mesh().shape();
        int block = shape.nodes() * shape.nodes();
        if (model.transport().scheme().kind() != Scheme.Kind.DG) {
            return block;
        }
        return model.suitsGridAssembly()
                ? 2 * shape.nodes() + INNER_WAYS
                : block + model.mesh().connectionsOfCell() * block;
    }

    /** Does work whose arrays are measured only as they are built, such as multigrid levels and halos. */
    public static <T> T within(Supplier<T> work) {
        try {
            return work.get();
        } catch (Sizes.TooLargeException e) {
            throw new InputException("the solvers would need " + e.getMessage()
                    + ". Use fewer cells, or bring mesh.subdomain_cells nearer to its default.");
        }
    }
}
