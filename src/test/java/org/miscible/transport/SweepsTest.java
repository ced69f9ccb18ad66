package org.miscible.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.Models;
import org.miscible.linalg.block.BlockMatrix;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.parallel.ThreadPool;
import org.miscible.simulation.Simulation;
import org.miscible.transport.assembly.TransportOperator;

/** The fast path of time steps: its answers, and the work that it leaves out. */
class SweepsTest {
    private static final double STEP = 12 * 86400;

    private static final String AQUIFER = """
            [parameters]
            dz = 10
            level = 1
            [mesh]
            size = 160 m, 60 m, 6 * dz m
            cells = 16, 6, 6
            [medium]
            permeability = lognormal(mean = 1e-11 m2, sigma = 0.5, length = 40 m)
            porosity = 0.25
            longitudinal_dispersivity = 2 m
            transverse_dispersivity = 0.2 m
            [boundary.xmin]
            pressure = 3 * 9810 Pa
            inflow_concentration = level * (y > 20) * (y < 40) * (z > 3 * dz)
            [boundary.xmax]
            pressure = 0
            [time]
            step = 12 d
            end = 72 d
            """;

    private static final String[] SECTION = {
        "mesh.size=160, 12 * dz", "mesh.cells=16, 12", "boundary.xmin.inflow_concentration=level * (y > 6 * dz)"
    };

    /** A solute after some steps in steady flow. */
    private record Plume(TransportOperator operator, Transport transport, List<Effort> efforts) {
        static Plume of(int cellsOfSubdomain, int steps, String... overrides) {
            Model model = Cli.model(AQUIFER, overrides);
            Domain domain = new Domain(model.mesh(), new ThreadPool(1), cellsOfSubdomain);
            TransportOperator operator = TransportOperator.of(model, domain, Simulation.firstFlow(model, domain));
            Plume plume = new Plume(operator, new Transport(model, operator), new ArrayList<>());
            IntStream.range(0, steps).forEach(k -> plume.advance());
            return plume;
        }

        void advance() {
            Step step = Step.backwardEuler((efforts.size() + 1) * STEP, STEP, efforts.isEmpty() ? 0 : 1);
            transport.solve(step, 0, 1);
            efforts.add(transport.effort());
            transport.accept(step, true);
        }

        long sweeps() {
            return efforts.stream().mapToLong(Effort::iterations).sum();
        }

        double[] values() {
            Domain domain = operator.domain;
            double[] whole = new double[domain.mesh().cellCount() * domain.nodes()];
            Models.gather(domain, transport.state.concentration, domain.nodes(), whole);
            return whole;
        }
    }

    private static String[] with(boolean section, String... more) {
        List<String> all = new ArrayList<>(section ? List.of(SECTION) : List.of());
        all.addAll(List.of(more));
        return all.toArray(String[]::new);
    }

    @ParameterizedTest
    @ValueSource(doubles = {10, 0.3, 0.02})
    void sweepsFindWhatTheActiveSetMethodFinds(double dz) {
        for (boolean section : List.of(false, true)) {
            String[] keys = with(section, "parameters.dz=" + dz, "transport.bounds=vi", "transport.tolerance=1e-13");
            String[] paper = Arrays.copyOf(keys, keys.length + 1);
            paper[keys.length] = "transport.solver=reduced-space";
            double[] swept = Plume.of(150, 3, keys).values();
            assertThat(swept).containsExactly(Plume.of(150, 3, paper).values(), within(1e-8));
            assertThat(Arrays.stream(swept).summaryStatistics().getMin()).isBetween(0.0, 1e-6);
            assertThat(Arrays.stream(swept).summaryStatistics().getMax()).isGreaterThan(0.4);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-60, 1e60})
    void singlePrecisionSetsNoLimitToTheUnitOfConcentration(double level) {
        for (boolean section : List.of(false, true)) {
            Plume unit = Plume.of(150, 3, with(section));
            Plume scaled = Plume.of(150, 3, with(section, "parameters.level=" + level));
            assertThat(Arrays.stream(scaled.values()).map(c -> c / level).toArray())
                    .containsExactly(unit.values(), within(1e-5));
            assertThat((double) scaled.sweeps()).isCloseTo((double) unit.sweeps(), within(0.1 * unit.sweeps()));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 0.1, 0.02})
    void flatCellsTakeHardlyMoreSweepsThanCubes(double dz) {
        for (boolean section : List.of(false, true)) {
            long cubes = Plume.of(100, 4, with(section)).sweeps();
            assertThat(Plume.of(100, 4, with(section, "parameters.dz=" + dz)).sweeps())
                    .isLessThan(3 * cubes / 2);
        }
    }

