package org.miscible.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.Case;
import org.miscible.model.Model;
import org.miscible.model.field.CellField;
import org.miscible.report.picture.ColourScale;
import org.miscible.report.picture.Figure;
import org.miscible.report.picture.Panel;
import org.miscible.report.picture.Slice;
import org.miscible.report.picture.Views;

/** statistics.png and the report.html of an ensemble. */
public final class EnsembleReport {
    /** A statistic of the members' last concentrations, by cell. */
    public record Field(String title, String label, double[] values) {}

    /** The tenth, fiftieth and ninetieth percentile of one column of the histories. */
    public record Band(String column, double[] times, List<double[]> percentiles) {
        public static final List<String> NAMES = List.of("P10", "P50", "P90");
    }

    private EnsembleReport() {}

    public static void picture(Path file, String heading, Model model, List<Field> fields, Consumer<String> warnings)
            throws IOException {
        Slice slice = new Views(model, fields.get(0)::values)
                .few(640, 440)
                .findFirst()
                .orElseThrow();
        List<List<Panel>> rows = new ArrayList<>();
        int species = model.bySpecies().size();
        for (Field field : fields) {
            double[] values = slice.sample((CellField) cell -> field.values[cell]);
            // One solute's statistics stand in a column, and those of each of several species in a row.
            if (rows.isEmpty() || rows.get(rows.size() - 1).size() == (species == 1 ? 1 : fields.size() / species)) {
                rows.add(new ArrayList<>());
            }
            rows.get(rows.size() - 1)
                    .add(Panel.of(field.title, slice, values, ColourScale.spanning(field.label, List.of(values))));
        }
        new Figure(slice.after(heading), rows).write(file, warnings);
    }

    /** {@code members} has a header row. The case is that of the first member that finished, if any did. */
    public static void page(
            Path file,
            String heading,
            @Nullable Case first,
            List<Field> fields,
            List<Band> bands,
            List<List<String>> members)
            throws IOException {
        Page page = new Page(heading);
        page.say("Maps are of each member's last state. At each time, a tenth of the members lie below P10, half below"
                + " P50, and nine tenths below P90.");
        if (first != null && !fields.isEmpty()) {
            Maps maps = new Maps(page, first.model(), fields.get(0)::values, fields.size());
            Maps.Row row = maps.row("Concentration over the members", "");
            for (Field field : fields) {
                row.panel(field.title).draw(field.label, maps.ofCells(cell -> field.values[cell]));
            }
        }
        Labels labels = first == null ? Labels.PLAIN : Labels.of(first.model());
        for (Band band : bands.subList(0, Math.min(bands.size(), 24))) {
            Chart chart = new Chart(
                    page, band.column, labels.concentration(), labels.time(band.times[band.times.length - 1]));
            for (int k = 0; k < Band.NAMES.size(); k++) {
                chart.add(Band.NAMES.get(k), band.times, band.percentiles.get(k));
            }
        }
        page.table("Members", members.subList(0, Math.min(members.size(), 2001)));
        if (first != null) {
            page.inputs(first);
        }
        page.write(file);
    }
}
