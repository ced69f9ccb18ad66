package org.miscible.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.state.StepRecord;

class PaperTest {
    @TempDir
    Path temp;

    @ParameterizedTest
    @CsvSource({"0, 0.339548", "1, 0.181130", "2, 0.341839", "3, 0.211996"})
    void theTablesAtTheTwoSmallSizes(int index, double largestWithBounds) {
        PaperTables.Column column = PaperTables.COLUMNS.get(index);
        for (int n : new int[] {10, 20}) {
            StepRecord ours =
                    Solved.of(column.model(n, "transport.bounds=none")).state().record();
            assertThat(column.matches(n, ours)).as("%s", ours).isTrue();
            assertThat(ours.transportIterations()).isLessThan(30);
        }
        StepRecord bounded = Solved.of(column.model(20)).state().record();
        assertThat(bounded.min()).isZero();
        assertThat(bounded.max()).isCloseTo(largestWithBounds, within(1e-6));
        assertThat(bounded.budgetError()).isCloseTo(0, within(1e-6 * bounded.massIn()));
    }

    @Test
    void anisotropicDiffusion() {
        Cli.call("compare", "cases/anisotropic-2d.ini", "--out", temp, Cli.TIGHT)
                .ok();
        assertThat(Cli.last(temp.resolve("none"), "c_min")).isCloseTo(-0.00114218, within(1e-8));
        assertThat(Cli.last(temp.resolve("none"), "c_max")).isCloseTo(0.15726781, within(1e-8));
        assertThat(Cli.last(temp.resolve("vi"), "c_min")).isZero();
        assertThat(Cli.last(temp.resolve("vi"), "c_max")).isCloseTo(0.15726775, within(1e-8));
        assertThat(temp.resolve("vi-conservative")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({
        "anisotropic-2d, mesh.cells=64; 64, 4",
        "hole, transport.upper=1, 3",
        "hole, transport.scheme=galerkin, 3",
        "abc-continuous, parameters.n=10, 3",
        "abc-dg, parameters.n=10, 3",
        "abc-dg, parameters.n=10 & transport.advection=false & transport.fixed_penalty=8/3, 4",
        "gaussian-plume, transport.scheme=supg & time.end=0.05, 3",
        "gaussian-plume, transport.advection=false & transport.bounds=vi & time.end=0.05, 4"
    })
    void allSolversAgreeAndDifferFromClipping(String name, String overrides, int solvers) {
        List<String> options = Cli.set(overrides.replace(';', ',').split(" & ", -1));
        Path file = Path.of("cases", name + ".ini");
        assertThat(Cli.call("compare", file, "--solvers", "--out", temp, Cli.TIGHT, options)
                        .ok()
                        .out())
                .contains("outer iterations", "largest difference", "semismooth");
        List<Map<String, String>> rows = Cli.table(temp.resolve("compare.csv"));
        assertThat(rows.stream().map(row -> row.get("method")).distinct()).hasSize(solvers);
        assertThat(rows)
                .allSatisfy(row -> assertThat(Double.parseDouble(row.get("max_difference")))
                        .isLessThan(1e-8));
        Path clipped = Cli.run(file, temp.resolve("clip"), options, Cli.set("transport.bounds=clip"));
        assertThat(Cli.distance(Cli.field(clipped, "concentration"), Cli.field(temp.resolve("auto"), "concentration")))
                .isGreaterThan(1e-5);
    }

    @Test
    void whatASchemeCannotDoIsRefused() {
        Cli.call("check", "cases/hole.ini", Cli.set("transport.solver=trust-region"))
                .fails(2, "symmetric", "reduced-space");
        Cli.call("check", "cases/hole.ini", Cli.set("transport.bounds=vi-conservative"))
                .fails(2, "only scheme = dg");
    }

    @Test
    void anUpperBoundAloneMirrorsALowerOne() {
        Path lower = Cli.run(Path.of("cases/hole.ini"), temp.resolve("a"), Cli.TIGHT, Cli.set("transport.upper=inf"));
        for (String solver : List.of("auto", "semismooth")) {
            List<String> mirrored = Cli.set(
                    "transport.lower=-inf",
                    "transport.upper=0",
                    "boundary.hole.concentration=-1",
                    "transport.solver=" + solver);
            double[] upper = Cli.field(
                    Cli.run(Path.of("cases/hole.ini"), temp.resolve("b"), Cli.TIGHT, mirrored), "concentration");
            assertThat(Arrays.stream(upper).map(c -> -c).toArray())
                    .containsExactly(Cli.field(lower, "concentration"), within(1e-8));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "transport.scheme=dg",
                "transport.dirichlet=strong",
                "transport.scheme=galerkin",
                "transport.scheme=supg"
            })
    void aPrescribedFluxGivesALinearProfile(String scheme) {
        Solved solved = Solved.of(Cli.model("""
                [mesh]
                size = 2, 1
                cells = 5, 3
                thickness = 4
                [medium]
                diffusivity = 0.5, 0, 7
                [boundary.xmin]
                solute_flux = 0.2
                [boundary.xmax]
                concentration = 0.1
                [transport]
                velocity = 0, 0
                tolerance = 1e-13
                """, scheme));
        assertThat(solved.concentrationError((x, y, z, t) -> 0.1 + 0.4 * (2 - x)))
                .isLessThan(1e-10);
        assertThat(solved.state().record().massIn()).isCloseTo(0.8, within(1e-10));
        assertThat(solved.state().record().massOut()).isCloseTo(0.8, within(1e-10));
    }

    @ParameterizedTest
    @CsvSource({"galerkin, 1.8, 5e-4", "supg, 0.9, 1.1e-3"})
    void continuousSchemesConvergeOnTheCoupledProblem(String scheme, double rate, double error) {
        Study study = Study.of(
                "",
                "",
                "",
                "",
                new int[] {16, 32},
                n -> Study.series(
                        "c",
                        Solved.of(Studies.coupledModel(n, 0.25 / n, "time.scheme=bdf2", "transport.scheme=" + scheme))
                                .concentrationError(Studies.C)));
        // Linear elements cannot give the Laplacian in the SUPG residual, which costs an order where diffusion
        // dominates.
        study.holds("c", rate, error);
    }
}
