package org.miscible.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.GeneralBox;
import org.miscible.Models;
import org.miscible.casefile.Case;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.parallel.ThreadPool;
import org.miscible.simulation.Simulation;
import org.miscible.state.State;

class TransportTest {
    @TempDir
    Path temp;

    private static double[] afterSteps(Model model, int cellsOfSubdomain) {
        Simulation simulation = new Simulation(model, new Domain(model.mesh(), new ThreadPool(1), cellsOfSubdomain));
        for (int step = 0; step < 3; step++) {
            simulation.advance(warning -> {});
        }
        return Models.stateOf(simulation).array(State.CONCENTRATION);
    }

    @ParameterizedTest
    @ValueSource(strings = {"reference-2d.ini", "reference-3d.ini"})
    void theGridPathTheGeneralPathAndAnyPartitionAgree(String name) {
        Model model = Case.read(
                        Cli.CASES.resolve(name),
                        List.of(
                                "flow.tolerance=1e-13",
                                "transport.tolerance=1e-13",
                                "transport.initial=x > 1 + y",
                                "transport.bounds=vi-conservative",
                                "medium.porosity=0.3 + 0.1 * sin(5 * x)",
                                "medium.transverse_dispersivity=0.01 * (1 + y)",
                                name.contains("2d") ? "mesh.size=8, 3" : "mesh.size=4, 1.5, 0.6"))
                .model();
        double[] expected = afterSteps(model, 4096);
        assertThat(afterSteps(model, 50)).containsExactly(expected, within(1e-9));
        assertThat(afterSteps(GeneralBox.of(model), 50)).containsExactly(expected, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"none, auto", "none, reduced-space", "vi, auto", "vi-conservative, auto", "clip, auto"})
    void aUniformConcentrationStaysUniform(String bounds, String solver) {
        List<String> uniform = Cli.set(
                "transport.bounds=" + bounds,
                "transport.solver=" + solver,
                "transport.initial=0.7",
                "boundary.xmin.concentration=0.7");
        Cli.run(Cli.CASES.resolve("reference-2d.ini"), temp, uniform);
        assertThat(Cli.last(temp, "c_min")).isCloseTo(0.7, within(1e-10));
        assertThat(Cli.last(temp, "c_max")).isCloseTo(0.7, within(1e-10));
        // The default tolerance would accept the old state even if the fluxes did not balance; this one would not.
        Cli.run(
                Cli.CASES.resolve("reference-2d.ini"),
                temp,
                uniform,
                Cli.set("transport.tolerance=1e-14", "flow.tolerance=1e-4"));
        assertThat(Cli.last(temp, "c_max") - Cli.last(temp, "c_min")).isLessThan(1e-10);
    }

    @ParameterizedTest
    @CsvSource({"none, 1 d", "vi, 1 d", "clip, 1 d", "vi, 40 d", "none, 40 d"})
    void theBudgetClosesAtDefaultTolerances(String bounds, String step) {
        for (String name : List.of("reference-2d.ini", "reference-3d.ini")) {
            Cli.run(
                    Cli.CASES.resolve(name),
                    temp,
                    Cli.set("transport.bounds=" + bounds, "time.step=" + step, "time.end=120 d"));
            assertThat(Cli.worstShare(temp, "budget_error")).isLessThan(1e-6);
        }
    }

    @Test
    void autoHandsOverWhenSweepsCannotConverge() {
        List<String> diffusive =
                Cli.set("medium.diffusion=1e-2", "time.end=1 d", "transport.bounds=vi", "transport.tolerance=1e-13");
        Path auto = Cli.run(Cli.CASES.resolve("reference-2d.ini"), temp.resolve("a"), diffusive);
        Path paper = Cli.run(
                Cli.CASES.resolve("reference-2d.ini"),
                temp.resolve("b"),
                diffusive,
                Cli.set("transport.solver=reduced-space"));
        assertThat(Cli.distance(Cli.field(auto, "concentration"), Cli.field(paper, "concentration")))
                .isLessThan(1e-7);
        assertThat(Cli.last(auto, "transport_iterations")).isLessThan(2 * Cli.last(paper, "transport_iterations"));
    }

    @Test
    void theToleranceFollowsTheScaleOfTheConcentration() {
        Path file = Cli.CASES.resolve("reference-3d.ini");
        Path large =
                Cli.run(file, temp.resolve("a"), Cli.set("fluid.viscosity_1=3.95e-5 * exp(3)", "transport.upper=inf"));
        Path small = Cli.run(
                file,
                temp.resolve("b"),
                Cli.set(
                        "fluid.viscosity_1=3.95e-5 * exp(3)",
                        "boundary.xmin.inflow_concentration=1e-9",
                        "transport.upper=inf"));
        double[] scaled = Arrays.stream(Cli.field(small, "concentration"))
                .map(c -> 1e9 * c)
                .toArray();
        assertThat(scaled).containsExactly(Cli.field(large, "concentration"), within(1e-6));
    }
}
