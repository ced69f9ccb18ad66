package org.miscible.report.picture;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import org.miscible.bounds.Box;
import org.miscible.casefile.Case;
import org.miscible.model.Model;
import org.miscible.state.State;
import org.miscible.state.StepRecord;

/** concentration.png and compare.png. Each method warns if the system has no fonts to label it with. */
public final class Pictures {

    private static final int BELOW = 0xffff2fd0;
    private static final int ABOVE = 0xffff3b1d;

    private static final int SPECIES_IN_ROW = 2;
    private static final AtomicBoolean WARMED = new AtomicBoolean();

    private Pictures() {}

    /** Loads the fonts and the PNG writer beside other work: that takes longer than a small run. */
    public static void warmUp() {
        if (!WARMED.getAndSet(true)) {
            Thread loader = new Thread(Figure::rehearse, "miscible-fonts");
            loader.setDaemon(true);
            loader.start();
        }
    }

    /** The states are by species. */
    public static void concentration(Path file, Case study, List<State> states, Consumer<String> warnings)
            throws IOException {
        Model model = study.model();
        boolean several = states.size() > 1;
        List<Slice> slices = new Views(model, () -> states.get(0).cellMeans(model.mesh()))
                .few(several ? 560 : 800, model.mesh().dimension() == 2 && !several ? 640 : 440)
                .toList();
        List<List<Panel>> rows = new ArrayList<>();
        for (Slice slice : slices) {
            for (Model own : model.bySpecies()) {
                State state = states.get(own.speciesNumber());
                double[] values = slice.sample(state.nodalValues(model.mesh()), state.saturation(model.mesh()));
                ColourScale scale = slice.scale(concentrationScale(own, List.of(state.record())), List.of(values));
                if (own.speciesNumber() % SPECIES_IN_ROW == 0) {
                    rows.add(new ArrayList<>());
                }
                rows.get(rows.size() - 1).add(Panel.of(titled(own, slice.position()), slice, values, scale));
            }
        }
        new Figure(
                        study.name() + ": concentration, "
                                + Times.moment(states.get(0).record()),
                        rows)
                .write(file, warnings);
    }

    /** A title after the name of a model's species, if it has one. */
    public static String titled(Model model, String title) {
        return model.speciesName() + (model.speciesName().isEmpty() || title.isEmpty() ? "" : ": ") + title;
    }

    /** One species of a model, and its state in each variant by label. */
    public record Compared(Model model, Map<String, State> variants) {}

    /** For each species and variant: its field, its difference from the first, and where it leaves the bounds. */
    public static void comparison(Path file, String name, List<Compared> species, Consumer<String> warnings)
            throws IOException {
        Model model = species.get(0).model;
        State first = species.get(0).variants.values().iterator().next();
        Slice slice = new Views(model, () -> first.cellMeans(model.mesh()))
                .few(440, 420)
                .findFirst()
                .orElseThrow();
        List<List<Panel>> rows = species.stream()
                .flatMap(own -> rowsOf(own.model, own.variants, slice).stream())
                .toList();
        String heading = slice.after(name + ", " + Times.moment(first.record()));
        String gap = model.mesh().pillars().isPresent() ? ".\n" : ". ";
        new Figure(heading + gap + Violations.CAPTION, rows).write(file, warnings);
    }

    private static List<List<Panel>> rowsOf(Model model, Map<String, State> variants, Slice slice) {
        ColourScale scale = concentrationScale(
                model, variants.values().stream().map(State::record).toList());
        String first = variants.keySet().iterator().next();
        List<double[]> samples = variants.values().stream()
                .map(state -> slice.sample(state.nodalValues(model.mesh()), state.saturation(model.mesh())))
                .toList();
        double[] reference = samples.get(0);
        ColourScale fitted = slice.scale(scale, samples);
        List<List<Panel>> rows = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        variants.forEach((label, state) -> {
            double[] values = samples.get(rows.get(0).size());
            double[] difference = new double[values.length];
            Arrays.setAll(difference, p -> values[p] - reference[p]);
            rows.get(0).add(Panel.of(titled(model, label), slice, values, fitted));
            ColourScale signed = ColourScale.diverging(difference);
            rows.get(1).add(Panel.of(label + " − " + first, slice, difference, signed));
            rows.get(2).add(violations(model, state, slice, values, scale));
        });
        return rows;
    }

    private static Panel violations(Model model, State state, Slice slice, double[] values, ColourScale scale) {
        Panel panel =
                Panel.of(state.record().violations() + " nodes outside the bounds", slice, values, scale.inGrey());
        IntUnaryOperator sides = slice.marked(new Violations(model, state, scale)::side);
        for (int pixel = 0; pixel < values.length; pixel++) {
            int side = sides.applyAsInt(pixel);
            panel.pixels()[pixel] = side < 0 ? BELOW : side > 0 ? ABOVE : panel.pixels()[pixel];
        }
        return panel;
    }

    /** The bounds, unless the values fill so little of them that nothing would be seen. */
    public static ColourScale concentrationScale(Model model, Collection<StepRecord> states) {
        double min = states.stream().mapToDouble(StepRecord::min).min().orElseThrow();
        double max = states.stream().mapToDouble(StepRecord::max).max().orElseThrow();
        List<Box> held =
                states.stream().map(state -> state.bounds(model.solute())).toList();
        double lower = held.stream().mapToDouble(Box::lower).min().orElseThrow();
        double upper = held.stream().mapToDouble(Box::upper).max().orElseThrow();
        double filled = (max - min) / (upper - lower);
        boolean respected = filled < 1.5 || states.stream().anyMatch(state -> state.violations() == 0);
        boolean bounds = Double.isFinite(upper - lower)
                && upper > lower
                && respected
                && (filled > 0.7 || (filled < 1e-9 && min >= lower && max <= upper));
        String unit = model.solute().unit().symbol();
        String label = unit.isEmpty() ? "concentration" : "concentration (" + unit + ")";
        return ColourScale.sequential(label, bounds ? lower : min, bounds ? upper : max);
    }
}
