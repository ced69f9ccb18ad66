package org.miscible.modflow;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;

/** Each fault of a model, or of a case on one, gets an error with the file and the remedy. */
class BadModelsTest {
    @TempDir
    Path temp;

    private Cli.Result check(Path model, String... settings) {
        return Cli.call("check", FlowModels.caseOn(model, temp), Cli.set(settings));
    }

    private static void keep(Path file, int from, int to) throws IOException {
        Files.write(file, Arrays.copyOfRange(Files.readAllBytes(file), from, to));
    }

    /** In dis-transient, a step has 84184 bytes at first. Its last record starts at 83592, and that of the file 584 before the end. */
    @ParameterizedTest
    @CsvSource({
        "0, is empty",
        "30, cut short",
        "50000, cut short",
        "83592, cut short",
        "84184, SAVE BUDGET ALL",
        "1009744, lacks the record",
        "1010327, cut short"
    })
    void aBudgetFileThatIsCutAnywhere(int length, String words) throws IOException {
        Path model = FlowModels.copy("dis-transient", temp);
        keep(model.resolve("flow.cbc"), 0, length);
        check(model).fails(2, "case.ini:2", model.resolve("flow.cbc").toString(), words);
    }

    @ParameterizedTest
    @CsvSource({"flow.dis.grb, 1000", "flow.dis.grb, 31000", "flow.hds, 3000", "flow.hds, 60000"})
    void otherFilesThatAreCut(String name, int length) throws IOException {
        Path model = FlowModels.copy("dis-transient", temp);
        keep(model.resolve(name), 0, length);
        check(model).fails(2, model.resolve(name) + " is cut short");
    }

