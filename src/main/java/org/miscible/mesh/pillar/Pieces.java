package org.miscible.mesh.pillar;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.miscible.mesh.GridBlocks;

/**
 * Cuts outlines along their diagonals. One that is nearly a parallelogram stays whole. Any other becomes triangles, which hold a uniform
 * flow exactly, upward too. But slivers slow the solver, so each joins a neighbour if the two make a convex quadrilateral.
 */
record Pieces(GridBlocks.Outlines outlines) {
    /** A quadrilateral stays whole if the areas at its corners are no further apart than this ratio. */
    private static final double EVEN = 0.8;

    /** The {@link #quality} below which a triangle is a sliver. An equilateral one has 0.144. */
    private static final double SLIVER = 0.02;

    /** The least sine at a corner of a quadrilateral that takes in a sliver. */
    private static final double LEAST_SINE = 0.2;

    /** The corners of each piece, counterclockwise. */
    List<int[]> of(int outline) {
        int[] all = IntStream.range(outlines.first()[outline], outlines.first()[outline + 1])
                .toArray();
        if (all.length == 4) {
            DoubleSummaryStatistics areas =
                    IntStream.range(0, 4).mapToDouble(k -> areaAt(all, k)).summaryStatistics();
            if (areas.getMin() > EVEN * areas.getMax()) {
                return List.<int[]>of(all);
            }
        }
        List<int[]> pieces = triangles(outline, all);
        for (int[] sliver : pieces.stream()
                .filter(triangle -> quality(triangle) < SLIVER)
                .sorted(Comparator.comparingDouble(this::quality))
                .toList()) {
            if (pieces.contains(sliver)) {
                absorb(sliver, pieces);
            }
        }
        return pieces;
    }

    private double areaAt(int[] ring, int k) {
        return outlines.area(ring[k], ring[(k + 1) % ring.length], ring[(k + 2) % ring.length]);
    }

    /** Those whose worst is best. Triangles that all have some area cover the polygon just once, even if it is not convex. */
    private List<int[]> triangles(int outline, int[] all) {
        int n = all.length;
        // For each diagonal: the best that the worst triangle behind it can be, and the apex that gives that.
        double[][] worst = new double[n][n];
        int[][] apex = new int[n][n];
        for (int span = 1; span < n; span++) {
            for (int i = 0, j = span; j < n; i++, j++) {
                worst[i][j] = span == 1 ? Double.POSITIVE_INFINITY : 0;
                for (int k = i + 1; k < j; k++) {
                    double quality = Math.min(quality(all[i], all[k], all[j]), Math.min(worst[i][k], worst[k][j]));
                    if (quality > worst[i][j]) {
                        worst[i][j] = quality;
                        apex[i][j] = k;
                    }
                }
            }
        }
        if (n < 3 || worst[0][n - 1] == 0) {
            throw new BlockCutter.ShapeException(outline);
        }
        List<int[]> triangles = new ArrayList<>();
        collect(apex, 0, n - 1, all, triangles);
        return triangles;
    }

    /** A triangle's area over the squares of its edges. */
    private double quality(int... triangle) {
        double squares = 0;
        for (int k = 0; k < 3; k++) {
            double length = outlines.length(triangle[k], triangle[(k + 1) % 3]);
            squares += length * length;
        }
        return areaAt(triangle, 0) / squares;
    }

    private static void collect(int[][] apex, int i, int j, int[] all, List<int[]> triangles) {
        if (j > i + 1) {
            collect(apex, i, apex[i][j], all, triangles);
            triangles.add(new int[] {all[i], all[apex[i][j]], all[j]});
            collect(apex, apex[i][j], j, all, triangles);
        }
    }

    private void absorb(int[] sliver, List<int[]> pieces) {
        pieces.stream()
                .filter(other -> other.length == 3
                        && union(sliver, other).length == 4
                        && leastSine(union(sliver, other)) > LEAST_SINE)
                .max(Comparator.comparingDouble(other -> leastSine(union(sliver, other))))
                .ifPresent(other -> {
                    pieces.set(pieces.indexOf(other), union(sliver, other));
                    pieces.remove(sliver);
                });
    }

    private static int[] union(int[] one, int[] other) {
        return IntStream.concat(Arrays.stream(one), Arrays.stream(other))
                .distinct()
                .sorted()
                .toArray();
    }

    private double leastSine(int[] ring) {
        return IntStream.range(0, 4)
                .mapToDouble(k -> 2
                        * areaAt(ring, k)
                        / (outlines.length(ring[k], ring[(k + 1) % 4])
                                * outlines.length(ring[(k + 1) % 4], ring[(k + 2) % 4])))
                .min()
                .orElseThrow();
    }
}
