package org.miscible.study.compare;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.TreeSet;

/** Finds the times that several runs have in common. Steps of different lengths reach a time with different round-off. */
final class SharedTimes {
    /** Times that differ by less than this share are the same. */
    private static final double SLACK = 2e-9;

    private SharedTimes() {}

    /** For each run, its own times that all others have too, ascending. */
    static List<List<Double>> of(List<List<Double>> runs) {
        List<TreeSet<Double>> sorted = runs.stream().map(TreeSet::new).toList();
        List<List<Double>> shared = new ArrayList<>();
        runs.forEach(run -> shared.add(new ArrayList<>()));
        for (double time : sorted.get(0)) {
            List<Double> own = new ArrayList<>();
            for (TreeSet<Double> times : sorted) {
                var near = times.subSet(time - SLACK * time, true, time + SLACK * time, true);
                if (!near.isEmpty()) {
                    own.add(near.contains(time) ? time : Collections.max(near));
                }
            }
            for (int run = 0; run < runs.size() && own.size() == runs.size(); run++) {
                shared.get(run).add(own.get(run));
            }
        }
        return shared;
    }

    static boolean isBefore(double time, double other) {
        return other - time > SLACK * other;
    }
}
