package org.miscible.model.exchange;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The flows that another program has saved, one flow step at a time. They are by {@link GridBlocks block}, and in SI units. */
public interface SavedFlows {
    /** Of a steady flow step, the share in which the water table moves to its new place. */
    double SETTLING = 0.01;

    /** A steady one has no storage. Times are in s. */
    record FlowStep(double start, double end, boolean steady) {}

    /**
     * A time in which the flows of one step hold, and the saturation changes evenly to that step's.
     *
     * @param before the step whose saturation it starts with; -1 for the initial one
     */
    record Span(double start, double end, int step, int before) {}

    /**
     * What one package passes in a step. A block may occur several times.
     *
     * @param rates into the blocks, in m³/s
     * @param auxiliary values for each entry, by their names in capitals
     */
    record Stress(String name, int[] blocks, double[] rates, Map<String, double[]> auxiliary) {}

    /**
     * Room for one step.
     *
     * @param inflow through each connection, into the block whose row it stands in
     * @param elastic the rate that each block releases from specific storage
     * @param drained the same from specific yield
     * @param saturation the share of its height that lies below the water table
     * @param head NaN if it is dry, or none was saved
     */
    record Flows(
            double[] inflow,
            double[] elastic,
            double[] drained,
            double[] saturation,
            double[] head,
            List<Stress> stresses) {
        public Flows(int connections, int blocks) {
            this(
                    new double[connections],
                    new double[blocks],
                    new double[blocks],
                    new double[blocks],
                    new double[blocks],
                    new ArrayList<>());
        }
    }

    /** The file, for messages. */
    String source();

    List<FlowStep> steps();

    int connections();

    /** Where the connection from one block to another stands, or -1. */
    int connection(int block, int other);

    /** Whether any block may be partly dry. */
    boolean hasWaterTable();

    /** Of each block. Callers must not change it. */
    double[] initialSaturation();

    void read(int step, Flows into);

    /** Names a step as its program counts them. */
    String name(int step);

    /** Whether the water in any block changes. */
    default boolean movesWater() {
        return steps().stream().anyMatch(step -> !step.steady()) || (hasWaterTable() && steps().size() > 1);
    }

    /** Steps of no length have none. If the last step is steady, its span has no end. */
    default List<Span> spans() {
        List<Span> spans = new ArrayList<>();
        int before = -1;
        for (int k = 0; k < steps().size(); k++) {
            FlowStep step = steps().get(k);
            boolean endless = step.steady() && k == steps().size() - 1;
            if (step.end() == step.start() && !(endless && spans.isEmpty())) {
                before = spans.isEmpty() ? k : before;
                continue;
            }
            double start = step.start();
            if (step.steady() && hasWaterTable() && !spans.isEmpty()) {
                start += SETTLING * (step.end() - start);
                spans.add(new Span(step.start(), start, k, before));
            }
            spans.add(new Span(start, endless ? Double.POSITIVE_INFINITY : step.end(), k, step.steady() ? k : before));
            before = k;
        }
        return spans;
    }
}
