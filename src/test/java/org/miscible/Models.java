package org.miscible;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.miscible.casefile.exchanges.FluidSource;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Solute;
import org.miscible.model.exchange.Exchange;
import org.miscible.model.exchange.Exchanges;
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
                m.solute(),
                m.exchanges(),
                m.flow(),
                m.transport(),
                m.timing(),
                m.probes());
    }

    public static Model withSolute(Model m, Solute solute) {
        return new Model(
                m.mesh(),
                m.medium(),
                m.fluid(),
                solute,
                m.exchanges(),
                m.flow(),
                m.transport(),
                m.timing(),
                m.probes());
    }

    public static Model plus(Model m, Exchange... more) {
        Exchanges all = new Exchanges(
                Stream.concat(m.exchanges().of(Exchange.class).stream(), Stream.of(more))
                        .toList(),
                m.mesh());
        return new Model(
                m.mesh(), m.medium(), m.fluid(), m.solute(), all, m.flow(), m.transport(), m.timing(), m.probes());
    }

    public static Model withSources(Model model, PointFunction fluid, PointFunction solute) {
        Model fed = fluid.isZero() ? model : plus(model, new FluidSource(model.mesh(), fluid, null));
        return solute.isZero() ? fed : plus(fed, new Exchange.OfSolute("transport.source", solute));
    }

    /** Copies a vector with so many values a cell into the user's order of cells, on one rank. */
    public static void gather(Domain domain, double[][] vector, int width, double[] whole) {
        Field field = Field.ofCells("restart_cells", width, vector);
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
