package org.miscible.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.miscible.casefile.Case;
import org.miscible.casefile.sections.Measurements;
import org.miscible.casefile.sections.Measurements.Sample;
import org.miscible.formats.text.Numbers;
import org.miscible.model.Model;
import org.miscible.model.field.PiecewiseLinear;
import org.miscible.report.picture.Pictures;
import org.miscible.state.StepRecord;
import org.miscible.store.history.History;

/** The charts of a run's report. */
final class RunCharts {
    private static final double DAY = 86400;
    private static final String HEAD = "head (m)";

    private final Page page;
    private final Case study;
    private final Model model;
    private final List<Measurements> measurements;
    private final Map<String, double[]> history;
    private final Labels labels;
    private final double end;
    private final Labels.Axis time;

    /** The columns whose measurements have been drawn. */
    private final Set<String> compared = new HashSet<>();

    /** As if the model's own species were the only one. */
    private RunCharts(Page page, Case study, Model model, Map<String, double[]> history, double end) {
        this.page = page;
        this.study = study;
        this.model = model;
        this.history = History.ofSpecies(history, model.chemistry().names(), model.speciesNumber());
        this.end = end;
        labels = Labels.of(model);
        time = labels.time(end);
        measurements = study.measurements().stream()
                .filter(measured -> measured.species() == model.speciesNumber())
                .toList();
    }

    /** {@code end} is the last time, in seconds. */
    static void add(Page page, Case study, Map<String, double[]> history, double end) {
        List<RunCharts> species = study.model().bySpecies().stream()
                .map(own -> new RunCharts(page, study, own, history, end))
                .toList();
        species.forEach(RunCharts::addFlood);
        if (study.model().timing() == null) {
            List<List<String>> rows = new ArrayList<>();
            rows.add(List.of("what", "computed", "mean of those measured", "measured", "not detected"));
            species.forEach(own -> own.tabulateMeasurements(rows));
            if (rows.size() > 1) {
                page.table("Measurements", rows);
            }
        } else {
            species.forEach(RunCharts::addMeasurements);
        }
        species.forEach(RunCharts::addPlaces);
        RunCharts first = species.get(0);
        if (species.size() > 1) {
            Chart masses = new Chart(page, "Mass of each species", first.labels.mass(), first.time)
                    .scaled(first.labels.massFactor());
            species.forEach(own -> masses.add(own.model.speciesName(), own.history, "mass"));
        }
        species.forEach(RunCharts::addBudget);
        new Chart(page, "Solver effort", "iterations in a step", first.time)
                .add("flow", history, "flow_iterations")
                .add("transport", history, "transport_iterations");
    }

    private String titled(String title) {
        return Pictures.titled(model, title);
    }

    /** Against pore volumes, as a laboratory plots a core flood. */
    private void addFlood() {
        double[] volumes = history.getOrDefault(StepRecord.PORE_VOLUMES, new double[] {0});
        boolean core = study.model().mesh().isColumn()
                || study.settings().stream().anyMatch(setting -> setting.path().equals("time.pv"));
        if (!core
                || !(volumes[volumes.length - 1] > 0)
                || Arrays.stream(volumes).anyMatch(Double::isNaN)) {
            return;
        }
        PiecewiseLinear injected = new PiecewiseLinear(Objects.requireNonNull(history.get("time")), volumes);
        Labels.Axis axis = new Labels.Axis("pore volumes injected", false, seconds -> injected.at(0, 0, 0, seconds));
        Chart effluent = new Chart(page, titled("Effluent"), labels.concentration(), axis);
        for (String column : columns("boundary\\..*\\.effluent|well\\..*\\.concentration")) {
            double[] rates = history.getOrDefault(owner(column) + ".rate", new double[0]);
            double largest = Arrays.stream(rates).map(Math::abs).max().orElse(0);
            if (Arrays.stream(rates).anyMatch(rate -> rate < -1e-6 * largest)) {
                effluent.add(owner(column), history, column);
                measurements.stream()
                        .filter(measured -> measured.column().equals(column) && compared.add(column))
                        .forEach(measured -> effluent.addMeasured(owner(column) + ", ", withinRun(measured)));
            }
        }
        if (model.speciesNumber() == model.chemistry().ofFluid()) {
            new Chart(page, "Recovery", "share of fluid 0 displaced", axis)
                    .add("recovery", history, StepRecord.RECOVERY);
        }
    }

