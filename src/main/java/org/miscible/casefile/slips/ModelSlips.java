package org.miscible.casefile.slips;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.miscible.casefile.boundary.BoundarySides;
import org.miscible.casefile.exchanges.Boundaries;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Values;
import org.miscible.fem.CellMap;
import org.miscible.formats.text.Numbers;
import org.miscible.mesh.BoxMesh;
import org.miscible.mesh.Mesh;
import org.miscible.model.Fluid;
import org.miscible.model.Model;
import org.miscible.model.field.CellField;
import org.miscible.model.field.PointFunction;

/** Warns of a model that is valid, but probably not what the user meant. */
public final class ModelSlips {
    /** A side is upright if its normal rises by less than this. */
    private static final double UPRIGHT = 0.3;

    private static final List<Key> CONDITIONS = Stream.concat(
                    Boundaries.OF_FLOW.stream(), Boundaries.OF_SOLUTE.stream())
            .toList();

    private final Values values;
    private final Model model;
    private final Mesh mesh;

    private ModelSlips(Values values, Model model) {
        this.values = values;
        this.model = model;
        mesh = model.mesh();
    }

    /** {@code highest} is the highest concentration that the case gives. */
    public static void check(Values values, Model model, double highest) {
        ModelSlips slips = new ModelSlips(values, model);
        slips.checkPorosity();
        slips.checkFluidScale(highest);
        for (String name : values.instances(Boundaries.SECTION).keySet()) {
            slips.checkHydrostatic(name);
            slips.checkInactive(name);
            slips.checkCovered(name);
        }
    }

    private void checkPorosity() {
        CellField porosity = model.medium().porosity();
        IntStream active = IntStream.range(0, mesh.cellCount()).filter(mesh::isActive);
        boolean defaulted = model.timing() != null && !model.prescribesVelocity() && !values.has(Keys.POROSITY);
        if (defaulted && active.anyMatch(cell -> porosity.at(cell) == 1)) {
            values.warning(
                    Keys.POROSITY,
                    "is not given, so it is 1, and solute moves several times more slowly than in rock."
                            + " Give the porosity, even if it is 1.");
        }
    }

    private void checkFluidScale(double given) {
        Fluid fluid = model.fluid();
        double upper = model.solute().upper();
        double highest = model.exchanges().hasSoluteSources() && Double.isFinite(upper) ? upper : given;
        if (model.solvesFlow() && !values.has(Keys.CONCENTRATION_1) && fluid.isExtrapolatedAt(highest)) {
            values.warning(
                    Keys.CONCENTRATION_1,
                    "is left at 1, but concentrations reach " + Numbers.brief(highest, 4)
                            + ", so density and viscosity are carried far beyond those of fluid 1. If fluid 1 is that strong, add"
                            + " concentration_1 = " + Numbers.brief(highest, 4) + ".");
        }
    }

    /** Whether a part of the boundary takes its value of a key from the section of this name. */
    private boolean speaksFor(String name, Key key, int part) {
        List<Key> group = Boundaries.OF_FLOW.contains(key) ? Boundaries.OF_FLOW : Boundaries.OF_SOLUTE;
        return Boundaries.speaker(values, mesh.boundaryNames().get(part), group)
                .filter(name::equals)
                .isPresent();
    }

    private void checkHydrostatic(String name) {
        Values section = values.in(Boundaries.SECTION, name);
        if (model.fluid().gravity() == 0 || !section.has(Boundaries.PRESSURE)) {
            return;
        }
        int up = mesh.up();
        double time = model.timing() == null ? 0 : model.timing().after(0);
        DoubleSummaryStatistics heights = new DoubleSummaryStatistics();
        BoundarySides.forEach(mesh, part -> speaksFor(name, Boundaries.PRESSURE, part), (part, map, side) -> {
            PointFunction pressure = model.exchanges().on(part).pressure();
            if (pressure != null && Math.abs(map.normal(map.reference().sidePoint(side, 0))[up]) < UPRIGHT) {
                heights.accept(heightIfLevel(pressure, map, side, time));
            }
        });
        if (heights.getMax() - heights.getMin() > 1e-9 * (mesh.extent(up, 1) - mesh.extent(up, 0))) {
            section.warning(
                    Boundaries.PRESSURE,
                    "does not change with height on an upright side. With gravity, that draws fluid in at"
                            + " the top and out at the bottom. For standing fluid, write PRESSURE - "
                            + Numbers.brief(model.fluid().density0()) + " * "
                            + Numbers.brief(model.fluid().gravity()) + " * "
                            + "xyz".charAt(up) + ", in Pa, or give its level as head.");
        }
    }

