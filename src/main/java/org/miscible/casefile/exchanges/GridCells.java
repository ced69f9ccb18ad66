package org.miscible.casefile.exchanges;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.keys.Entry;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Call;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Range;
import org.miscible.formats.text.Numbers;
import org.miscible.mesh.BoxMesh;
import org.miscible.mesh.GridBlocks;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.PillarGrid;
import org.miscible.model.InputException;

/** Reads a key that gives cells of one column by i, j and k. These count from 1 on the unrefined mesh, and k from the top. */
public final class GridCells {
    private static final Range INDEX = new Range(Range.COUNT.test(), "a whole number, counted from 1");

    private final Geometry geometry;
    private final Mesh unrefined;

    public GridCells(Geometry geometry) {
        this.geometry = geometry;
        unrefined = geometry.level(0);
    }

    /** For each of those cells that has any, the active cells that it has been refined into. Empty after an error. */
    public Map<Integer, List<Integer>> read(Values section, Key key) {
        return section.read(key, Map.of(), entry -> geometry.known() ? read(section, entry) : Map.of());
    }

    private Map<Integer, List<Integer>> read(Values section, Entry entry) {
        GridBlocks blocks = unrefined.blocks().orElse(null);
        if (blocks != null) {
            return readBlocks(section, entry, blocks);
        }
        PillarGrid pillars = unrefined.pillars().orElse(null);
        BoxMesh box = (pillars == null ? unrefined : pillars.plan())
                .grid()
                .orElseThrow(() -> new InputException(
                        "needs rows and columns of cells, which a Gmsh mesh does not have. Use at, or from and to."));
        int layers = pillars == null ? box.cells(2) : pillars.layers();
        List<String> items = Call.split(entry.text());
        if (items.size() < Math.min(2, unrefined.axes()) || items.size() > 3) {
            throw new InputException("write it as i, j or i, j, k or i, j, k1..k2, with commas, as in 12, 7, 1..3.");
        }
        int i = index(section, "i", items.get(0), box.cells(0));
        int j = items.size() < 2 ? 0 : index(section, "j", items.get(1), box.cells(1));
        String[] ends = (items.size() < 3 ? "1.." + layers : items.get(2)).split("\\.\\.", 2);
        int first = index(section, "k", ends[0], layers);
        int last = index(section, "k", ends[ends.length - 1], layers);
        if (last < first) {
            throw new InputException("k counts from the top down, so write " + (last + 1) + ".." + (first + 1) + ".");
        }
        int[] column = IntStream.range(0, layers)
                .map(k -> pillars == null ? box.cell(i, j, layers - 1 - k) : pillars.cell(box.cell(i, j, 0), k))
                .toArray();
        Map<Integer, List<Integer>> active = activeParts(column);
        Map<Integer, List<Integer>> chosen = new LinkedHashMap<>(active);
        chosen.keySet().retainAll(Arrays.stream(column, first, last + 1).boxed().toList());
        if (chosen.isEmpty()) {
            throw noneActive(IntStream.range(0, layers)
                    .filter(k -> active.containsKey(column[k]))
                    .toArray());
        }
        double[] xyz = centre(unrefined, chosen.keySet().iterator().next());
        String count = chosen.size() == 1 ? "1 cell, at " : chosen.size() + " active cells, the highest at ";
        List<String> centre = Arrays.stream(xyz, 0, unrefined.axes())
                .mapToObj(value -> Numbers.brief(value, 9))
                .toList();
        section.note(entry, count + String.join(", ", centre) + " m", null);
        return chosen;
    }

