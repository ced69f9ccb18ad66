package org.miscible.study.ensemble;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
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

    void add(Map<String, double[]> history) {
        double[] own = history.getOrDefault("time", new double[0]);
        if (own.length == 0) {
            return;
        }
        // A steady history has its solution in a second row at time zero.
        times = times.length == 0 ? Arrays.stream(own).distinct().toArray() : times;
        end = Math.min(end, own[own.length - 1]);
        history.forEach((column, values) -> {
            if (History.isConcentration(column)) {
                curves.computeIfAbsent(column, name -> new ArrayList<>())
                        .add(Arrays.stream(times)
                                .map(time -> interpolate(own, values, time))
                                .toArray());
            }
        });
    }

    private static double interpolate(double[] times, double[] values, double time) {
        if (time >= times[times.length - 1]) {
            return values[values.length - 1];
        }
        int found = Arrays.binarySearch(times, time);
        int after = Math.max(1, ~found);
        return found >= 0
                ? values[found]
                : values[after - 1]
                        + (values[after] - values[after - 1])
                                * (time - times[after - 1])
                                / (times[after] - times[after - 1]);
    }

    /** Between ranked values they are linear, as in NumPy and in spreadsheets. */
    List<EnsembleReport.Band> bands() {
        double[] reached = Arrays.stream(times).filter(time -> time <= end).toArray();
        Percentile estimate = new Percentile().withEstimationType(Percentile.EstimationType.R_7);
        List<EnsembleReport.Band> bands = new ArrayList<>();
        curves.forEach((column, members) -> bands.add(new EnsembleReport.Band(
                column,
                reached,
                Arrays.stream(LEVELS)
                        .mapToObj(level -> IntStream.range(0, reached.length)
                                .mapToDouble(k -> estimate.evaluate(
                                        members.stream()
                                                .mapToDouble(curve -> curve[k])
                                                .toArray(),
                                        level))
                                .toArray())
                        .toList())));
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
