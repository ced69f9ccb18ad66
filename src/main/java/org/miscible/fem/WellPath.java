package org.miscible.fem;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.miscible.mesh.Mesh;

/** Finds the cells that a well is open to, each with the extent of the well within it. */
public final class WellPath {
    /** A well is first cut into 2 to this power of pieces, and each is halved until it lies in one cell. */
    private static final int FIRST_HALVINGS = 10;

    private static final int LAST_HALVINGS = 44;

    /** A cell that holds less than this share of a well's length is only touched by it. */
    private static final double TOUCHED = 1e-7;

    private final Mesh mesh;
    private final Locator locator;

    public WellPath(Mesh mesh, Locator locator) {
        this.mesh = mesh;
        this.locator = locator;
    }

    /** A well through the height of the cell at a point; none if there is no such cell. */
    public Map<Integer, double[]> at(double[] point) {
        int cell = cellAt(point);
        if (cell < 0) {
            return Map.of();
        }
        double[] xyz = new double[3 * mesh.shape().nodes()];
        mesh.corners(cell, xyz);
        double[] heights = IntStream.range(0, xyz.length / 3)
                .mapToDouble(i -> xyz[3 * i + 2])
                .sorted()
                .toArray();
        return Map.of(cell, new double[] {
            0, 0, mesh.dimension() == 2 ? mesh.thickness() : heights[heights.length - 1] - heights[0]
        });
    }

    /** Of the cells that share a point, the one whose centre has the largest x, then y, then z. Or -1. */
    private int cellAt(double[] point) {
        return locator.find(point).stream()
                .map(Locator.Hit::cell)
                .max(Comparator.comparing(this::centre, Arrays::compare))
                .orElse(-1);
    }

    private double[] centre(int cell) {
        double[] xyz = new double[3 * mesh.shape().nodes()];
        mesh.centre(cell, xyz);
        // Rounded, so that cells of one column tie.
        return IntStream.range(0, 3)
                .mapToDouble(a -> (float) (xyz[a] - mesh.extent(a, 0)))
                .toArray();
    }

    public Map<Integer, double[]> along(double[] from, double[] to) {
        double[] extent = {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
        DoubleFunction<Integer> cellAt =
                t -> cellAt(new double[] {from[0] + t * extent[0], from[1] + t * extent[1], from[2] + t * extent[2]});
        Map<Integer, Double> shares = new TreeMap<>();
        halve(cellAt, 0, cellAt.apply(0), 1, cellAt.apply(1), 0, shares);
        Map<Integer, double[]> pieces = new TreeMap<>();
        shares.forEach((cell, share) -> {
            if (cell >= 0 && share > TOUCHED) {
                // In 2D a segment is a row of wells through the thickness, weighted by the length in each cell.
                pieces.put(
                        cell,
                        mesh.dimension() == 3
                                ? Arrays.stream(extent)
                                        .map(length -> share * length)
                                        .toArray()
                                : new double[] {0, 0, mesh.thickness() * share / Collections.max(insideShares(shares))
                                });
            }
        });
        return pieces;
    }

    private static List<Double> insideShares(Map<Integer, Double> shares) {
        return shares.entrySet().stream()
                .filter(entry -> entry.getKey() >= 0)
                .map(Map.Entry::getValue)
                .toList();
    }

    private static void halve(
            DoubleFunction<Integer> cellAt,
            double from,
            int first,
            double to,
            int last,
            int depth,
            Map<Integer, Double> shares) {
        if (depth == LAST_HALVINGS || (first == last && (first >= 0 || depth >= FIRST_HALVINGS))) {
            shares.merge(first, to - from, Double::sum);
            return;
        }
        double middle = (from + to) / 2;
        int between = cellAt.apply(middle);
        halve(cellAt, from, first, middle, between, depth + 1, shares);
        halve(cellAt, middle, between, to, last, depth + 1, shares);
    }
}
