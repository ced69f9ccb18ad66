package org.miscible.modflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.jhdf.HdfFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.Simulator;
import org.miscible.parallel.MpiJob;
import org.miscible.store.folder.RunFolder;
import org.miscible.study.RestartTest;

/** Each way to run a case, on saved flows. */
class EveryWayTest {
    private static final Map<String, List<String>> MODELS = Map.of(
            "newton",
                    Cli.set(
                            "package.wel_0.concentration=1",
                            "package.rcha_0.concentration=2",
                            "time.tolerance=0.1",
                            "medium.decay=0.01 1/d",
                            "probe.p.at=30, 20, 12",
                            "mesh.subdomain_cells=40"),
            "packages",
                    Cli.set(
                            "package.chd_0.concentration=aux(salt)",
                            "time.step=30 d",
                            "time.end=400 d",
                            "mesh.refine=1",
                            "probe.p.cell=1..2, 3, 3",
                            "mesh.subdomain_cells=200"),
            "disv",
                    Cli.set(
                            "package.wel-1.concentration=1",
                            "time.step=200 d",
                            "time.scheme=bdf2",
                            "probe.p.cell=1, 207",
                            "mesh.subdomain_cells=300"));

    @TempDir
    static Path shared;

    @TempDir
    Path temp;

    static Stream<String> models() {
        return MODELS.keySet().stream().sorted();
    }

    private static List<String> words(String model, Path folder) {
        return Cli.words(
                FlowModels.caseOn(model, folder.resolve(model + "-case")),
                MODELS.get(model),
                FlowModels.dispersivities(3, 0.3),
                Cli.set("medium.retardation=1.5"));
    }

    /** The whole run, on one thread. */
    private static Path plain(String model) {
        Path out = shared.resolve(model);
        if (!Files.exists(out)) {
            Cli.call("run", words(model, shared), "--out", out, "--threads", 1).ok();
        }
        return out;
    }

    private static void assertSame(Path actual, Path expected) throws IOException {
        RestartTest.assertSameRun(actual, expected);
        assertThat(actual.resolve("budget.csv")).hasSameBinaryContentAs(expected.resolve("budget.csv"));
        assertThat(new RunFolder(actual).newestCheckpoint())
                .hasSameBinaryContentAs(new RunFolder(expected).newestCheckpoint());
    }

    @ParameterizedTest
    @MethodSource("models")
    void aRestartFromEveryStepOnTwoThreadsGivesTheSameBits(String model) throws IOException {
        Path out = temp.resolve("out");
        Cli.call("run", words(model, temp), "--out", out, "--stop-after", 0).ok();
        for (double steps = Cli.last(plain(model), "step"), step = 0; step < steps; step += steps > 20 ? 5 : 1) {
            Cli.call("restart", out, "--stop-after", steps > 20 ? 5 : 1, "--threads", 2)
                    .ok();
        }
        assertSame(out, plain(model));
        assertThat(Cli.last(out, "probe.p")).isPositive();
        assertThat(Cli.worstShare(out, "budget_error")).isLessThan(1e-6);
    }

    @Test
    void twoRanksGiveTheSameBits() throws Exception {
        List<List<String>> commands = new ArrayList<>();
        models().forEach(model -> {
            commands.add(Cli.words("run", words(model, temp), "--out", temp.resolve(model), "--stop-after", 3));
            commands.add(Cli.words("restart", temp.resolve(model)));
        });
        assertThat(Cli.finish(MpiJob.launch(2, MpiJob.batch(temp.resolve("batch"), commands)))
                        .ok()
                        .err())
                .doesNotContain("have a subdomain");
        for (String model : MODELS.keySet()) {
            assertSame(temp.resolve(model), plain(model));
        }
    }

