package org.miscible.report.picture;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.miscible.fem.CellMap;
import org.miscible.mesh.GridBlocks;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.PillarGrid;
import org.miscible.model.Model;
import org.miscible.model.field.CellField;

/**
 * Chooses the slices that show a model, the most telling first. Most meshes are cut by planes along the axes. Those miss thin,
 * dipping layers, so these get a map from above, and sections through the wells and the plume.
 */
public final class Views {
    /** How far through the mesh the planes of a report lie. */
    private static final double[] DEPTHS = {0.5, 0.15, 0.85};

    /** Between pillars: four maps, and two sections of half their height. */
    private static final int SQUARES = 5;

    private final Model model;
    private final Mesh mesh;
    private final double[] plume;

    /** Gives a concentration for each cell. It is asked only if the sections need it. */
    public interface Plume {
        double[] read() throws IOException;
    }

    public Views(Model model, Plume plume) throws IOException {
        this.model = model;
        mesh = model.mesh();
        this.plume = mesh.pillars().isPresent() ? plume.read() : new double[0];
    }

    /** Those of a picture, each within a size in pixels. */
    public Stream<Slice> few(int widest, int tallest) {
        if (mesh.pillars().isEmpty()) {
            return PlaneSlice.of(mesh, widest, tallest, DEPTHS[0]);
        }
        PillarGrid grid = mesh.pillars().orElseThrow();
        List<Bore> bores = bores();
        Slice map = LayerMap.of(model, 0, grid.layers(), bores, widest, tallest);
        List<Section.Line> lines = lines(bores);
        Stream<Slice> sections = lines.stream().map(line -> Section.of(mesh, line, bores, widest, tallest));
        return isOneRow(grid)
                ? Stream.concat(sections.limit(1), Stream.of(map))
                : Stream.concat(Stream.of(map), sections);
    }

    /** Those of a report. Some may have the same position. */
    public Stream<Slice> all(int size) {
        if (mesh.pillars().isEmpty()) {
            return depths().boxed().flatMap(depth -> PlaneSlice.of(mesh, size, size, depth));
        }
        PillarGrid grid = mesh.pillars().orElseThrow();
        int[] layers = IntStream.range(0, mesh.cellCount())
                .filter(mesh::isActive)
                .map(cell -> grid.layer(cell) / grid.split() * grid.split())
                .distinct()
                .toArray();
        Stream<Slice> maps = IntStream.of(0, layers.length / 2, layers.length - 1)
                .distinct()
                .mapToObj(k -> LayerMap.of(model, layers[k], layers[k] + grid.split(), List.of(), size, size));
        return Stream.concat(few(size, size), maps);
    }

    /** About how many pixels those have together. */
    public double pixels(int size) {
        return mesh.pillars().isPresent()
                ? (double) SQUARES * size * size
                : (double) depths().count() * PlaneSlice.pixels(mesh, size);
    }

    private DoubleStream depths() {
        return Arrays.stream(DEPTHS).limit(mesh.dimension() == 2 ? 1 : DEPTHS.length);
    }

    /** Such a model is itself a section. */
    private static boolean isOneRow(PillarGrid grid) {
        GridBlocks blocks = grid.blocks();
        if (blocks != null) {
            return blocks.outlines().rows() == 1
                    || blocks.outlines().rows() == blocks.outlines().count();
        }
        return grid.plan()
                .grid()
                .filter(box -> box.cells(0) == 1 || box.cells(1) == 1)
                .isPresent();
    }

    private List<Bore> bores() {
        return model.exchanges().wells().stream()
                .map(well -> Bore.of(well, mesh))
                .toList();
    }

    /** From the first well to the farthest, and across that through the plume. Without two wells, along x and y through the plume. */
    private List<Section.Line> lines(List<Bore> bores) {
        double[] centre = centreOfPlume();
        if (!bores.isEmpty()) {
            Bore first = bores.get(0);
            Bore last = Collections.max(bores, Comparator.comparingDouble(first::distance));
            double distance = first.distance(last);
            if (columnsOfWells() > 1 && distance > 0) {
                double[] from = first.middle();
                double dx = (last.middle()[0] - from[0]) / distance;
                double dy = (last.middle()[1] - from[1]) / distance;
                String name = "through " + first.name() + " and " + last.name();
                return List.of(
                        new Section.Line(name, "distance from " + first.name() + " (m)", from[0], from[1], dx, dy),
                        new Section.Line(
                                "at right angles to " + first.name() + "–" + last.name(),
                                "distance from the plume's centre (m)",
                                centre[0],
                                centre[1],
                                -dy,
                                dx));
            }
        }
        int longer = spanOfCentres(0) >= spanOfCentres(1) ? 0 : 1;
        return List.of(Section.Line.along(longer, centre), Section.Line.along(1 - longer, centre));
    }

    /** Unlike the mesh's extent, it is nothing across a single row of cells. */
    private double spanOfCentres(int axis) {
        double[] xyz = new double[3 * mesh.shape().nodes()];
        DoubleSummaryStatistics range = new DoubleSummaryStatistics();
        activeCells().forEach(cell -> {
            mesh.centre(cell, xyz);
            range.accept(xyz[axis]);
        });
        return range.getMax() - range.getMin();
    }

    private long columnsOfWells() {
        PillarGrid grid = mesh.pillars().orElseThrow();
        return model.exchanges().wells().stream()
                .map(well -> grid.column(well.completions().get(0).cell()))
                .distinct()
                .count();
    }

    /** The centre of the cell that is nearest, seen from above, to the centre of the solute; or of the pores, if there is none. */
    private double[] centreOfPlume() {
        boolean clean = activeCells().noneMatch(cell -> plume[cell] > 0);
        CellField weight = cell -> model.medium().porosity().at(cell) * (clean ? 1 : plume[cell] > 0 ? plume[cell] : 0);
        CellMap map = new CellMap(mesh);
        double[] xyz = new double[3 * mesh.shape().nodes()];
        double[] moments = new double[3];
        activeCells().forEach(cell -> {
            map.moveTo(cell);
            map.centre(xyz);
            double mass = weight.at(cell) * map.volume();
            Arrays.setAll(moments, a -> moments[a] + mass * (a < 2 ? xyz[a] : 1));
        });
        int nearest = -1;
        double least = Double.POSITIVE_INFINITY;
        for (int cell : activeCells().toArray()) {
            mesh.centre(cell, xyz);
            double distance = Math.hypot(xyz[0] - moments[0] / moments[2], xyz[1] - moments[1] / moments[2]);
            if (nearest < 0 || distance < least) {
                nearest = cell;
                least = distance;
            }
        }
        mesh.centre(nearest, xyz);
        return xyz;
    }

    private IntStream activeCells() {
        return IntStream.range(0, mesh.cellCount()).filter(mesh::isActive);
    }
}
