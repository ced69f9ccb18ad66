package org.miscible.modflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.RunResults;
import org.miscible.casefile.Case;
import org.miscible.fem.CellMap;
import org.miscible.flow.FlowField;
import org.miscible.mesh.GridBlocks;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.PillarGrid;
import org.miscible.mesh.domain.Domain;
import org.miscible.mesh.pillar.BlockCutter;
import org.miscible.mesh.pillar.PillarMesh;
import org.miscible.model.Model;
import org.miscible.parallel.ThreadPool;
import org.miscible.simulation.Simulation;

/** Cells that are cut into pieces. In the model voronoi, 0.1 m/d flow along x through the first and the third of three stepped layers. */
class PolygonsTest {
    @TempDir
    Path temp;

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void everyPieceHasTheUniformVelocity(int halvings) {
        Model model = Case.read(FlowModels.caseOn("voronoi", temp), List.of("mesh.refine=" + halvings))
                .model();
        assertThat(model.activeUserCells()).isEqualTo(540);
        try (ThreadPool pool = new ThreadPool(1)) {
            Domain domain = new Domain(model.mesh(), pool, 1000);
            FlowField flow = Simulation.firstFlow(model, domain);
            CellMap map = new CellMap(model.mesh());
            DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
            double[] v = new double[3];
            domain.subdomains().forEach(s -> {
                for (int c = 0; c < domain.owned(s); c++) {
                    map.moveTo(domain.patch(s).cell()[c]);
                    // The heads are fixed in the first and the last 10 m.
                    if (Math.abs(map.corners()[0] - 100) < 89
                            && model.mesh()
                                                    .blocks()
                                                    .orElseThrow()
                                                    .of(domain.patch(s).cell()[c])
                                            / 200
                                    != 1) {
                        flow.velocity(s).at(c, map, 1, v);
                        errors.accept(Math.abs(v[0] * FlowModels.DAY - 0.1)
                                + (Math.abs(v[1]) + Math.abs(v[2])) * FlowModels.DAY);
                    }
                }
            });
            assertThat(errors.getCount()).isGreaterThan(1000);
            assertThat(errors.getMax()).isLessThan(1e-7);
        }
    }

    @Test
    void aGaussianPlumeNearsItsClosedFormAtSecondOrder() {
        double coarse = errorOfPlume(0);
        double fine = errorOfPlume(1);
        assertThat(fine).isLessThan(0.02);
        assertThat(coarse / fine).isBetween(3.3, 5.0);
    }

    /** The plume starts 12 m wide, on cells of 10 m. */
    private double errorOfPlume(int halvings) {
        Path out = Cli.run(
                FlowModels.caseOn("voronoi", temp),
                temp.resolve("out"),
                FlowModels.dispersivities(2, 0.2),
                Cli.set(
                        "time.end=150 d",
                        "time.step=2.5 d",
                        "time.scheme=bdf2",
                        "mesh.refine=" + halvings,
                        "transport.initial=exp(-((x - 60)^2 + (y - 40)^2) / 288)"));
        Mesh mesh = Case.read(out.resolve("case.ini"), List.of()).model().mesh();
        double along = 144 + 2 * 2 * 60;
        double across = 144 + 2 * 0.2 * 60;
        CellMap map = new CellMap(mesh);
        double[] xyz = new double[3];
        double[] exact = mesh.blocks().orElseThrow().means(cell -> {
            map.moveTo(cell);
            double sum = 0;
            for (int q = 0; q < mesh.shape(cell).nodes(); q++) {
                map.position(q, xyz);
                sum += map.weight(q)
                        / map.volume()
                        * Math.exp(-Math.pow(xyz[0] - 120, 2) / (2 * along) - Math.pow(xyz[1] - 40, 2) / (2 * across));
            }
            return sum * 144 / Math.sqrt(along * across);
        });
        double[] found = RunResults.of(out).concentration();
        int[] active =
                IntStream.range(0, found.length).filter(cell -> cell / 200 != 1).toArray();
        double error = Arrays.stream(active)
                .mapToDouble(cell -> Math.abs(found[cell] - exact[cell]))
                .sum();

        return error / Arrays.stream(active).mapToDouble(cell -> exact[cell]).sum();
    }

    /** The cell of layer 2 is passed through, so a held cell above it feeds the one below by diffusion. */
    @Test
    void soluteCrossesACellThatIsPassedThrough() {
        Path file = FlowModels.caseOn("voronoi", temp);
        Cli.call("check", file, Cli.set("probe.p.cell=2, 30")).fails(2, "IDOMAIN is 0 or -1");
        Path out = Cli.run(
                file,
                temp.resolve("out"),
                Cli.set(
                        "medium.diffusion=10 m2/d",
                        "mesh.refine=1",
                        "time.end=1 d",
                        "time.step=1 d",
                        "source.layer1.concentration=1",
                        "probe.p.cell=3, 10"));
        // A step of backward Euler in a slab of 5 m that is held at one side.
        double depth = 5 / Math.sqrt(10);
        assertThat(Cli.last(out, "probe.p")).isCloseTo(Math.tanh(depth) / depth, withinPercentage(5));
    }

    private static PillarGrid grid(double[] xy, int[]... polygons) {
        double[] levels = new double[2 * polygons.length];
        Arrays.fill(levels, 0, polygons.length, 1);
        return new BlockCutter(xy, polygons, 0).grid(levels, block -> true, (block, other) -> true);
    }

    /** An L with a vertex in the middle of an edge, and a square in its corner that shares two edges with it and has a doubled vertex. */
    @Test
    void anOutlineNeedNotBeConvex() {
        double[] xy = {0, 0, 1, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2, 2, 2, 2, 2};
        PillarMesh mesh = new PillarMesh(grid(xy, new int[] {0, 1, 2, 3, 4, 5, 6, 0}, new int[] {4, 5, 7, 8, 3}));
        CellMap map = new CellMap(mesh);
        GridBlocks blocks = mesh.blocks().orElseThrow();
        assertThat(mesh.cellCount()).isEqualTo(6);
        assertThat(blocks.means(cell -> {
                    map.moveTo(cell);
                    return map.volume() / blocks.share(cell);
                }))
                .containsExactly(new double[] {3, 1}, within(1e-12));
        assertThat(Arrays.stream(blocks.outlines().beside()).filter(other -> other >= 0))
                .containsExactly(1, 1, 0, 0);
    }

    @Test
    void anOutlineThatCrossesItselfIsRefused() {
        assertThatThrownBy(() -> grid(new double[] {0, 0, 1, 1, 1, 0, 0, 1}, new int[] {0, 1, 2, 3}))
                .isInstanceOf(BlockCutter.ShapeException.class);
    }
}
