package org.miscible.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.miscible.Cli;
import org.miscible.Models;
import org.miscible.MshBox;
import org.miscible.Outside;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.parallel.ThreadPool;
import org.miscible.simulation.Simulation;
import org.miscible.state.Field;
import org.miscible.store.checkpoint.Retention;
import org.miscible.store.checkpoint.Snapshots;
import org.miscible.store.checkpoint.Xdmf;
import org.miscible.store.folder.RunFolder;

class DeclaredFieldsTest {
    @TempDir
    Path temp;

    private static Field shown(String name, Field.Place place, int width, Field.Values values) {
        return new Field.OnMesh(name, Field.Use.OUTPUT, place, width, Double.NaN, values);
    }

    /** On triangles, three values for each cell are as many as one for each node. */
    @Test
    void aNewFieldReachesTheCheckpointAndParaView() throws Exception {
        Path mesh = MshBox.write(temp.resolve("a.msh"), MshBox.Kind.TRIANGLES, 2, p -> p);
        Model model = Cli.model("[mesh]\nfile = " + mesh
                + "\n[transport]\nvelocity = 1, 0\n[time]\nstep = 1\nend = 1\n[boundary.all]\nconcentration = 0\n");
        RunFolder folder = new RunFolder(temp.resolve("out"));
        folder.create();
        try (ThreadPool pool = new ThreadPool(1)) {
            Domain domain = new Domain(model.mesh(), pool, 3);
            Simulation simulation = new Simulation(model, domain);
            double[][] nodal = domain.cells().newVector(3);
            Models.scatter(domain, IntStream.range(0, 24).asDoubleStream().toArray(), 3, nodal);
            List<Field> fields = new ArrayList<>(simulation.fields());
            fields.add(
                    shown("head", Field.Place.CELL, 1, (s, c) -> domain.patch(s).cell()[c]));
            fields.add(shown("gradient", Field.Place.CELL, 3, new Field.Vector(nodal)));
            fields.add(shown("pair", Field.Place.CELL, 2, (s, k) -> k % 2));
            fields.add(shown("seepage", Field.Place.FACE, 1, (s, k) -> 0));
            fields.add(new Field.OnMesh("tracer", Field.Use.BOTH, Field.Place.NODE, 3, 0, new Field.Vector(nodal)));
            fields.add(Field.ofCells("restart_tracer", 3, nodal));
            try (Recorder recorder = new Recorder(folder, new Retention(null, true), domain, warning -> {})) {
                recorder.record(simulation.record(), fields, () -> {});
            }
        }
        assertThat(Cli.state(folder.root(), 0).arrays())
                .containsKeys("head", "gradient", "seepage", "tracer", "restart_tracer");
        Xdmf.write(model, folder, Snapshots.use(List.of(folder), warning -> {}, runs -> runs.get(0)));
        assertThat(Outside.python("vtkmodules.vtkIOXdmf2", """
                import sys
                from vtkmodules.vtkIOXdmf2 import vtkXdmfReader
                from vtkmodules.util.numpy_support import vtk_to_numpy as array
                reader = vtkXdmfReader()
                reader.SetFileName(sys.argv[1])
                reader.Update()
                data = reader.GetOutputDataObject(0).GetCellData()
                print(*sorted(data.GetArrayName(k) for k in range(data.GetNumberOfArrays())))
                print(*(array(data.GetArray(name))[5].tolist() for name in ('head', 'gradient', 'pair', 'tracer')))
                """, folder.xdmf())).isEqualTo("""
                concentration gradient head pair porosity tracer velocity
                5.0 [15.0, 16.0, 17.0] [0.0, 1.0] 16.0
                """);
    }
}
