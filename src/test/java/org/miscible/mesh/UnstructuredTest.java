package org.miscible.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.miscible.Cli;
import org.miscible.Models;
import org.miscible.MshBox;
import org.miscible.fem.CellMap;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.parallel.ThreadPool;
import org.miscible.simulation.Simulation;
import org.miscible.state.State;
import org.miscible.study.RestartTest;
import org.miscible.transport.ConservationTest;

class UnstructuredTest {
    @TempDir
    Path temp;

    private static State finish(Model model, int cellsOfSubdomain) {
        Simulation simulation = new Simulation(model, new Domain(model.mesh(), new ThreadPool(1), cellsOfSubdomain));
        while (simulation.stepsLeft() > 0) {
            simulation.advance(warning -> {});
        }
        return Models.stateOf(simulation);
    }

    private String mesh(MshBox.Kind kind, int n, UnaryOperator<double[]> map) {
        return "[mesh]\nfile = " + MshBox.write(temp.resolve(kind + "" + n + ".msh"), kind, n, map) + "\n";
    }

    private interface Difference {
        double at(int cell, CellMap map, int q, double[] xyz);
    }

    private static double norm(Mesh mesh, Difference difference) {
        CellMap map = new CellMap(mesh);
        double[] xyz = new double[3];
        double sum = 0;
        for (int cell = 0; cell < mesh.cellCount(); cell++) {
            map.moveTo(cell);
            for (int q = 0; q < mesh.shape(cell).nodes(); q++) {
                map.position(q, xyz);
                sum += map.weight(q) * Math.pow(difference.at(cell, map, q, xyz), 2);
            }
        }
        return Math.sqrt(sum);
    }

    private static double velocityX(Mesh mesh, State state, int cell, CellMap map, int q) {
        double[] flux = state.array(State.FLUX);
        double v = 0;
        for (int side = 0; side < mesh.shape(cell).sides(); side++) {
            int face = mesh.face(cell, side);
            v += map.fluxBasis(q)[side * mesh.dimension()] * (face >= 0 ? flux[face] : -flux[~face]);
        }
        return v;
    }

    @ParameterizedTest
    @EnumSource(MshBox.Kind.class)
    void linearPressureIsExactUnderAFullTensor(MshBox.Kind kind) {
        boolean simplices = kind == MshBox.Kind.TRIANGLES || kind == MshBox.Kind.TETRAHEDRA;
        UnaryOperator<double[]> shear = p -> new double[] {p[0] + 0.4 * p[1], p[1] + 0.3 * p[2], p[2] - 0.2 * p[0]};
        Model model = Cli.model(mesh(kind, 5, simplices ? MshBox::bend : shear) + """
                [medium]
                permeability = 2e-3
                permeability_x = 3e-3
                permeability_xy = 1e-3
                [boundary.all]
                pressure = 5 - 2 * x + y
                [flow]
                tolerance = 1e-14
                """);
        State state = finish(model, 20);
        double[] centre = new double[24];
        assertThat(norm(model.mesh(), (cell, map, q, xyz) -> {
                    model.mesh().centre(cell, centre);
                    return state.array(State.PRESSURE)[cell] - (5 - 2 * centre[0] + centre[1]);
                }))
                .isLessThan(1e-11);
        assertThat(norm(model.mesh(), (cell, map, q, xyz) -> velocityX(model.mesh(), state, cell, map, q) - 5))
                .isLessThan(1e-10);
    }

    /** p = sin x cosh y − 2x is harmonic, and c follows from its velocity by a source. */
    @ParameterizedTest
    @CsvSource({"TRIANGLES, 16", "QUADRILATERALS, 16", "MIXED, 16", "TETRAHEDRA, 6", "HEXAHEDRA, 8"})
    void manufacturedSolutionsConverge(MshBox.Kind kind, int coarse) {
        String solid = kind.dimension() == 3 ? "cos(z)" : "1";
        String text = """
                [medium]
                permeability = 1e-3
                diffusion = 0.5
                [boundary.all]
                pressure = sin(x) * cosh(y) - 2 * x
                concentration = 0.5 + 0.4 * sin(2 * x + y) * SOLID
                [transport]
                tolerance = 1e-11
                source = 0.4 * SOLID * (cos(2 * x + y) * (4 - 2 * cos(x) * cosh(y) - sin(x) * sinh(y)) + 0.5 * WAVES * sin(2 * x + y))
                """.replace("SOLID", solid).replace("WAVES", "" + (kind.dimension() + 3));
        for (String scheme : List.of("dg", "galerkin")) {
            double[][] errors = new double[2][];
            for (int level = 0; level < 2; level++) {
                Model model = Cli.model(mesh(kind, coarse << level, MshBox::bend) + text, "transport.scheme=" + scheme);
                Mesh mesh = model.mesh();
                State state = finish(model, 1000);
                double[] c = state.nodalValues(mesh);
                errors[level] = new double[] {
                    norm(
                            mesh,
                            (cell, map, q, p) ->
                                    state.array(State.PRESSURE)[cell] - (Math.sin(p[0]) * Math.cosh(p[1]) - 2 * p[0])),
                    norm(
                            mesh,
                            (cell, map, q, p) ->
                                    velocityX(mesh, state, cell, map, q) - (2 - Math.cos(p[0]) * Math.cosh(p[1]))),
                    norm(
                            mesh,
                            (cell, map, q, p) -> map.reference().interpolate(q, c, cell * state.nodes())
                                    - 0.5
                                    - 0.4 * Math.sin(2 * p[0] + p[1]) * Math.cos(p[2]))
                };
            }
            for (int k = 0; k < 3; k++) {
                assertThat(Math.log(errors[0][k] / errors[1][k]) / Math.log(2))
                        .as("%s: %s", scheme, Arrays.deepToString(errors))
                        .isGreaterThan(k < 2 ? 0.9 : 1.8);
                assertThat(errors[1][k]).isLessThan(k < 2 ? 0.03 : 2e-3);
            }
        }
    }

