package org.miscible.formats.modflow;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.miscible.formats.text.Numbers;
import org.miscible.mesh.PillarGrid;
import org.miscible.mesh.pillar.BlockCutter;
import org.miscible.model.InputException;
import org.miscible.parallel.Sizes;

/** A binary grid file (.grb) of a DIS or DISV grid, in the model's unit of length. Cells and connections count from 0 here. */
final class GridFile {
    private static final int HEADER = 50;

    final Path file;
    final int checksum;
    final int layers;

    /** Of a DISV grid: 0, and the cells of a layer. */
    final int rows;

    final int columns;

    /** The top of each cell of the first layer, and then the bottom of each cell. */
    final double[] levels;

    private final int[] ia;
    private final int[] ja;
    private final BitSet active = new BitSet();

    /** The active cells whose saturation follows their head. */
    final BitSet convertible = new BitSet();

    private final Map<String, double[]> variables = new HashMap<>();

    GridFile(Path file) {
        this.file = file;
        String kind;
        try (BinaryFile in = new BinaryFile(file, 0)) {
            kind = in.text(HEADER);
            if (!kind.equals("GRID DIS") && !kind.equals("GRID DISV")) {
                throw new InputException(
                        file + " is no binary grid file of a DIS or DISV grid. " + BinaryFile.PUT_BACK);
            }
            readVariables(in);
            checksum = in.checksum();
        }
        boolean structured = kind.equals("GRID DIS");
        layers = count("NLAY");
        rows = structured ? count("NROW") : 0;
        columns = count(structured ? "NCOL" : "NCPL");
        if ((double) layers * Math.max(1, rows) * columns != count("NCELLS")) {
            throw damaged("NCELLS");
        }
        double[] bottoms = array("BOTM", cells());
        // Early versions wrote a top for every cell.
        double[] tops = array("TOP", variables.getOrDefault("TOP", bottoms).length == cells() ? cells() : ofLayer());
        levels = Arrays.copyOf(tops, ofLayer() + cells());
        System.arraycopy(bottoms, 0, levels, ofLayer(), cells());
        ja = indices("JA", count("NJA"), cells());
        ia = starts("IA", cells(), ja.length);
        double[] domain = array("IDOMAIN", cells());
        double[] types = array("ICELLTYPE", cells());
        for (int cell = 0; cell < cells(); cell++) {
            active.set(cell, domain[cell] > 0);
            convertible.set(cell, domain[cell] > 0 && types[cell] != 0);
            if (domain[cell] > 0 && !(thickness(cell) > 0 && Double.isFinite(thickness(cell)))) {
                throw damaged("BOTM");
            }
        }
        for (int cell = 0; cell < cells(); cell++) {
            for (int k = ia[cell] + 1; k < ia[cell + 1]; k++) {
                if (connection(ja[k], cell) < 0) {
                    throw damaged("JA");
                }
            }
        }
        if (active.isEmpty()) {
            throw damaged("IDOMAIN");
        }
        variables.keySet().removeAll(List.of("TOP", "BOTM", "IA", "JA", "IDOMAIN", "ICELLTYPE"));
    }

    /** The file defines each of its variables in a line such as "VERTICES DOUBLE NDIM 2 2 469". */
    private void readVariables(BinaryFile in) {
        in.text(HEADER);
        int lines = size(in, in.text(HEADER).replaceFirst("^NTXT +", ""));
        int length = size(in, in.text(HEADER).replaceFirst("^LENTXT +", ""));
        if (length == 0 || length > Short.MAX_VALUE) {
            throw in.damaged("LENTXT is " + length);
        }
        List<String[]> definitions = new ArrayList<>();
        for (int k = 0; k < lines; k++) {
            definitions.add(in.text(length).split("\\s+", -1));
        }
        definitions.removeIf(words -> words[0].startsWith("#"));
        for (String[] words : definitions) {
            int axes = words.length < 4 ? words.length : size(in, words[3]);
            if (axes > words.length - 4
                    || !List.of("INTEGER", "DOUBLE", "CHARACTER").contains(words[1])) {
                throw in.damaged("the definition of " + Numbers.quote(words[0]) + " makes no sense");
            }
            double count = IntStream.range(0, axes)
                    .mapToDouble(a -> size(in, words[4 + a]))
                    .reduce(1, (a, b) -> a * b);
            if (words[1].equals("CHARACTER")) {
                in.skip((long) count);
                continue;
            }
            boolean real = words[1].equals("DOUBLE");
            in.require(count * (real ? Double.BYTES : Integer.BYTES));
            double[] values = new double[Sizes.of((long) count)];
            Arrays.setAll(values, k -> real ? in.real() : in.integer());
            variables.put(words[0], values);
        }
    }

