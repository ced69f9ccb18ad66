package org.miscible.chemistry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.BudgetTerm;
import org.miscible.Cli;
import org.miscible.Outside;
import org.miscible.RunResults;
import org.miscible.Simulator;
import org.miscible.modflow.FlowModels;
import org.miscible.parallel.MpiJob;
import org.miscible.store.folder.RunFolder;

/** Species beside every other feature. */
class SpeciesEveryWayTest {
    private static final String[] ALL = {"pce", "tce", "o2", "salt", "acid", "base", "brine"};

    @TempDir
    static Path shared;

    @TempDir
    Path temp;

    private static Path whole;

    @BeforeAll
    static void runOnce() {
        whole = Cli.run(Runs.EVERYTHING, shared.resolve("whole"), "--threads", 1);
    }

    @Test
    void everySpeciesIsBoundedAndCloses() {
        Runs.assertSound(whole, ALL);
        assertThat(Runs.term(whole, "o2", "reaction.oxidation", "solute_out")
                        / Runs.term(whole, "tce", "reaction.oxidation", "solute_out"))
                .isCloseTo(1.5 * 32 / 131.4, within(1e-12));
        assertThat(Runs.term(whole, "brine", "reaction.neutral", "solute_in")
                        / Runs.term(whole, "acid", "reaction.neutral", "solute_out"))
                .isCloseTo(58.5 / 36.5, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "transport.bounds=vi",
                "transport.bounds=clip",
                "transport.bounds=none",
                "transport.solver=reduced-space",
                "transport.dirichlet=strong & boundary.xmax.concentration.o2=1 & boundary.xmax.concentration.base=0.1",
                "source.spill.concentration.acid=1 & time.scheme=backward-euler",
                "time.end= & time.step= & time.scheme= & well.in.concentration.acid=2"
            })
    void budgetsCloseWithOtherMethods(String options) {
        Runs.run("everything", temp, options);
        Arrays.stream(ALL).forEach(name -> Runs.assertCloses(temp, name, 1e-6));
    }

    @ParameterizedTest
    @ValueSource(strings = {"time.scheme=bdf2", "time.step= & time.tolerance=0.3 & time.end=2 d & output.every=2 d"})
    void restartsAndThreadsChangeNoBit(String options) throws IOException {
        Path plain = Runs.run("everything", temp.resolve("plain"), options);
        Path pieces =
                Cli.run(Runs.EVERYTHING, temp.resolve("pieces"), Cli.set(options.split(" & ", -1)), "--stop-after", 0);
        long steps = (long) Cli.last(plain, "step");
        for (int turn = 0; Cli.last(pieces, "step") < steps; turn++) {
            Cli.call("restart", pieces, "--stop-after", 1 + steps / 7, "--threads", 1 + turn % 3)
                    .ok();
        }
        Runs.assertSame(pieces, plain);
    }

    @Test
    void ranksChangeNoBit() throws Exception {
        Path out = temp.resolve("ranks");
        List<List<String>> commands =
                List.of(Cli.words("run", Runs.EVERYTHING, "--out", out, "--stop-after", 3), Cli.words("restart", out));
        Cli.finish(MpiJob.launch(2, MpiJob.batch(temp.resolve("batch"), commands)))
                .ok();
        Runs.assertSame(out, whole);
    }

