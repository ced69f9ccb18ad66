package org.miscible.store.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;

import io.jhdf.HdfFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.miscible.Cli;
import org.miscible.MshBox;
import org.miscible.Outside;
import org.miscible.linalg.Matrix3;
import org.miscible.store.folder.RunFolder;

class XdmfTest {
    /** Pressure falls along x, so the velocity is 2 m/s along it; the concentration starts as x / 2. */
    private static final String CASE = """
            [medium]
            permeability = 1e-3
            [boundary.all]
            pressure = -2 * x
            [transport]
            initial = x / 2
            [time]
            step = 0.01
            end = 0.03
            """;

    @TempDir
    Path temp;

    /** Of each cell in mesh.h5: det J at its first vertex, with the edges that XDMF's order of vertices implies. */
    private static double[] determinants(Path out) {
        try (HdfFile hdf = new HdfFile(new RunFolder(out).fieldsOfMesh())) {
            double[][] points = (double[][]) hdf.getDatasetByPath("points").getData();
            int[] cells = (int[]) hdf.getDatasetByPath("cells").getData();
            DoubleStream.Builder determinants = DoubleStream.builder();
            for (int at = 0; at < cells.length; at += cells[at] == 4 ? 4 : cells[at] == 9 ? 9 : 5) {
                int[] ends = switch (cells[at]) {
                    case 4 -> new int[] {1, 2};
                    case 5 -> new int[] {1, 3};
                    case 6 -> new int[] {1, 2, 3};
                    default -> new int[] {1, 3, 4};
                };
                double[] edges = {0, 0, 0, 0, 0, 0, 0, 0, 1};
                for (int e = 0; e < 3 * ends.length; e++) {
                    edges[e] = points[cells[at + 1 + ends[e / 3]]][e % 3] - points[cells[at + 1]][e % 3];
                }
                determinants.add(Matrix3.invert(edges, new double[9]));
            }
            return determinants.build().toArray();
        }
    }

    @Test
    void aLeftHandedTetrahedronGetsAPositiveVolumeAndKeepsItsStoredOrder() {
        Path file = Path.of("src/test/resources/faults/xdmf-inverted/case.ini");
        Path out = Cli.run(file, temp.resolve("out"), Cli.set("transport.initial=x + 2 * y + 4 * z"));
        assertThat(determinants(out)).containsExactly(1, 2);
        assertThat(Cli.state(out, 0).array("concentration")).containsExactly(0, 1, 2, 4, 1, 4, 2, 7);
    }

    @ParameterizedTest
    @EnumSource
    void everyCellIsPositiveWhetherMirroredOrRefined(MshBox.Kind kind) {
        for (int refine = 0; refine < 2; refine++) {
            double sign = 2 * refine - 1;
            Path mesh = MshBox.write(temp.resolve("a.msh"), kind, 2, p -> new double[] {p[0], sign * p[1], p[2]});
            Path out = Cli.run(
                    Cli.write(temp.resolve("a.ini"), CASE),
                    temp.resolve("out"),
                    Cli.set("mesh.file=" + mesh, "mesh.refine=" + refine, "time.end=0.01"));
            assertThat(Arrays.stream(determinants(out)).min().orElseThrow()).isPositive();
        }
    }

    @Test
    void vtkReadsEveryKindOfMeshAsATimeSeriesAfterARestart() throws Exception {
        List<List<String>> meshes = new ArrayList<>(List.of(
                Cli.set("mesh.size=1, 1", "mesh.cells=4, 3"),
                Cli.set("mesh.size=1, 2, 1", "mesh.cells=4, 4, 2", "mesh.active=y < 1")));
        for (MshBox.Kind kind : MshBox.Kind.values()) {
            meshes.add(Cli.set("mesh.file=" + MshBox.write(temp.resolve(kind + ".msh"), kind, 2, p -> p)));
        }
        for (int k = 0; k < meshes.size(); k++) {
            Path out = Cli.run(
                    Cli.write(temp.resolve("a.ini"), CASE), temp.resolve("run " + k), meshes.get(k), "--stop-after", 1);
            Cli.call("restart", out).ok();
        }
        String seen = Outside.python("vtkmodules.vtkIOXdmf2", """
                import sys, glob, numpy as np
                from vtkmodules.vtkIOXdmf2 import vtkXdmfReader
                from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline
                from vtkmodules.vtkFiltersCore import vtkCellCenters
                from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
                from vtkmodules.util.numpy_support import vtk_to_numpy as array
                def through(stage, grid):
                    stage.SetInputData(grid)
                    stage.Update()
                    return stage.GetOutput()
                for path in sorted(glob.glob(sys.argv[1] + '/run */fields.xdmf')):
                    reader = vtkXdmfReader()
                    reader.SetFileName(path)
                    reader.UpdateInformation()
                    times = reader.GetOutputInformation(0).Get(Pipeline.TIME_STEPS())
                    reader.UpdateTimeStep(0)
                    grid = reader.GetOutputDataObject(0)
                    x = array(through(vtkCellCenters(), grid).GetPoints().GetData())[:, 0].copy()
                    sizes = through(vtkCellSizeFilter(), grid).GetCellData()
                    size = array(sizes.GetArray('Area')).sum() + array(sizes.GetArray('Volume')).sum()
                    initial = array(grid.GetCellData().GetArray('concentration')).copy()
                    reader.UpdateTimeStep(times[-1])
                    last = lambda name: array(reader.GetOutputDataObject(0).GetCellData().GetArray(name))
                    errors = [size - 1, initial - x / 2, last('pressure') + 2 * x, last('velocity') - [2, 0, 0], last('permeability') - 1e-3]
                    print(times, [bool(np.abs(e).max() < 1e-6) for e in errors], bool(last('concentration').mean() < initial.mean() - 0.01))
                """, temp);
        assertThat(seen.lines()).hasSize(7).containsOnly("(0.0, 0.01, 0.02, 0.03) [True, True, True, True, True] True");
    }
}
