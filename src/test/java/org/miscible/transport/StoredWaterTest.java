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
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;
import org.miscible.MshBox;
import org.miscible.casefile.Case;
import org.miscible.fem.CellMap;
import org.miscible.flow.ExchangeFlow;
import org.miscible.flow.FlowField;
import org.miscible.flow.Velocity;
import org.miscible.flow.darcy.DarcyFlow;
import org.miscible.mesh.domain.Connections;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.exchange.CellExchange;
import org.miscible.parallel.ThreadPool;
import org.miscible.state.Field;
import org.miscible.study.RestartTest;
import org.miscible.transport.assembly.TransportOperator;
import org.miscible.transport.budget.Diagnostics;

/** Transport on a flow whose cells fill with water and drain again. */
class StoredWaterTest {
    private static final double POROSITY = 0.2;
    private static final double RETARDATION = 3;
    private static final double INFLOW = 0.6;
    private static final double[] LENGTHS = {400, 800, 500, 1000, 1000, 300, 600, 900};
    private static final List<String> MESHES = List.of("squares", "cubes", "MIXED", "HEXAHEDRA");

    @TempDir
    Path folder;

    /** The Darcy flow of a model, in which the cells keep what flow.source would take, and give what it would add. */
    private static final class Filling implements FlowField {
        private final Domain domain;
        private final FlowField darcy;
        private final double[] volumes;

        /** Earlier, before and after. */
        private final double[][] theta;

        private final Water water;
        private long version;

        Filling(Model model, Domain domain) {
            this.domain = domain;
            darcy = new DarcyFlow(model, domain);
            CellMap map = new CellMap(model.mesh());
            volumes = new double[model.mesh().cellCount()];
            for (int cell = 0; cell < volumes.length; cell++) {
                map.moveTo(cell);
                volumes[cell] = map.volume();
            }
            theta = new double[3][volumes.length];
            Arrays.stream(theta).forEach(level -> Arrays.fill(level, POROSITY));
            water = new Water(cell -> theta[0][cell], cell -> theta[1][cell], cell -> theta[2][cell]);
        }

        @Override
        public void begin(double ratio) {
            theta[0] = theta[1];
            theta[1] = theta[2].clone();
        }

        @Override
        public int solve(Step step, double[][] concentration) {
            darcy.solve(step, concentration);
            domain.subdomains().forEach(s -> {
                Connections connections = domain.connections(s);
                for (int c = 0; c < domain.owned(s); c++) {
                    int cell = domain.patch(s).cell()[c];
                    double out = Arrays.stream(outward()[s], connections.first(c), connections.end(c))
                            .sum();
                    theta[2][cell] =
                            theta[1][cell] + step.amount(-out / volumes[cell], theta[1][cell] - theta[0][cell]);
                }
            });
            version++;
            return 1;
        }

        double stored() {
            return IntStream.range(0, volumes.length)
                    .mapToDouble(cell -> volumes[cell] * (theta[2][cell] - POROSITY))
                    .sum();
        }

        @Override
        public long version() {
            return version;
        }

        @Override
        public double[][] outward() {
            return darcy.outward();
        }

        @Override
        public Velocity velocity(int s) {
            return darcy.velocity(s);
        }

        @Override
        public Water water() {
            return water;
        }

        @Override
        public List<CellExchange> exchanges() {
            return List.of();
        }

        @Override
        public List<ExchangeFlow> exchangeFlows(int s) {
            return List.of();
        }

        @Override
        public boolean isBalanced() {
            return true;
        }

        @Override
        public List<Field> fields() {
            return List.of();
        }
    }

    /** The end of a run, what the budget says has come in, and the water that has been stored. */
    private record End(Diagnostics.Statistics solute, double gained, double defect, double water) {}

    private Model model(String mesh, double dispersivity, String... settings) {
        List<String> keys = new ArrayList<>(
                switch (mesh) {
                    case "squares" -> List.of("mesh.size=1, 1", "mesh.cells=8, 5");
                    case "cubes" -> List.of("mesh.size=1, 1, 1", "mesh.cells=6, 3, 2");
                    default ->
                        List.of("mesh.file="
                                + MshBox.write(
                                        folder.resolve(mesh + ".msh"),
                                        MshBox.Kind.valueOf(mesh),
                                        mesh.equals("MIXED") ? 6 : 3,
                                        MshBox::bend));
                });
        keys.addAll(List.of(
                "medium.permeability=1 D",
                "medium.porosity=" + POROSITY,
                "medium.retardation=" + RETARDATION,
                "medium.longitudinal_dispersivity=" + dispersivity,
                "medium.transverse_dispersivity=" + dispersivity / 10,
                "flow.source=-4e-5 * (1 + x * y) * cos(t / 2500)",
                "flow.tolerance=1e-14",
                "boundary.xmin.pressure=0",
                "boundary.xmin.inflow_concentration=" + INFLOW,
                "transport.tolerance=1e-13",
                "time.step=1000",
                "time.end=5500"));
        keys.addAll(List.of(settings));
        return Case.of(keys).model();
    }

