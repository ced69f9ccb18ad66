package org.miscible.study.compare;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.fem.CellMap;
import org.miscible.fem.MeanVelocity;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.Mesh;
import org.miscible.model.Model;
import org.miscible.model.field.CellField;
import org.miscible.model.field.WetPart;
import org.miscible.report.FinestMesh;
import org.miscible.state.State;

/** Measures of a stored concentration field, by quadrature over the pore volume. */
final class PlumeMetrics {

    private final Model model;
    private final Mesh mesh;
    private final CellMap map;
    private final int nodes;
    private final double @Nullable [] initial;

    /** Half way between the two fluids: 0.5 by default. */
    private final double threshold;

    /** Without the initial state, there is no front. */
    PlumeMetrics(Model model, @Nullable State initial) {
        this.model = model;
        this.initial = initial == null ? null : initial.nodalValues(model.mesh());
        threshold = model.fluid().midpoint();
        mesh = model.mesh();
        map = new CellMap(mesh);
        nodes = mesh.shape().nodes();
    }

    private interface Integrand {
        void add(int cell, int q, double poreVolume);
    }

    private void integrate(@Nullable CellField saturation, Integrand integrand) {
        for (int cell = 0; cell < mesh.cellCount(); cell++) {
            map.moveTo(cell);
            for (int q = 0; q < mesh.shape(cell).nodes() && mesh.isActive(cell); q++) {
                integrand.add(
                        cell,
                        q,
                        model.medium().porosity().at(cell)
                                * map.weight(q)
                                * (saturation == null ? 1 : saturation.at(cell)));
            }
        }
    }

    private double value(double[] field, int cell, int q) {
        return map.reference().interpolate(q, field, cell * nodes);
    }

    /** The columns of compare.csv that describe one field. */
    Map<String, Double> describe(State state) {
        double[] c = state.nodalValues(mesh);
        int dimension = mesh.axes();
        double[] origin = new double[24];
        // Between pillars, an inactive cell may lie anywhere.
        mesh.centre(mesh.pillars().map(grid -> grid.active().nextSetBit(0)).orElse(0), origin);
        double[] xyz = new double[3];
        double[] totals = new double[2];
        double[] first = new double[dimension];
        double[] second = new double[dimension];
        CellField saturation = state.saturation(mesh);
        integrate(saturation, (cell, q, volume) -> {
            double value = value(c, cell, q);
            totals[0] += value > threshold ? volume : 0;
            totals[1] += volume * value;
            map.position(q, xyz);
            if (saturation != null) {
                xyz[2] = WetPart.elevation(mesh.pillars().orElseThrow(), cell, xyz[2], saturation.at(cell));
            }
            for (int a = 0; a < dimension; a++) {
                first[a] += volume * value * (xyz[a] - origin[a]);
                second[a] += volume * value * (xyz[a] - origin[a]) * (xyz[a] - origin[a]);
            }
        });
        Map<String, Double> row = new LinkedHashMap<>(Map.of("plume_volume", totals[0]));
        for (int a = 0; a < dimension; a++) {
            row.put("centroid_" + "xyz".charAt(a), origin[a] + first[a] / totals[1]);
        }
        for (int a = 0; a < dimension; a++) {
            double mean = first[a] / totals[1];
            row.put("spread_" + "xyz".charAt(a), Math.sqrt(second[a] / totals[1] - mean * mean));
        }
        row.put("front_position", initial == null ? Double.NaN : front(c, initial, meanFlow(state.array(State.FLUX))));
        return row;
    }

    /** ∫ v over the domain. */
    private double[] meanFlow(double[] flux) {
        double[] flow = new double[mesh.dimension()];
        double[] v = new double[flow.length];
        MeanVelocity mean = new MeanVelocity(mesh);
        for (int cell = 0; cell < mesh.cellCount(); cell++) {
            if (mesh.isActive(cell)) {
                Arrays.fill(v, 0);
                VectorSpace.addScaled(mean.add(cell, flux, v, 0), v, flow, flow.length);
            }
        }
        return flow;
    }

    /** Along the axis of the mean flow, the farthest point downstream where c has crossed the threshold; or NaN. */
    private double front(double[] c, double[] start, double[] flow) {
        int axis = IntStream.range(0, flow.length)
                .reduce((a, b) -> Math.abs(flow[b]) > Math.abs(flow[a]) ? b : a)
                .orElseThrow();
        double sign = flow[axis] < 0 ? -1 : 1;
        double[] farthest = {Double.NaN};
        double[] xyz = new double[3];
        integrate(null, (cell, q, unused) -> {
            if ((value(c, cell, q) > threshold) != (value(start, cell, q) > threshold)) {
                map.position(q, xyz);
                farthest[0] = sign * xyz[axis] < sign * farthest[0] ? farthest[0] : xyz[axis];
            }
        });
        return farthest[0];
    }

    /** The columns that measure a difference between two fields, where both have a value. */
    Map<String, Double> compare(double[] difference, @Nullable CellField saturation) {
        double[] sum = new double[1];
        integrate(saturation, (cell, q, volume) -> {
            double value = value(difference, cell, q);
            sum[0] += Double.isNaN(value) ? 0 : volume * Math.abs(value);
        });
        Map<String, Double> row = new LinkedHashMap<>(Map.of("l1_difference", sum[0]));
        row.put("max_difference", FinestMesh.largest(difference));
        return row;
    }
}
