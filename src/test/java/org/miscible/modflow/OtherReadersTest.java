package org.miscible.modflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.BudgetTerm;
import org.miscible.Cli;
import org.miscible.Outside;

/** FloPy and ParaView read what a run on a MODFLOW model writes. */
class OtherReadersTest {
    @TempDir
    Path temp;

    private Path run(String model, String source) {
        return Cli.run(
                FlowModels.caseOn(model, temp),
                temp.resolve("out"),
                Cli.set("package." + source + ".concentration=1", "time.step=20 d", "time.end=80 d"));
    }

    /** MISCIBLE_FLOPY names a Python that has FloPy, which Debian does not package. */
    @Test
    void floPyReadsTheConcentrationsAndAgreesOnEveryPackagesWater() throws Exception {
        String python = System.getenv("MISCIBLE_FLOPY");
        assumeTrue(python != null, "MISCIBLE_FLOPY is not set");
        Path out = Cli.run(
                FlowModels.caseOn("packages", temp),
                temp.resolve("out"),
                Cli.set("package.RCHA_0.concentration=1", "time.step=50 d", "probe.p.cell=2, 3, 5"));
        Cli.call("export", out, "--as", "ucn", "--time", "all").ok();
        List<String> lines = Outside.output(
                        python,
                        "-W",
                        "ignore",
                        "-c",
                        """
                import sys, flopy
                ucn = flopy.utils.HeadFile(sys.argv[1], text="CONCENTRATION")
                print([round(time) for time in ucn.get_times()], [tuple(map(int, pair)) for pair in ucn.get_kstpkper()][-3:])
                print(ucn.get_data(totim=300)[1, 2, 4])
                cbc = flopy.utils.CellBudgetFile(sys.argv[2], precision="double")
                for k, row in enumerate(cbc.headers.itertuples()):
                    if row.imeth == 6 and not row.text.startswith("DATA"):
                        print(row.paknam2 + "-ET" * (row.text == "UZF-GWET"), row.delt * cbc.get_record(k)["q"].sum())
                """,
                        out.resolve("concentration.ucn").toString(),
                        FlowModels.ALL.resolve("packages/flow.cbc").toString())
                .lines()
                .toList();
        assertThat(lines.get(0)).isEqualTo("[0, 50, 100, 150, 200, 250, 300] [(1, 1), (0, 2), (1, 2)]");
        assertThat(Double.parseDouble(lines.get(1))).isPositive().isCloseTo(Cli.last(out, "probe.p"), within(1e-14));
        Map<String, Double> water = lines.stream()
                .skip(2)
                .map(line -> line.split(" ", -1))
                .collect(Collectors.toMap(
                        words -> "package." + words[0], words -> Double.parseDouble(words[1]), Double::sum));
        Map<String, BudgetTerm> budget = FlowModels.budget(out);
        assertThat(water)
                .hasSize(11)
                .allSatisfy((name, net) -> assertThat(
                                budget.get(name).waterIn() - budget.get(name).waterOut())
                        .as(name)
                        .isCloseTo(net, within(1e-8)));
    }

    @ParameterizedTest
    @CsvSource({"disv, wel-1, 810", "dis-steady, wel-1, 1449", "voronoi, west, 540"})
    void paraViewFindsModflowsCellsWithTheirVolumesAndValues(String model, String source, int cells) throws Exception {
        Path out = run(model, source);
        String[] found = Outside.python("paraview", """
                import sys, numpy as np
                from vtkmodules.vtkIOXdmf2 import vtkXdmfReader
                from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
                from vtkmodules.util.numpy_support import vtk_to_numpy
                reader = vtkXdmfReader()
                reader.SetFileName(sys.argv[1])
                reader.UpdateTimeStep(1e12)
                grid = reader.GetOutputDataObject(0)
                sizes = vtkCellSizeFilter()
                sizes.SetInputData(grid if grid.IsA("vtkUnstructuredGrid") else grid.GetBlock(0))
                sizes.Update()
                node, volume, c = (vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray(name)) for name in ("node", "Volume", "concentration"))
                print(len(set(node)), volume.min(), 0.25 * volume.sum(), 0.25 * volume @ c)
                """, out.resolve("fields.xdmf"))
                .strip()
                .replaceFirst("(?s).*\\n", "")
                .split(" ", -1);
        assertThat(Integer.parseInt(found[0])).isEqualTo(cells);
        assertThat(Double.parseDouble(found[1])).isPositive();
        assertThat(Double.parseDouble(found[2])).isCloseTo(Cli.summary(out, "pore_volume"), withinPercentage(1e-4));
        assertThat(Double.parseDouble(found[3])).isCloseTo(Cli.last(out, "mass"), withinPercentage(1e-4));
    }
}