    private static End run(Model model, int order) {
        Domain domain = new Domain(model.mesh(), new ThreadPool(1));
        Filling flow = new Filling(model, domain);
        Transport transport = new Transport(model, TransportOperator.of(model, domain, flow));
        double time = 0;
        double gained = 0;
        double defect = 0;
        for (int k = 0; k < LENGTHS.length; k++) {
            flow.begin(0);
            Step step = Step.STEADY;
            // The first length is a trial that is thrown away.
            for (double length : new double[] {1.1 * LENGTHS[k], LENGTHS[k]}) {
                double ratio = k == 0 ? 0 : length / LENGTHS[k - 1];
                step = order == 1
                        ? Step.backwardEuler(time + length, length, ratio)
                        : Step.bdf2(time + length, length, ratio);
                flow.solve(step, transport.state.concentration);
                transport.solve(step, 0, 1);
            }
            Transport.Result result = transport.accept(step, true);
            gained += result.entered() - result.left();
            defect += result.defect();
            time = step.end();
        }
        return new End(transport.diagnostics().statistics(), gained, defect, flow.stored());
    }

    @ParameterizedTest
    @CsvSource({"dg, 1", "dg, 2", "galerkin, 2", "supg, 1", "supg, 2"})
    void aUniformConcentrationStaysUniform(String scheme, int order) {
        // SUPG takes div(D∇c) by differences, whose round-off is larger than what is looked for here.
        double dispersivity = scheme.equals("supg") ? 0 : 0.02;
        for (String mesh : MESHES) {
            Model model = model(
                    mesh,
                    dispersivity,
                    "transport.scheme=" + scheme,
                    "transport.bounds=none",
                    "transport.initial=" + INFLOW);
            End end = run(model, order);
            assertThat(new double[] {end.solute.min(), end.solute.max()})
                    .as(mesh)
                    .containsExactly(new double[] {INFLOW, INFLOW}, within(1e-11));
            assertThat(end.water).isGreaterThan(0.05);
            // The solid holds no more than it did.
            assertThat(end.solute.mass()).isCloseTo(INFLOW * (POROSITY * RETARDATION + end.water), within(1e-11));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "dg, vi-conservative, 1",
        "dg, vi-conservative, 2",
        "dg, vi, 2",
        "dg, clip, 2",
        "dg, none, 2",
        "galerkin, vi, 2",
        "supg, clip, 2"
    })
    void aFrontKeepsItsBoundsAndItsMass(String scheme, String bounds, int order) {
        for (String mesh : MESHES) {
            End end = run(model(mesh, 0.02, "transport.scheme=" + scheme, "transport.bounds=" + bounds), order);
            assertThat(end.gained).isGreaterThan(0.02);
            assertThat(end.solute.mass()).as(mesh).isCloseTo(end.gained + end.defect, within(1e-11));
            assertThat(end.solute.violations() > 0).as(mesh).isEqualTo(bounds.equals("none"));
            if (bounds.equals("vi-conservative") || bounds.equals("none")) {
                assertThat(end.defect).as(mesh).isZero();
            }
        }
    }

    /** A well draws the head down by metres and lets it recover, which moves a tenth of the pores' water. */
    private static final String PUMPED = """
            [mesh]
            size = 100, 100
            cells = 12, 10
            subdomain_cells = 30
            [medium]
            conductivity = 1 m/d
            porosity = 0.2
            retardation = 3
            specific_storage = 5e-3
            longitudinal_dispersivity = 1
            [boundary.xmin]
            head = 10
            inflow_concentration = 0.6
            [well.pump]
            at = 45, 45
            rate = schedule(0 d: -10 m3/d, 20 d: 0)
            [time]
            end = 40 d
            tolerance = 0.03
            [output]
            every = 40 d
            """;

    @Test
    void aUniformConcentrationStaysUniformAroundAPumpingWell() {
        Path run = Cli.run(
                Cli.write(folder.resolve("case.ini"), PUMPED),
                folder.resolve("run"),
                Cli.TIGHT,
                Cli.set("transport.initial=0.6", "transport.bounds=none"));
        assertThat(Cli.field(run, "concentration")).containsOnly(new double[] {0.6}, within(1e-11));
        assertThat(Cli.last(run, "mass")).isLessThan(Cli.column(run, "mass")[0] - 10);
        assertThat(Cli.worstShare(run, "budget_error")).isLessThan(1e-11);
    }

    @Test
    void aPlumeBesideItKeepsItsMassAndRestartsToTheSameBits() {
        Path file = Cli.write(folder.resolve("case.ini"), PUMPED);
        List<String> plume = Cli.set("transport.initial=x > 50");
        Path whole = Cli.run(file, folder.resolve("whole"), plume);
        assertThat(Cli.worstShare(whole, "budget_error")).isLessThan(1e-6);
        assertThat(Cli.column(whole, "mass_defect")).containsOnly(0);
        assertThat(Cli.column(whole, "violations")).containsOnly(0);
        Path pieces = Cli.run(file, folder.resolve("pieces"), plume, "--stop-after", 9);
        Cli.call("restart", pieces, "--stop-after", 11).ok();
        Cli.call("restart", pieces).ok();
        RestartTest.assertSameRun(pieces, whole);
    }
}