    /** As MODFLOW writes a cell, but the layer may be a range. The keys of the result are the first pieces of the blocks. */
    private Map<Integer, List<Integer>> readBlocks(Values section, Entry entry, GridBlocks blocks) {
        int rows = blocks.outlines().rows();
        int inRow = blocks.outlines().columns();
        List<String> items = Call.split(entry.text().replaceFirst("^\\(([^()]*)\\)$", "$1"));
        if (items.size() != (rows > 0 ? 3 : 2) || items.stream().skip(1).anyMatch(item -> item.contains(".."))) {
            throw new InputException("write it as "
                    + (rows > 0
                            ? "layer, row, column, with commas, as in 1, 12, 7 or 1..3, 12, 7."
                            : "layer, number, with a comma, as in 1, 207 or 1..3, 207."));
        }
        String[] ends = items.get(0).split("\\.\\.", 2);
        int first = index(section, "the layer", ends[0], blocks.layers());
        int last = index(section, "the layer", ends[ends.length - 1], blocks.layers());
        int outline = rows > 0
                ? index(section, "the row", items.get(1), rows) * inRow
                        + index(section, "the column", items.get(2), inRow)
                : index(section, "the number", items.get(1), inRow);
        PillarGrid grid = unrefined.pillars().orElseThrow();
        int[] columns = IntStream.range(0, grid.columns())
                .filter(column -> blocks.outlineOf()[column] == outline)
                .toArray();
        Map<Integer, List<Integer>> chosen = new LinkedHashMap<>();
        activeParts(IntStream.rangeClosed(Math.min(first, last), Math.max(first, last))
                        .flatMap(layer -> Arrays.stream(columns).map(column -> grid.cell(column, layer)))
                        .toArray())
                .forEach((piece, cells) -> chosen.computeIfAbsent(
                                grid.cell(columns[0], grid.layer(piece)), unused -> new ArrayList<>())
                        .addAll(cells));
        if (chosen.isEmpty()) {
            throw new InputException(
                    "gives no active cell: its IDOMAIN is 0 or -1. Count layers from the top and rows from the north, both from 1.");
        }
        section.note(
                entry,
                chosen.keySet().stream()
                        .map(piece -> blocks.outlines().name(blocks.of(piece)))
                        .collect(Collectors.joining(", ")),
                null);
        return chosen;
    }

    /** From 0. */
    private static int index(Values section, String name, String text, int count) {
        // As a formula, 3-1 would be another cell than was meant.
        if (text.isBlank() || text.contains("..") || text.startsWith(".") || text.matches("\\d+\\s*[-:\\s]\\s*\\d+")) {
            throw new InputException(Numbers.quote(text) + " is no number of a cell. "
                    + (section.in(Keys.FLOW, "").has(Keys.MODFLOW)
                            ? "Write a range of layers as in 1..3."
                            : "Only k takes a range, written as in 12, 7, 1..3."));
        }
        int index = (int) section.constant(text.strip(), Dimension.NUMBER, INDEX);
        if (index > count) {
            throw new InputException(name + " is " + index + ", but on this mesh it goes from 1 to " + count + ".");
        }
        return index - 1;
    }

    private static InputException noneActive(int[] activeLayers) {
        return new InputException("gives no active cell. "
                + (activeLayers.length == 0
                        ? "Its whole column is inactive or has no thickness. Check i and j."
                        : "In this column, the highest active cell has k = " + (activeLayers[0] + 1)
                                + ", and the lowest has k = " + (activeLayers[activeLayers.length - 1] + 1) + "."));
    }

    private Map<Integer, List<Integer>> activeParts(int[] cells) {
        Map<Integer, List<Integer>> parts = new LinkedHashMap<>();
        Arrays.stream(cells).forEach(cell -> parts.put(cell, new ArrayList<>()));
        Mesh mesh = geometry.mesh();
        (geometry.halvings().isEmpty() ? Arrays.stream(cells) : IntStream.range(0, mesh.cellCount()))
                .filter(mesh::isActive)
                .forEach(cell -> {
                    List<Integer> own = parts.get(geometry.ancestor(cell, 0));
                    if (own != null) {
                        own.add(cell);
                    }
                });
        parts.values().removeIf(List::isEmpty);
        return parts;
    }

    private static double[] centre(Mesh mesh, int cell) {
        double[] xyz = new double[3 * mesh.shape().nodes()];
        mesh.centre(cell, xyz);
        return xyz;
    }

    /**
     * Of what {@link #read} gave, the cells that a well passes. On a refined mesh the old column's axis runs between four new
     * columns. The well takes the one with the higher i and j, as it does when it is placed by a point.
     */
    List<Integer> alongAxis(Map<Integer, List<Integer>> cells) {
        Mesh mesh = geometry.mesh();
        BoxMesh box = mesh.pillars().map(PillarGrid::plan).orElse(mesh).grid().orElse(null);
        List<Integer> all = cells.values().stream().flatMap(List::stream).toList();
        if (box == null || all.isEmpty()) {
            return all;
        }
        int columns = box.cells(0) * box.cells(1);
        int split = 1 << geometry.halvings().size();
        Comparator<Integer> offAxis = Comparator.comparingDouble(column -> Math.hypot(
                box.index(column, 0) % split - (split - 0.5) / 2, box.index(column, 1) % split - (split - 0.5) / 2));
        int nearest = all.stream().map(cell -> cell % columns).min(offAxis).orElseThrow();
        return all.stream().filter(cell -> cell % columns == nearest).sorted().toList();
    }
}