    @Test
    void polygonsCarrySpeciesAndTheirOwnPackages() throws IOException {
        Path file = FlowModels.caseOn("voronoi", temp);
        List<String> set = Cli.set(
                "species.a.initial=1",
                "species.a.half_life=300 d",
                "species.b.parent=a",
                "medium.immobile_porosity=0.1",
                "medium.exchange=0.01 1/d",
                "time.step=50 d",
                "time.end=200 d",
                "time.scheme=bdf2");
        Path plain = Cli.run(file, temp.resolve("plain"), set);
        Path pieces = Cli.run(file, temp.resolve("pieces"), set, "--stop-after", 2);
        Cli.call("restart", pieces).ok();
        Runs.assertSame(pieces, plain);
        Runs.assertSound(plain, "a", "b");
        RunResults results = RunResults.of(plain);
        assertThat(results.concentration("b"))
                .hasSameSizeAs(results.concentration())
                .isNotEqualTo(results.concentration());
        Cli.call("export", plain, "--as", "ucn").ok();
        Cli.call("export", plain, "--as", "ucn", "--species", "B").ok();
        assertThat(Files.mismatch(plain.resolve("concentration.ucn"), plain.resolve("concentration.b.ucn")))
                .isPositive();
        Cli.call("export", plain, "--as", "ucn", "--species", "c").fails(2, "the run has a, b");
        assertThat(plain.resolve("fields.xdmf"))
                .content()
                .contains("\"concentration.b\"", "\"immobile_concentration.b\"");
    }

    @Test
    void aRestartKeepsItsSpeciesAndANewRunCanStartFromThem() throws IOException {
        Path folder = Cli.run(Runs.EVERYTHING, temp.resolve("run"), "--stop-after", 2);
        Cli.call("restart", folder, Cli.set("species.more.initial=1")).fails(2, "A restart cannot change them");
        Cli.call("restart", folder, Cli.set("reaction.neutral.equation=acid + 2 base -> brine"))
                .fails(2, "would break the mass budget");
        Cli.call("restart", folder, Cli.set("reaction.neutral.rate=acid * base"))
                .fails(2, "Start a new run");
        Cli.call("restart", folder, Cli.set("reaction.oxidation.equation=tce + o2 ->", "well.in.concentration.o2=3"))
                .ok();
        Runs.assertSound(folder, ALL);
        String from = "=file(" + new RunFolder(whole).newestCheckpoint() + ")";
        Path next = Cli.run(
                Runs.EVERYTHING,
                temp.resolve("next"),
                Cli.set("species.o2.initial" + from, "transport.initial.salt" + from),
                "--stop-after",
                0);
        for (String name : List.of("species/o2/concentration", "species/salt/concentration")) {
            assertThat(Cli.field(next, name)).isEqualTo(Cli.field(whole, name));
        }
        Cli.call("check", Runs.EVERYTHING, Cli.set("species.other.initial" + from))
                .fails(2, "and no other");
    }

    @Test
    void lostTablesComeBackWithEverySpecies() throws IOException {
        Path folder = Cli.run(Runs.EVERYTHING, temp, Cli.set("output.keep=all"), "--stop-after", 4);
        Files.delete(folder.resolve("history.csv"));
        Files.delete(folder.resolve("budget.csv"));
        Cli.call("restart", folder).ok();
        assertThat(folder.resolve("budget.csv")).hasSameBinaryContentAs(whole.resolve("budget.csv"));
        assertThat(Cli.column(folder, "mass.brine")).isEqualTo(Cli.column(whole, "mass.brine"));
        assertThat(Cli.column(folder, "probe.p.tce")).containsExactly(Cli.column(whole, "probe.p.tce"), within(1e-14));
    }

    @Test
    void h5pyFindsEverySpeciesInTheCheckpointsAndTheFields() throws Exception {
        String script = """
                import sys, glob, h5py, xml.etree.ElementTree as xml
                state = h5py.File(sorted(glob.glob(sys.argv[1] + '/checkpoints/*.h5'))[-1])
                grid = xml.parse(sys.argv[1] + '/fields.xdmf').findall('.//Grid/Grid')[-1]
                file, name = grid.find("Attribute[@Name='concentration.brine']/DataItem").text.split(':')
                means = h5py.File(sys.argv[1] + '/' + file)[name][:]
                nodal = state['species/brine/concentration'][:]
                print(state.attrs['format_version'], sorted(state['species']), abs(nodal.mean(1) - means).max() < 1e-14, nodal.max() == state.attrs['c_max.brine'])
                """;
        assertThat(Outside.python("h5py", script, whole))
                .contains("2 ['acid', 'base', 'brine', 'o2', 'salt', 'tce'] True True");
    }

