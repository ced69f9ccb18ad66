package org.miscible;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.miscible.bounds.Box;
import org.miscible.casefile.exchanges.FluidSource;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Solute;
import org.miscible.model.exchange.Exchange;
import org.miscible.model.exchange.Exchanges;
import org.miscible.model.field.PointFunction;
import org.miscible.simulation.Simulation;
import org.miscible.state.Field;
import org.miscible.state.State;
import org.miscible.state.StateArrays;
import org.miscible.state.StepRecord;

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

    public static State stateOf(Domain domain, List<Field> fields) {
        return new StateArrays(domain)
                .gather(
                        StepRecord.initial(0, 0, 0, 0, new StepRecord.Checks(0, 0, 0, Box.UNBOUNDED), Map.of()),
                        fields);
    }

    /** The whole state of a simulation on one rank. */
    public static State stateOf(Simulation simulation) {
        return new StateArrays(simulation.domain()).gather(simulation.record(), simulation.fields());
    }
}
