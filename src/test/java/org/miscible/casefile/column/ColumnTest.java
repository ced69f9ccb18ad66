package org.miscible.casefile.column;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.Outside;
import org.miscible.RunResults;
import org.miscible.Simulator;
import org.miscible.model.Model;

class ColumnTest {
    private static final String COLUMN = """
            [mesh]
            size = 2 m
            origin = 1 m
            cells = 8
            area = 50 cm2
            crs = EPSG:32633
            [medium]
            permeability = 1e-11
            porosity = 0.25
            longitudinal_dispersivity = 0.1
            transverse_dispersivity = 0.05
            [boundary.xmin]
            inflow = 1e-4
            inflow_concentration = 1
            [boundary.xmax]
            pressure = 0
            [probe.middle]
            at = 2.1 m
            [time]
            step = 500
            end = 2000
            """;

    @TempDir
    Path temp;

    private Path file;

    @BeforeEach
    void write() {
        file = Cli.write(temp.resolve("column.ini"), COLUMN);
    }

    private Path run(String name, String... assignments) {
        return Cli.run(file, temp.resolve(name), Cli.TIGHT, Cli.set(assignments));
    }

    @ParameterizedTest
    @ValueSource(strings = {"scheme=dg", "bounds=clip", "scheme=galerkin", "scheme=supg"})
    void itEqualsABoxThatIsOneCellWide(String choice) {
        Path column = run("column", "transport." + choice);
        Path box = run(
                "box",
                "transport." + choice,
                "mesh.size=2, 0.1",
                "mesh.origin=1, 0",
                "mesh.cells=8, 1",
                "mesh.area=",
                "mesh.thickness=0.05",
                "probe.middle.at=2.1, 0.05");
        for (String name : List.of("mass", "mass_in", "probe.middle", "boundary.xmax.rate")) {
            assertThat(Cli.last(column, name)).as(name).isCloseTo(Cli.last(box, name), withinPercentage(1e-6));
        }
    }

    @Test
    void aDiameterGivesTheMassAndTheApiGivesTwoNodes() {
        RunResults results = Simulator.ofCase(file)
                .set("mesh.area", "")
                .set("mesh.diameter", "10 cm")
                .set("transport.initial", "x")
                .set("boundary.xmin.inflow", "0")
                .set("time.end", "500")
                .run(temp.resolve("out"));
        assertThat(results.history().get(0).value("mass")).isCloseTo(0.25 * Math.PI * 0.0025 * 4, within(1e-15));
        assertThat(results.nodesOfCell()).isEqualTo(2);
        assertThat(results.concentration()).hasSize(16).startsWith(new double[] {1, 1.25, 1.25, 1.5}, within(1e-9));
        assertThat(results.pressure()).hasSize(8);
    }

    @Test
    void withGravityXIsUp() {
        double[] pressure = Cli.field(run("out", "fluid.gravity=10", "boundary.xmin.inflow=0"), "pressure");
        assertThat(pressure[0]).isCloseTo(1000 * 10 * 1.875, within(1e-6));
    }

    @Test
    void aWellFillsTheSection() {
        Path out = run(
                "out",
                "boundary.xmin.inflow=",
                "boundary.xmin.inflow_concentration=",
                "well.port.at=1.625",
                "well.port.pressure=1000");
        // Darcy's law over the 1.375 m to the outlet.
        assertThat(Cli.last(out, "well.port.rate")).isCloseTo(1e-8 * 0.005 * 1000 / 1.375, withinPercentage(1e-6));
    }

    @Test
    void aRateInTheLaboratorysUnitsFollowsDarcysLaw() {
        Path out = run("out", "boundary.xmin.inflow=", "boundary.xmin.rate=30 mL/min", "time.end=0.5 PV");
        assertThat(Cli.last(out, "time")).isCloseTo(2500, within(1e-9));
        assertThat(Cli.last(out, "pore_volumes")).isCloseTo(0.5, within(1e-9));
        assertThat(Cli.field(out, "pressure")[0]).isCloseTo(1e-4 / 1e-8 * 1.875, within(1e-5));
    }

    @Test
    void allMeansTheTwoEnds() {
        Path out = run(
                "out",
                "boundary.xmin.inflow=",
                "boundary.xmin.inflow_concentration=",
                "boundary.xmax.pressure=",
                "boundary.all.concentration=x",
                "transport.velocity=0",
                "medium.diffusivity=1",
                "time.step=",
                "time.end=");
        assertThat(Cli.last(out, "probe.middle")).isCloseTo(2.1, within(1e-8));
        assertThat(Cli.table(out.resolve("history.csv")).get(0).keySet()).noneMatch(name -> name.contains("ym"));
    }

