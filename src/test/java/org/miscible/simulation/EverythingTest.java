package org.miscible.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.chemistry.Runs;
import org.miscible.modflow.FlowModels;
import org.miscible.store.folder.RunFolder;
import org.miscible.study.RestartTest;
import org.miscible.transport.ConservationTest;

/** Cases with every option off its default. */
class EverythingTest {
    private static final Path EVERYTHING = Cli.CASES.resolve("everything.ini");

    private static final Path SITE = Cli.CASES.resolve("everything-on-a-site.ini");

    private static final Path LAYERS = Cli.CASES.resolve("everything-in-layers.ini");

    @TempDir
    Path temp;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "vi-conservative",
                "vi",
                "clip",
                "none",
                "vi & transport.scheme=supg",
                "vi & transport.scheme=galerkin"
            })
    void budgetsClose(String method) {
        Cli.run(
                EVERYTHING,
                temp,
                Cli.set(("transport.bounds=" + method).split(" & ", -1)),
                Cli.set("transport.tolerance=", "output.keep=all"));
        assertThat(Cli.worstShare(temp, "budget_error")).isLessThan(1e-6);
        if (method.equals("vi-conservative")) {
            assertThat(Cli.column(temp, "violations")).containsOnly(0);
            Cli.run(EVERYTHING, temp, Cli.set("transport.tolerance=1e-14", "transport.upper=auto"));
            assertThat(Cli.column(temp, "mass_defect")).containsOnly(0);
            assertThat(ConservationTest.worstCellImbalance(temp)).isLessThan(1e-11);
        }
    }

    @Test
    void aRestartFromAnyStepIsExact() {
        Path whole = Cli.run(EVERYTHING, temp.resolve("whole"));
        assertThat(Cli.column(whole, "time")).contains(2.5 * 86400).hasSizeGreaterThan(10);
        assertThat(Arrays.stream(Cli.column(whole, "dt")).distinct().count()).isGreaterThan(5);
        Path pieces = Cli.run(EVERYTHING, temp.resolve("pieces"), "--stop-after", 0);
        for (int step = 0; step < Cli.last(whole, "step"); step++) {
            Cli.call("restart", pieces, "--stop-after", 1).ok();
        }
        RestartTest.assertSameRun(pieces, whole);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time.tolerance=0.2",
                "time.tolerance= & time.step=12 h & medium.specific_storage= & flow.initial_head= & fluid.density_1= & fluid.viscosity_1="
            })
    void aSiteRestartsFromAnyStepExactly(String options) {
        List<String> set = Cli.set(options.split(" & ", -1));
        Path whole = Cli.run(SITE, temp.resolve("whole"), set);
        assertThat(Cli.worstShare(whole, "budget_error")).isLessThan(1e-6);
        Path pieces = Cli.run(SITE, temp.resolve("pieces"), set, "--stop-after", 0);
        for (int step = 0; step < Cli.last(whole, "step"); step++) {
            Cli.call("restart", pieces, "--stop-after", 1).ok();
        }
        RestartTest.assertSameRun(pieces, whole);
        assertThat(pieces.resolve("budget.csv")).hasSameBinaryContentAs(whole.resolve("budget.csv"));
    }

    /** Leaves a 3D box of the case in layers, once it has widths along z. */
    private static final String WITHOUT_LAYERS =
            "mesh.top= & layer.sand.bottom= & layer.sand.cells= & layer.sand.conductivity= & layer.sand.conductivity_z="
                    + " & layer.clay.bottom= & layer.clay.conductivity= & layer.gravel.bottom= & layer.gravel.conductivity= & layer.gravel.porosity=";

    /** Key, new value, and what must be set beforehand for the key to have a say. */
    private static final List<String> CHANGES = List.of(
            "mesh.size=13, 8, 3",
            "mesh.cells=12, 8, 2",
            "mesh.subdomain_cells=50",
            "mesh.origin=-1.2, 0, 0",
            "mesh.active=x < 5 || x > 6 || y > 1",
            "medium.permeability=3 D",
            "medium.permeability_x=3 D",
            "medium.permeability_y=3 D",
            "medium.permeability_z=3 D",
            "medium.permeability_xy=0",
            "medium.permeability_xz=0",
            "medium.permeability_yz=0",
            "medium.porosity=0.2",
            "medium.longitudinal_dispersivity=1",
            "medium.transverse_dispersivity=1",
            "medium.diffusion=1e-5",
            "medium.diffusivity=1e-6, 0, 0, 0, 0, 0",
            "medium.retardation=3",
            "medium.decay=0",
            "region.lens.where=x > 3",
            "fluid.concentration_0=0",
            "fluid.concentration_1=50",
            "fluid.viscosity_0=3 cP",
            "fluid.viscosity_1=3 cP",
            "fluid.mixing=linear",
            "fluid.density_0=990",
            "fluid.density_1=990",
            "fluid.gravity=9",
            "boundary.xmax.pressure=0",
            "boundary.xmin.inflow=1e-7",
            "boundary.zmax.concentration=3",
            "boundary.xmin.inflow_concentration=3",
            "boundary.ymax.solute_flux=1e-7",
            "well.in.at=2.5, 2.5",
            "well.out.from=6.5, 1.5, 0.5",
            "well.out.to=8.5, 6.5, 2.5",
            "well.in.rate=0.1 m3/d",
            "well.out.pressure=2.9e4",
            "well.out.radius=1 cm",
            "well.in.concentration=3",
            "well.out.open=schedule(0: 1, 1 h: 0)",
            "mesh.refine=1",
            "transport.face_average=weighted",
            "flow.concentration=30",
            "time.tolerance=0.1",
            "probe.p.at=3, 3, 1",
            "transport.initial=3",
            "transport.scheme=galerkin & transport.bounds=vi",
            "transport.bounds=clip",
            "transport.lower=-5",
            "transport.upper=50",
            "transport.solver=auto",
            "transport.tolerance=1e-5",
            "transport.max_iterations=1",
            "transport.source=0",
            "transport.dirichlet=weak",
            "transport.penalty=20",
            "transport.fixed_penalty=1e-5 & transport.penalty=",
            "flow.tolerance=1e-4",
            "flow.max_iterations=1",
            "flow.source=0",
            "time.step=1 h",
            "time.end=1 d",
            "time.courant=0.2",
            "time.scheme=backward-euler",
            "output.every=1 h",
            "output.keep=snapshots");

    private static final List<String> CHANGES_OF_THE_HOLE = List.of(
            "mesh.thickness=2",
            "mesh.file=cases/obstacle.msh & boundary.outside.concentration= & boundary.hole.concentration=",
            "transport.velocity=1, 0",
            "transport.advection=false");

    private static final List<String> CHANGES_OF_THE_SITE = List.of(
            "medium.conductivity=9 m/d",
            "medium.conductivity_x=9 m/d",
            "medium.conductivity_y=9 m/d",
            "medium.conductivity_z=9 m/d",
            "medium.specific_storage=1e-3",
            "medium.vertical_dispersivity=1",
            "medium.bulk_density=2000",
            "medium.distribution_coefficient=1 L/kg",
            "boundary.seep.on=ymin",
            "boundary.seep.where=x < 1030",
            "boundary.xmax.head=15",
            "boundary.xmax.leakance=1 1/d",
            "boundary.xmin.rate=10 m3/d",
            "well.bore.head=13",
            "well.pump.limit=14 m",
            "well.pump.skin=5",
            "recharge.rain.rate=9 mm/d",
            "recharge.rain.where=1",
            "recharge.rain.concentration=3",
            "river.brook.along=line(990, 2010, 1130, 2055)",
            "river.pond.where=x < 1010",
            "river.pond.conductance=1 1/d",
            "river.pond.stage=16",
            "river.pond.bottom=14.9",
            "river.pond.concentration=3",
            "drain.ditch.along=line(1025, 2000, 1045, 2080) & drain.ditch.level=14",
            "drain.tiles.where=x > 1110",
            "drain.tiles.conductance=1 1/d",
            "drain.tiles.level=13",
            "source.leak.where=x > 1080",
            "source.spill.concentration=3",
            "source.leak.rate=2 kg/d",
            "source.leak.open=0",
            "probe.screen.from=1062, 2042, 5",
            "probe.screen.to=1062, 2042, 5",
            "transport.unit=g/L",
            "flow.initial_head=14",
            "time.start=2020-01-04");

    private static final List<String> CHANGES_OF_THE_LAYERS = List.of(
            "mesh.widths_x=repeat(5, 18 m)",
            "mesh.widths_y=10, 15, 20",
            "mesh.widths_z=repeat(4, 4) & medium.conductivity=5 m/d & well.pump.cell=4, 2 & " + WITHOUT_LAYERS,
            "mesh.top=14",
            "layer.clay.bottom=4",
            "layer.gravel.cells=2",
            "medium.permeability_axes=layers",
            "well.pump.cell=4, 2",
            "well.pump.datum=9 m",
            "probe.nest.cell=1, 2, 1");

    private static final List<String> CHANGES_OF_THE_CORE =
            List.of("mesh.diameter=5 cm", "mesh.area=3 cm2 & mesh.diameter=", "time.pv=1 h");

    private static final List<String> CHANGES_ON_MODFLOW = List.of(
            "flow.modflow=src/test/resources/modflow/newton & flow.length_unit=ft",
            "flow.model=twin",
            "flow.length_unit=cm",
            "flow.time_unit=h",
            "package.wel_0.concentration=2",
            "package.wel_0.takes_solute=false",
            "source.spill.cell=3, 2, 2");

    private static final List<String> CHANGES_OF_THE_SPECIES = List.of(
            "medium.half_life=20 d",
            "medium.decay_sorbed=1 1/d",
            "medium.immobile_porosity=0.1",
            "medium.exchange=1 1/d",
            "medium.isotherm=langmuir(capacity=1, k=1) & reaction.neutral.rate= & reaction.neutral.equation=",
            "fluid.species=o2",
            "species.salt.initial=1",
            "species.tce.upper=1e-3",
            "species.salt.diffusion=1e-5",
            "species.salt.retardation=2",
            "species.salt.distribution_coefficient=1 L/kg",
            "species.salt.isotherm=langmuir(capacity=1, k=1)",
            "species.salt.decay=0",
            "species.salt.half_life=1 d",
            "species.tce.decay_sorbed=0",
            "species.tce.parent=o2",
            "species.tce.yield=1",
            "species.o2.molar_mass=16",
            "reaction.oxidation.equation=tce + o2 ->",
            "reaction.oxidation.rate=0");

    /** These change only what a report shows, or what a stored case says. */
    private static final List<String> LABELS = List.of(
            "mesh.crs=EPSG:25832",
            "probe.screen.observed=series(%s)",
            "probe.screen.observed_head=series(%s, unit = m)",
            "well.pump.observed=series(%s)",
            "well.pump.observed_head=series(%s, unit = m)",
            "boundary.xmax.observed=series(%s)",
            "boundary.xmax.observed_head=series(%s, unit = m)");

    private String outcome(Path file, List<String> overrides) throws IOException {
        Path out = temp.resolve("out");
        int code = Cli.call(
                        "run",
                        file,
                        "--out",
                        out,
                        "--overwrite",
                        "--stop-after",
                        5,
                        Cli.set(overrides.toArray(String[]::new)))
                .code();
        assertThat(code).as("%s", overrides).isIn(0, 3);
        return Files.readString(out.resolve("history.csv")) + new RunFolder(out).steps();
    }

    private Path caseOnTwoModelsWithoutUnits() throws IOException {
        Path model = FlowModels.copy("rewetting", temp);
        FlowModels.replace(model.resolve("flow.dis"), "feet", "unknown");
        FlowModels.replace(model.resolve("flow.tdis"), "days", "unknown");
        Files.copy(model.resolve("flow.nam"), model.resolve("twin.nam"));
        FlowModels.replace(model.resolve("twin.nam"), "flow.oc", "twin.oc");
        Files.copy(model.resolve("flow.oc"), model.resolve("twin.oc"));
        FlowModels.replace(model.resolve("twin.oc"), "HEAD  FILEOUT", "#");
        FlowModels.replace(model.resolve("mfsim.nam"), "END models", "GWF6 twin.nam twin\nEND models");
        return Cli.write(temp.resolve("saved.ini"), """
                [flow]
                modflow = rewetting
                model = flow
                length_unit = m
                time_unit = d
                [medium]
                porosity = 0.25
                [source.spill]
                cell = 3, 3, 7
                concentration = 1
                [probe.p]
                cell = 3, 3, 6
                [time]
                step = 10 d
                """);
    }

    private void assertEachChanges(Path file, List<String> changes) throws IOException {
        String plain = outcome(file, List.of());
        for (String change : changes) {
            List<String> parts = List.of(change.split(" & ", -1));
            String before = parts.size() == 1 ? plain : outcome(file, parts.subList(1, parts.size()));
            assertThat(outcome(file, parts)).as(change).isNotEqualTo(before);
        }
    }

    @Test
    void noKeyIsAcceptedAndIgnored() throws IOException {
        assertEachChanges(EVERYTHING, CHANGES);
        assertEachChanges(Path.of("cases/hole.ini"), CHANGES_OF_THE_HOLE);
        assertEachChanges(SITE, CHANGES_OF_THE_SITE);
        assertEachChanges(LAYERS, CHANGES_OF_THE_LAYERS);
        assertEachChanges(Path.of("cases/core-flood.ini"), CHANGES_OF_THE_CORE);
        assertEachChanges(Runs.EVERYTHING, CHANGES_OF_THE_SPECIES);
        Path saved = caseOnTwoModelsWithoutUnits();
        assertEachChanges(saved, CHANGES_ON_MODFLOW);
        String checksum = "flow.checksum=0";
        Cli.call("check", saved, Cli.set(checksum)).fails(2, "differs from what this run began with");
        Path samples = Cli.write(temp.resolve("samples.csv"), "date,value\n2020-01-01,13.579\n2020-01-02,14\n");
        for (String label : LABELS) {
            outcome(SITE, List.of(label.formatted(samples)));
            assertThat(temp.resolve("out/report.html"))
                    .content()
                    .as(label)
                    .contains(label.contains("%s") ? "13.579" : "25832");
        }
        // This one changes only what is said.
        String seams = "mesh.seams=walls";
        Path unglued = Path.of("src/test/resources/faults/gmsh-unglued/case.ini");
        assertThat(Cli.call("check", unglued, Cli.set(seams)).ok().err())
                .isNotEqualTo(Cli.call("check", unglued).ok().err());
        List<String> declared = new ArrayList<>();
        String section = "";
        for (String line : Files.readAllLines(Path.of("docs/reference/keys.md"))) {
            section = line.startsWith("## [") ? line.replaceAll("## \\[(\\w+).*", "$1") : section;
            if (line.startsWith("| `")) {
                declared.add(section + "." + line.split("`", -1)[1]);
            }
        }
        assertThat(Stream.of(
                                CHANGES,
                                CHANGES_OF_THE_HOLE,
                                CHANGES_OF_THE_SITE,
                                CHANGES_OF_THE_LAYERS,
                                CHANGES_OF_THE_CORE,
                                CHANGES_ON_MODFLOW,
                                CHANGES_OF_THE_SPECIES,
                                LABELS,
                                List.of(seams, checksum))
                        .flatMap(List::stream)
                        .map(change -> change.replaceAll("^(\\w+)\\.(?:\\w+\\.)?(\\w+)=.*", "$1.$2")))
                .containsExactlyInAnyOrderElementsOf(declared);
    }

    @Test
    void aRegionOverridesEveryKeyOfTheMedium() throws IOException {
        assertEachChanges(
                EVERYTHING,
                CHANGES.stream()
                        .filter(change -> change.startsWith("medium."))
                        .map(change -> change.replace("medium.", "region.lens."))
                        .toList());
        assertEachChanges(
                SITE,
                CHANGES_OF_THE_SITE.stream()
                        .filter(change -> change.startsWith("medium."))
                        .map(change -> change.replace("medium.", "region.lens."))
                        .toList());
    }
}
