package org.miscible.transport.zones;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.Models;
import org.miscible.MshBox;
import org.miscible.model.Model;
import org.miscible.model.exchange.SourceZone;
import org.miscible.model.settings.BoundsMethod;
import org.miscible.simulation.Simulation;
import org.miscible.state.State;
import org.miscible.state.StepRecord;
import org.miscible.study.RestartTest;

/** Source zones together with everything else that a case may have. */
class SourceZoneTest {
    private static final String SQUARES = "[mesh]\nsize = 1, 1\ncells = 16, 12\nsubdomain_cells = 24\n";

    /** One zone touches a boundary with a fixed concentration, and the other has wells and recharge in it. */
    private static final String STEADY = """
            [medium]
            permeability = 1 D
            porosity = 0.25
            longitudinal_dispersivity = 0.05
            transverse_dispersivity = 0.002
            decay = 1e-5
            [boundary.xmin]
            inflow = 2e-5 * (1 + y)
            concentration = 0.1
            [boundary.xmax]
            pressure = 0
            [flow]
            source = 2e-5 * (y > 0.5)
            concentration = 0
            [well.in]
            at = 0.41, 0.42
            rate = 1e-6
            concentration = 0.5
            [well.out]
            at = 0.52, 0.57
            rate = -4e-6
            [source.edge]
            where = x < 0.2 && y < 0.2
            concentration = 0.7
            [source.spill]
            where = abs(x - 0.45) < 0.15 && abs(y - 0.5) < 0.15
            concentration = 2
            """;

    private static final String TRANSIENT = STEADY.replace("concentration = 2\n", """
            concentration = schedule(0 s: 2, 1500 s: 5, 2500 s: 0)
            open = schedule(0 s: 0, 400 s: 1, 3200 s: 0)
            [time]
            end = 4000 s
            step = 300 s
            """);

    @TempDir
    Path temp;

    private String mesh(String kind) {
        return switch (kind) {
            case "squares" -> SQUARES;
            case "cubes" -> "[mesh]\nsize = 1, 1, 1\ncells = 8, 6, 2\nsubdomain_cells = 24\n";
            case "flat" -> "[mesh]\nsize = 1, 1, 0.01\ncells = 8, 6, 4\n";
            default ->
                "[mesh]\nsubdomain_cells = 40\nfile = "
                        + MshBox.write(temp.resolve("box.msh"), MshBox.Kind.MIXED, 10, MshBox::bend) + "\n";
        };
    }

    private static void checkHeldValues(Model model, Simulation simulation) {
        State state = Models.stateOf(simulation);
        double[] nodal = state.array(State.CONCENTRATION);
        double time = simulation.record().time();
        for (SourceZone.Held zone : model.exchanges().of(SourceZone.Held.class)) {
            zone.cells().stream().filter(cell -> zone.isOpen(time)).forEach(cell -> {
                int from = cell * state.nodes();
                for (double value : Arrays.copyOfRange(
                        nodal, from, from + model.mesh().shape(cell).nodes())) {
                    assertThat(value).isCloseTo(zone.concentration(time), within(1e-15));
                }
            });
        }
    }

    private static void check(Model model) {
        ZoneRun run = ZoneRun.of(model, simulation -> checkHeldValues(model, simulation));
        BoundsMethod bounds = model.transport().bounds();
        for (StepRecord record : run.history()) {
            assertThat(Math.abs(record.budgetError())).isLessThanOrEqualTo(1e-6 * record.massIn());
            if (bounds == BoundsMethod.VI_CONSERVATIVE || bounds == BoundsMethod.NONE) {
                assertThat(record.massDefect()).isZero();
            }
            if (bounds != BoundsMethod.NONE) {
                assertThat(record.violations()).isZero();
            }
        }
        assertThat(run.last().massIn()).isPositive();
    }

