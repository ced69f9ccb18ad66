package org.miscible.flow.darcy.solver;

import java.util.Arrays;
import java.util.List;
import org.miscible.flow.darcy.assembly.DarcyPatch;
import org.miscible.flow.darcy.assembly.Faces;
import org.miscible.linalg.multigrid.Brick;
import org.miscible.linalg.multigrid.BrickGrid;
import org.miscible.linalg.multigrid.GridMultigrid;
import org.miscible.mesh.BoxMesh;
import org.miscible.mesh.domain.Connections;
import org.miscible.mesh.domain.Domain;
import org.miscible.parallel.Subdomains;

/** {@link GridMultigrid} on a whole box without free bores. */
final class GridSolver implements TwoPointSolver {
    /** The coarse grids follow the conductances of every so many cells. */
    private static final int SAMPLE = 7;

    private final List<DarcyPatch> patches;
    private final GridMultigrid multigrid;
    private final boolean[] changed;

    /** The coarse grids follow the blocks' values at this moment. */
    GridSolver(Domain domain, BoxMesh box, List<DarcyPatch> patches) {
        this.patches = patches;
        Subdomains subdomains = domain.subdomains();
        int[] corner = subdomains.shareCounts(s -> domain.patch(s).cell()[0]);
        int[] cells = new int[3];
        int[][] starts = new int[3][corner.length];
        for (int a = 0; a < 3; a++) {
            int axis = a;
            cells[a] = box.cells(a);
            Arrays.setAll(starts[a], s -> box.index(corner[s], axis));
        }
        int dimension = box.dimension();
        double[] logs = subdomains.sums(2 * dimension, (row, s) -> addLogs(domain.connections(s), s, row));
        double[] typical = new double[dimension];
        Arrays.setAll(typical, a -> Math.exp(logs[2 * a] / Math.max(1, logs[2 * a + 1])));
        multigrid = new GridMultigrid(BrickGrid.of(dimension, cells, starts), subdomains, typical, COARSE_WEIGHT);
        changed = new boolean[corner.length];
    }

    /** For each axis, the sum of the logarithms of some inner faces' conductances, and their count. */
    private void addLogs(Connections connections, int s, double[] sums) {
        DarcyPatch patch = patches.get(s);
        for (int c = 0; c < patch.faces.cells; c += SAMPLE) {
            for (int side = 0; side < sums.length; side += 2) {
                int k = connections.first(c) + side + 1;
                if (connections.neighbour(k) >= 0) {
                    sums[side] -= Math.log(patch.block.diagonal(patch.faces.ofConnection[k]));
                    sums[side + 1]++;
                }
            }
        }
    }

    @Override
    public void assemble(int s, double[] conductance) {
        Faces faces = patches.get(s).faces;
        Brick brick = multigrid.brick(s);
        brick.connect(faces.ofConnection, conductance);
        for (int f = faces.firstOutlet; f < faces.count(); f++) {
            brick.addSink(faces.from[f], conductance[f]);
        }
        changed[s] = true;
    }

    @Override
    public void refresh() {
        multigrid.refresh(s -> changed[s]);
        Arrays.fill(changed, false);
    }

    @Override
    public void load(int s, double[] b) {
        multigrid.load(s, b);
    }

    @Override
    public void solve(double[][] p) {
        multigrid.solve(p);
    }
}