    @Test
    void theReportAndTheJavaApiHaveEverySpecies() {
        Path samples = Cli.write(temp.resolve("samples.csv"), "day,value\n1,0.013579\n");
        Path out = temp.resolve("out");
        RunResults results = Simulator.ofCase(Runs.EVERYTHING)
                .onWarning(warning -> {})
                .set("probe.p.observed.tce", "series(" + samples + ", time_unit = d)")
                .run(out);
        assertThat(out.resolve("report.html"))
                .content()
                .contains("tce: Concentration at probe.p", "0.013579", "brine: Mass budget", "Mass of each species");
        assertThat(results.species()).containsExactly(ALL);
        assertThat(results.concentration("pce")).isEqualTo(results.concentration());
        assertThat(results.concentration("tce")).isEqualTo(Cli.field(whole, "species/tce/concentration"));
        assertThat(results.budget("o2"))
                .contains(new BudgetTerm(
                        "reaction.oxidation", 0, 0, 0, Runs.term(whole, "o2", "reaction.oxidation", "solute_out")));
        assertThat(results.history().get(6).value("mass.o2")).isEqualTo(Cli.last(whole, "mass.o2"));
        assertThatThrownBy(() -> results.concentration("vc")).hasMessageContaining("there is no species vc");
    }

    @Test
    void comparisonsMeasureEverySpecies() {
        List<String> coarse = Cli.set("time.step=365 d", "mesh.cells=35");
        Cli.call(
                        "compare",
                        Runs.named("solvents"),
                        coarse,
                        "--vary",
                        "species.tce.yield=0.79,0.395",
                        "--out",
                        temp.resolve("yield"))
                .ok();
        List<Map<String, String>> rows = Cli.table(temp.resolve("yield/compare.csv"));
        Map<String, String> half = rows.get(rows.size() - 1);
        assertThat(Double.parseDouble(half.get("mass.vc"))
                        / Double.parseDouble(rows.get(rows.size() - 2).get("mass.vc")))
                .isCloseTo(0.5, within(1e-6));
        assertThat(half).containsEntry("max_difference", "0").containsEntry("max_difference.pce", "0");
        assertThat(Double.parseDouble(half.get("max_difference.tce"))).isGreaterThan(0.1);
        assertThat(Cli.call("report", temp.resolve("yield")).ok().err()).doesNotContain("warning");
        assertThat(temp.resolve("yield/report.html")).content().contains("vc: Violations", "Its mass is 50% less");
        Cli.call("compare", Runs.named("solvents"), coarse, "--refine", "--out", temp.resolve("levels"))
                .ok();
        assertThat(Cli.table(temp.resolve("levels/refine.csv")))
                .extracting(row -> row.get("quantity"))
                .contains("mass.vc", "probe.p50.tce");
    }

    @Test
    void anEnsembleHasStatisticsOfEverySpecies() throws Exception {
        Path out = temp.resolve("out");
        Cli.call(
                        "ensemble",
                        Runs.named("solvents"),
                        Cli.set("time.step=365 d", "mesh.cells=35"),
                        "--vary",
                        "boundary.xmin.inflow_concentration.pce=1,3",
                        "--out",
                        out,
                        "--jobs",
                        1)
                .ok();
        List<Map<String, String>> rows = Cli.table(out.resolve("ensemble.csv"));
        assertThat(Double.parseDouble(rows.get(1).get("mass.vc"))
                        / Double.parseDouble(rows.get(0).get("mass.vc")))
                .isCloseTo(3, within(1e-6));
        assertThat(Cli.table(out.resolve("breakthrough.csv")).get(0))
                .containsKeys("probe.p50.vc.p50", "boundary.xmax.concentration.vc.p90");
        String script =
                "import sys, h5py; f = h5py.File(sys.argv[1]); print(round(f['species/vc/standard_deviation'][5] / f['species/vc/mean'][5], 5))";
        assertThat(Outside.python("h5py", script, out.resolve("statistics.h5"))).contains("0.70711");
    }
}