    @Test
    void aRestartSaysThatTheModelHasMovedOrChanged() throws IOException {
        Path model = FlowModels.copy("newton", temp.resolve("a #1"));
        Path out = temp.resolve("out");
        Cli.call("run", words("newton", temp), "--out", out, "--stop-after", 30, Cli.set("flow.modflow=" + model))
                .ok();
        Cli.call("restart", out, "--stop-after", 1).ok();
        assertThat(out.resolve("inputs")).doesNotExist();
        Path moved = Files.move(model, temp.resolve("moved"));
        Cli.call("restart", out).fails(2, "has moved: it is no longer at " + model, "--set flow.modflow=");
        List<String> found = Cli.set("flow.modflow=" + moved);
        for (String name : List.of("flow.cbc", "flow.hds", "heads.bin")) {
            byte[] whole = Files.readAllBytes(moved.resolve(name));
            byte[] changed = whole.clone();
            changed[name.equals("heads.bin") ? 54 : changed.length - 7] ^= 1;
            Files.write(moved.resolve(name), changed);
            Cli.call("restart", out, found)
                    .fails(
                            2,
                            moved.resolve(name.replace("heads.bin", "flow.ic"))
                                    + " differs from what this run began with");
            Files.write(moved.resolve(name), whole);
        }
        Cli.call("restart", out, found).ok();
        assertSame(out, plain("newton"));
    }

