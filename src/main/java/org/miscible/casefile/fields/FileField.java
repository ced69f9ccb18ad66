package org.miscible.casefile.fields;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.syntax.StoredMark;
import org.miscible.formats.FieldFiles;
import org.miscible.formats.field.FieldData;
import org.miscible.formats.field.FieldOptions;
import org.miscible.formats.field.FieldRequest;
import org.miscible.formats.hdf5.HdfSource;
import org.miscible.mesh.BoxMesh;
import org.miscible.mesh.GridBlocks;
import org.miscible.mesh.Mesh;
import org.miscible.model.InputException;
import org.miscible.state.State;
import org.miscible.store.checkpoint.CheckpointFile;

/**
 * The values of {@code file(...)}, in SI units and the mesh's order.
 *
 * @param level how many halvings the mesh that the values belong to has had
 * @param perCell 1, or the count of a cell's nodes
 * @param place names the file and line that a cell's value came from
 */
record FileField(double[] values, int level, int perCell, IntFunction<String> place, List<String> notes) {
    /**
     * Reads a field of the unrefined mesh. Nodal values may also be of a refined mesh, as in the checkpoint of a refined run.
     */
    static FileField read(Path file, FileOptions options, FieldUse use, Geometry geometry, boolean gravity) {
        InputException unrefined = null;
        int finest =
                use.kind() == FieldUse.Kind.NODAL_VALUES ? geometry.halvings().size() : 0;
        int coarsest = geometry.modflow() == null ? 0 : Geometry.BLOCKS;
        for (int level = coarsest; level <= finest; level++) {
            try {
                FileField field = read(file, options, use, geometry, gravity, level);
                if (level == coarsest || field.perCell > 1) {
                    return field;
                }
            } catch (InputException e) {
                unrefined = level == coarsest ? e : unrefined;
            }
        }
        String message = Objects.requireNonNull(unrefined).getMessage();
        throw new InputException(
                message + (geometry.halvings().isEmpty() ? "" : " Files are read on the mesh before mesh.refine."));
    }

    private static FileField read(
            Path file, FileOptions options, FieldUse use, Geometry geometry, boolean gravity, int level) {
        GridBlocks blocks = level == Geometry.BLOCKS ? geometry.mesh().blocks().orElseThrow() : null;
        Mesh mesh = blocks == null ? geometry.level(level) : asArray(blocks);
        BitSet used = new BitSet();
        use.cells().stream().forEach(cell -> used.set(geometry.ancestor(cell, level)));
        List<String> notes = new ArrayList<>();
        boolean nodal = use.kind() == FieldUse.Kind.NODAL_VALUES && blocks == null;
        FieldOptions reading = options.forReaders(
                arrayOfCheckpoint(file, blocks == null ? mesh : geometry.mesh(), options.name(), use.species()));
        FieldRequest request =
                new FieldRequest(file, mesh, nodal, use.keyword(), used::get, gravity, reading, notes::add);
        FieldData data = blocks == null ? FieldFiles.read(request) : FieldFiles.readAsListed(request);
        double[] values = data.values();
        int perCell = values.length / mesh.cellCount();
        Gaps gaps = new Gaps(data, options, k -> used.get(k / perCell));
        FileOptions.Selection selection = options.selection().orElse(null);
        boolean mask = selection != null || use.kind() == FieldUse.Kind.MASK;
        if (selection == null) {
            gaps.suspect(mask, StoredMark.isBeside(file), notes::add);
        }
        Geometry coarse = new Geometry(mesh, null, true, List.of());
        gaps.fill(
                mask,
                k -> blocks == null
                        ? coarse.describe(k / perCell)
                        : " in cell " + blocks.outlines().name(k));
        DoubleUnaryOperator conversion =
                FileUnit.conversion(options, data.label(), use, note -> notes.add(file + " " + note));
        // To select a mark by itself is to ask for the cells that have it.
        boolean single = selection != null && selection.first() == selection.last();
        Arrays.setAll(values, k -> gaps.isMarked(k) && !single ? 0 : conversion.applyAsDouble(values[k]));
        return new FileField(values, level, perCell, cell -> data.place().apply(cell * perCell), notes);
    }

    /** A checkpoint of one solute without a name serves any species. */
    private static String groupOf(Path file, String species) throws IOException {
        List<String> stored = species.isEmpty()
                ? List.of()
                : CheckpointFile.read(file, name -> false).species();
        for (int number = 0; number < stored.size(); number++) {
            if (stored.get(number).equalsIgnoreCase(species)) {
                return State.groupOf(stored, number);
            }
        }
        if (!stored.isEmpty()) {
            throw new InputException(file + " holds " + String.join(", ", stored) + ", and no " + species
                    + ". To take one of those, name its array, as in file(PATH, name = concentration) for the first.");
        }
        return "";
    }

    /** A box with the blocks' columns, rows and layers, for the shape of an array. */
    private static Mesh asArray(GridBlocks blocks) {
        int columns = blocks.outlines().columns();
        return new BoxMesh(
                new double[3],
                new double[] {1, 1, 1},
                new int[] {columns, blocks.outlines().count() / columns, blocks.layers()},
                1);
    }

    /**
     * Checks one of our own checkpoints against the mesh, and an array of it against its checksum. Returns the array, which unless it is
     * named is the concentration of a species; or null for any other file.
     */
    private static @Nullable String arrayOfCheckpoint(Path file, Mesh mesh, Optional<String> named, String species) {
        if (!HdfSource.recognises(file) || !CheckpointFile.isCheckpoint(file)) {
            return null;
        }
        try {
            String array = named.isPresent() ? named.get() : groupOf(file, species) + State.CONCENTRATION;
            String wanted = array.replaceFirst("^/", "");
            String signature =
                    CheckpointFile.read(file, wanted::equalsIgnoreCase).mesh();
            // Which cells are active may differ.
            if (!signature.split(" active ", -1)[0].equals(mesh.signature().split(" active ", -1)[0])) {
                throw new InputException(file + " is a checkpoint of another mesh. Give this case the same [mesh].");
            }
            return array;
        } catch (IOException e) {
            throw new InputException(e.getMessage() + ". Use another checkpoint.");
        }
    }
}
