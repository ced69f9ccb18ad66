package org.miscible.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.miscible.fem.Locator;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.PillarGrid;
import org.miscible.model.field.CellField;
import org.miscible.model.field.WetPart;

/**
 * The points whose weighted mean a probe records. A point on a face counts once for each cell that shares it.
 *
 * @param ofCells whether they stand for whole cells, and not for places
 */
public record Probe(List<Point> points, boolean ofCells) {
    public Probe(List<Point> points) {
        this(points, false);
    }

    public record Point(Locator.Hit hit, double weight) {}

    public static Probe at(List<Locator.Hit> hits) {
        return new Probe(hits.stream().map(hit -> new Point(hit, 1)).toList());
    }

    public double weight() {
        return points.stream().mapToDouble(Point::weight).sum();
    }

    /** The weighted sum of a nodal field. {@code slot} says where a cell's values stand, and is negative for a cell to leave out. */
    public double sum(double[] nodal, int nodes, IntUnaryOperator slot) {
        double sum = 0;
        for (Point point : points) {
            int at = slot.applyAsInt(point.hit.cell());
            for (int i = 0; i < nodes && at >= 0; i++) {
                sum += point.weight * point.hit.basis()[i] * nodal[at * nodes + i];
            }
        }
        return sum;
    }

    /**
     * What is left of it in cells whose nodes span their wet part. If it lies wholly above the water, it reads the water table in its
     * cells. If those are dry, it has no points.
     */
    public Probe belowWaterTable(Mesh mesh, CellField saturation) {
        List<Point> wet = new ArrayList<>();
        List<Point> lowered = new ArrayList<>();
        for (Point point : points) {
            int cell = point.hit.cell();
            double share = saturation.at(cell);
            if (share > 0 && ofCells) {
                wet.add(new Point(point.hit, share * point.weight));
            } else if (share > 0) {
                PillarGrid grid = mesh.pillars().orElseThrow();
                (WetPart.holds(grid, point.hit, share) ? wet : lowered)
                        .add(new Point(WetPart.find(grid, point.hit, share), point.weight));
            }
        }
        return new Probe(wet.isEmpty() ? lowered : wet, ofCells);
    }
}