    @Test
    void aFileThatChangesDuringTheRunStopsIt() throws IOException {
        Path model = FlowModels.copy("newton", temp);
        byte[] changed = Files.readAllBytes(model.resolve("flow.cbc"));
        changed[changed.length - 7] ^= 1;
        Simulator simulator = Simulator.ofCase(FlowModels.caseOn(model, temp))
                .set("time.step", "10 d")
                .onStep(step -> {
                    try {
                        Files.write(model.resolve("flow.cbc"), changed);
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                });
        assertThatThrownBy(() -> simulator.run(temp.resolve("out")))
                .hasMessageContaining("flow.cbc has changed since this run began");
    }

    @Test
    void aLostHistoryGetsItsProbesBackUnderTheWaterTable() throws IOException {
        Path out = temp.resolve("out");
        Cli.call("run", words("newton", temp), "--out", out, Cli.set("time.end=20 d"))
                .ok();
        double probe = Cli.last(out, "probe.p");
        Files.delete(out.resolve("history.csv"));
        Cli.call("restart", out).ok();
        assertThat(Cli.last(out, "probe.p")).isPositive().isCloseTo(probe, within(1e-14));
    }

    @ParameterizedTest
    @ValueSource(strings = {"newton", "disv"})
    void aVariantOrAMemberIsTheRunThatItStandsFor(String model) throws IOException {
        Cli.call("compare", words(model, temp), "--bounds", "vi-conservative,clip", "--out", temp.resolve("compared"))
                .ok();
        assertSame(temp.resolve("compared/vi-conservative"), plain(model));
        Cli.call(
                        "ensemble",
                        words(model, temp),
                        "--vary",
                        "medium.porosity=0.25,0.3",
                        "--jobs",
                        1,
                        "--out",
                        temp.resolve("many"))
                .ok();
        RestartTest.assertSameRun(temp.resolve("many/members/0001"), plain(model));
        try (HdfFile statistics = new HdfFile(temp.resolve("many/statistics.h5"))) {
            assertThat(statistics.getDatasetByPath("mean").getSize()).isEqualTo(model.equals("disv") ? 810 : 120);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"newton", "disv"})
    void refiningChangesTheAnswerALittle(String model) {
        Path out = temp.resolve("out");
        Cli.call("compare", words(model, temp), "--refine", 1, "--out", out).ok();
        List<Map<String, String>> rows = Cli.table(out.resolve("compare.csv"));
        double difference = Double.parseDouble(rows.get(rows.size() - 1).get("l1_difference"));
        assertThat(difference / Cli.last(out.resolve("level-1"), "mass")).isBetween(1e-3, 0.2);
        assertThat(out.resolve("compare.png")).isNotEmptyFile();
    }

    /** The porosity of a block rises with its number, and so does the initial concentration. */
    @ParameterizedTest
    @CsvSource({"dis-transient, 616, 0", "dis-transient, 616, 1", "disv, 810, 0"})
    void aFieldFileIsInModflowsOrderAndIsKept(String model, int cells, int halvings) throws IOException {
        Path values = Cli.write(
                temp.resolve("values.txt"),
                IntStream.rangeClosed(1, cells).mapToObj(k -> k + "e-3\n").collect(Collectors.joining()));
        Path out = Cli.run(
                FlowModels.caseOn(model, temp),
                temp.resolve("out"),
                "--stop-after",
                0,
                Cli.set(
                        "transport.initial=file(" + values + ")",
                        "medium.porosity=file(" + values + ")",
                        "mesh.refine=" + halvings,
                        "time.step=1 d"));
        Files.delete(values);
        double[] found = FlowModels.exported(out);
        assertThat(IntStream.range(0, cells)
                        .filter(k -> Math.abs(found[k] - (k + 1) * 1e-3) < 1e-12)
                        .count())
                .isEqualTo(Arrays.stream(found).filter(value -> value != -1e30).count())
                .isGreaterThan(600);
        Cli.call("restart", out, "--stop-after", 1).ok();
        Path next = Cli.run(
                FlowModels.caseOn(model, temp),
                temp.resolve("next"),
                "--stop-after",
                0,
                Cli.set("transport.initial=file(" + new RunFolder(out).checkpoint(0) + ")", "mesh.refine=" + halvings));
        assertThat(FlowModels.exported(next)).containsExactly(found, within(1e-12));
    }

    @Test
    void aFileWithCoordinatesIsNotTakenForModflowsOrder() throws IOException {
        Path table = Cli.write(temp.resolve("n.csv"), "x,y,z,porosity\n3,0.5,5,0.1\n1,0.5,5,0.2\n");
        Path file = new RowModel(2, 10).period(1, 10, 0).write(temp);
        Cli.call("check", file, Cli.set("medium.porosity=file(" + table + ")"))
                .fails(2, "n.csv has coordinates", "points(...)");
    }

    @Test
    void aRegionMayBeALayer() {
        assertThat(Cli.call("check", FlowModels.caseOn("disv", temp), Cli.set("region.Layer2.porosity=0.1"))
                        .ok()
                        .out())
                .containsPattern("pore volume +211200 m3");
    }

    @Test
    void exportTakesATimeOrAllAndReplacesNoOtherFile() throws IOException {
        Path out = Cli.run(
                FlowModels.caseOn("newton", temp),
                temp.resolve("out"),
                Cli.set("package.rcha_0.concentration=1", "time.step=10 d", "time.start=2020-01-01"));
        double[] all = FlowModels.exported(out, "--time", "all");
        assertThat(all).hasSize(9 * 120).endsWith(FlowModels.exported(out));
        assertThat(FlowModels.exported(out, "--time", "2020-01-21")).isEqualTo(Arrays.copyOfRange(all, 240, 360));
        Cli.call("export", out, "--as", "ucn", "--time", "33 d")
                .fails(2, "no snapshot at 33 d. The nearest is at 30 d");
        Cli.call("export", out, "--as", "ucn", "--out", temp.resolve("case.ini"))
                .fails(2, "is no concentration file");
        Cli.call("export", out, "--as", "dxf").fails(2, "Choose from: ucn");
        Cli.call(
                        "export",
                        Cli.run(Path.of("cases/quick-2d.ini"), temp.resolve("box"), "--stop-after", 0),
                        "--as",
                        "ucn")
                .fails(2, "has no flow.modflow");
    }

    @Test
    void initListsThePackagesAndKeepsAnEditedCase() throws IOException {
        Cli.call("init", "--modflow", FlowModels.copy("packages", temp), "--out", temp)
                .ok();
        Path file = temp.resolve("packages.ini");
        assertThat(file)
                .content()
                .contains("modflow = packages\n", "[package.IDLE]", "[package.UZF_0-ET]", "aux(SALT)", "not routed");
        Files.writeString(file, Files.readString(file).replaceAll("(?m)^# (\\w+ =|\\[)", "$1"));
        assertThat(Cli.last(Cli.run(file, temp.resolve("out")), "probe.monitor"))
                .isCloseTo(1, within(1e-12));
        Cli.call("init", "--modflow", temp.resolve("packages"), "--out", temp).fails(2, "packages.ini exists already");
    }
}
