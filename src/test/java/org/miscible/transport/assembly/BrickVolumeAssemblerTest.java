package org.miscible.transport.assembly;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.casefile.Case;
import org.miscible.linalg.SharedArrays;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.parallel.ThreadPool;
import org.miscible.simulation.Simulation;
import org.miscible.transport.assembly.VolumeAssembler.Stabilisation;
import org.miscible.transport.terms.CellTerms;

class BrickVolumeAssemblerTest {
    private static final List<String> PRESCRIBED = List.of("transport.velocity=1 + y * z, sin(x) - z, x * y * (x > 1)");

    private static final List<String> SOLVED = List.of(
            "medium.permeability=(1 + y + x * z) D",
            "boundary.xmin.pressure=1e9",
            "boundary.ymax.pressure=0",
            "well.a.at=2.2, 0.7",
            "well.a.rate=1",
            "well.a.concentration=0.5");

    /** The general assembler finds SUPG's divergence by differences, which are good to about six digits. */
    @ParameterizedTest
    @CsvSource({
        "NONE, true, false, 1e-13",
        "NONE, false, false, 1e-13",
        "STREAMLINE, true, false, 1e-13",
        "STREAMLINE, false, false, 1e-13",
        "SUPG, true, false, 1e-6",
        "SUPG, true, true, 1e-6",
        "NONE, true, true, 1e-13"
    })
    void givesTheBlocksOfQuadrature(Stabilisation stabilisation, boolean advection, boolean solved, double tolerance) {
        List<String> keys = new ArrayList<>(List.of(
                "mesh.size=4, 1.5, 0.6",
                "mesh.cells=4, 3, 2",
                "medium.porosity=0.3",
                "medium.longitudinal_dispersivity=0.1 * x",
                "medium.transverse_dispersivity=0.02",
                "medium.diffusion=0.01",
                "transport.advection=" + advection,
                "time.step=1",
                "time.end=1"));
        keys.addAll(solved ? SOLVED : PRESCRIBED);
        Model model = Case.of(keys).model();
        Domain domain = new Domain(model.mesh(), new ThreadPool(1));
        CellTerms cells = new CellTerms(model, domain, 0, Simulation.firstFlow(model, domain), new SharedArrays());
        cells.follow(Step.STEADY);
        double[] blocks = new double[24 * 64];
        double[] expected = new double[blocks.length];
        RowAssembler fast = BrickVolumeAssembler.orGeneral(cells, stabilisation, blocks);
        RowAssembler plain = new VolumeAssembler(cells, stabilisation, expected, 64);
        for (int c = 0; c < 24; c++) {
            fast.assemble(c, 0.7);
            plain.assemble(c, 0.7);
        }
        assertThat(fast).isInstanceOf(BrickVolumeAssembler.class);
        assertThat(blocks)
                .containsExactly(expected, within(tolerance * VectorSpace.maxNorm(expected, expected.length)));
    }
}
