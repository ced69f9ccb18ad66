package org.miscible.report;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.Deflater;
import org.miscible.mesh.Mesh;
import org.miscible.model.field.CellField;
import org.miscible.report.picture.ColourScale;
import org.miscible.report.picture.Slice;

/** The maps of a page: fields on the same slices, with a byte for each pixel, within a budget that keeps the file small. */
final class Maps {
    /** As text these take 16 MB if they do not compress at all. */
    private static final double MOST_PIXELS = 12e6;

    private static final int MOST_FRAMES = 41;

    /** Values take the codes up to this one. */
    private static final int TOP = 252;

    static final byte BELOW = (byte) 253;
    static final byte ABOVE = (byte) 254;
    private static final byte OUTSIDE = (byte) 255;

    final List<Slice> slices;
    private final Page page;

    /** {@code pictures} is the count of frames of all panels together. */
    Maps(Page page, Mesh mesh, int pictures) {
        this.page = page;
        double[] depths = mesh.dimension() == 2 ? new double[] {0.5} : new double[] {0.5, 0.15, 0.85};
        int size = mesh.grid()
                .map(grid -> Math.min(
                        600, Math.max(240, 2 * Math.max(grid.cells(0), Math.max(grid.cells(1), grid.cells(2))))))
                .orElse(mesh.dimension() == 2 ? 500 : 200);
        double pixels = (double) pictures * depths.length * Slice.pixels(mesh, size);
        int fitting = (int) Math.max(8, size * Math.min(1, Math.sqrt(MOST_PIXELS / pixels)));
        Map<String, Slice> distinct = new LinkedHashMap<>();
        for (double depth : depths) {
            Slice.of(mesh, fitting, fitting, depth).forEach(slice -> distinct.putIfAbsent(slice.position(), slice));
        }
        slices = List.copyOf(distinct.values());
        for (Slice slice : slices) {
            JsonObject json = new JsonObject();
            json.addProperty("label", slice.position());
            json.add("axes", Page.texts(List.of(Slice.name(slice.across) + " (m)", Slice.name(slice.up) + " (m)")));
            json.add(
                    "extent",
                    Page.numbers(
                            slice.from(slice.across),
                            slice.to(slice.across),
                            slice.from(slice.up),
                            slice.to(slice.up)));
            json.add("size", Page.numbers(slice.width, slice.height));
            page.add("slices", json);
        }
    }

    /** Evenly chosen ones if there are too many, with the first and the last. */
    static List<Double> frames(List<Double> times) {
        return Arrays.stream(Page.thinned(times.size(), MOST_FRAMES))
                .mapToObj(times::get)
                .toList();
    }

    /** Starts a row of panels. */
    Row row(String title, String caption) {
        JsonObject json = new JsonObject();
        json.addProperty("title", title);
        json.addProperty("caption", caption);
        json.add("panels", new JsonArray());
        page.add("maps", json);
        return new Row(json.getAsJsonArray("panels"));
    }

    record Row(JsonArray panels) {
        Frames panel(String title) {
            JsonObject json = new JsonObject();
            json.addProperty("title", title);
            json.add("frames", new JsonArray());
            panels.add(json);
            return new Frames(json.getAsJsonArray("frames"));
        }
    }

    /** A panel with one frame does not change with time. */
    record Frames(JsonArray frames) {
        void add(ColourScale scale, List<byte[]> codes) {
            JsonObject json = new JsonObject();
            json.addProperty("label", scale.label());
            json.add("range", Page.numbers(scale.lower(), scale.upper()));
            json.add(
                    "stops",
                    Page.numbers(Arrays.stream(scale.stops()).asDoubleStream().toArray()));
            json.add("slices", Page.texts(codes.stream().map(Maps::compress).toList()));
            frames.add(json);
        }

        void draw(ColourScale scale, List<double[]> values) {
            add(scale, values.stream().map(pixels -> codes(scale, pixels)).toList());
        }
    }

    List<double[]> ofNodes(double[] nodal) {
        return slices.stream().map(slice -> slice.sample(nodal)).toList();
    }

    List<double[]> ofCells(CellField field) {
        return slices.stream().map(slice -> slice.sample(field)).toList();
    }

    /** From the lowest to the highest of the values. */
    static ColourScale spanning(String label, List<double[]> values) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (double[] pixels : values) {
            for (double value : pixels) {
                low = value < low ? value : low;
                high = value > high ? value : high;
            }
        }
        return low <= high ? ColourScale.sequential(label, low, high) : ColourScale.sequential(label, 0, 1);
    }

    static byte[] codes(ColourScale scale, double[] values) {
        byte[] codes = new byte[values.length];
        double factor = TOP / (scale.upper() - scale.lower());
        for (int p = 0; p < codes.length; p++) {
            int code = Math.max(0, Math.min(TOP, (int) ((values[p] - scale.lower()) * factor + 0.5)));
            codes[p] = Double.isNaN(values[p]) ? OUTSIDE : (byte) code;
        }
        return codes;
    }

    private static String compress(byte[] codes) {
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        deflater.setInput(codes);
        deflater.finish();
        byte[] packed = new byte[codes.length + codes.length / 100 + 64];
        int length = deflater.deflate(packed);
        deflater.end();
        return Base64.getEncoder().encodeToString(Arrays.copyOf(packed, length));
    }
}
