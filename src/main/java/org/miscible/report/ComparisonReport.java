package org.miscible.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.Case;
import org.miscible.formats.text.Numbers;
import org.miscible.model.Model;
import org.miscible.report.picture.ColourScale;
import org.miscible.report.picture.Pictures;
import org.miscible.report.picture.Violations;
import org.miscible.state.State;
import org.miscible.store.checkpoint.Snapshots;
import org.miscible.store.history.History;

/** The report.html of a comparison: each variant beside the first. */
public final class ComparisonReport {
    private static final String EFFORT = "transport_iterations";

    private ComparisonReport() {}

    /**
     * A stored run.
     *
     * @param times those of its snapshots that all variants share
     * @param lastRow that of compare.csv, and the probes
     */
    public record Variant(
            String label,
            Model model,
            Snapshots snapshots,
            List<Double> times,
            Map<String, double[]> history,
            Map<String, Object> lastRow) {
        /** As if one of its species were the only one. */
        Variant ofSpecies(int number) {
            List<String> names = model.chemistry().names();
            return new Variant(
                    label,
                    model.ofSpecies(number),
                    snapshots,
                    times,
                    History.ofSpecies(history, names, number),
                    History.ofSpecies(lastRow, names, number));
        }
    }

    /** {@code subject} says what the variants differ in. {@code estimates} is empty unless they are levels of refinement. */
    public static void write(
            Path file,
            Case study,
            String subject,
            List<Variant> variants,
            FinestMesh finest,
            List<ErrorEstimate> estimates)
            throws IOException {
        Page page = new Page(
                study.name() + ": " + variants.stream().map(Variant::label).collect(Collectors.joining(", ")));
        page.say(
                "The variants differ in " + subject + ". The inputs below are those of " + variants.get(0).label + ".");
        estimates.forEach(estimate -> page.say(estimate.sentence()));
        List<Double> times = variants.get(0).times;
        List<Map<String, Object>> lastRows =
                variants.stream().map(Variant::lastRow).toList();
        List<List<Variant>> bySpecies = study.model().bySpecies().stream()
                .map(own -> variants.stream()
                        .map(variant -> variant.ofSpecies(own.speciesNumber()))
                        .toList())
                .toList();
        bySpecies.forEach(own -> own.forEach(variant -> describe(page, variant, own.get(0))));
        Snapshots shown = variants.get(finest.index()).snapshots;
        Maps maps = new Maps(
                page,
                finest.model(),
                () -> shown.last(finest.model(), State.CONCENTRATION)
                        .cellMeans(finest.model().mesh()),
                3 * variants.size() * Maps.frames(times).size() * bySpecies.size());
        for (List<Variant> own : bySpecies) {
            addMaps(page, maps, finest, own);
            addCharts(page, own, times.get(times.size() - 1));
        }
        if (!estimates.isEmpty()) {
            page.table(estimates.get(0).heading(), ErrorEstimate.table(estimates));
        }
        List<List<String>> rows = lastRows.get(0).keySet().stream()
                .map(name -> Stream.concat(Stream.of(name), lastRows.stream().map(row -> show(row.get(name))))
                        .toList())
                .toList();
        page.table("At the last common time", rows);
        page.inputs(study);
        page.write(file);
    }

    private static String show(@Nullable Object value) {
        return value instanceof Double number ? Numbers.brief(number, 4) : String.valueOf(value);
    }

    private static void describe(Page page, Variant variant, Variant reference) {
        Map<String, Object> row = variant.lastRow;
        Map<String, Object> first = reference.lastRow;
        double share =
                row.get("mass_defect") instanceof Double defect && row.get("mass") instanceof Double mass && mass != 0
                        ? defect / mass
                        : 0;
        String span = "the concentration spans " + show(row.get("c_min")) + " to " + show(row.get("c_max"));
        String change = (share > 0 ? "made " : "destroyed ") + Numbers.brief(100 * Math.abs(share), 2);
        String gap = " It differs from " + first.get("method") + " by up to " + show(row.get("max_difference")) + ".";
        String species = variant.model.speciesName();
        if (!species.isEmpty()
                && row.get("mass") instanceof Double mass
                && first.get("mass") instanceof Double other
                && other != 0) {
            gap += " Its mass is " + Numbers.brief(100 * Math.abs(mass / other - 1), 2)
                    + (mass / other > 1 ? "% more." : "% less.");
        }
        page.say(row.get("method") + (species.isEmpty() ? "" : ", " + species) + ": " + span + ", with "
                + row.get("violations") + " nodes outside the bounds. "
                + (share == 0
                        ? "It makes and destroys no solute."
                        : "Keeping the bounds " + change + "% of the stored mass.")
                + (row.equals(first) ? "" : gap));
    }