    private static int size(BinaryFile in, String word) {
        if (!word.matches("\\d{1,9}")) {
            throw in.damaged(Numbers.quote(word) + " is no count");
        }
        return Integer.parseInt(word);
    }

    private InputException damaged(String variable) {
        return new InputException(file + " is damaged: its " + variable
                + " is missing, or does not fit the rest. Copy it anew, or " + BinaryFile.RUN_AGAIN);
    }

    double[] array(String name, int length) {
        double[] values = variables.get(name);
        if (values == null || values.length != length) {
            throw damaged(name);
        }
        return values;
    }

    int count(String name) {
        double count = array(name, 1)[0];
        if (!(count >= 1)) {
            throw damaged(name);
        }
        return (int) count;
    }

    /** From 0 to below a limit. */
    private int[] indices(String name, int length, int limit) {
        int[] indices = Arrays.stream(array(name, length))
                .mapToInt(value -> (int) value - 1)
                .toArray();
        if (Arrays.stream(indices).anyMatch(index -> index < 0 || index >= limit)) {
            throw damaged(name);
        }
        return indices;
    }

    private int[] starts(String name, int lists, int total) {
        int[] starts = indices(name, lists + 1, total + 1);
        if (IntStream.range(0, lists).anyMatch(k -> starts[k] > starts[k + 1])) {
            throw damaged(name);
        }
        return starts;
    }

    int ofLayer() {
        return Math.max(1, rows) * columns;
    }

    int cells() {
        return layers * ofLayer();
    }

    boolean isActive(int cell) {
        return cell >= 0 && active.get(cell);
    }

    double bottom(int cell) {
        return levels[cell + ofLayer()];
    }

    double thickness(int cell) {
        return levels[cell] - bottom(cell);
    }

    int connections() {
        return ja.length;
    }

    /** A row's first entry is the cell itself. */
    int connection(int cell, int other) {
        for (int k = ia[cell] + 1; k < ia[cell + 1]; k++) {
            if (ja[k] == other) {
                return k;
            }
        }
        return -1;
    }

    /** As in "3 x 20 x 26 cells". */
    String shape() {
        return layers + " x " + (rows > 0 ? rows + " x " : "") + columns + " cells";
    }

    /** On the map, and in metres. */
    PillarGrid pillars(double metres) {
        double[] xy =
                rows > 0 ? crossings() : array("VERTICES", 2 * count("NVERT")).clone();
        double angle = Math.toRadians(array("ANGROT", 1)[0]);
        double cos = StrictMath.cos(angle);
        double sin = StrictMath.sin(angle);
        for (int k = 0; k < xy.length; k += 2) {
            double x = xy[k];
            xy[k] = metres * (array("XORIGIN", 1)[0] + (cos * x - sin * xy[k + 1]));
            xy[k + 1] = metres * (array("YORIGIN", 1)[0] + (sin * x + cos * xy[k + 1]));
        }
        try {
            return new BlockCutter(xy, polygons(), rows)
                    .grid(
                            Arrays.stream(levels).map(z -> metres * z).toArray(),
                            this::isActive,
                            (cell, other) -> connection(cell, other) >= 0);
        } catch (BlockCutter.ShapeException e) {
            throw new InputException(file + ": cell " + (e.outline + 1)
                    + " of each layer has no area, crosses itself or overlaps another. Correct its vertices, and "
                    + BinaryFile.RUN_AGAIN);
        }
    }

    /** Of the lines between rows and columns, from the north-west. The origin is the south-west corner. */
    private double[] crossings() {
        double[] x = new double[columns + 1];
        double[] y = new double[rows + 1];
        for (int j = 0; j < columns; j++) {
            x[j + 1] = x[j] + array("DELR", columns)[j];
        }
        for (int i = rows; i > 0; i--) {
            y[i - 1] = y[i] + array("DELC", rows)[i - 1];
        }
        double[] xy = new double[2 * x.length * y.length];
        Arrays.setAll(xy, k -> k % 2 == 0 ? x[k / 2 % x.length] : y[k / 2 / x.length]);
        return xy;
    }

    private int[][] polygons() {
        int[][] polygons = new int[ofLayer()][];
        if (rows > 0) {
            Arrays.setAll(polygons, cell -> {
                int northWest = cell + cell / columns;
                return new int[] {northWest + columns + 1, northWest + columns + 2, northWest + 1, northWest};
            });
        } else {
            int[] vertices = indices("JAVERT", count("NJAVERT"), count("NVERT"));
            int[] first = starts("IAVERT", columns, vertices.length);
            Arrays.setAll(polygons, cell -> Arrays.copyOfRange(vertices, first[cell], first[cell + 1]));
        }
        return polygons;
    }
}
