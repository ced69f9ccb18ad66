package org.miscible.model.field;

/** Evaluates a formula at the nodes of cells at one time. Neighbours share nodes, so it remembers recent points. */
public final class NodeSampler {
    private final PointFunction formula;
    private final double time;
    private final RecentPoints recent = new RecentPoints();
    private final double[] values = new double[RecentPoints.PLACES];

    public NodeSampler(PointFunction formula, double time) {
        this.formula = formula;
        this.time = time;
    }

    public double at(double[] xyz, int from) {
        int place = RecentPoints.place(xyz, from);
        if (recent.replace(place, xyz, from)) {
            values[place] = formula.at(xyz, from, time);
        }
        return values[place];
    }
}
