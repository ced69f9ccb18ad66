package org.miscible;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.FlowSettings;
import org.miscible.model.Model;
import org.miscible.model.TransportSettings;
import org.miscible.model.field.PointFunction;
import org.miscible.parallel.Slab;
import org.miscible.simulation.Simulation;
import org.miscible.state.Field;
import org.miscible.state.FieldSlabs;
import org.miscible.state.State;
import org.miscible.store.checkpoint.Checkpoint;

/** Models that no case file can express. */
public final class Models {
    private Models() {}

    public static Model withMesh(Model m, Mesh mesh) {
        return new Model(
                mesh,
                m.medium(),
                m.fluid(),
                m.boundaries(),
                m.wells(),
                m.flow(),
                m.transport(),
                m.timing(),
                m.monitors());
    }

    public static Model withSources(Model model, PointFunction fluid, PointFunction solute) {
        TransportSettings t = model.transport();
        return new Model(
                model.mesh(),
                model.medium(),
                model.fluid(),
                model.boundaries(),
                model.wells(),
                new FlowSettings(model.flow().tolerance(), fluid, null),
                new TransportSettings(
                        t.initial(),
                        t.scheme(),
                        t.bounds(),
                        t.lower(),
                        t.upper(),
                        t.autoUpper(),
                        t.solver(),
                        t.tolerance(),
                        solute,
                        t.velocity()),
                model.timing(),
                model.monitors());
    }

    /** Copies a vector with so many values a cell into the user's order of cells, on one rank. */
    public static void gather(Domain domain, double[][] vector, int width, double[] whole) {
        gather(domain, Field.ofCells("restart_cells", width, vector), whole);
    }

    /** The same for the outward fluxes of cells, which become those along the faces' normals. */
    public static void gatherFaces(Domain domain, double[][] outward, double[] whole) {
        gather(
                domain,
                new Field.OnMesh("faces", Field.Use.OUTPUT, Field.Place.FACE, 1, 0, new Field.Vector(outward)),
                whole);
    }

    private static void gather(Domain domain, Field field, double[] whole) {
        double[] values =
                new FieldSlabs(domain).store(List.of(field)).get(field.name()).values();
        System.arraycopy(values, 0, whole, 0, whole.length);
    }

    /** The reverse of {@link #gather}, which sets any ghosts too. */
    public static void scatter(Domain domain, double[] whole, int width, double[][] vector) {
        domain.subdomains()
                .forEach(s ->
                        Arrays.setAll(vector[s], k -> whole[domain.patch(s).cell()[k / width] * width + k % width]));
    }

    /** The whole state of a simulation on one rank. */
    public static State stateOf(Simulation simulation) {

        Map<String, Slab> slabs = new FieldSlabs(simulation.domain()).store(simulation.fields());
        return new Checkpoint(simulation.record(), slabs, "", false).state();
    }
}
