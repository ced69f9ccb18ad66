package org.miscible.study.ensemble;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.hipparchus.stat.descriptive.rank.Percentile;
import org.miscible.report.EnsembleReport;
import org.miscible.store.folder.Csv;
import org.miscible.store.history.History;

/** Breakthrough curves over many histories, at the times of the first that all of them reach. */
final class Percentiles {
    private static final double[] LEVELS = {10, 50, 90};

    private final Map<String, List<double[]>> curves = new LinkedHashMap<>();
    private double[] times = new double[0];
    private double end = Double.POSITIVE_INFINITY;

    void add(Map<String, double[]> history, Set<String> probes, List<String> species) {
        double[] own = history.getOrDefault("time", new double[0]);
        if (own.length == 0) {
            return;
        }
        // A steady history has its solution in a second row at time zero.
        times = times.length == 0 ? Arrays.stream(own).distinct().toArray() : times;
        end = Math.min(end, own[own.length - 1]);
        history.forEach((column, values) -> {
            if (History.isConcentration(History.withoutSpecies(column, species), history.keySet(), probes)) {
                DoubleStream curve = Arrays.stream(times).map(time -> interpolate(own, values, time));
                curves.computeIfAbsent(column, name -> new ArrayList<>()).add(curve.toArray());
            }
        });
    }

    private static double interpolate(double[] times, double[] values, double time) {
        if (time >= times[times.length - 1]) {
            return values[values.length - 1];
        }
        int found = Arrays.binarySearch(times, time);
        int k = Math.max(1, ~found) - 1;
        return found >= 0
                ? values[found]
                : values[k] + (values[k + 1] - values[k]) * (time - times[k]) / (times[k + 1] - times[k]);
    }

    /** Between ranked values they are linear, as in NumPy and in spreadsheets. */
    List<EnsembleReport.Band> bands() {
        double[] reached = Arrays.stream(times).filter(time -> time <= end).toArray();
        Percentile estimate = new Percentile().withEstimationType(Percentile.EstimationType.R_7);
        List<EnsembleReport.Band> bands = new ArrayList<>();
        curves.forEach((column, members) -> {
            double[][] levels = new double[LEVELS.length][reached.length];
            for (int k = 0; k < reached.length; k++) {
                int at = k;
                double[] values =
                        members.stream().mapToDouble(curve -> curve[at]).toArray();
                for (int level = 0; level < LEVELS.length; level++) {
                    levels[level][k] = estimate.evaluate(values, LEVELS[level]);
                }
            }
            bands.add(new EnsembleReport.Band(column, reached, List.of(levels)));
        });
        return bands;
    }

    static String csv(List<EnsembleReport.Band> bands) {
        List<String> header = new ArrayList<>(List.of("time"));
        bands.forEach(band -> EnsembleReport.Band.NAMES.forEach(
                name -> header.add(band.column() + "." + name.toLowerCase(Locale.ROOT))));
        StringBuilder text = new StringBuilder(Csv.row(header));
        for (int k = 0; !bands.isEmpty() && k < bands.get(0).times().length; k++) {
            int at = k;
            List<Double> row = new ArrayList<>(List.of(bands.get(0).times()[k]));
            bands.forEach(band -> band.percentiles().forEach(curve -> row.add(curve[at])));
            text.append(Csv.row(row));
        }
        return text.toString();
    }
}
