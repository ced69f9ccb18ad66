package org.miscible.flow.saved;

import org.miscible.mesh.GridBlocks;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.PillarGrid;
import org.miscible.mesh.Shape;
import org.miscible.mesh.domain.Connections;
import org.miscible.mesh.domain.Patch;
import org.miscible.model.exchange.SavedFlows;

/**
 * Spreads the flows between blocks over the faces of their pieces. Faces between two blocks share that flow by area. Within a block, the
 * upward flow is linear in the height, and the level flow is
 *
 * <pre>v = Q (x − x₀) / 2A + curl ψ,</pre>
 *
 * with Q its net outflow and A its area. The outline's flows give the stream function ψ at its corners, and the pieces interpolate it. So
 * each piece has its share of the block's net flow, and a uniform flow stays uniform. Each thread needs its own.
 */
final class FaceFlows {
    private final Mesh mesh;
    private final PillarGrid grid;
    private final GridBlocks blocks;
    private final GridBlocks.Outlines outlines;
    private final SavedFlows saved;
    private final double[] inflow;

    /** Of the block that was asked about last: its number, ψ at each corner, and Q / A. */
    private int streamed = -1;

    private double[] stream = new double[0];
    private double spreading;
    private final double[] xyz = new double[12];

    FaceFlows(Mesh mesh, SavedFlows saved, double[] inflow) {
        this.mesh = mesh;
        this.saved = saved;
        this.inflow = inflow;
        grid = mesh.pillars().orElseThrow();
        blocks = mesh.blocks().orElseThrow();
        outlines = blocks.outlines();
    }

    /** Sets the flow out through each connection of a subdomain's own cells. */
    void find(Patch patch, double[] outward) {
        Connections connections = patch.connections();
        for (int c = 0; c < patch.owned(); c++) {
            int cell = patch.cell()[c];
            grid.plan().corners(grid.column(cell), xyz);
            for (int k = connections.first(c); k < connections.end(c); k++) {
                int side = connections.side(k);
                if (connections.neighbour(k) >= 0) {
                    int other = blocks.of(patch.cell()[connections.neighbour(k)]);
                    outward[k] = side < grid.bottomSide(cell)
                            ? level(cell, side, other) / blocks.split()
                            : upright(cell, side);
                }
            }
        }
    }

    private double outflow(int block, int other) {
        int connection = saved.connection(block, other);
        return connection < 0 ? 0 : -inflow[connection];
    }

    /** Out through a cell's bottom or top. */
    private double upright(int cell, int side) {
        int down = grid.bottomSide(cell);
        int above = grid.layer(cell) % blocks.split();
        int highest = cell - above * grid.columns();
        double depth = (above + (side == down ? 1.0 : 0)) / blocks.split();
        double downward = (depth > 0 ? depth * outflowOf(highest + (blocks.split() - 1) * grid.columns(), down) : 0)
                - (depth < 1 ? (1 - depth) * outflowOf(highest, down + 1) : 0);
        return (side == down ? downward : -downward) * blocks.shares()[grid.column(cell)];
    }

    /** Of a cell's whole block, to the one beyond a side. */
    private double outflowOf(int cell, int side) {
        int other = mesh.neighbour(cell, side);
        return other < 0 ? 0 : outflow(blocks.of(cell), blocks.of(other));
    }

    /** Out through an upright side, over the block's whole height. */
    private double level(int cell, int side, int other) {
        int block = blocks.of(cell);
        int column = grid.column(cell);
        Shape shape = grid.plan().shape(column);
        int a = shape.sideNode(side, 0);
        int b = shape.sideNode(side, 1);
        if (other != block) {
            return outflow(block, other)
                    * (GridBlocks.Outlines.distance(xyz[3 * b] - xyz[3 * a], xyz[3 * b + 1] - xyz[3 * a + 1])
                            / sharedLength(block, other));
        }
        findStream(block);
        int origin = 2 * outlines.first()[block % outlines.count()];
        double rightward = streamAt(column, b)
                - streamAt(column, a)
                + spreading * area(outlines.xy()[origin], outlines.xy()[origin + 1], a, b);
        int opposite = shape == Shape.TRIANGLE ? side : 3 - a;
        return area(xyz[3 * opposite], xyz[3 * opposite + 1], a, b) > 0 ? rightward : -rightward;
    }

    /** Of the triangle from a point to two of the column's nodes; negative if they go clockwise. */
    private double area(double x, double y, int a, int b) {
        return ((xyz[3 * a] - x) * (xyz[3 * b + 1] - y) - (xyz[3 * a + 1] - y) * (xyz[3 * b] - x)) / 2;
    }

    /** Two outlines may share several edges. */
    private double sharedLength(int block, int other) {
        int outline = block % outlines.count();
        double length = 0;
        for (int k = outlines.first()[outline]; k < outlines.first()[outline + 1]; k++) {
            length += outlines.beside()[k] == other % outlines.count()
                    ? outlines.length(k, outlines.next(outline, k))
                    : 0;
        }
        return length;
    }

    private void findStream(int block) {
        if (block == streamed) {
            return;
        }
        streamed = block;
        int outline = block % outlines.count();
        int first = outlines.first()[outline];
        int count = outlines.first()[outline + 1] - first;
        stream = stream.length > count ? stream : new double[count + 1];
        for (int k = 0; k < count; k++) {
            int beside = outlines.beside()[first + k];
            int other = block - outline + beside;
            double length = outlines.length(first + k, outlines.next(outline, first + k));
            stream[k + 1] =
                    stream[k] + (beside < 0 ? 0 : outflow(block, other) * (length / sharedLength(block, other)));
        }
        spreading = stream[count] / outlines.area(outline);
        double swept = 0;
        for (int k = 2; k < count; k++) {
            swept += outlines.area(first, first + k - 1, first + k);
            stream[k] -= spreading * swept;
        }
    }

    private double streamAt(int column, int node) {
        int first = outlines.first()[blocks.outlineOf()[column]];
        if (blocks.weights().length == 0) {
            return stream[blocks.corners()[4 * column + node] - first];
        }
        double sum = 0;
        for (int k = 0; k < 4; k++) {
            double weight = blocks.weights()[16 * column + 4 * node + k];
            sum += weight == 0 ? 0 : weight * stream[blocks.corners()[4 * column + k] - first];
        }
        return sum;
    }
}