    /** The height of a side's centre if the pressure is the same all the way up it, and otherwise NaN. */
    private double heightIfLevel(PointFunction pressure, CellMap map, int side, double time) {
        int up = mesh.up();
        double[] xyz = new double[3];
        double[] other = new double[3];
        map.position(map.reference().sidePoint(side, 0), xyz);
        double first = pressure.at(xyz, 0, time);
        double sum = 0;
        for (int k = 0; k < map.reference().sidePoints(); k++) {
            map.position(map.reference().sidePoint(side, k), other);
            xyz[up] = other[up];
            sum += pressure.at(xyz, 0, time) == first ? other[up] : Double.NaN;
        }
        return sum / map.reference().sidePoints();
    }

    private void checkCovered(String name) {
        Values section = values.in(Boundaries.SECTION, name);
        for (Key key : CONDITIONS) {
            if (section.has(key)
                    && !name.equalsIgnoreCase(Boundaries.ALL)
                    && IntStream.range(0, mesh.wall()).noneMatch(part -> speaksFor(name, key, part))) {
                section.warning(
                        key,
                        "has no effect, since named parts with conditions of their own cover this whole boundary.");
            }
        }
    }

    private void checkInactive(String name) {
        Values section = values.in(Boundaries.SECTION, name);
        if (mesh.activeCount() == mesh.cellCount()) {
            return;
        }
        for (Key key : CONDITIONS.stream().filter(section::has).toList()) {
            FaceCounts faces = countFaces(name, key);
            if (faces.active == 0 && faces.inactive > 0) {
                section.warning(
                        key,
                        "has no effect, since every cell on this boundary is inactive. The faces that inactive cells"
                                + " lay bare are closed. Change mesh.active, or make the mesh end at the active cells.");
                return;
            }
            boolean rate = key.equals(Boundaries.INFLOW) || key.equals(Boundaries.SOLUTE_FLUX);
            String firstWord = section.given(key).orElseThrow().text().split(" ", -1)[0];
            if (rate && faces.shielding > 0 && Numbers.parse(firstWord).orElse(1) != 0) {
                section.warning(
                        key,
                        "enters through only " + faces.active + " of " + (faces.active + faces.shielding)
                                + " faces. The others belong to inactive cells, and what falls on them does not reach the active cells"
                                + " behind. Add it there as a source, or use a mesh that follows the surface.");
            }
        }
    }

    /** Of a condition's faces: those of active cells, those that shield an active cell, and all of inactive cells. */
    private record FaceCounts(int active, int shielding, int inactive) {}

    private FaceCounts countFaces(String name, Key key) {
        Mesh whole = mesh.grid().map(Mesh.class::cast).orElse(mesh);
        boolean[] spoken = new boolean[mesh.wall() + 1];
        IntStream.range(0, mesh.wall()).forEach(part -> spoken[part] = speaksFor(name, key, part));
        int[] faces = new int[3];
        for (int cell = 0; cell < mesh.cellCount(); cell++) {
            for (int j = 0; j < mesh.connectionsOfCell(); j++) {
                int beyond = mesh.neighbour(cell, j);
                if (beyond < 0 && spoken[~beyond]) {
                    faces[mesh.isActive(cell) ? 0 : 2]++;
                    faces[1] += !mesh.isActive(cell) && shields(whole, cell, mesh.side(cell, j)) ? 1 : 0;
                }
            }
        }
        return new FaceCounts(faces[0], faces[1], faces[2]);
    }

    /** Only a box has lines of cells to look along. */
    private boolean shields(Mesh whole, int cell, int side) {
        if (!(whole instanceof BoxMesh)) {
            return true;
        }
        int behind = cell;
        while (behind >= 0 && !mesh.isActive(behind)) {
            behind = whole.neighbour(behind, side ^ 1);
        }
        return behind >= 0;
    }
}
