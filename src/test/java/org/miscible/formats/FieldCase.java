package org.miscible.formats;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.miscible.casefile.Case;
import org.miscible.model.InputException;

/** What a case on a box of 1 m cells makes of a file: its values, and its warnings or its error. */
public record FieldCase(double[] values, String said) {
    /** The values are those of {@code medium.diffusion}, which may be 0 or more, or none after an error. */
    public static FieldCase read(String cells, Path file, String options, String... more) {
        List<String> keys = new ArrayList<>(List.of(
                "mesh.size=" + cells,
                "mesh.cells=" + cells,
                "transport.velocity=" + cells.replaceAll("\\d+", "0"),
                "medium.diffusion=file(" + file + (options == null || options.isEmpty() ? "" : ", " + options) + ")"));
        for (String assignment : more) {
            keys.removeIf(key -> key.startsWith(assignment.split("=", 2)[0] + "="));
            keys.add(assignment);
        }
        try {
            Case study = Case.of(keys);
            return new FieldCase(
                    IntStream.range(0, study.model().mesh().cellCount())
                            .mapToDouble(study.model().solute().properties().diffusion()::at)
                            .toArray(),
                    String.join("\n", study.warnings()));
        } catch (InputException e) {
            return new FieldCase(new double[0], "error: " + e.getMessage());
        }
    }
}
