package org.miscible.study.compare;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.report.ErrorEstimate;
import org.miscible.report.picture.Times;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.history.History;
import org.miscible.store.history.MendedHistory;
import org.miscible.study.run.Observer;

/**
 * The histories of a comparison's runs, by column.
 *
 * @param probes the columns of the concentration at the probes that any run has
 */
record Histories(List<Map<String, double[]>> runs, List<String> probes) {
    /** What a solver leaves adds up over the steps, to about this many tolerances. */
    private static final double TOLERANCES = 10;

    private static final double ROUND_OFF = 1e-12;

    static Histories read(List<RunFolder> folders, Observer observer) throws IOException {
        List<Map<String, double[]>> runs = new ArrayList<>();
        Set<String> probes = new LinkedHashSet<>();
        for (RunFolder folder : folders) {
            Map<String, double[]> run =
                    MendedHistory.read(folder).tell(observer::warn).columns();
            Set<String> names = History.probesOf(folder);
            List<String> species = History.speciesOf(folder);
            run.keySet().stream()
                    .filter(column -> species.isEmpty()
                            || !History.withoutSpecies(column, species).equals(column))
                    .filter(column -> History.isProbe(column, run.keySet(), names))
                    .forEach(probes::add);
            runs.add(run);
        }
        return new Histories(runs, List.copyOf(probes));
    }

    private double[] column(int run, String name) {
        return runs.get(run).getOrDefault(name, new double[0]);
    }

    /** NaN if the run has no such value. Of a steady run's two rows at time 0, the later is its solution. */
    double at(int run, String name, double time) {
        double[] values = column(run, name);
        int row = values.length - 1;
        while (row >= 0 && column(run, "time")[row] != time) {
            row--;
        }
        return row < 0 ? Double.NaN : values[row];
    }

    /** Takes the runs for levels of refinement: mass and each probe, at the last time that all have. */
    List<ErrorEstimate> estimateErrors(Model model) {
        List<List<Double>> times = new ArrayList<>();
        for (int run = 0; run < runs.size(); run++) {
            DoubleStream own = Arrays.stream(column(run, "time"));
            times.add(own.filter(seconds -> seconds >= 0).boxed().toList());
        }
        List<List<Double>> shared = SharedTimes.of(times);
        int last = shared.get(0).size() - 1;
        if (last < 0) {
            throw new InputException("the levels' histories have no time in common. Run the comparison again.");
        }
        double tolerance = Math.max(
                model.transport().tolerance().relative(),
                model.solvesFlow() ? model.flow().tolerance().relative() : 0);
        double noise = Math.max(ROUND_OFF, TOLERANCES * tolerance);
        double time = shared.get(0).get(last);
        String moment = time > 0
                ? "at t = " + Times.time(time)
                : model.timing() == null && at(0, "step", 0) > 0 ? "of the steady state" : "of the initial state alone";
        List<ErrorEstimate> estimates = new ArrayList<>();
        List<String> species = model.chemistry().names();
        Stream<String> masses =
                species.isEmpty() ? Stream.of("mass") : species.stream().map(name -> "mass." + name);
        for (String name : Stream.concat(masses, probes().stream()).toList()) {
            List<Double> values = new ArrayList<>();
            for (int run = 0; run < runs.size(); run++) {
                values.add(at(run, name, shared.get(run).get(last)));
            }
            String plain = History.withoutSpecies(name, species);
            String ending = name.substring(plain.length());
            double scale = plain.equals("mass")
                    ? largest(name)
                    : Math.max(largest("c_min" + ending), largest("c_max" + ending));
            if (values.stream().allMatch(Double::isFinite)) {
                estimates.add(ErrorEstimate.of(name, time, moment, values, noise * scale));
            }
        }
        return estimates;
    }

    /** The largest size that a column reaches in any run. */
    private double largest(String name) {
        return runs.stream()
                .flatMapToDouble(run -> Arrays.stream(run.getOrDefault(name, new double[0])))
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
    }
}