    private static void addMaps(Page page, Maps maps, FinestMesh finest, List<Variant> variants) throws IOException {
        Model model = variants.get(finest.index()).model;
        int frames = Maps.frames(variants.get(0).times).size();
        String first = variants.get(0).label;
        Maps.Row fieldRow = maps.row(Pictures.titled(model, "Concentration"), "");
        Maps.Row differenceRow =
                maps.row(Pictures.titled(model, "Differences from " + first), "Each panel has its own scale.");
        Maps.Row violationRow = maps.row(Pictures.titled(model, "Violations"), Violations.CAPTION);
        List<Maps.Frames> fields =
                variants.stream().map(variant -> fieldRow.panel(variant.label)).toList();
        List<Maps.Frames> differences = variants.stream()
                .skip(1)
                .map(variant -> differenceRow.panel(variant.label + " − " + first))
                .toList();
        List<Maps.Frames> violations = variants.stream()
                .map(variant -> violationRow.panel(variant.label))
                .toList();
        for (int frame = 0; frame < frames; frame++) {
            List<State> states = new ArrayList<>();
            for (int v = 0; v < variants.size(); v++) {
                Variant variant = variants.get(v);
                double time = Maps.frames(variant.times).get(frame);
                states.add(finest.sample(v, variant.snapshots.at(variant.model, time, State.CONCENTRATION)));
            }
            if (model.speciesNumber() == 0) {
                page.times.add(Labels.of(model).moment(states.get(0).record()));
            }
            ColourScale scale = Pictures.concentrationScale(
                    model, states.stream().map(State::record).toList());
            ColourScale grey = scale.inGrey();
            for (int v = 0; v < variants.size(); v++) {
                List<double[]> values = maps.ofNodes(
                        states.get(v).nodalValues(model.mesh()), states.get(v).saturation(model.mesh()));
                fields.get(v).draw(scale, values);
                Violations found = new Violations(variants.get(v).model, states.get(v), scale);
                violations.get(v).add(grey, mark(maps, found, grey, values));
                if (v > 0) {
                    double[] nodal = finest.difference(states.get(v), states.get(0));
                    differences
                            .get(v - 1)
                            .draw(
                                    ColourScale.diverging(nodal),
                                    maps.ofNodes(nodal, states.get(0).saturation(model.mesh())));
                }
            }
        }
    }

    private static List<byte[]> mark(Maps maps, Violations violations, ColourScale grey, List<double[]> values) {
        List<byte[]> marked = new ArrayList<>();
        for (int k = 0; k < values.size(); k++) {
            byte[] codes = Maps.codes(grey, values.get(k));
            IntUnaryOperator sides = maps.slices.get(k).marked(violations::side);
            for (int pixel = 0; pixel < codes.length; pixel++) {
                int side = sides.applyAsInt(pixel);
                codes[pixel] = side < 0 ? Maps.BELOW : side > 0 ? Maps.ABOVE : codes[pixel];
            }
            marked.add(codes);
        }
        return marked;
    }

    private static void addCharts(Page page, List<Variant> variants, double end) {
        Model model = variants.get(0).model;
        Labels labels = Labels.of(model);
        Set<String> probes = model.probes().keySet();
        List<List<String>> charts = new ArrayList<>(List.of(
                List.of("mass", "Mass", labels.mass()),
                List.of("mass_defect", "Mass added by the bounds", labels.mass()),
                List.of("violations", "Violations", "nodes outside the bounds")));
        if (model.speciesNumber() == 0) {
            charts.add(List.of(EFFORT, "Solver effort", "transport iterations in a step"));
        }
        Set<String> columns = variants.get(0).history.keySet();
        columns.stream()
                .filter(column -> History.isConcentration(column, columns, probes))
                .limit(12)
                .forEach(column -> charts.add(List.of(column, column, labels.concentration())));
        for (List<String> names : charts) {
            String title = names.get(0).equals(EFFORT) ? names.get(1) : Pictures.titled(model, names.get(1));
            Chart chart = new Chart(page, title, names.get(2), labels.time(end))
                    .scaled(Labels.isMass(names.get(0)) ? labels.massFactor() : 1);
            variants.stream()
                    .filter(variant -> variant.history.containsKey(names.get(0)))
                    .forEach(variant -> chart.add(variant.label, variant.history, names.get(0)));
        }
    }
}
