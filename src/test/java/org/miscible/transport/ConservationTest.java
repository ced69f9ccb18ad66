package org.miscible.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.casefile.Case;
import org.miscible.fem.CellMap;
import org.miscible.mesh.Mesh;
import org.miscible.model.Model;
import org.miscible.state.State;

public class ConservationTest {
    private static final Path QUICK = Path.of("src/test/resources/cases/solvent-2d.ini");
    private static final Path PLUME = Path.of("cases/gaussian-plume.ini");

    @TempDir
    Path temp;

    /** The largest imbalance of any cell in any step over the largest cell's content, from the stored files alone. */
    public static double worstCellImbalance(Path folder) {
        Model model = Case.read(folder.resolve("case.ini"), List.of()).model();
        Mesh mesh = model.mesh();
        CellMap map = new CellMap(mesh);
        double worst = 0;
        double scale = 0;
        State before = Cli.state(folder, 0);
        for (int step = 1; step <= Cli.last(folder, "step"); step++) {
            State after = Cli.state(folder, step);
            double seconds = model.timing() == null ? 1 : after.record().dt();
            double[] now = after.nodalValues(mesh);
            double[] then = before.nodalValues(mesh);
            for (int cell :
                    IntStream.range(0, mesh.cellCount()).filter(mesh::isActive).toArray()) {
                map.moveTo(cell);
                double imbalance = -seconds * after.array(State.SOLUTE_SOURCE)[cell];
                for (int i = 0; i < after.nodes() && model.timing() != null; i++) {
                    int node = cell * after.nodes() + i;
                    double volume = model.capacity(cell) * map.nodeVolumes()[i];
                    imbalance += volume * (now[node] - then[node]);
                    scale = Math.max(scale, volume * after.nodes() * now[node]);
                }
                for (int side = 0; side < mesh.shape(cell).sides(); side++) {
                    int face = mesh.face(cell, side);
                    double out = seconds
                            * (face >= 0
                                    ? after.array(State.SOLUTE_FLUX)[face]
                                    : -after.array(State.SOLUTE_FLUX)[~face]);
                    imbalance += out;
                    scale = Math.max(scale, out);
                }
                worst = Math.max(worst, Math.abs(imbalance));
            }
            before = after;
        }
        return worst / scale;
    }

    private void assertConservative(Path folder) {
        assertThat(Cli.column(folder, "violations")).containsOnly(0);
        assertThat(Cli.column(folder, "mass_defect")).containsOnly(0);
        assertThat(Cli.worstShare(folder, "budget_error")).isLessThan(1e-10);
        assertThat(worstCellImbalance(folder)).isLessThan(1e-11);
    }

    @ParameterizedTest
    @CsvSource({
        "src/test/resources/cases/solvent-2d.ini, time.end=10 d",
        "src/test/resources/cases/solvent-2d.ini, time.step=10 d",
        "src/test/resources/cases/solvent-2d.ini, time.scheme=bdf2",
        "src/test/resources/cases/solvent-2d.ini, flow.source=1e-8 * sin(x)",
        "cases/gaussian-plume.ini, transport.upper=inf",
        "cases/gaussian-plume.ini, time.scheme=bdf2",
        "src/test/resources/cases/reference-2d.ini, time.step=2 d",
        "src/test/resources/cases/reference-3d.ini, time.step=1 d"
    })
    void everyCellBalances(Path file, String option) {
        assertConservative(Cli.run(
                file,
                temp,
                Cli.set("transport.tolerance=1e-14", "transport.bounds=vi-conservative", "output.keep=all", option)));
    }

    @Test
    void underThePlainInequalityCellsDoNot() {
        Cli.run(PLUME, temp, Cli.set("transport.bounds=vi", "output.keep=all"));
        assertThat(worstCellImbalance(temp)).isGreaterThan(1e-4);
        assertThat(Cli.last(temp, "mass") / Cli.column(temp, "mass")[0] - 1).isCloseTo(0.021, within(0.001));
    }

