package org.miscible.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.lock.FolderLock;

class CommandsTest {
    private static final Path SMALL = Cli.CASES.resolve("reference-2d.ini");

    @TempDir
    Path temp;

    @Test
    void aRunWritesItsFiles() throws IOException {
        Cli.Result result =
                Cli.call("run", SMALL, "--out", temp, "--threads", 2).ok();
        assertThat(result.out()).contains("Finished at step 20");
        assertThat(result.err()).contains("20 steps").doesNotContain("\u001b");
        assertThat(Files.readAllLines(temp.resolve("history.csv")))
                .hasSize(22)
                .first()
                .asString()
                .startsWith(
                        "step,time,dt,c_min,c_max,violations,mass,mass_in,mass_out,mass_defect,budget_error,inflow,flow_iterations,transport_iterations");
        JsonObject summary = JsonParser.parseString(Files.readString(temp.resolve("summary.json")))
                .getAsJsonObject();
        Cli.table(temp.resolve("history.csv"))
                .get(20)
                .forEach((name, value) ->
                        assertThat(summary.get(name).getAsDouble()).isEqualTo(Double.parseDouble(value)));
        assertThat(Stream.of("cells", "flow_unknowns", "transport_unknowns", "threads", "ranks")
                        .map(name -> summary.get(name).getAsInt()))
                .containsExactly(800, 2460, 3200, 2, 1);
        assertThat(summary.getAsJsonObject("seconds").keySet()).contains("flow", "transport", "output", "total");
        assertThat(temp.resolve("case.ini")).content().contains("tolerance = 1e-8", "penalty = 6", "keep = snapshots");
    }

    @Test
    void thePictureShowsTheFieldTheRightWayUp() throws IOException {
        Cli.run(SMALL, temp, Cli.set("transport.initial=x > 4 && y > 2"), "--stop-after", 0);
        BufferedImage image = ImageIO.read(temp.resolve("concentration.png").toFile());
        int yellow = 0xfffde725;
        int purple = 0xff440154;
        assertThat(new int[] {
                    image.getRGB(250, 150), image.getRGB(700, 150), image.getRGB(250, 400), image.getRGB(700, 400)
                })
                .containsExactly(purple, yellow, purple, purple);
    }