    @Test
    void flowAgainstTheNumberingOfCellsTakesHardlyMoreSweeps() {
        Plume back = Plume.of(
                4096,
                4,
                "boundary.xmax.pressure=6 * 9810",
                "boundary.xmax.inflow_concentration=(y > 20) * (y < 40) * (z > 3 * dz)");
        assertThat((double) back.sweeps()).isLessThan(1.15 * Plume.of(4096, 4).sweeps());
    }

    @Test
    void steadyFlowKeepsItsRowsAndRockThatIsNotReachedHasNone() {
        Plume plume =
                Plume.of(216, 1, "mesh.size=960, 60, 60", "mesh.cells=96, 6, 6", "boundary.xmin.pressure=18 * 9810");
        BlockMatrix matrix = (BlockMatrix) plume.operator.matrix();
        long version = matrix.rows(0).version();
        plume.advance();
        plume.advance();
        assertThat(matrix.rows(0).version()).isEqualTo(version);
        assertThat(matrix.rows(0).isAssembled(0)).isTrue();

        // The last subdomain has the outlet.
        int last = matrix.parts().size() - 1;
        assertThat(IntStream.range(0, matrix.rows(last).count())).noneMatch(matrix.rows(last)::isAssembled);
        assertThat(matrix.inverseDiagonal(last).factors()).isEmpty();
        double[][] concentration = plume.transport.state.concentration;
        assertThat(concentration[last]).isSameAs(concentration[last - 1]).containsOnly(0);
    }

    @Test
    void aSourceOfSoluteAssemblesNoRowsFarFromIt() {
        Plume plume = Plume.of(
                216,
                2,
                "mesh.size=960, 60, 60",
                "mesh.cells=96, 6, 6",
                "boundary.xmin.inflow_concentration=0",
                "transport.source=1e-9 * (x > 20) * (x < 40)");
        assertThat(plume.operator.isIdle(0)).isFalse();
        assertThat(plume.operator.isIdle(plume.operator.domain.subdomains().count() - 1))
                .isTrue();
    }

    /** Rows, tableaux and the factors of lines are kept from step to step, and a restart has none of them. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "parameters.dz=10",
                "parameters.dz=0.2",
                "time.scheme=bdf2",
                "transport.initial=1",
                "boundary.xmin.inflow_concentration=t < 20 * 86400"
            })
    void whatIsKeptInSteadyFlowChangesNoBit(String variant, @TempDir Path folder) {
        Path file = Cli.write(folder.resolve("case.ini"), AQUIFER);
        List<String> keys =
                Cli.set(variant, "mesh.size=480, 60, 6 * dz", "mesh.cells=48, 6, 6", "mesh.subdomain_cells=216");
        Path whole = Cli.run(file, folder.resolve("whole"), keys, "--threads", 1);
        Path parts = Cli.run(file, folder.resolve("parts"), keys, "--threads", 2, Cli.set("time.end=48 d"));
        Cli.call("restart", parts, Cli.set("time.end=72 d")).ok();
        for (String field : List.of("concentration", "solute_flux")) {
            assertThat(Cli.field(parts, field)).isEqualTo(Cli.field(whole, field));
        }
        assertThat(Cli.column(parts, "transport_iterations")).isEqualTo(Cli.column(whole, "transport_iterations"));
    }
}