    @Test
    void whatIsStoredIsWhatWasInjectedAndNothingRunsAhead() {
        Cli.run(QUICK, temp, Cli.set("time.end=6 d", "mesh.cells=160, 60"));
        assertThat(Cli.last(temp, "mass")).isCloseTo(0.04 * 8 * 6, withinPercentage(1e-4));
        double[] c = Cli.field(temp, "concentration");
        assertThat(IntStream.range(0, c.length)
                        .filter(i -> i / 4 % 160 >= 120)
                        .mapToDouble(i -> c[i])
                        .max()
                        .orElseThrow())
                .isLessThan(1e-10);
    }

    @Test
    void correctionsStayNearActiveBounds() {
        List<String> once = Cli.set(
                "transport.initial=0.5 + 0.5 * (x < 0.2) * if(y > 0.5, 1, -1)",
                "transport.tolerance=1e-13",
                "time.end=8 / n^2");
        double[] plain =
                Cli.field(Cli.run(PLUME, temp.resolve("a"), once, Cli.set("transport.bounds=vi")), "concentration");
        double[] repaired = Cli.field(Cli.run(PLUME, temp.resolve("b"), once), "concentration");
        assertThat(Cli.distance(plain, repaired)).isGreaterThan(1e-4);
        for (int i = 0; i < plain.length; i++) {
            if (i / 4 % 32 > 15) {
                assertThat(repaired[i]).isCloseTo(plain[i], within(1e-11));
            }
        }
    }

    @Test
    void aSinkThatTakesMoreThanIsThereIsReportedAndBooked() {
        List<String> sink =
                Cli.set("transport.velocity=0, 0", "transport.initial=0.25", "transport.source=-1", "parameters.n=8");
        assertThat(Cli.call("run", PLUME, "--out", temp, sink, Cli.set("transport.tolerance=1e-14"))
                        .ok()
                        .err())
                .contains("warning", "mass_defect");
        assertThat(Cli.last(temp, "c_max")).isZero();
        assertThat(Cli.last(temp, "mass_defect")).isCloseTo(0.25, within(1e-12));
        assertThat(Cli.worstShare(temp, "budget_error")).isLessThan(1e-12);
    }

    @ParameterizedTest
    @CsvSource({"0, 20, backward-euler", "0, 20, bdf2", "1, -20, backward-euler", "1, -20, bdf2"})
    void aSourceOrSinkThatAsksTooMuchLeavesOtherCellsAlone(int initial, int rate, String scheme) {
        List<String> source = Cli.set(
                "transport.velocity=0, 0",
                "transport.initial=" + initial,
                "transport.upper=1",
                "transport.source=" + rate + " * (abs(x - 0.5) < 0.13 && abs(y - 0.5) < 0.13)",
                "parameters.n=8",
                "time.step=0.1",
                "time.scheme=" + scheme);
        assertThat(Cli.call("run", PLUME, "--out", temp, source).ok().err()).contains("mass_defect");
        double[] c = Cli.field(temp, "concentration");
        for (int i = 0; i < c.length; i++) {
            int column = i / 4 % 8;
            int row = i / 32;
            double distance = Math.max(Math.abs(column - 3.5), Math.abs(row - 3.5));
            if (distance != 1.5) {
                assertThat(c[i]).isEqualTo(distance < 1 ? 1 - initial : initial);
            }
        }
        assertThat(Cli.last(temp, "mass_defect") * rate).isNegative();
        assertThat(Cli.worstShare(temp, "budget_error")).isLessThan(1e-6);
    }

