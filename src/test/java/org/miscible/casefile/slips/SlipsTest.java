package org.miscible.casefile.slips;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;
import org.miscible.casefile.Case;
import org.miscible.simulation.checks.Footprint;

/** Valid cases that are probably not what was meant. Both {@code check} and {@code run} say so, and leave their sound twins alone. */
class SlipsTest {
    private static final String SECTION = """
            [mesh]
            size = 20, 10
            cells = 10, 5
            [medium]
            permeability = 1 D
            porosity = 0.3
            longitudinal_dispersivity = 1
            [boundary.xmin]
            pressure = 1e3
            inflow_concentration = 1
            [boundary.xmax]
            pressure = 0
            [time]
            step = 1 d
            end = 40 d
            """;

    private static final String STANDING =
            "fluid.gravity=9.81 & boundary.xmin.pressure=1e3 - 9810 * y & boundary.xmax.pressure=-9810 * y";

    @TempDir
    Path temp;

    private Cli.Result call(String command, String options) {
        List<String> overrides = Cli.set(options.replace("STANDING", STANDING).split(" & ", -1));
        Path file = Cli.write(temp.resolve("a.ini"), SECTION);
        return command.equals("check")
                ? Cli.call(command, file, overrides).ok()
                : Cli.call(
                                command,
                                file,
                                overrides,
                                "--out",
                                temp.resolve("out"),
                                "--overwrite",
                                "--quiet",
                                "--stop-after",
                                1)
                        .ok();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "medium.porosity= | medium.porosity=1 | medium.porosity: is not given",
                "transport.initial=x < 5 & boundary.xmin.inflow_concentration= | transport.initial=x > 15 | boundary.xmin gives no concentration",
                "STANDING & fluid.density_1=1025 & boundary.xmin.inflow_concentration=35 | fluid.concentration_1=35 | concentration_1 = 35",
                "fluid.viscosity_1=1.1 cP & boundary.xmin.inflow_concentration=schedule(0 d: 0, 9 d: 35) | fluid.concentration_1=1 | concentration_1 = 35",
                "fluid.gravity=9.81 | STANDING | boundary.xmin.pressure: does not change with height",
                "boundary.xmin.pressure=t < 2020-03-01 | boundary.xmin.pressure=2020 - 3 - 1 | the number 2016",
                "boundary.xmin.inflow_concentration=schedule(0: 1, 30: 0) | boundary.xmin.inflow_concentration=schedule(0: 1, 864000: 0) | Write 30 d",
                "time.end=365 | time.end=365 s | Write 365 d",
                "mesh.active=y < 8 & boundary.ymax.pressure=0 | mesh.active=y > 2 | every cell on this boundary is inactive",
                "'mesh.active=y < 8 || x < 10 & boundary.ymax.inflow=1 mm/d' | mesh.active=x > 2 & boundary.xmin.pressure= & boundary.xmin.inflow_concentration= | only 5 of 10 faces",
                "fluid.viscosity_1=0.1 cP & medium.longitudinal_dispersivity=0 | medium.longitudinal_dispersivity=0.5 | the mesh set the answer"
            })
    void aSlipIsNamed(String slip, String mend, String words) {
        for (String command : List.of("check", "run")) {
            assertThat(call(command, slip).err()).contains("warning", words);
            assertThat(call(command, slip + " & " + mend).err()).doesNotContain(words);
        }
    }

    @Test
    void theSoundCaseHasNoWarning() {
        assertThat(call("check", "time.end=40 d").err()).isEmpty();
        assertThat(call("run", "STANDING").err()).isEmpty();
    }

    @Test
    void effluentIsWhatLeaves() {
        Path out = Cli.run(
                Cli.write(temp.resolve("a.ini"), SECTION),
                temp.resolve("out"),
                Cli.set(
                        "boundary.xmax.pressure=",
                        "boundary.xmin.pressure=1e3 * y",
                        "transport.initial=0.2",
                        "time.step=1 s",
                        "time.end=1 s"));
        assertThat(Cli.last(out, "boundary.xmin.concentration")).isCloseTo(0.6, within(1e-4));
        assertThat(Cli.last(out, "boundary.xmin.effluent")).isCloseTo(0.2, within(1e-4));
        assertThat(Cli.table(out.resolve("history.csv")).get(0).keySet())
                .endsWith(
                        "boundary.xmin.concentration",
                        "repair",
                        "substeps",
                        "boundary.xmin.effluent",
                        "pore_volumes",
                        "recovery");
    }

    @Test
    void checkCountsTheStepsThatARunTakes() {
        String options =
                "boundary.xmin.pressure=schedule(0 d: 1e3, 2.5 d: 0, 7.25 d: 2e3) & output.every=1.5 d & time.end=10 d";
        call("run", options);
        Cli.call("restart", temp.resolve("out")).ok();
        assertThat(Cli.last(temp.resolve("out"), "step")).isEqualTo(15);
        assertThat(call("check", options).out()).containsPattern("steps +15\\R");
    }

    /** A steady run of this mesh takes 1.1 GB, and a transient one 0.42. */
    @Test
    void checkCountsTheMemoryOfASteadySolver() {
        Path file = Cli.ordinary("long-steps");
        assertThat(Footprint.expected(Case.read(file, List.of("mesh.cells=600, 300", "time.step=", "time.end="))
                        .model()))
                .isBetween(1e9, 1.4e9);
        assertThat(Footprint.expected(
                        Case.read(file, List.of("mesh.cells=600, 300")).model()))
                .isBetween(3.5e8, 5e8);
    }

    /** v Δt / 2 is 2.5 mm, and the dispersivity 1 mm. */
    @Test
    void checkComparesNumericalWithPhysicalDispersion() {
        assertThat(Cli.call("check", Cli.ordinary("smeared-pulse")).ok().out())
                .containsPattern("numerical dispersion +median 2.5, largest 2.5 times the physical.*shorten time.step");
    }
}