    /** Each has a chart of its own, since places differ by orders of magnitude. */
    private void addMeasurements() {
        for (Measurements measured : measurements) {
            if (compared.add(measured.column())) {
                Chart chart = new Chart(page, title(measured), measured.ofHead() ? HEAD : labels.concentration(), time);
                chart.add("computed", history, measured.column()).addMeasured("", withinRun(measured));
            }
        }
    }

    private String title(Measurements measured) {
        String column = measured.column();
        String what = measured.ofHead() ? "Head" : column.startsWith("boundary.") ? "Effluent" : "Concentration";
        String title = what + " at " + (column.startsWith("probe.") && !measured.ofHead() ? column : owner(column));
        return measured.ofHead() ? title : titled(title);
    }

    private List<Sample> withinRun(Measurements measured) {
        List<Sample> within = measured.samples().stream()
                .filter(sample -> sample.time() >= 0 && sample.time() <= end * (1 + 1e-9))
                .toList();
        int others = measured.samples().size() - within.size();
        if (others > 0) {
            page.say(title(measured) + ": " + others + " of the "
                    + measured.samples().size() + " measurements "
                    + (others == 1 ? "lies outside the run, and is" : "lie outside the run, and are") + " not drawn.");
        }
        return within;
    }

    /** A steady case has no curves to draw them beside. */
    private void tabulateMeasurements(List<List<String>> rows) {
        for (Measurements measured : measurements) {
            double[] computed = history.getOrDefault(measured.column(), new double[] {Double.NaN});
            double[] found = measured.samples().stream()
                    .filter(sample -> !sample.nonDetect())
                    .mapToDouble(Sample::value)
                    .toArray();
            rows.add(List.of(
                    title(measured),
                    show(measured, computed[computed.length - 1]),
                    show(measured, Arrays.stream(found).average().orElse(Double.NaN)),
                    Integer.toString(found.length),
                    Integer.toString(measured.samples().size() - found.length)));
        }
    }

    private String show(Measurements measured, double value) {
        return Double.isNaN(value) ? "" : measured.ofHead() ? Numbers.brief(value) + " m" : labels.concentration(value);
    }

    private void addPlaces() {
        Set<String> probes = study.model().probes().keySet();
        Predicate<String> isConcentration = column -> History.isConcentration(column, history.keySet(), probes);
        String stresses = "(recharge|river|drain|package)\\..*\\.";
        List<String> ofStresses = columns(stresses + "concentration");
        Chart breakthrough = new Chart(page, titled("Breakthrough curves"), labels.concentration(), time);
        history.keySet().stream()
                .filter(isConcentration.and(column -> !ofStresses.contains(column)))
                .forEach(column -> breakthrough.add(column.replaceFirst("\\.concentration$", ""), history, column));
        List<String> heads = columns("(probe|well|boundary)\\..*\\.head").stream()
                .filter(isConcentration.negate())
                .toList();
        String title = study.model().flow().saved() != null ? " of the packages" : " of recharge, rivers and drains";
        if (model.speciesNumber() == 0) {
            fill(new Chart(page, "Heads", HEAD, time), heads);
            fill(
                    new Chart(page, "Rates" + title, "into the rock (m³/d)", time).scaled(DAY),
                    columns(stresses + "rate"));
        }
        fill(new Chart(page, titled("Concentrations" + title), labels.concentration(), time), ofStresses);
    }

    private void fill(Chart chart, List<String> columns) {
        for (String column : columns) {
            double[] values = Objects.requireNonNull(history.get(column)).clone();
            // Before the first step nothing has flowed.
            values[0] = column.endsWith(".head") ? values[0] : Double.NaN;
            chart.add(owner(column), Objects.requireNonNull(history.get("time")), values);
        }
    }

    private void addBudget() {
        new Chart(page, titled("Mass budget"), labels.mass(), time)
                .scaled(labels.massFactor())
                .add("stored", history, "mass")
                .add("entered", history, "mass_in")
                .add("left", history, "mass_out");
        new Chart(page, titled("What the budget leaves over"), labels.mass(), time)
                .scaled(labels.massFactor())
                .add("added by the bounds", history, "mass_defect")
                .add("error", history, "budget_error");
    }

    private List<String> columns(String pattern) {
        return history.keySet().stream()
                .filter(column -> column.matches(pattern))
                .toList();
    }

    /** The section that a column belongs to. */
    private static String owner(String column) {
        return column.substring(0, column.lastIndexOf('.'));
    }
}