    @ParameterizedTest
    @CsvSource({"0, 1e-3, false", "1, -1e-3, false", "0, 1e-3, true", "1, -1e-3, true"})
    void soDoesASoluteFlux(int initial, double flux, boolean steady) {
        Path file = Cli.write(
                temp.resolve("flux.ini"),
                """
                [mesh]
                size = 1, 1, 1
                cells = 10, 2, 2
                [medium]
                porosity = 0.2
                [boundary.xmax]
                solute_flux = %s
                [boundary.xmin]
                inflow_concentration = %d
                [transport]
                velocity = 1e-4, 0, 0
                initial = %d
                upper = 1
                """.formatted(flux, initial, initial) + (steady ? "" : "[time]\nstep = 100\nend = 1000\n"));
        Path out = temp.resolve("out");
        assertThat(Cli.call("run", file, "--out", out).ok().err()).contains("mass_defect");
        double[] c = Cli.field(out, "concentration");
        assertThat(IntStream.range(0, c.length)
                        .filter(i -> i / 8 % 10 < 9)
                        .mapToDouble(i -> c[i])
                        .toArray())
                .containsOnly(new double[] {initial}, within(1e-7));
        assertThat(Cli.last(out, "mass_defect") / flux).isLessThan(-0.5);
        assertThat(Cli.worstShare(out, "budget_error")).isLessThan(1e-6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"vi-conservative", "vi", "clip", "none"})
    void theBudgetShowsWhatTheSolverLeftOver(String bounds) {
        List<String> method = Cli.set("transport.bounds=" + bounds, "time.end=10 d");
        assertThat(Cli.call("run", QUICK, "--out", temp, method).ok().err()).doesNotContain("budget_error");
        assertThat(Cli.worstShare(temp, "budget_error")).isLessThan(1e-6);
        assertThat(Cli.worstShare(Cli.run(QUICK, temp, method, Cli.TIGHT), "budget_error"))
                .isLessThan(1e-9);
        assertThat(Cli.call("run", QUICK, "--out", temp, "--overwrite", method, Cli.set("transport.tolerance=0.1"))
                        .ok()
                        .err())
                .contains("budget_error", "Lower transport.tolerance");
        assertThat(Cli.worstShare(temp, "budget_error")).isGreaterThan(1e-3);
    }

    @Test
    void theRepairMovesWhatThePlainInequalityMakes() {
        List<String> once = Cli.set("time.end=8 / n^2");
        double made = Cli.last(Cli.run(PLUME, temp, once, Cli.set("transport.bounds=vi")), "mass_defect");
        assertThat(Cli.last(temp, "repair")).isZero();
        assertThat(Cli.last(Cli.run(PLUME, temp, once), "repair")).isPositive().isCloseTo(made, withinPercentage(1e-6));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"transport.upper=inf", "transport.upper=1", "boundary.xmin.concentration=y > 0.2 && y < 0.4"})
    void steadyCellsBalanceToo(String option) {
        List<String> steady = Cli.set(
                "time.step=",
                "time.end=",
                "transport.initial=0",
                "transport.source=x > 0.1 && x < 0.2 && y > 0.5 && y < 0.6",
                option);
        Cli.run(PLUME, temp, steady, Cli.set("transport.bounds=vi"));
        assertThat(Cli.worstShare(temp, "mass_defect")).isGreaterThan(1e-3);
        assertThat(Cli.worstShare(temp, "budget_error")).isLessThan(1e-6);
        assertConservative(Cli.run(PLUME, temp, steady, Cli.set("transport.tolerance=1e-14")));
    }

    @Test
    void aSteadySinkGetsOnlyWhatReachesIt() {
        List<String> steady = Cli.set(
                "time.step=",
                "time.end=",
                "transport.initial=0",
                "transport.velocity=1, 0",
                "transport.source=-2",
                "boundary.xmin.inflow_concentration=1");
        assertThat(Cli.call("run", PLUME, "--out", temp, steady, Cli.TIGHT).ok().err())
                .contains("mass_defect");
        assertThat(Cli.last(temp, "mass_defect")).isCloseTo(1, within(1e-6));
        assertThat(Cli.last(temp, "budget_error")).isCloseTo(0, within(1e-10));
    }

    @Test
    void aSteadyCoupledStateIsWhereMarchingEnds() {
        List<String> layers = Cli.set(
                "boundary.xmin.concentration=y / 4", "transport.bounds=vi", "medium.transverse_dispersivity=0.02");
        Path file = Cli.CASES.resolve("reference-2d.ini");
        Path steady = Cli.run(file, temp.resolve("a"), layers, Cli.set("time.step=", "time.end="));
        Path marched = Cli.run(file, temp.resolve("b"), layers, Cli.set("time.step=100 d", "time.end=10000 d"));
        assertThat(Cli.distance(Cli.field(steady, "concentration"), Cli.field(marched, "concentration")))
                .isLessThan(1e-4);
    }
}
