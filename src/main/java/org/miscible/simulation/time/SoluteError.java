package org.miscible.simulation.time;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.miscible.flow.WaterTable;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Step;
import org.miscible.model.Timing;
import org.miscible.state.Field;
import org.miscible.state.State;
import org.miscible.transport.Transport;

/** The error in time of one species, and the steps that it allows. */
final class SoluteError {
    private final Transport transport;
    private final @Nullable BlockMeans blockMeans;
    private final Differences differences;
    private final ErrorControl control;
    private final boolean multiplies;
    final TimeError error;

    /** The solute that has been in the domain during the present step of the history, as far as it is still there. */
    private double mass;

    SoluteError(
            Timing timing,
            Domain domain,
            Transport transport,
            @Nullable WaterTable table,
            @Nullable BlockMeans blockMeans) {
        this.transport = transport;
        this.blockMeans = blockMeans;
        multiplies = transport.model.chemistry().multiplies(transport.model.speciesNumber());
        error = new TimeError(timing, false);
        control = new ErrorControl(timing, error);
        differences = new Differences(
                timing.order(),
                timing.controlsError(),
                domain,
                new Differences.Source(
                        "restart_differences",
                        meansOf(transport.state.concentration),
                        meansOf(transport.state.previous),
                        (s, c) -> transport.isHeld(s, c)
                                || (table != null
                                        && table.isThin(domain.patch(s).cell()[c]))));
    }

    private Differences.Cells meansOf(double[][] nodal) {
        return (s, means) -> {
            transport.diagnostics().findMeans(s, nodal[s], means);
            if (blockMeans != null) {
                blockMeans.apply(s, means);
            }
        };
    }

    /** Starts a step of the history with a mass. */
    void begin(double stored) {
        mass = Math.abs(stored);
    }

    /** Whether it is made from others. One that multiplies is not: every error in its seed counts. */
    boolean isMade() {
        return !multiplies && transport.model.chemistry().isMade(transport.model.speciesNumber());
    }

    /** Of a step that has been solved but not accepted. */
    Differences.Sizes ofTrial(Differences.Lengths lengths) {
        return differences.ofTrial(meansOf(transport.unrepaired()), lengths);
    }

    /** See {@link ErrorControl#cut}. */
    double cut(Step step, double lastLength, Differences.Sizes sizes) {
        return control.cut(step, lastLength, sizes);
    }

    /** Books a step that stands. */
    TimeError.Errors add(Step step, Differences.Lengths lengths, Transport.Result amounts) {
        mass += Math.abs(amounts.entered());
        // What a reaction takes of a species that multiplies comes back, and its error with it.
        double kept = mass > 0 && !multiplies ? Math.max(0, 1 - Math.abs(amounts.left()) / mass) : 1;
        mass *= kept;
        Differences.Sizes sizes = differences.accept(lengths);
        if (multiplies) {
            error.amplify(sizes.mean());
        }
        return error.add(step, lengths, sizes, kept);
    }

    /** See {@link ErrorControl#growth}. */
    double growth(Step step, TimeError.Errors errors) {
        return control.growth(step, errors);
    }

    List<Field> fields() {

        return Field.within(State.groupOf(transport.model), List.of(error.field("restart_error"), differences.field()));
    }

    void restored() {
        differences.follow();
    }
}