    @ParameterizedTest
    @CsvSource({
        "squares, transport.bounds=vi-conservative",
        "squares, transport.bounds=vi",
        "squares, transport.bounds=clip",
        "squares, transport.bounds=none",
        "squares, transport.solver=reduced-space",
        "squares, transport.solver=semismooth",
        "squares, transport.dirichlet=strong",
        "squares, transport.scheme=galerkin",
        "squares, transport.scheme=supg transport.bounds=clip",
        "squares, source.tank.where=x>0.5&&y>0.4 source.tank.rate=1e-5",
        "squares, recharge.rain.rate=1e-5 recharge.rain.concentration=3",
        "cubes, medium.vertical_dispersivity=0.0005",
        "flat, medium.transverse_dispersivity=0.05",
        "gmsh, transport.bounds=vi-conservative",
        "gmsh, transport.scheme=supg"
    })
    void zonesKeepTheirValuesAndTheBudgetCloses(String mesh, String settings) {
        List<String> keys = new ArrayList<>(List.of(settings.split(" ", -1)));
        check(Cli.model(mesh(mesh) + STEADY, keys.toArray(String[]::new)));
        check(Cli.model(mesh(mesh) + TRANSIENT, keys.toArray(String[]::new)));
        keys.add("time.scheme=bdf2");
        check(Cli.model(mesh(mesh) + TRANSIENT, keys.toArray(String[]::new)));
    }

    /** Formulas of time give no jump, so BDF2 goes on through the changes. */
    @ParameterizedTest
    @ValueSource(strings = {"vi-conservative", "none"})
    void aPrescribedVelocityCarriesWhatAZoneGives(String bounds) {
        check(Cli.model(
                SQUARES,
                "transport.velocity=1e-4, 3e-5",
                "medium.longitudinal_dispersivity=0.03",
                "transport.bounds=" + bounds,
                "source.spill.where=abs(x - 0.3) < 0.1 && abs(y - 0.3) < 0.1",
                "source.spill.concentration=1 + (t > 1000)",
                "source.spill.open=t < 2000",
                "time.scheme=bdf2",
                "time.step=300",
                "time.end=3000"));
    }

    /** Long steps of BDF2 take every node to exactly 0, and the next guess away from it again. */
    @Test
    void aRunGoesOnAfterTheLastSoluteHasGone() {
        Model model = Cli.model(
                "[mesh]\nfile = " + MshBox.write(temp.resolve("box.msh"), MshBox.Kind.TETRAHEDRA, 3, MshBox::bend),
                "medium.permeability=1 D",
                "medium.porosity=0.25",
                "medium.diffusion=1e-5",
                "medium.decay=1e-4",
                "boundary.xmin.inflow=2e-5",
                "boundary.xmax.pressure=0",
                "source.spill.where=x < 0.4",
                "source.spill.concentration=abs(sin(t / 1e6))",
                "source.spill.open=t < 4e6",
                "transport.max_iterations=2000",
                "time.scheme=bdf2",
                "time.step=1e6",
                "time.end=8e6");
        ZoneRun run = ZoneRun.of(model, simulation -> {});
        assertThat(run.history().get(5).max()).isZero();
        assertThat(run.last().step()).isEqualTo(8);
        assertThat(run.last().transportIterations()).isLessThan(200);
    }

    @Test
    void theUpperBoundRisesWithWhatIsHeld() {
        List<StepRecord> history = ZoneRun.of(SQUARES + TRANSIENT).history();
        assertThat(history.stream()
                        .map(record -> record.checks().bounds().upper())
                        .distinct())
                .containsExactly(0.7, 2.0, 5.0);
    }

    /** Nothing moves, so all that changes is the zone's own content: a quarter of the box, at a porosity of 0.25. */
    @Test
    void whatFillsAndEmptiesAZoneIsItsTermAndWhatItStartsWithIsNot() {
        StepRecord last = ZoneRun.of(
                        SQUARES,
                        "transport.velocity=0, 0",
                        "medium.porosity=0.25",
                        "source.a.where=x < 0.25",
                        "source.a.concentration=schedule(0 s: 1, 2 s: 4, 4 s: 2)",
                        "time.step=1",
                        "time.end=6")
                .last();
        assertThat(new double[] {
                    last.mass(), last.massIn(), last.massOut(), last.checks().repair()
                })
                .containsExactly(new double[] {2 / 16.0, 3 / 16.0, 2 / 16.0, 0}, within(1e-14));
    }

