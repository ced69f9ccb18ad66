package org.miscible.formats.gis;

import java.util.function.DoublePredicate;

/**
 * Pixels in rows and columns along x and y.
 *
 * @param pixels as the file has them; those far from the mesh may be unread
 * @param isMark whether such a number is the file's mark for no data
 * @param gain a value is this times a pixel, plus the offset
 * @param unit empty if the file states none
 */
public record Raster(Axis x, Axis y, Pixels pixels, DoublePredicate isMark, double gain, double offset, String unit) {
    public interface Pixels {
        double at(int column, int row);
    }

    /** The outer edge of the first pixel, and the step to the next, which may be negative. */
    public record Axis(int count, double edge, double step) {
        public boolean isSound() {
            return count > 0 && step != 0 && Extent.isCoordinate(edge) && Extent.isCoordinate(end());
        }

        private double end() {
            return edge + count * step;
        }

        double low() {
            return Math.min(edge, end());
        }

        double high() {
            return Math.max(edge, end());
        }

        /** In pixels from the edge. */
        double position(double coordinate) {
            return (coordinate - edge) / step;
        }

        double centre(int pixel) {
            return edge + (pixel + 0.5) * step;
        }

        /** The first pixel between two coordinates and the one after the last, with a margin in pixels. */
        int[] window(double low, double high, double margin) {
            double from = Math.floor(Math.min(position(low), position(high)) - margin);
            double to = Math.ceil(Math.max(position(low), position(high)) + margin);
            return new int[] {(int) Math.max(0, Math.min(count, from)), (int) Math.max(0, Math.min(count, to))};
        }
    }

    public Extent extent() {
        return new Extent(x.low(), x.high(), y.low(), y.high());
    }
}
