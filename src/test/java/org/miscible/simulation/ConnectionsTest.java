package org.miscible.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.GeneralBox;
import org.miscible.Models;
import org.miscible.casefile.Case;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.BoxMesh;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.MeshView;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.parallel.ThreadPool;
import org.miscible.state.State;

/** No general code may take a connection for a side. */
class ConnectionsTest {
    /** A box whose cells list a wall first, and then their sides in an order that differs from cell to cell. */
    private static final class Shuffled extends MeshView {
        private final int sides = shape().sides();

        Shuffled(Mesh box) {
            super(box);
        }

        @Override
        public Optional<BoxMesh> grid() {
            return Optional.empty();
        }

        @Override
        public int connectionsOfCell() {
            return sides + 1;
        }

        @Override
        public int side(int cell, int connection) {
            return (connection + cell) % sides;
        }

        @Override
        public int neighbour(int cell, int connection) {
            return connection == 0 ? ~wall() : whole.neighbour(cell, side(cell, connection));
        }

        @Override
        public int reverse(int cell, int connection) {
            return 1
                    + Math.floorMod(
                            whole.reverse(cell, side(cell, connection)) - neighbour(cell, connection) - 1, sides);
        }

        @Override
        public int face(int cell, int connection) {
            return connection == 0 ? NO_FACE : whole.face(cell, side(cell, connection));
        }
    }

    private static final String SITE =
            "mesh.size=60, 40, 12 & mesh.cells=6, 4, 3 & medium.porosity=0.25 & medium.decay=1e-8"
                    + " & medium.permeability=lognormal(mean = 1 D, sigma = 1, length = 15, seed = 3) & probe.p.at=20, 20, 6"
                    + " & medium.longitudinal_dispersivity=2 & medium.transverse_dispersivity=0.2 & boundary.xmin.concentration=0.5"
                    + " & boundary.ymax.solute_flux=1e-9 & transport.initial=x > 40 & time.step=10 d & time.end=30 d"
                    + " & transport.tolerance=1e-13 & flow.tolerance=1e-13";
    private static final String DARCY = " & fluid.viscosity_1=2e-3 & fluid.density_1=1002 & fluid.gravity=9.81"
            + " & boundary.xmin.pressure=2e4 - 9810 * z & boundary.ymax.inflow=1e-8 & well.a.at=12, 22 & well.a.rate=1e-4"
            + " & well.a.concentration=1 & well.b.at=47, 27 & well.b.pressure=-5e3";

    private static State run(Model model) {
        Simulation simulation = new Simulation(model, new Domain(model.mesh(), new ThreadPool(1), 20));
        while (simulation.stepsLeft() > 0) {
            simulation.advance(warning -> {});
        }
        return Models.stateOf(simulation);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                DARCY,
                DARCY + " & transport.dirichlet=strong & time.scheme=bdf2",
                DARCY + " & transport.scheme=supg",
                " & transport.velocity=1e-6, 1e-8 * x, -2e-7"
            })
    void theOrderOfConnectionsAndTheirPaddingChangeNothing(String more) {
        Model model = Case.of(List.of((SITE + more).split(" & ", -1))).model();
        State plain = run(GeneralBox.of(model));
        State shuffled = run(Models.withMesh(model, new Shuffled(model.mesh())));
        for (String name : List.of(State.CONCENTRATION, State.FLUX, State.SOLUTE_FLUX, State.SOLUTE_SOURCE)) {
            double[] expected =
                    Arrays.stream(plain.array(name)).filter(Double::isFinite).toArray();
            double size = VectorSpace.maxNorm(expected, expected.length);
            assertThat(size).isPositive();
            assertThat(Arrays.stream(shuffled.array(name))
                            .filter(Double::isFinite)
                            .toArray())
                    .containsExactly(expected, within(1e-9 * size));
        }
        plain.record()
                .observations()
                .forEach((name, value) -> assertThat(
                                shuffled.record().observations().get(name))
                        .isCloseTo(value, within(1e-8 * Math.abs(value))));
        assertThat(shuffled.record().inflow())
                .isCloseTo(plain.record().inflow(), within(1e-9 * plain.record().inflow()));
    }
}
