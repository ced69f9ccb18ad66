package org.miscible;

import org.miscible.mesh.Mesh;
import org.miscible.model.FlowSettings;
import org.miscible.model.Model;
import org.miscible.model.TransportSettings;
import org.miscible.model.field.PointFunction;
import org.miscible.simulation.Simulation;
import org.miscible.state.State;
import org.miscible.state.StateArrays;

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

    /** The whole state of a simulation on one rank. */
    public static State stateOf(Simulation simulation) {
        return new StateArrays(simulation.domain()).gather(simulation.record(), simulation.fields());
    }
}
