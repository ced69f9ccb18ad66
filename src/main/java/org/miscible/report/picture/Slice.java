package org.miscible.report.picture;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.miscible.model.field.CellField;

/** A view of a mesh, as a raster of points at which fields are sampled. {@link Views} chooses them. */
public abstract class Slice {
    /** A longer, thinner picture than this is stretched. */
    static final double LARGEST_ASPECT = 4;

    /** A side of a picture: its label, and the values at its ends. */
    public record Axis(String label, double from, double to) {
        /** Where a value lies, from 0 to 1. */
        double share(double value) {
            return (value - from) / (to - from);
        }
    }

    /** A well, as a line between two points in the units of the axes. Its name stands at the first. */
    record Mark(String name, double x0, double y0, double x1, double y1) {}

    public final int width;
    public final int height;

    /** For each pixel, by rows from the top: its cell or -1, and the cell's basis there. */
    final int[] cell;

    final float[] basis;

    /** {@code nodes} is the count of the basis functions that are kept for a pixel. */
    Slice(int[] size, int nodes) {
        width = size[0];
        height = size[1];
        cell = new int[width * height];
        basis = new float[cell.length * nodes];
        Arrays.fill(cell, -1);
    }

    /** The width and height of the largest picture of a shape that fits. */
    static int[] fit(double aspect, int widest, int tallest) {
        double shown = Math.max(1 / LARGEST_ASPECT, Math.min(LARGEST_ASPECT, aspect));
        int width = (int) Math.min(widest, tallest * shown);
        return new int[] {width, (int) (width / shown)};
    }

    public abstract Axis horizontal();

    /** That of a column has no label, and is not to be drawn. */
    public abstract Axis vertical();

    /** What part of the mesh it shows; empty in 2D. */
    public abstract String position();

    /** A heading, and in 3D that position. */
    public String after(String heading) {
        return position().isEmpty() ? heading : heading + ", " + position();
    }

    boolean isColumn() {
        return false;
    }

    /** A scale for some of its samples, given one for the whole field. */
    ColourScale scale(ColourScale whole, List<double[]> samples) {
        return whole;
    }

    List<Mark> marks() {
        return List.of();
    }

    /** Whether a line is drawn between the cells of two pixels that touch. */
    boolean parts(int one, int other) {
        return false;
    }

    /** For each pixel, the mark of a cell under it; 0 if none has one. */
    public IntUnaryOperator marked(IntUnaryOperator ofCell) {
        return pixel -> cell[pixel] < 0 ? 0 : ofCell.applyAsInt(cell[pixel]);
    }

    /** A nodal field, in the program's order of nodes, at each pixel; NaN outside the cells. */
    public double[] sample(double[] nodal) {
        int nodes = basis.length / cell.length;
        double[] values = new double[cell.length];
        for (int pixel = 0; pixel < values.length; pixel++) {
            values[pixel] = cell[pixel] < 0 ? Double.NaN : 0;
            for (int i = 0; i < nodes && cell[pixel] >= 0; i++) {
                values[pixel] += basis[pixel * nodes + i] * nodal[cell[pixel] * nodes + i];
            }
        }
        return values;
    }

    /** The same for a concentration, under a water table if there is one. Only meshes of pillars may have that. */
    public double[] sample(double[] nodal, @Nullable CellField saturation) {
        return sample(nodal);
    }

    /** The same for a field of one value a cell. */
    public double[] sample(CellField field) {
        double[] values = new double[cell.length];
        for (int p = 0; p < values.length; p++) {
            values[p] = cell[p] < 0 ? Double.NaN : p > 0 && cell[p] == cell[p - 1] ? values[p - 1] : field.at(cell[p]);
        }
        return values;
    }
}