    @Test
    void aLoadedZoneAddsNothingWhileItIsClosed() {
        ZoneRun run = ZoneRun.of(
                mesh("gmsh"),
                "transport.velocity=0, 0",
                "source.a.where=x < 0.4",
                "source.a.rate=schedule(0 s: 1, 2 s: 4)",
                "source.a.open=schedule(0 s: 0, 1 s: 1, 4 s: 0)",
                "time.scheme=bdf2",
                "time.step=0.5",
                "time.end=6");
        assertThat(run.last().mass()).isCloseTo(1 + 2 * 4, within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"time.scheme=bdf2", "transport.scheme=supg", "time.tolerance=0.1", "medium.specific_storage=1e-3"
            })
    void restartsAndThreadsGiveEqualBits(String setting) {
        Path file = Cli.write(temp.resolve("case.ini"), SQUARES + TRANSIENT);
        List<String> options =
                Cli.set(setting, "source.tank.where=x > 0.8", "source.tank.rate=1e-6", "output.every=1 h");
        Path whole = Cli.run(file, temp.resolve("whole"), options, "--threads", 1);
        Path pieces = Cli.run(file, temp.resolve("pieces"), options, "--stop-after", 0);
        int stride = (int) Cli.last(whole, "step") / 6;
        while (Cli.last(pieces, "step") < Cli.last(whole, "step")) {
            Cli.call("restart", pieces, "--stop-after", stride, "--threads", 2).ok();
        }
        RestartTest.assertSameRun(pieces, whole);
    }

    @Test
    void aZoneMayBeARegionOfAGmshFile() throws IOException {
        Path mesh = Files.writeString(temp.resolve("two.msh"), """
                $MeshFormat
                2.2 0 8
                $EndMeshFormat
                $PhysicalNames
                2
                2 1 "tank"
                2 2 "rock"
                $EndPhysicalNames
                $Nodes
                6
                1 0 0 0
                2 1 0 0
                3 4 0 0
                4 0 1 0
                5 1 1 0
                6 4 1 0
                $EndNodes
                $Elements
                2
                1 3 2 1 1 1 2 5 4
                2 3 2 2 2 2 3 6 5
                $EndElements
                """);
        String text = "[mesh]\nfile = " + mesh + "\n[transport]\nvelocity = 0, 0\n[time]\nend = 1\nstep = 1\n";
        assertThat(ZoneRun.of(text, "source.tank.concentration=5").last().mass())
                .isCloseTo(5, within(1e-12));
        Cli.call("check", Cli.write(temp.resolve("case.ini"), text + "[source.tnak]\nrate = 1"))
                .fails(2, "case.ini:8", "[source.tnak] needs a key where", "tank");
    }

    @Test
    void aHeldZoneOnABoundaryWithAnotherValueGetsAWarning() {
        Path file = Cli.write(temp.resolve("case.ini"), SQUARES + STEADY);
        assertThat(Cli.call("check", file).ok().err())
                .contains("[source.edge] touches a boundary")
                .doesNotContain("source.spill");
        assertThat(Cli.call("check", file, Cli.set("source.edge.concentration=0.1"))
                        .ok()
                        .err())
                .doesNotContain("touches");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "where = x > 2; rate = 1 | holds no active cell's centre",
                "where = x < 0.5 | needs a key concentration",
                "rate = 1 | needs a key where",
                "where = x > 0.8; rate = 1; concentration = 1 | cannot hold together with concentration",
                "where = x > 0.8; concentration = -1 | must be within the bounds",
                "where = x > 0.8; concentration = y | y cannot be used here",
                "where = x > 0.8; rate = 1 m/d | wrong kind of unit",
                "where = x > 0.8; rate = 1; open = 2 | must be 0 or 1",
                "where = x > 0.8; concentration = 1 / t | t = 0 s",
                "where = x < 0.1; concentration = 1 | [source.bad] overlaps [source.edge] in cell 1"
            })
    void badZonesAreRefused(String keys, String words) {
        String text = SQUARES + TRANSIENT + "[source.bad]\n" + keys.replace("; ", "\n");
        Cli.call("check", Cli.write(temp.resolve("case.ini"), text)).fails(2, "case.ini:", words);
    }
}