    @ParameterizedTest
    @CsvSource({
        "flow.dis.grb, dis-steady/flow.dis.grb",
        "flow.dis.grb, disv/flow.disv.grb",
        "flow.cbc, dis-steady/flow.cbc",
        "flow.hds, disv/flow.hds"
    })
    void aFileOfAnotherModel(String name, String other) throws IOException {
        Path model = FlowModels.copy("dis-transient", temp);
        Files.write(model.resolve(name), Files.readAllBytes(FlowModels.ALL.resolve(other)));
        check(model).fails(2, model.resolve(name).toString(), "another model");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "flow.dis; 24.00000000; 25; flow.dis.grb is of another model, or of an earlier run",
                "flow.dis; LENGTH_UNITS; ANGROT 30 #; in ANGROT",
                "flow.dis; LENGTH_UNITS  meters; NOGRB; flow.dis:2: NOGRB",
                "flow.dis; meters; unknown; flow.length_unit: is missing",
                "flow.tdis; TIME_UNITS; #; flow.time_unit: is missing",
                "flow.tdis; 60.00000000; 50; of another model, or of an earlier run",
                "flow.tdis; 60.00000000; sixty; flow.tdis:12: 'sixty' is not a number",
                "flow.nam; DIS6; DISU6; flow.nam:6: DISU grids are not supported",
                "flow.nam; OC6; #; OC6 flow.oc",
                "flow.nam; OC6; 'RIV6 flow.riv brook\nOC6'; no flows of the package BROOK. If the file is not cut short, put \"SAVE_FLOWS\"",
                "flow.nam; END packages; ''; has no END",
                "flow.oc; BUDGET  FILEOUT; #; Add \"BUDGET FILEOUT flow.cbc\"",
                "flow.oc; flow.cbc; other.cbc; other.cbc does not exist",
                "flow.ic; 19.90000000; nineteen; flow.ic:7: 'nineteen' is not a number",
                "flow.ic; LAYERED; NETCDF; NetCDF",
                "mfsim.nam; gwf6; gwt6; lists no flow model",
                "mfsim.nam; END models; 'GWF6 b.nam b\nEND models'; several flow models: flow, b",
                "mfsim.nam; END exchanges; 'GWF6-GWF6 a.exg flow b\nEND exchanges'; Coupled models are not supported"
            })
    void aFaultOfTheInput(String name, String pattern, String replacement, String words) throws IOException {
        Path model = FlowModels.copy("dis-transient", temp);
        FlowModels.replace(model.resolve(name), pattern, replacement);
        check(model).fails(2, words);
    }

    @Test
    void onlySomeStepsWereSaved() throws IOException {
        Path model = FlowModels.copy("dis-transient", temp);
        keep(model.resolve("flow.cbc"), 2 * 84184, 1010328);
        check(model)
                .fails(
                        2,
                        "lacks the flows before time step 3 of stress period 1",
                        "\"SAVE BUDGET ALL\" in every PERIOD block of " + model.resolve("flow.oc"));
    }

    @Test
    void aWaterTableNeedsHeadsOrSaturations() throws IOException {
        for (String name : List.of("newton", "rewetting", "disv")) {
            FlowModels.replace(FlowModels.copy(name, temp).resolve("flow.oc"), "HEAD  FILEOUT", "#");
        }
        check(temp.resolve("newton")).fails(2, "HEAD FILEOUT flow.hds", "SAVE HEAD ALL");
        check(temp.resolve("rewetting")).ok();
        check(temp.resolve("disv")).ok();
        FlowModels.replace(
                FlowModels.copy("voronoi", temp).resolve("flow.npf"), "END options", "THICKSTRT\nEND options");
        check(temp.resolve("voronoi")).fails(2, "SAVE_SATURATION");
    }

    @Test
    void storageThatWasNotSavedIsAnErrorUnlessItIsSteady() throws IOException {
        Path model = FlowModels.copy("disv", temp);
        FlowModels.replace(model.resolve("flow.nam"), "OC6", "STO6 flow.sto\nOC6");
        Cli.write(model.resolve("flow.sto"), "BEGIN OPTIONS\nEND OPTIONS\n");
        check(model).fails(2, "has no flows of storage", "SAVE_FLOWS");
        Cli.write(model.resolve("flow.sto"), "BEGIN PERIOD 1\nsteady-state\nEND PERIOD\n");
        check(model).ok();
    }

    @Test
    void olderModflowIsRefused() throws IOException {
        Path old = Cli.write(temp.resolve("old/site.nam"), "LIST 2 site.list\nBAS6 13 site.bas\n");
        check(old).fails(2, "site.nam is the name file of an older MODFLOW", "mf5to6");
        Cli.call("init", "--modflow", old.getParent(), "--out", temp).fails(2, "older MODFLOW");
        Path model = FlowModels.copy("disv", temp);
        ByteBuffer header = ByteBuffer.allocate(100)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(1)
                .putInt(1);
        Files.write(
                model.resolve("flow.cbc"),
                header.put("FLOW RIGHT FACE ".getBytes(StandardCharsets.US_ASCII))
                        .putInt(4)
                        .putInt(4)
                        .putInt(1)
                        .array());
        check(model).fails(2, "flow.cbc is a budget file of an older MODFLOW");
    }

    @Test
    void aModelFromWindowsWithOtherModelsBesideIt() throws IOException {
        Path model = FlowModels.copy("dis-transient", temp);
        Files.move(
                model.resolve("flow.cbc"),
                Files.createDirectory(model.resolve("Saved flows")).resolve("Flow.CBC"));
        FlowModels.replace(model.resolve("flow.oc"), "flow.cbc", "'saved flows\\\\flow.cbc'  ! flows\r");
        FlowModels.replace(model.resolve("mfsim.nam"), "END models", "GWF6 b.nam b\nGWT6 t.nam t\nEND models");
        FlowModels.replace(model.resolve("mfsim.nam"), "END exchanges", "GWF6-GWT6 a.exg flow t\nEND exchanges");
        Cli.write(
                model.resolve("flow.ic"),
                "begin griddata\n strt layered\n open/close h.txt factor 2\n internal\n 308*3.d1\nend griddata\n");
        Cli.write(model.resolve("h.txt"), "12, 307*12\n");
        assertThat(check(model.resolve("mfsim.nam"), "flow.model=FLOW").ok().out())
                .containsPattern("pore volume +184800 m3");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "mesh.cells=3, 3; flow.modflow, which gives the mesh",
                "layer.a.bottom=3; [region.layer1]",
                "well.w.rate=1; [well.w] cannot be added",
                "boundary.xmin.concentration=1; [boundary.xmin] cannot be added",
                "flow.source=1; flow.source: cannot be added",
                "transport.velocity=1, 0, 0; which gives the flow",
                "transport.scheme=supg; Use dg",
                "transport.advection=false; must be true",
                "fluid.density_1=1025; cannot change a flow",
                "medium.porosity=; medium.porosity: is missing",
                "time.end=271 d; lies after the end of the MODFLOW model, 270 d",
                "time.end=1 PV; PV is not defined",
                "flow.length_unit=ft; flow.dis:2: LENGTH_UNITS is meters, but the case says ft",
                "flow.time_unit=weeks; Choose from: s, min, h, d, yr",
                "flow.model=other; Set flow.model to one of: flow",
                "package.wel.concentration=1; It has: WEL-1, GHB-1, RCH-1, CHD-1",
                "package.wel-1.concentration=aux(salt); It has: CONCENTRATION",
                "package.wel-1.concentration=aux(concentration) & transport.upper=10; WEL-1 brings CONCENTRATION = 50.0 to cell (1, 9, 5)",
                "probe.p.cell=1, 15, 1; the row is 15, but on this mesh it goes from 1 to 14",
                "probe.p.cell=3, 4; layer, row, column",
                "region.layer3.porosity=0.1; [layer1, layer2]"
            })
    void aFaultOfTheCase(String settings, String words) {
        check(FlowModels.ALL.resolve("dis-transient"), settings.split(" & ", -1))
                .fails(2, words);
    }

    @Test
    void itsKeysNeedAModel() {
        Cli.call("check", "cases/quick-2d.ini", Cli.set("flow.model=a", "package.wel.concentration=1"))
                .fails(2, "belongs to flow.modflow", "belongs to a MODFLOW model");
    }

    @Test
    void whatIsLikelyMeantOtherwiseGetsAWarning() {
        assertThat(check(FlowModels.ALL.resolve("packages")).ok().err())
                .contains("solute is not routed", "MAW_0, SFR_0, LAK_0, UZF_0, MVR");
        assertThat(check(FlowModels.ALL.resolve("disv")).ok().err()).contains("Write aux(CONCENTRATION)");
        assertThat(check(FlowModels.ALL.resolve("voronoi")).ok().err()).contains("the steady model's own 1 d");
        assertThat(check(FlowModels.ALL.resolve("voronoi"), "time.end=1 d").ok().err())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"flow.cbc", "flow.hds", "flow.dis.grb", "heads.bin", "flow.nam", "flow.dis", "flow.tdis"})
    void damageNeverCrashes(String name) throws IOException {
        Path file = FlowModels.copy("newton", temp).resolve(name);
        byte[] whole = Files.readAllBytes(file);
        Random random = new Random(name.hashCode());
        int refused = 0;
        for (int trial = 0; trial < 40; trial++) {
            byte[] bytes = whole.clone();
            bytes[random.nextInt(Math.min(bytes.length, trial % 2 == 0 ? 60 : 4000))] ^=
                    (byte) (1 << random.nextInt(8));
            Files.write(file, trial % 10 == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes);
            Cli.Result result = check(file.getParent());
            assertThat(result.code()).as(result.err()).isIn(0, 2);
            refused += result.code() / 2;
        }
        assertThat(refused).isPositive();
    }
}
