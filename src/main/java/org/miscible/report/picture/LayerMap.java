package org.miscible.report.picture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.fem.CellMap;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.PillarGrid;
import org.miscible.model.Model;
import org.miscible.model.field.CellField;

/**
 * Some layers between pillars, seen from above, with each column's mean by pore volume. A pillar is drawn where it passes the
 * mean height of the corners on it. The cells of its pixels are the columns.
 */
final class LayerMap extends PillarSlice {
    /** The nodes of a column. */
    private static final int NODES = 4;

    /** The active cells of the layers, and the pore volume that each node of each stands for. */
    private final int[] cells;

    private final float[] pores;

    private LayerMap(Model model, int[] cells, String position, Axis across, Axis up, int[] size, List<Bore> bores) {
        super(model.mesh().pillars().orElseThrow(), position, across, up, size, NODES);
        this.cells = cells;
        for (Bore bore : bores) {
            marks.add(new Mark(bore.name(), bore.top()[0], bore.top()[1], bore.bottom()[0], bore.bottom()[1]));
        }
        pores = new float[8 * cells.length];
        CellMap map = new CellMap(model.mesh());
        for (int k = 0; k < cells.length; k++) {
            map.moveTo(cells[k]);
            for (int i = 0; i < 8; i++) {
                pores[8 * k + i] = (float) (model.medium().porosity().at(cells[k]) * map.nodeVolumes()[i]);
            }
        }
    }

    /** Of the layers from one to before another, which must have an active cell. */
    static LayerMap of(Model model, int from, int to, List<Bore> bores, int widest, int tallest) {
        PillarGrid grid = model.mesh().pillars().orElseThrow();
        int[] cells = IntStream.range(grid.cell(0, from), grid.cell(0, to))
                .filter(model.mesh()::isActive)
                .toArray();
        int split = grid.split();
        String position = to - from > split
                ? "from above: the mean of each column, by pore volume"
                : "from above: layer " + to / split + " of " + grid.layers() / split;
        Axis across = new Axis("x (m)", model.mesh().extent(0, 0), model.mesh().extent(0, 1));
        Axis up = new Axis("y (m)", model.mesh().extent(1, 0), model.mesh().extent(1, 1));
        int[] size = fit((across.to() - across.from()) / (up.to() - up.from()), widest, tallest);
        LayerMap map = new LayerMap(model, cells, position, across, up, size, bores);
        map.paint();
        return map;
    }

    private void paint() {
        Mesh plan = grid.plan();
        double[] heights = new double[plan.vertexCount()];
        int[] counts = new int[heights.length];
        for (int own : cells) {
            for (int i = 0; i < grid.bottomSide(own); i++) {
                int pillar = plan.vertex(grid.column(own), i);
                heights[pillar] += (grid.bottom(own, i) + grid.top(own, i)) / 2;
                counts[pillar]++;
            }
        }
        Arrays.stream(cells).map(grid::column).distinct().forEach(column -> {
            List<Polygon.Corner> corners = new ArrayList<>();
            for (int i = 0; i < plan.shape(column).nodes(); i++) {
                int pillar = plan.vertex(column, i);
                double z = heights[pillar] / counts[pillar];
                double[] unit = new double[NODES];
                unit[i] = 1;
                corners.add(new Polygon.Corner(grid.onPillar(pillar, 0, z), grid.onPillar(pillar, 1, z), unit));
            }
            new Polygon(column, corners).paint(this);
        });
    }

    /** The means of a plume in one thin layer would hardly show on the scale of its peak. */
    @Override
    ColourScale scale(ColourScale whole, List<double[]> samples) {
        double highest = samples.stream()
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .max()
                .orElse(whole.upper());
        double filled = (highest - whole.lower()) / (whole.upper() - whole.lower());
        return filled > 1e-6 && filled < 0.5 ? ColourScale.sequential(whole.label(), whole.lower(), highest) : whole;
    }

    /** Along a fault: where the two columns put a layer at different heights on a pillar that they share. The steps between blocks are none. */
    @Override
    boolean parts(int one, int other) {
        Mesh plan = grid.plan();
        for (int k = 0; k < NODES * NODES && grid.blocks() == null; k++) {
            int i = k / NODES;
            int j = k % NODES;
            boolean real = i < plan.shape(one).nodes() && j < plan.shape(other).nodes();
            if (real && plan.vertex(one, i) == plan.vertex(other, j) && isThrown(one, i, other, j)) {
                return true;
            }
        }
        return false;
    }

    private boolean isThrown(int column, int node, int other, int otherNode) {
        return IntStream.range(0, grid.layers()).anyMatch(layer -> {
            int own = grid.cell(column, layer);
            int beside = grid.cell(other, layer);
            return grid.active().get(own)
                    && grid.active().get(beside)
                    && grid.top(own, node) != grid.top(beside, otherNode);
        });
    }

    @Override
    public IntUnaryOperator marked(IntUnaryOperator ofCell) {
        int[] ofColumn = new int[grid.columns()];
        for (int own : cells) {
            int column = grid.column(own);
            ofColumn[column] = ofColumn[column] != 0 ? ofColumn[column] : ofCell.applyAsInt(own);
        }
        return super.marked(column -> ofColumn[column]);
    }

    @Override
    public double[] sample(double[] nodal) {
        return sample(nodal, null);
    }

    @Override
    public double[] sample(double[] nodal, @Nullable CellField saturation) {
        double[] sums = new double[NODES * grid.columns()];
        double[] weights = new double[sums.length];
        for (int k = 0; k < cells.length; k++) {
            int corners = grid.bottomSide(cells[k]);
            int first = NODES * grid.column(cells[k]);
            double wet = saturation == null ? 1 : saturation.at(cells[k]);
            for (int i = 0; i < 2 * corners; i++) {
                sums[first + i % corners] += wet * pores[8 * k + i] * nodal[8 * cells[k] + i];
                weights[first + i % corners] += wet * pores[8 * k + i];
            }
        }
        Arrays.setAll(
                sums,
                k -> weights[k] > 0 ? sums[k] / weights[k] : saturation != null && k % NODES == 0 ? Double.NaN : 0);
        return super.sample(sums);
    }

    @Override
    public double[] sample(CellField field) {
        double[] sums = new double[grid.columns()];
        double[] weights = new double[sums.length];
        for (int k = 0; k < cells.length; k++) {
            double volume = 0;
            for (int i = 0; i < 8; i++) {
                volume += pores[8 * k + i];
            }
            // A dry cell has no head.
            if (grid.blocks() == null || !Double.isNaN(field.at(cells[k]))) {
                sums[grid.column(cells[k])] += volume * field.at(cells[k]);
                weights[grid.column(cells[k])] += volume;
            }
        }
        return super.sample((CellField) column -> sums[column] / weights[column]);
    }
}
