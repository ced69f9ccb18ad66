package org.miscible.model;

import java.util.List;
import java.util.function.IntUnaryOperator;
import org.miscible.fem.Locator;

/** The points whose weighted mean a probe records. A point on a face counts once for each cell that shares it. */
public record Probe(List<Point> points) {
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
}
