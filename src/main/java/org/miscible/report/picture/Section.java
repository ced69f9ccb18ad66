package org.miscible.report.picture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.fem.Locator;
import org.miscible.formats.text.Numbers;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.PillarGrid;
import org.miscible.mesh.Shape;
import org.miscible.model.field.CellField;
import org.miscible.model.field.WetPart;

/** An upright plane through the cells between pillars, with heights stretched by a round factor that its position states. */
final class Section extends PillarSlice {
    /** Heights are stretched until the picture is nearly this many times as long as high. */
    private static final double ASPECT = 2;

    /** A well is drawn if it is nearer to the plane than this share of the section's length. */
    private static final double NEAR = 0.01;

    /** Lines between layers that are thinner than this, in pixels, would hide them. */
    private static final int THINNEST_LINED = 6;

    /**
     * The plane, seen from above.
     *
     * @param label of the axis along it, which is 0 at (x, y)
     * @param dx with dy, its unit direction
     */
    record Line(String name, String label, double x, double y, double dx, double dy) {
        /** Through a point, along x or y. */
        static Line along(int axis, double[] point) {
            String name = "at " + "yx".charAt(axis) + " = " + Numbers.brief(point[1 - axis], 7) + " m";
            return new Line(name, "xy".charAt(axis) + " (m)", axis * point[0], (1 - axis) * point[1], 1 - axis, axis);
        }

        double along(double[] xyz, int at) {
            return (xyz[at] - x) * dx + (xyz[at + 1] - y) * dy;
        }

        double beside(double[] xyz, int at) {
            return (xyz[at + 1] - y) * dx - (xyz[at] - x) * dy;
        }
    }

    private boolean lined;

    private Section(PillarGrid grid, String position, Axis across, Axis up, int[] size) {
        super(grid, position, across, up, size, Shape.HEXAHEDRON.nodes());
    }

    static Section of(Mesh mesh, Line line, List<Bore> bores, int widest, int tallest) {
        PillarGrid grid = mesh.pillars().orElseThrow();
        double[] xyz = new double[3 * mesh.shape().nodes()];
        List<Polygon> cuts = IntStream.range(0, mesh.cellCount())
                .filter(mesh::isActive)
                .mapToObj(cell -> cut(mesh, cell, line, xyz))
                .filter(cut -> cut.corners().size() > 2)
                .toList();
        Axis across = Polygon.span(line.label, cuts, 0);
        Axis up = Polygon.span("z (m)", cuts, 1);
        double length = across.to() - across.from();
        double aspect = length / (up.to() - up.from());
        double stretch =
                aspect < 1 / LARGEST_ASPECT ? round(aspect * LARGEST_ASPECT) : Math.max(1, round(aspect / ASPECT));
        String position = "section " + line.name + ", vertical exaggeration " + Numbers.brief(stretch);
        Section section = new Section(grid, position, across, up, fit(aspect / stretch, widest, tallest));
        cuts.forEach(cut -> cut.paint(section));
        section.lined = section.areLayersThick();
        for (Bore bore : bores) {
            if (Math.abs(line.beside(bore.middle(), 0)) < NEAR * length) {
                section.marks.add(new Mark(
                        bore.name(),
                        line.along(bore.top(), 0),
                        bore.top()[2],
                        line.along(bore.bottom(), 0),
                        bore.bottom()[2]));
            }
        }
        return section;
    }

    /** Down to 1, 2, 3 or 5 times a power of ten. */
    private static double round(double factor) {
        double decade = Math.pow(10, Math.floor(Math.log10(factor)));
        return decade
                * DoubleStream.of(5, 3, 2)
                        .filter(k -> k * decade <= factor)
                        .findFirst()
                        .orElse(1);
    }

    /** Where the plane crosses the cell's edges. */
    private static Polygon cut(Mesh mesh, int cell, Line line, double[] xyz) {
        mesh.corners(cell, xyz);
        Shape plan = mesh.shape(cell) == Shape.PRISM ? Shape.TRIANGLE : Shape.QUADRILATERAL;
        int n = plan.nodes();
        List<Polygon.Corner> corners = new ArrayList<>();
        for (int k = 0; k < n; k++) {
            cross(line, xyz, plan.sideNode(k, 0), plan.sideNode(k, 1), corners);
            cross(line, xyz, plan.sideNode(k, 0) + n, plan.sideNode(k, 1) + n, corners);
            cross(line, xyz, k, k + n, corners);
        }
        return new Polygon(cell, corners);
    }

    private static void cross(Line line, double[] xyz, int from, int to, List<Polygon.Corner> corners) {
        double first = line.beside(xyz, 3 * from);
        double second = line.beside(xyz, 3 * to);
        if ((first > 0) != (second > 0)) {
            double t = first / (first - second);
            double[] basis = new double[xyz.length / 3];
            basis[from] = 1 - t;
            basis[to] = t;
            corners.add(new Polygon.Corner(
                    (1 - t) * line.along(xyz, 3 * from) + t * line.along(xyz, 3 * to),
                    (1 - t) * xyz[3 * from + 2] + t * xyz[3 * to + 2],
                    basis));
        }
    }

    private boolean areLayersThick() {
        int filled = 0;
        int begun = 0;
        for (int pixel = width; pixel < cell.length; pixel++) {
            if (cell[pixel] >= 0) {
                filled++;
                begun += cell[pixel - width] < 0 || grid.layer(cell[pixel - width]) != grid.layer(cell[pixel]) ? 1 : 0;
            }
        }
        return filled >= THINNEST_LINED * begun;
    }

    @Override
    boolean parts(int one, int other) {
        return lined && grid.layer(one) / grid.split() != grid.layer(other) / grid.split();
    }

    /** What lies above the water table has no value. */
    @Override
    public double[] sample(double[] nodal, @Nullable CellField saturation) {
        double[] values = sample(nodal);
        double[] wet = new double[basis.length / cell.length];
        for (int pixel = 0; pixel < values.length && saturation != null; pixel++) {
            int own = cell[pixel];
            if (own >= 0 && saturation.at(own) < 1) {
                int at = pixel * wet.length;
                Arrays.setAll(wet, i -> basis[at + i]);
                Locator.Hit seen = new Locator.Hit(own, wet);
                values[pixel] = WetPart.holds(grid, seen, saturation.at(own))
                        ? valueAt(WetPart.find(grid, seen, saturation.at(own)), nodal)
                        : Double.NaN;
            }
        }
        return values;
    }

    private static double valueAt(Locator.Hit hit, double[] nodal) {
        double sum = 0;
        for (int i = 0; i < hit.basis().length; i++) {
            sum += hit.basis()[i] * nodal[hit.cell() * hit.basis().length + i];
        }
        return sum;
    }
}
