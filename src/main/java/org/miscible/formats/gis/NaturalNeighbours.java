package org.miscible.formats.gis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.tinfour.common.Vertex;
import org.tinfour.interpolation.NaturalNeighborInterpolator;
import org.tinfour.standard.IncrementalTin;

/**
 * Sibson's interpolation between scattered points. Beyond their convex hull, the value is that at the hull's nearest point.
 * Points on a line give values that vary along it alone. Any thread may ask, and gets the same bits.
 */
public final class NaturalNeighbours {
    /** Nearer to the hull than this share of the points' extent, Sibson's weights drown in round-off. */
    private static final double RIM = 1e-9;

    /** Points make a line if none is further from it than this share of their least distance along it. */
    private static final double THIN = 0.1;

    private final Extent extent;
    private final double span;
    private final double[] transformed;
    private final Mean mean;
    private final double least;
    private final double most;

    /** Coordinates are scaled to the unit square, which keeps their digits. */
    private final IncrementalTin triangles = new IncrementalTin(1e-3);

    /** The hull, anticlockwise and closed; or the points as they lie on their line. */
    private final Vertex[] path;

    /** {@code xy} holds x and y of distinct points in turn. */
    public NaturalNeighbours(double[] xy, double[] values, Mean mean) {
        this.mean = mean;
        transformed = Arrays.stream(values).map(mean::forth).toArray();
        least = Arrays.stream(values).min().orElseThrow();
        most = Arrays.stream(values).max().orElseThrow();
        extent = Extent.of(List.of(xy));
        span = extent.span() > 0 ? extent.span() : 1;
        List<Vertex> points = IntStream.range(0, values.length)
                .mapToObj(k ->
                        new Vertex((xy[2 * k] - extent.west()) / span, (xy[2 * k + 1] - extent.south()) / span, 0, k))
                .toList();
        Vertex first = farthest(points, points.get(0));
        Vertex last = farthest(points, first);
        Vertex[] line = points.stream()
                .map(point -> foot(first, last, point))
                .sorted(Comparator.comparingDouble(first::getDistanceSq))
                .toArray(Vertex[]::new);
        double width = Arrays.stream(line)
                .mapToDouble(foot -> foot.getDistance(points.get(foot.getIndex())))
                .max()
                .orElseThrow();
        double gap = IntStream.range(1, line.length)
                .mapToDouble(k -> line[k].getDistance(line[k - 1]))
                .min()
                .orElse(0);
        boolean flat = width <= Math.max(THIN * gap, 1e-5) || !triangles.add(points, null);
        List<Vertex> hull = new ArrayList<>();
        if (!flat) {
            triangles.getPerimeter().forEach(edge -> hull.add(edge.getA()));
            hull.add(hull.get(0));
        }
        path = flat ? line : hull.toArray(Vertex[]::new);
    }

    private static Vertex farthest(List<Vertex> points, Vertex from) {
        return points.stream()
                .max(Comparator.comparingDouble(from::getDistanceSq))
                .orElseThrow();
    }

    private static Vertex foot(Vertex a, Vertex b, Vertex point) {
        double share = along(a, b, point.x, point.y);
        return new Vertex(a.x + share * (b.x - a.x), a.y + share * (b.y - a.y), 0, point.getIndex());
    }

    /** Where the nearest point of a segment lies, from 0 to 1. */
    private static double along(Vertex a, Vertex b, double u, double v) {
        double length = a.getDistanceSq(b);
        return length == 0 ? 0 : Math.max(0, Math.min(1, ((u - a.x) * (b.x - a.x) + (v - a.y) * (b.y - a.y)) / length));
    }

    public double at(double x, double y) {
        double u = (x - extent.west()) / span;
        double v = (y - extent.south()) / span;
        double nearest = Double.POSITIVE_INFINITY;
        double result = transformed[0];
        for (int k = 1; k < path.length; k++) {
            Vertex a = path[k - 1];
            Vertex b = path[k];
            double share = along(a, b, u, v);
            double du = a.x + share * (b.x - a.x) - u;
            double dv = a.y + share * (b.y - a.y) - v;
            if (du * du + dv * dv < nearest) {
                nearest = du * du + dv * dv;
                result = (1 - share) * transformed[a.getIndex()] + share * transformed[b.getIndex()];
            }
        }
        if (triangles.isBootstrapped() && nearest > RIM * RIM) {
            // An interpolator's search starts where its last one ended, which would change the order of its sums.
            double within = new NaturalNeighborInterpolator(triangles)
                    .interpolate(u, v, point -> transformed[point.getIndex()]);
            result = Double.isNaN(within) ? result : within;
        }
        return Math.max(least, Math.min(most, mean.back(result)));
    }
}