    private static final String DISPLACEMENT = """
            [medium]
            permeability = 1e-12 * exp(sin(7 * x + 3 * y))
            porosity = 0.3
            longitudinal_dispersivity = 0.02
            transverse_dispersivity = 1e-4
            [fluid]
            viscosity_1 = 2e-4
            density_1 = 1030
            gravity = 2
            [boundary.xmin]
            inflow = 1e-6
            concentration = 1
            [boundary.xmax]
            pressure = 0
            [transport]
            tolerance = 1e-13
            [flow]
            tolerance = 1e-13
            [time]
            step = 2e4
            end = 8e4
            """;

    @ParameterizedTest
    @CsvSource({"QUADRILATERALS, 10, dg", "QUADRILATERALS, 10, supg", "HEXAHEDRA, 5, dg", "HEXAHEDRA, 5, galerkin"})
    void aShuffledGmshBoxGivesTheResultsOfTheBox(MshBox.Kind kind, int n, String scheme) {
        String box = kind.dimension() == 2
                ? "[mesh]\nsize = 1, 1\ncells = 10, 10\n"
                : "[mesh]\nsize = 1, 1, 1\ncells = 5, 5, 5\n";
        Model plain = Cli.model(box + DISPLACEMENT, "transport.scheme=" + scheme);
        Model shuffled = Cli.model(mesh(kind, n, p -> p) + DISPLACEMENT, "transport.scheme=" + scheme);
        double[] expected = finish(plain, 4096).array(State.CONCENTRATION);
        double[] actual = finish(shuffled, 17).nodalValues(shuffled.mesh());
        int nodes = plain.mesh().shape().nodes();
        double[] xyz = new double[24];
        for (int cell = 0; cell < shuffled.mesh().cellCount(); cell++) {
            shuffled.mesh().centre(cell, xyz);
            double[] centre = xyz.clone();
            int twin = plain.mesh().cellsNear(centre)[0];
            shuffled.mesh().corners(cell, xyz);
            for (int i = 0; i < nodes; i++) {
                int node = (xyz[3 * i] > centre[0] ? 1 : 0)
                        + (xyz[3 * i + 1] > centre[1] ? 2 : 0)
                        + (xyz[3 * i + 2] > centre[2] ? 4 : 0);
                assertThat(actual[cell * nodes + i])
                        .isCloseTo(expected[twin * nodes + node], within(scheme.equals("supg") ? 1e-7 : 1e-9));
            }
        }
    }

    @ParameterizedTest
    @EnumSource(MshBox.Kind.class)
    void everyMethodKeepsItsPromisesAndRestartsExactly(MshBox.Kind kind) throws IOException {
        Path file = Cli.write(
                temp.resolve("a.ini"), mesh(kind, kind.dimension() == 2 ? 9 : 4, MshBox::bend) + DISPLACEMENT);
        Path out = temp.resolve("out");
        Cli.call("compare", file, "--out", out, Cli.set("output.keep=all")).ok();
        for (String method : List.of("vi-conservative", "vi", "clip", "none")) {
            assertThat(Cli.worstShare(out.resolve(method), "budget_error")).isLessThan(1e-10);
            assertThat(Cli.last(out.resolve(method), "violations") > 0).isEqualTo(method.equals("none"));
        }
        assertThat(ConservationTest.worstCellImbalance(out.resolve("vi-conservative")))
                .isLessThan(1e-11);
        Path strong = Cli.run(file, temp.resolve("strong"), Cli.set("transport.dirichlet=strong", "output.keep=all"));
        assertThat(ConservationTest.worstCellImbalance(strong)).isLessThan(1e-11);
        for (String scheme : List.of("transport.scheme=dg", "transport.scheme=supg")) {
            Path whole = Cli.run(file, temp.resolve("whole"), Cli.set(scheme));
            Path parts = Cli.run(file, temp.resolve("parts"), Cli.set(scheme), "--stop-after", 2);
            Cli.call("restart", parts).ok();
            RestartTest.assertSameRun(parts, whole);
            assertThat(Cli.worstShare(whole, "budget_error")).isLessThan(1e-10);
            assertThat(parts.resolve("case.ini")).content().contains("file = inputs/mesh-");
        }
    }

    @Test
    void checkpointsKeepGmshsOrderAndPadShortRows() {
        Cli.write(
                temp.resolve("two.msh"),
                MshBox.text(
                        List.of("1 0 0 0", "2 1 0 0", "3 1 1 0", "4 0 1 0", "5 2 0 0"),
                        List.of("2 0 2 5 3", "3 0 1 2 3 4")));
        Path file = Cli.write(
                temp.resolve("a.ini"),
                "[mesh]\nfile = two.msh\n[transport]\nvelocity = 1, 0\ninitial = x / 4 + y / 8\n");
        assertThat(Cli.state(Cli.run(file, temp.resolve("out")), 0).array("concentration"))
                .isEqualTo(new double[] {0.25, 0.5, 0.375, Double.NaN, 0, 0.25, 0.375, 0.125});
    }
}