    @Test
    void overwritingNeedsConsentAndSparesOtherFiles() {
        Cli.run(SMALL, temp);
        Path notes = Cli.write(temp.resolve("checkpoints/notes.txt"), "mine");
        Cli.call("run", SMALL, "--out", temp).fails(2, "already holds results", "--overwrite");
        Cli.call("run", SMALL, "--out", temp, "--overwrite", Cli.set("mesh.cell=1"))
                .fails(2, "cells");
        Cli.call("run", temp.resolve("case.ini"), "--out", temp, "--overwrite").fails(2, "would be overwritten");
        assertThat(Cli.last(temp, "step")).isEqualTo(20);
        Cli.run(SMALL, temp, "--stop-after", 1);
        assertThat(notes).hasContent("mine");
        assertThat(new RunFolder(temp).checkpoint(20)).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({
        "flow.max_iterations=1, auto, flow solver",
        "transport.max_iterations=1, auto, transport solver (auto)",
        "transport.max_iterations=1, reduced-space, transport solver (reduced-space)"
    })
    void aCappedSolverFailsLoudlyAndLeavesTheLastCheckpoint(String cap, String solver, String name) {
        Cli.run(SMALL, temp, "--stop-after", 3, Cli.set("transport.solver=" + solver));
        Cli.call("restart", temp, Cli.set(cap)).fails(3, "step 4", name, "residual", "after 1 iteration,");
        assertThat(Cli.state(temp, 3).record().step()).isEqualTo(3);
        assertThat(Cli.last(temp, "step")).isEqualTo(3);
        Cli.call("restart", temp, Cli.set(cap.replace("=1", "="))).ok();
    }

    @Test
    void compareMeasuresEachMethodAgainstTheFirst() {
        Cli.Result result = Cli.call("compare", SMALL, "--out", temp, "--bounds", "vi,clip,none", Cli.TIGHT)
                .ok();
        assertThat(result.out()).contains("vi ", "clip ", "none ", "-0.02401");
        List<Map<String, String>> rows = Cli.table(temp.resolve("compare.csv"));
        assertThat(rows).hasSize(63);
        assertThat(rows.get(60)).containsEntry("method", "vi").containsEntry("max_difference", "0");
        assertThat(Double.parseDouble(rows.get(62).get("max_difference")))
                .isEqualTo(Cli.distance(
                        Cli.field(temp.resolve("vi"), "concentration"),
                        Cli.field(temp.resolve("none"), "concentration")))
                .isGreaterThan(0.01);
        assertThat(temp.resolve("compare.png")).isNotEmptyFile();
        Cli.call("compare", SMALL, "--out", temp).fails(2, "already holds");
        Cli.call("compare", SMALL, "--out", temp, "--bounds", "vi,clipp").fails(2, "clipp", "Choose from");
    }

    @Test
    void compareMeasuresAPistonExactly() {
        List<String> piston = Cli.set(
                "medium.permeability=100 mD",
                "fluid.viscosity_1=5 cP",
                "medium.longitudinal_dispersivity=0",
                "mesh.cells=160, 2",
                "time.step=2 h",
                "time.end=25 d");
        Cli.call("compare", "src/test/resources/cases/solvent-2d.ini", "--out", temp, "--bounds", "none", piston)
                .ok();
        List<Map<String, String>> rows = Cli.table(temp.resolve("compare.csv"));
        Map<String, String> last = rows.get(rows.size() - 1);
        // 0.04 m/d through a porosity of 0.25 for 25 days fills the first 4 m of a box 8 m wide.
        Map.of(
                        "front_position",
                        4.0,
                        "plume_volume",
                        8.0,
                        "centroid_x",
                        2.0,
                        "centroid_y",
                        4.0,
                        "spread_x",
                        4 / Math.sqrt(12),
                        "spread_y",
                        8 / Math.sqrt(12))
                .forEach((name, value) -> assertThat(Double.parseDouble(last.get(name)))
                        .as(name)
                        .isCloseTo(value, withinPercentage(1.5)));
    }

    @Test
    void checkPrintsSiValuesAndGridNumbers() {
        String out = Cli.call("check", "src/test/resources/cases/solvent-2d.ini", Cli.set("medium.permeability=100 mD"))
                .ok()
                .out();
        assertThat(out.replaceAll(" +", " "))
                .contains(
                        "medium.permeability 9.86923e-14 m2",
                        "time.step 43200 s",
                        "transport unknowns 12800",
                        "memory about")
                .contains("Courant number median 0.4,", "Péclet number median 4,");
    }

    @Test
    void helpHasExamplesAndMisuseIsBadInput() {
        for (String command : List.of("init", "run", "restart", "compare", "ensemble", "check", "status", "report")) {
            assertThat(Cli.call(command, "--help").ok().out()).contains("Examples:", "  miscible " + command);
        }
        Cli.call().fails(2, "Usage");
        Cli.call("run", SMALL, "--threads", 0).fails(2, "--threads");
        Cli.call("run", temp.resolve("absent.ini")).fails(2, "absent.ini does not exist");
        Cli.call("restart", temp).fails(2, "not a run's folder");
    }

    @Test
    void anOutputThatCannotBeWrittenIsASystemFailure() throws IOException {
        Path file = Cli.write(temp.resolve("file"), "");
        Cli.call("run", SMALL, "--out", file.resolve("below")).fails(1, "cannot write");
        try (FolderLock lock = FolderLock.acquire(temp.resolve("busy"))) {
            Cli.call("run", SMALL, "--out", temp.resolve("busy")).fails(1, "in use by another run");
        }
    }
}
