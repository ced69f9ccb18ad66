package org.miscible.casefile;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.miscible.formats.FieldData;
import org.miscible.formats.FieldFiles;
import org.miscible.formats.FieldRequest;
import org.miscible.formats.Numbers;
import org.miscible.mesh.BoxMesh;
import org.miscible.mesh.Mesh;
import org.miscible.model.InputException;
import org.miscible.simulation.State;
import org.miscible.store.CheckpointFile;

/**
 * The values of {@code file(...)}, in SI units and the mesh's order.
 *
 * @param level how many halvings the mesh that the values belong to has had
 * @param perCell 1, or the count of a cell's nodes
 * @param place names the file and line that a cell's value came from
 */
record FileField(double[] values, int level, int perCell, IntFunction<String> place, List<String> notes) {
    private static final List<String> OPTIONS = List.of("unit", "name", "scale", "order", "decimal", "select");
    private static final Pattern SELECTION = Pattern.compile("(-?\\d{1,9})(?:\\s*\\.\\.\\s*(-?\\d{1,9}))?");

    /**
     * Reads a field of the unrefined mesh. {@code nodal} allows a value for each node of each cell, and those may also be
     * of a refined mesh, as in the checkpoint of a refined run.
     */
    static FileField read(
            Entry entry, Call call, Dimension dimension, String eclipseKeyword, Geometry geometry, boolean nodal) {
        InputException unrefined = null;
        for (int level = 0; level <= (nodal ? geometry.halvings().size() : 0); level++) {
            try {
                FileField field = read(entry, call, dimension, eclipseKeyword, geometry.level(level), level, nodal);
                if (level == 0 || field.perCell > 1) {
                    return field;
                }
            } catch (InputException e) {
                unrefined = level == 0 ? e : unrefined;
            }
        }
        String message = Objects.requireNonNull(unrefined).getMessage();
        throw new InputException(
                message + (geometry.halvings().isEmpty() ? "" : " Files are read on the mesh before mesh.refine."));
    }

    private static FileField read(
            Entry entry, Call call, Dimension dimension, String eclipseKeyword, Mesh mesh, int level, boolean nodal) {
        Map<String, String> options = call.options(1, OPTIONS);
        Path file = entry.file(call.items().get(0));
        Optional<BoxMesh> box = mesh.grid();
        int[] grid = box.map(cells -> new int[] {cells.cells(0), cells.cells(1), cells.cells(2)})
                .orElse(new int[] {mesh.cellCount(), 1, 1});
        boolean comma = word(options, "decimal", "point", "comma").equals("comma");
        String name =
                isCheckpointOf(file, mesh) ? options.getOrDefault("name", State.CONCENTRATION) : options.get("name");
        FieldData data = FieldFiles.read(
                new FieldRequest(file, grid, nodal ? mesh.shape().nodes() : 1, name, eclipseKeyword, comma));

        boolean topDown = options.containsKey("order")
                ? word(options, "order", "bottom-up", "top-down").equals("top-down")
                : data.eclipse() && mesh.dimension() == 3 && box.isPresent();
        if (topDown && box.isEmpty()) {
            throw new InputException(
                    "a Gmsh mesh has no layers: its values go in the order of its cells. Leave out order.");
        }
        int perCell = data.values().length / mesh.cellCount();
        int layers = grid[mesh.dimension() - 1];
        int layer = data.values().length / layers;
        IntUnaryOperator inFile = k -> topDown ? (layers - 1 - k / layer) * layer + k % layer : k;
        DoubleUnaryOperator conversion = conversion(options, dimension, data.eclipse());
        double[] values = new double[data.values().length];
        Arrays.setAll(values, k -> conversion.applyAsDouble(data.values()[inFile.applyAsInt(k)]));
        return new FileField(
                values, level, perCell, cell -> data.place().apply(inFile.applyAsInt(cell * perCell)), data.notes());
    }

    /** Checks one of our own checkpoints against its checksums and the mesh. */
    private static boolean isCheckpointOf(Path file, Mesh mesh) {
        if (!FieldFiles.isHdf5(file) || !CheckpointFile.isCheckpoint(file)) {
            return false;
        }
        try {
            // Which cells are active may differ.
            if (!new CheckpointFile()
                    .read(file)
                    .mesh()
                    .split(" active ", -1)[0]
                    .equals(mesh.signature().split(" active ", -1)[0])) {
                throw new InputException(file + " is a checkpoint of another mesh. Give this case the same [mesh].");
            }
            return true;
        } catch (IOException e) {
            throw new InputException(e.getMessage() + ". Use another checkpoint.");
        }
    }

    private static DoubleUnaryOperator conversion(Map<String, String> options, Dimension dimension, boolean eclipse) {
        String selection = options.get("select");
        if (selection != null) {
            Matcher range = SELECTION.matcher(selection);
            if (!range.matches()) {
                throw new InputException(
                        "write select as a whole number or a range, as in select = 3 or select = 1..6.");
            }
            int first = Integer.parseInt(range.group(1));
            int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
            return value -> value >= first && value <= last ? 1 : 0;
        }
        String unit = options.getOrDefault("unit", eclipse && dimension == Dimension.PERMEABILITY ? "mD" : "");
        double factor = unit.isEmpty() ? 1 : Units.factor(unit, dimension);
        return switch (word(options, "scale", "linear", "log10", "ln")) {
            case "log10" -> value -> factor * Math.pow(10, value);
            case "ln" -> value -> factor * Math.exp(value);
            default -> value -> factor * value;
        };
    }

    /** The first of the words is the default. */
    private static String word(Map<String, String> options, String name, String... words) {
        String word = options.getOrDefault(name, words[0]).toLowerCase(Locale.ROOT);
        if (!List.of(words).contains(word)) {
            throw new InputException(
                    name + " must be one of " + String.join(", ", words) + ", not " + Numbers.quote(word) + ".");
        }
        return word;
    }
}
