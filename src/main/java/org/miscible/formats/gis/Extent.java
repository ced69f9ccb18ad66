package org.miscible.formats.gis;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import org.miscible.formats.text.Numbers;
import org.miscible.mesh.Mesh;
import org.miscible.model.InputException;

/** A rectangle on the map. */
public record Extent(double west, double east, double south, double north) {
    /** No coordinate is larger, and products of such are finite. */
    private static final double FARTHEST = 1e15;

    public static Extent of(Mesh mesh) {
        return new Extent(mesh.extent(0, 0), mesh.extent(0, 1), mesh.extent(1, 0), mesh.extent(1, 1));
    }

    /** Of lists of x and y in turn. */
    public static Extent of(List<double[]> paths) {
        double[] low = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
        double[] high = {Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY};
        for (double[] xy : paths) {
            for (int k = 0; k < xy.length; k++) {
                low[k % 2] = Math.min(low[k % 2], xy[k]);
                high[k % 2] = Math.max(high[k % 2], xy[k]);
            }
        }
        return new Extent(low[0], high[0], low[1], high[1]);
    }

    public static boolean isCoordinate(double value) {
        return Math.abs(value) < FARTHEST;
    }

    /** The longer side. */
    public double span() {
        return Math.max(east - west, north - south);
    }

    /** Points within it that lie closer together than this differ by round-off. */
    public double roundOff() {
        return 1e-10 * span() + 16 * Math.ulp(Math.max(Math.max(-west, east), Math.max(-south, north)));
    }

    /** Whether the two overlap or touch. */
    public boolean meets(Extent mesh) {
        double slack = mesh.roundOff();
        return west <= mesh.east + slack
                && east >= mesh.west - slack
                && south <= mesh.north + slack
                && north >= mesh.south - slack;
    }

    /** {@code data} names what has this extent. */
    public void requireMeets(String data, Extent mesh) {
        if (!meets(mesh)) {
            throw new InputException(data + " lies outside the mesh. " + beside(mesh)
                    + " Coordinates are taken as they are, so give both in one system, in metres.");
        }
    }

    /** Sentences that give both extents, and the likely cause if they are far apart. */
    public String beside(Extent mesh) {
        String hint = "";
        if (looksLikeDegrees(mesh)) {
            hint = " The data look like longitude and latitude: reproject them, as with gdalwarp or ogr2ogr.";
        } else if (!meets(mesh)
                && of(List.of(new double[] {south, west, north, east})).meets(mesh)) {
            hint = " Are x and y swapped?";
        } else if (!meets(mesh) && mesh.west == 0 && mesh.south == 0) {
            hint = " Is mesh.origin missing?";
        }
        return "It spans " + show() + "; the mesh spans " + mesh.show() + "." + hint;
    }

    public boolean looksLikeDegrees(Extent mesh) {
        return fitsTheGlobe() && !mesh.fitsTheGlobe() && (!meets(mesh) || span() < Math.min(1, 1e-3 * mesh.span()));
    }

    private boolean fitsTheGlobe() {
        return west >= -181 && east <= 361 && south >= -91 && north <= 91;
    }

    public String show() {
        return "x = " + digits(west) + " to " + digits(east) + ", y = " + digits(south) + " to " + digits(north);
    }

    public static String point(double x, double y) {
        return "(" + digits(x) + ", " + digits(y) + ")";
    }

    /** Map coordinates differ only in their last digits. */
    private static String digits(double value) {
        return isCoordinate(value) && Math.abs(value) >= 1
                ? new BigDecimal(value)
                        .round(new MathContext(12))
                        .stripTrailingZeros()
                        .toPlainString()
                : Numbers.brief(value, 12);
    }
}
