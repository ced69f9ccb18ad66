package org.miscible.transport.assembly;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;
import org.miscible.GeneralBox;
import org.miscible.Models;
import org.miscible.casefile.Lines;
import org.miscible.fem.CellMap;
import org.miscible.fem.ReferenceCell;
import org.miscible.linalg.SharedArrays;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.parallel.ThreadPool;
import org.miscible.simulation.Simulation;
import org.miscible.transport.assembly.VolumeAssembler.Stabilisation;
import org.miscible.transport.terms.CellTerms;

class VerticalDispersionTest {
    private static final String WINDING = """
            mesh.size=4, 1.5, 0.6; mesh.cells=4, 3, 3; medium.porosity=0.3; medium.permeability=(1 + y + x * z) D
            medium.longitudinal_dispersivity=0.1 * x; medium.transverse_dispersivity=0.2 * (x > 1)
            medium.vertical_dispersivity=0.05 * y; boundary.xmin.pressure=1e9; boundary.xmin.concentration=z
            boundary.ymax.pressure=1e9 * z; well.a.at=2.2, 0.7, 0.1; well.a.rate=1; well.a.concentration=0.5
            transport.bounds=none; transport.tolerance=1e-13; flow.tolerance=1e-13; time.step=0.5; time.end=1""";

    private static double[] atEnd(Model model) {
        Simulation simulation = new Simulation(model, new Domain(model.mesh(), new ThreadPool(1)));
        while (simulation.stepsLeft() > 0) {
            simulation.advance(warning -> {});
        }
        return Models.stateOf(simulation).array("concentration");
    }

    @ParameterizedTest
    @CsvSource({"weighted", "plain"})
    void theGridsAssemblerHasAPlainTwin(String average) {
        Model model = Lines.read(WINDING, "transport.face_average=" + average).model();
        Model isotropic = Lines.read(WINDING, "medium.vertical_dispersivity=").model();
        double[] fast = atEnd(model);
        assertThat(model.suitsGridAssembly()).isTrue();
        assertThat(Cli.distance(fast, atEnd(GeneralBox.of(model)))).isLessThan(1e-9);
        assertThat(Cli.distance(fast, atEnd(isotropic))).isGreaterThan(1e-2);
    }

    /** The general assembler finds SUPG's divergence by differences, which are good to about six digits. */
    @ParameterizedTest
    @CsvSource({"NONE, 1e-13", "STREAMLINE, 1e-13", "SUPG, 1e-6"})
    void soHasTheBricks(Stabilisation stabilisation, double tolerance) {
        for (String flow : new String[] {"", """
                well.a.at=; well.a.rate=; well.a.concentration=; boundary.xmin.pressure=; boundary.ymax.pressure=
                transport.velocity=1 + y * z + x, sin(x) - z + y, x * y * (x > 1)"""}) {
            Model model = Lines.read(WINDING, flow).model();
            Domain domain = new Domain(model.mesh(), new ThreadPool(1));
            CellTerms cells = new CellTerms(model, domain, 0, Simulation.firstFlow(model, domain), new SharedArrays());
            cells.follow(Step.STEADY);
            double[] blocks = new double[36 * 64];
            double[] expected = new double[blocks.length];
            RowAssembler fast = new BrickVolumeAssembler(cells, stabilisation, blocks);
            RowAssembler plain = new VolumeAssembler(cells, stabilisation, expected, 64);
            for (int c = 0; c < 36; c++) {
                fast.assemble(c, 0.7);
                plain.assemble(c, 0.7);
            }
            assertThat(blocks)
                    .containsExactly(expected, within(tolerance * VectorSpace.maxNorm(expected, expected.length)));
        }
    }

    /**
     * In uniform flow a plume's covariance grows by 2 D t / φ. The flow is (2, 1, 2) / 3, so that every entry of Burnett
     * and Frind's tensor counts; a run without dispersion takes out what the steps and the mesh add.
     */
    @ParameterizedTest
    @CsvSource({"dg", "galerkin", "supg"})
    void aPlumeSpreadsAsBurnettAndFrindSay(String scheme) {
        String plume = """
                mesh.size=14, 14, 14; mesh.origin=-7, -7, -7; mesh.cells=14, 14, 14; medium.porosity=0.5
                medium.permeability=1e-9; boundary.all.pressure=-1e6 * (2 * x + y + 2 * z) / 3
                transport.initial=exp(-(x^2 + y^2 + z^2) / 4); transport.bounds=none; transport.tolerance=1e-11
                time.step=0.01; time.end=0.02; transport.scheme=""" + scheme;
        Model model = Lines.read(plume, """
                medium.longitudinal_dispersivity=9; medium.transverse_dispersivity=4.5
                medium.vertical_dispersivity=0.9""").model();
        Model still = Lines.read(plume).model();
        double[] spread = covariance(model, atEnd(model));
        double[] start = covariance(still, atEnd(still));
        double[] xxYyZzXyXzYz = {4 + 0.5 + 0.4, 1 + 2 + 0.4, 4 + 0.5, 1, 3.6, 1.8};
        for (int k = 0; k < 6; k++) {
            double found = (spread[k] - start[k]) * 0.5 / (2 * 0.02);
            assertThat(found).as("entry %d", k).isCloseTo(xxYyZzXyXzYz[k], within(0.01));
        }
    }

    private static double[] covariance(Model model, double[] nodal) {
        int[] first = {0, 1, 2, 0, 0, 1};
        int[] second = {0, 1, 2, 1, 2, 2};
        double mass = 0;
        double[] mean = new double[3];
        double[] moments = new double[6];
        double[] xyz = new double[3];
        CellMap map = new CellMap(model.mesh());
        for (int cell = 0; cell < model.mesh().cellCount(); cell++) {
            map.moveTo(cell);
            ReferenceCell reference = map.reference();
            for (int q = 0; q < reference.volumePoints(); q++) {
                double weight = map.weight(q) * reference.interpolate(q, nodal, 8 * cell);
                map.position(q, xyz);
                mass += weight;
                for (int k = 0; k < 6; k++) {
                    moments[k] += weight * xyz[first[k]] * xyz[second[k]];
                    mean[k % 3] += k < 3 ? weight * xyz[k] : 0;
                }
            }
        }
        for (int k = 0; k < 6; k++) {
            moments[k] = moments[k] / mass - mean[first[k]] * mean[second[k]] / (mass * mass);
        }
        return moments;
    }

    @Test
    void inASectionItIsTheOneAcrossTheFlow() {
        String section = """
                mesh.size=4, 2; mesh.cells=4, 4; medium.porosity=0.3; medium.conductivity=1e-3; fluid.gravity=10
                boundary.xmin.head=9; boundary.xmin.concentration=y > 1; boundary.ymin.head=3
                medium.longitudinal_dispersivity=1; time.end=200; time.step=100""";
        String both = "medium.transverse_dispersivity=0.5; medium.vertical_dispersivity=0.1";
        assertThat(atEnd(Lines.read(section, both).model()))
                .containsExactly(atEnd(Lines.read(section, "medium.transverse_dispersivity=0.1")
                        .model()));
        Lines.warns(section, both, "medium.transverse_dispersivity: has no effect");
    }
}
