package org.miscible.casefile.sections;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.miscible.casefile.exchanges.Boundaries;
import org.miscible.casefile.keys.Entry;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Section;
import org.miscible.casefile.keys.Series;
import org.miscible.casefile.keys.Timeline;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Call;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Range;
import org.miscible.model.InputException;

/**
 * What was measured at a probe, a well or a boundary. It is no part of the model, and changes no result.
 *
 * @param column the column of the history that it is to be compared with
 * @param species the number of the one that was measured, whose name that column lacks
 * @param samples in the order of time
 */
public record Measurements(String column, int species, boolean ofHead, List<Sample> samples) {
    private static final String OBSERVED = "observed";
    private static final String OBSERVED_HEAD = "observed_head";

    /**
     * One measurement.
     *
     * @param time in seconds since the start, and perhaps outside the run; 0 in a steady case
     * @param value in metres or the case's unit of concentration. Of a non-detect it is the limit, or NaN if there is none
     */
    public record Sample(double time, double value, boolean nonDetect, double weight) {}

    /** Adds the keys to the sections that take them. */
    static void declareIn(List<Section> sections) {
        String series = "A [series](../how-to/dates-and-series.md#compare-with-measurements) of measured ";
        for (Section section : sections) {
            if (List.of("probe", "well", "boundary").contains(section.word)) {
                String what =
                        section.word.equals("boundary") ? "concentrations of the fluid that leaves" : "concentrations";
                section.key(OBSERVED, Key.Kind.SERIES, Dimension.CONCENTRATION, Range.FINITE, "")
                        .means(series + what + ", for the report to draw.");
                section.key(OBSERVED_HEAD, Key.Kind.SERIES, Dimension.LENGTH, Range.FINITE, "")
                        .means(series + "heads of fluid 0, for the report to draw.");
            }
        }
    }

    public static List<Measurements> read(Values values) {
        List<Measurements> all = new ArrayList<>();
        List<Values> bySpecies = values.bySpecies();
        for (Section section : ModelReader.SECTIONS) {
            for (Key key : section.keys()) {
                int count = key.kind() != Key.Kind.SERIES ? 0 : Keys.takesSpecies(key) ? bySpecies.size() : 1;
                IntStream.range(0, count)
                        .forEach(species -> bySpecies
                                .get(species)
                                .each(
                                        section,
                                        (name, own) -> own.has(key)
                                                ? read(name, own, key, species)
                                                : Optional.<Measurements>empty())
                                .forEach(found -> found.ifPresent(all::add)));
            }
        }
        return List.copyOf(all);
    }

    private static Optional<Measurements> read(String name, Values values, Key key, int species) {
        boolean head = key.name().equals(OBSERVED_HEAD);
        String ending = head
                ? ".head"
                : key.section() == Keys.PROBE
                        ? ""
                        : key.section() == Boundaries.SECTION ? ".effluent" : ".concentration";
        return values.read(key, Optional.empty(), entry -> {
            if (name.equalsIgnoreCase("boundary." + Boundaries.ALL)) {
                throw new InputException("belongs to one boundary. Move it to the section of that one.");
            }
            if (head && values.in(Keys.TRANSPORT, "").has(Keys.VELOCITY)) {
                throw new InputException("with transport.velocity, no heads are computed. Remove one of the two.");
            }
            return values.timeline.isLost()
                    ? Optional.empty()
                    : Optional.of(new Measurements(name + ending, species, head, samples(values, key, entry)));
        });
    }

    private static List<Sample> samples(Values values, Key key, Entry entry) {
        Call call = Call.named("series", entry.text())
                .orElseThrow(() -> new InputException(
                        "takes a file of measurements. Write series(FILE, time = COLUMN, value = COLUMN)."));
        Series series = new Series(values, key, entry, call, !TimeReader.isSteady(values.in(Keys.TIME, "")));
        if (series.has("before")) {
            throw new InputException("before belongs to a series that drives the model. Remove it.");
        }
        int[] rows = series.rows();
        double[] weights = series.weights();
        Timeline timeline = values.timeline;
        timeline.whenEndIsKnown(end -> {
            if (Arrays.stream(rows).mapToDouble(series::time).noneMatch(time -> time >= 0 && time <= end)) {
                series.warn("has no measurement within the run, from " + timeline.show(0) + " to " + timeline.show(end)
                        + ". Its first is at " + timeline.show(series.time(rows[0])) + ". Check its times.");
            }
        });
        return IntStream.range(0, rows.length)
                .mapToObj(k -> new Sample(
                        series.time(rows[k]), series.value(rows[k]), series.isNonDetect(rows[k]), weights[k]))
                .toList();
    }
}
