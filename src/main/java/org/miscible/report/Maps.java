package org.miscible.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.Deflater;
import org.jspecify.annotations.Nullable;
import org.miscible.mesh.Mesh;
import org.miscible.model.Model;
import org.miscible.model.field.CellField;
import org.miscible.report.picture.ColourScale;
import org.miscible.report.picture.Slice;
import org.miscible.report.picture.Views;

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
    Maps(Page page, Model model, Views.Plume plume, int pictures) throws IOException {
        this.page = page;
        Mesh mesh = model.mesh();
        Views views = new Views(model, plume);
        int size = mesh.grid()
                .filter(Mesh::isUniformGrid)
                .map(grid -> Math.max(grid.cells(0), Math.max(grid.cells(1), grid.cells(2))))
                .map(cells -> Math.min(600, Math.max(240, 2 * cells)))
                .orElse(
                        mesh.dimension() == 2 || mesh.pillars().isPresent()
                                ? 500
                                : mesh.grid().isPresent() ? 300 : 200);
        double pixels = pictures * views.pixels(size);
        int fitting = (int) Math.max(8, size * Math.min(1, Math.sqrt(MOST_PIXELS / pixels)));
        Map<String, Slice> distinct = new LinkedHashMap<>();
        views.all(fitting).forEach(slice -> distinct.putIfAbsent(slice.position(), slice));
        slices = List.copyOf(distinct.values());
        for (Slice slice : slices) {
            Slice.Axis x = slice.horizontal();
            Slice.Axis y = slice.vertical();
            List<@Nullable Double> extent = Page.numbers(x.from(), x.to(), y.from(), y.to());
            List<String> axes = List.of(x.label(), y.label());
            page.slices.add(new Plane(slice.position(), axes, extent, Page.numbers(slice.width, slice.height)));
        }
    }

    record Plane(String label, List<String> axes, List<@Nullable Double> extent, List<@Nullable Double> size) {}

    /** Evenly chosen ones if there are too many, with the first and the last. */
    static List<Double> frames(List<Double> times) {
        return Arrays.stream(Page.thinned(times.size(), MOST_FRAMES))
                .mapToObj(times::get)
                .toList();
    }

    /** Starts a row of panels. */
    Row row(String title, String caption) {
        Row row = new Row(title, caption, new ArrayList<>());
        page.maps.add(row);
        return row;
    }

    record Row(String title, String caption, List<Frames> panels) {
        Frames panel(String heading) {
            Frames panel = new Frames(heading, new ArrayList<>());
            panels.add(panel);
            return panel;
        }
    }

    record Frame(String label, List<@Nullable Double> range, double[] stops, List<String> slices) {}

    /** A panel with one frame does not change with time. */
    record Frames(String title, List<Frame> frames) {
        void add(ColourScale scale, List<byte[]> codes) {
            double[] stops = Arrays.stream(scale.stops()).asDoubleStream().toArray();
            List<String> slices = codes.stream().map(Maps::compress).toList();
            frames.add(new Frame(scale.label(), Page.numbers(scale.lower(), scale.upper()), stops, slices));
        }

        /** On a scale from the lowest to the highest of the values. */
        void draw(String label, List<double[]> values) {
            draw(ColourScale.spanning(label, values), values);
        }

        void draw(ColourScale scale, List<double[]> values) {
            add(scale, values.stream().map(pixels -> codes(scale, pixels)).toList());
        }
    }

    List<double[]> ofNodes(double[] nodal, @Nullable CellField saturation) {
        return slices.stream().map(slice -> slice.sample(nodal, saturation)).toList();
    }

    List<double[]> ofCells(CellField field) {
        return slices.stream().map(slice -> slice.sample(field)).toList();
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
