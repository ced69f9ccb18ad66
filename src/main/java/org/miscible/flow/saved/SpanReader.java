package org.miscible.flow.saved;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.miscible.flow.WaterTable;
import org.miscible.model.exchange.SavedFlows;

/** Holds the saved flows of one span of time, and the saturations and heads within it. */
final class SpanReader {
    final SavedFlows.Flows flows;

    private final SavedFlows saved;
    private final List<SavedFlows.Span> spans;

    /** Of each block at the span's start. */
    private final double[] firstSaturation;

    private final double[] firstHead;
    private int index;

    /** The step whose flows are held, or -1. */
    private int held = -1;

    SpanReader(SavedFlows saved, int blocks) {
        this.saved = saved;
        spans = saved.spans();
        flows = new SavedFlows.Flows(saved.connections(), blocks);
        firstSaturation = new double[blocks];
        firstHead = new double[blocks];
        load(0);
    }

    SavedFlows.Span span() {
        return spans.get(index);
    }

    /** Whether a time lies beyond the span, and there is a later one. */
    boolean endsBefore(double time) {
        return time > span().end() && index + 1 < spans.size();
    }

    void next() {
        load(index + 1);
    }

    /** To the span that a step which ends at a time lies in. */
    void moveTo(double time) {
        load(IntStream.range(0, spans.size())
                .filter(k -> time <= spans.get(k).end())
                .findFirst()
                .orElse(spans.size() - 1));
    }

    private void load(int wanted) {
        index = wanted;
        if (span().before() < 0) {
            System.arraycopy(saved.initialSaturation(), 0, firstSaturation, 0, firstSaturation.length);
            Arrays.fill(firstHead, Double.NaN);
        } else {
            hold(span().before());
            System.arraycopy(flows.saturation(), 0, firstSaturation, 0, firstSaturation.length);
            System.arraycopy(flows.head(), 0, firstHead, 0, firstHead.length);
        }
        hold(span().step());
    }

    private void hold(int step) {
        if (step != held) {
            saved.read(step, flows);
            held = step;
        }
    }

    /** In s; it may be infinite. */
    double length() {
        return span().end() - span().start();
    }

    double startSaturation(int block) {
        return Math.max(WaterTable.DRY, firstSaturation[block]);
    }

    double endSaturation(int block) {
        return Math.max(WaterTable.DRY, flows.saturation()[block]);
    }

    double saturation(int block, double time) {
        return between(startSaturation(block), endSaturation(block), time);
    }

    /** Where only one end of the span has a head, it holds throughout. */
    double head(int block, double time) {
        double first = firstHead[block];
        double last = flows.head()[block];
        if (time == span().start() || time == span().end()) {
            return time == span().start() ? first : last;
        }
        return Double.isNaN(first) ? last : Double.isNaN(last) ? first : between(first, last, time);
    }

    private double between(double first, double last, double time) {
        double share = (time - span().start()) / length();
        return first == last ? last : (1 - share) * first + share * last;
    }
}