    @Test
    void refiningHalvesOnlyXAndKeepsFilesOnTheirCells() {
        Path values = Cli.write(temp.resolve("phi.csv"), "x,phi\n2.5,0.4\n1.5,0.1\n");
        Path earlier = run("earlier", "mesh.cells=2", "transport.initial=x");
        Model model = Cli.model(
                COLUMN,
                "mesh.cells=2",
                "mesh.refine=2",
                "medium.porosity=file(" + values + ", name = phi)",
                "transport.initial=file(" + earlier.resolve("checkpoints/step-000000.h5") + ")");
        assertThat(model.mesh().cellCount()).isEqualTo(8);
        double[] corners = new double[12];
        for (int cell = 0; cell < 8; cell++) {
            assertThat(model.medium().porosity().at(cell)).isEqualTo(cell < 4 ? 0.1 : 0.4);
            model.mesh().corners(cell, corners);
            for (int node = 0; node < 4; node++) {
                assertThat(model.solute().initial().at(cell, node, corners)).isEqualTo(corners[3 * node]);
            }
        }
    }

    @Test
    void onlyTheUserTurnsAFileOver() {
        Path deck = Cli.write(temp.resolve("phi.grdecl"), "PORO\n0.1 0.4 /\n");
        for (String order : List.of("", ", order = top-down")) {
            Model model = Cli.model(COLUMN, "mesh.cells=2", "medium.porosity=file(" + deck + order + ")");
            assertThat(model.medium().porosity().at(0)).isEqualTo(order.isEmpty() ? 0.1 : 0.4);
        }
    }

    @Test
    void aComparisonRefinesAlongXAndShowsNoY() {
        Path out = temp.resolve("out");
        Cli.call("compare", file, "--refine", 1, "--out", out, "--quiet").ok();
        List<Map<String, String>> rows = Cli.table(out.resolve("compare.csv"));
        assertThat(rows.get(0)).containsKey("centroid_x").doesNotContainKeys("centroid_y", "spread_y");
        assertThat(rows.stream()
                        .mapToDouble(row -> Double.parseDouble(row.get("max_difference")))
                        .max()
                        .orElseThrow())
                .isBetween(1e-3, 0.3);
    }

    @Test
    void aRestartOnSeveralThreadsKeepsTheBitsAndTheLabel() throws IOException {
        List<String> split = Cli.set("mesh.subdomain_cells=3", "fluid.viscosity_1=0.1 cP");
        Path whole = Cli.run(file, temp.resolve("whole"), split, "--threads", 1);
        Path broken = Cli.run(file, temp.resolve("broken"), split, "--stop-after", 2);
        Cli.call("restart", broken, "--threads", 3).ok();
        assertThat(broken.resolve("history.csv")).hasSameBinaryContentAs(whole.resolve("history.csv"));
        assertThat(Files.readString(broken.resolve("case.ini")))
                .contains("crs = EPSG:32633")
                .doesNotContain("thick");
        assertThat(Files.readString(broken.resolve("report.html")))
                .contains("x (m)")
                .doesNotContain("y (m)");
    }

    @Test
    void vtkReadsLines() throws Exception {
        Path out = run("out", "transport.initial=x");
        String seen = Outside.python("vtkmodules.vtkIOXdmf2", """
                import sys
                from vtkmodules.vtkIOXdmf2 import vtkXdmfReader
                reader = vtkXdmfReader()
                reader.SetFileName(sys.argv[1] + '/fields.xdmf')
                reader.UpdateInformation()
                reader.UpdateTimeStep(2000)
                velocity = reader.GetOutputDataObject(0).GetCellData().GetArray('velocity').GetTuple(3)
                reader.UpdateTimeStep(0)
                grid = reader.GetOutputDataObject(0)
                last = grid.GetCellData().GetArray('concentration').GetValue(7)
                print(grid.GetNumberOfCells(), grid.GetCell(7).GetBounds(), last, [round(1e4 * v, 6) + 0 for v in velocity])
                """, out);
        assertThat(seen.strip()).isEqualTo("8 (2.75, 3.0, 0.0, 0.0, 0.0, 0.0) 2.875 [1.0, 0.0, 0.0]");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "boundary.ymin.pressure=0; Choose from: all, xmax, xmin",
                "probe.middle.at=2, 0; needs 1 coordinate, not 2",
                "probe.middle.at=4; The mesh spans 1 to 3 m",
                "transport.initial=y; may depend on x.",
                "medium.porosity=lognormal(mean = 0.1, length_y = 1); a column has only x",
                "mesh.thickness=1; an area or a diameter",
                "mesh.diameter=1; cannot hold together with area",
                "mesh.cells=8, 1; needs 1 value",
                "medium.porosity=x; at x = 1.125"
            })
    void slipsAreExplained(String assignment, String words) {
        Cli.call("check", file, Cli.set(assignment)).fails(2, words);
    }

    @Test
    void onlyAColumnHasAnArea() {
        Cli.call("check", file, Cli.set("mesh.size=2, 1", "mesh.cells=8, 1", "mesh.origin="))
                .fails(2, "mesh.area: is only for a column");
    }
}
