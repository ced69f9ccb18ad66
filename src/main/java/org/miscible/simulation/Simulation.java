package org.miscible.simulation;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.miscible.flow.DarcyFlow;
import org.miscible.flow.FlowField;
import org.miscible.linalg.ConvergenceException;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.BoundsMethod;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.model.Timing;
import org.miscible.state.Field;
import org.miscible.state.State;
import org.miscible.state.StepRecord;
import org.miscible.state.StoredState;
import org.miscible.transport.Diagnostics;
import org.miscible.transport.Effort;
import org.miscible.transport.FaceFluxes;
import org.miscible.transport.NodalVelocity;
import org.miscible.transport.Sources;
import org.miscible.transport.Step;
import org.miscible.transport.Transport;
import org.miscible.transport.Velocity;

/** A model on its way through time. Each step depends on nothing but the {@link State} before it. */
public final class Simulation {
    private final Model model;
    private final Domain domain;
    private final @Nullable DarcyFlow flow;
    private final Velocity velocity;
    private final Transport transport;
    private final Coupling coupling;

    /** Absent for a steady problem. */
    private final @Nullable Stepper stepper;

    private final Observations observations;
    private final Cautions cautions;
    private StepRecord record;
    private double initialMass;

    public Simulation(Model model, Domain domain) {
        this.model = model;
        this.domain = domain;
        Footprint.requireRoom(model, domain.subdomains().ranks().size());
        long start = System.nanoTime();
        flow = model.solvesFlow() ? Capacity.within(() -> new DarcyFlow(model, domain)) : null;
        velocity = flow != null
                ? velocityOf(flow)
                : new NodalVelocity(domain, model.transport().velocity());
        long between = System.nanoTime();
        transport = Capacity.within(() -> new Transport(model, domain, velocity));
        coupling = new Coupling(model, flow, velocity, transport);
        stepper = model.timing() == null ? null : new Stepper(model, model.timing(), domain, coupling, transport);
        observations = new Observations(model, domain, velocity.sources().completions(), transport);
        cautions = new Cautions(model, domain, velocity);
        Diagnostics.Statistics now = transport.diagnostics().statistics();
        initialMass = now.mass();
        StepRecord.Checks checks = new StepRecord.Checks(0, 0, 0, transport.bounds());
        record = new StepRecord(
                0,
                0,
                0,
                now.min(),
                now.max(),
                now.violations(),
                now.mass(),
                0,
                0,
                0,
                0,
                0,
                0,
                0,
                checks,
                observations.at(0));
        coupling.flowNanos = between - start;
        coupling.transportNanos = System.nanoTime() - between;
    }

    static Velocity velocityOf(DarcyFlow flow) {
        FlowField field = flow.field();
        return new FaceFluxes(
                field.outward(),
                new Sources(field.local(), field.injected(), field.injectedSolute(), field.completions()));
    }

    public Domain domain() {
        return domain;
    }

    public StepRecord record() {
        return record;
    }

    /** Zero only at the end. Schedules and snapshots may add steps, and adaptive steps are taken to stay as they are. */
    public long stepsLeft() {
        Timing timing = model.timing();
        if (timing == null) {
            return 1 - record.step();
        }
        long whole = timing.stepsFrom(record.time());
        return timing.adapts() && record.step() > 0 && whole > 0
                ? Math.max(whole, (long) ((timing.end() - record.time()) / record.dt()))
                : whole;
    }

    public double flowSeconds() {
        return coupling.flowNanos * 1e-9;
    }

    public double transportSeconds() {
        return coupling.transportNanos * 1e-9;
    }

    /** Of all the steps that this object has taken. */
    public Effort effort() {
        return coupling.effort;
    }

    /** Takes one step, and passes on what the user should know of it. After a failure the simulation cannot go on. */
    public void advance(Consumer<String> warnings) {
        StepRecord last = record;
        long flowIterations = coupling.flowIterations;
        long transportIterations = coupling.effort.iterations();
        try {
            Stepper.Taken taken = Capacity.within(
                    () -> stepper != null ? stepper.advance(last, initialMass, warnings) : solveSteady());
            book(taken, coupling.flowIterations - flowIterations, coupling.effort.iterations() - transportIterations);
        } catch (ConvergenceException e) {
            throw new ConvergenceException(last.step() + 1, e);
        }
        cautions.afterStep(last, record, warnings);
    }

    private Stepper.Taken solveSteady() {
        coupling.solveSteady();
        return new Stepper.Taken(0, 0, 1, coupling.accept(Step.STEADY, true));
    }

    /** What the user should know of the results so far. */
    public List<String> doubts() {
        return Doubts.of(model, record);
    }

    private void book(Stepper.Taken taken, long flowIterations, long transportIterations) {
        long start = System.nanoTime();
        transport.setDuration(taken.length());
        Transport.Result amounts = taken.amounts();
        Diagnostics.Statistics now = transport.diagnostics().statistics();
        double in = record.massIn() + amounts.entered();
        double out = record.massOut() + amounts.left();
        double defect = record.massDefect() + amounts.defect();
        double stored = stepper == null ? 0 : now.mass() - initialMass;
        record = new StepRecord(
                record.step() + 1,
                taken.end(),
                taken.length(),
                now.min(),
                now.max(),
                now.violations(),
                now.mass(),
                in,
                out,
                defect,
                stored - in + out - defect,
                transport.diagnostics().inflow(),
                flowIterations,
                transportIterations,
                new StepRecord.Checks(
                        record.checks().repair() + amounts.repaired(),
                        taken.substeps(),
                        stepper == null ? 0 : stepper.error.relative(),
                        transport.bounds()),
                observations.at(taken.end()));
        coupling.transportNanos += System.nanoTime() - start;
    }

    /** All that the next step depends on, and what users see. It may differ after the next step. */
    public List<Field> fields() {
        List<Field> fields = new ArrayList<>(transport.fields());
        if (flow != null) {
            fields.addAll(flow.fields());
        } else {
            double filler = model.mesh().activeCount() == model.mesh().cellCount() ? 0 : Double.NaN;
            fields.add(
                    new Field.OnMesh(State.PRESSURE, Field.Use.OUTPUT, Field.Place.CELL, 1, filler, (s, c) -> filler));
            fields.add(new Field.OnMesh(
                    State.FLUX, Field.Use.OUTPUT, Field.Place.FACE, 1, 0, new Field.Vector(velocity.outward())));
        }
        if (stepper != null) {
            fields.addAll(stepper.fields());
        }
        fields.add(new Field.Scalars(
                "restart_budget",
                () -> new double[] {initialMass, transport.defect, flow == null ? 0 : flow.guessSignature()},
                stored -> {
                    initialMass = stored[0];
                    transport.defect = stored[1];
                    if (flow != null) {
                        flow.keepGuessIf(stored[2]);
                    }
                }));
        return fields;
    }

    /**
     * Goes on from a state of the same mesh. What it lacks, or holds in a form that no longer fits the model, is left out. That
     * costs only time, or for BDF2 one step of first order.
     */
    public void restore(StoredState stored) {
        record = stored.record();
        if (flow != null) {
            flow.moveTo(record.time());
        }
        Set<String> missing = new HashSet<>();
        for (Field field : fields()) {
            if (field.use() != Field.Use.OUTPUT && !stored.read(field)) {
                missing.add(field.name());
            }
        }
        if (Math.abs(transport.diagnostics().statistics().mass() - record.mass()) > 1e-10 * Math.abs(record.mass())) {
            throw new InputException(
                    "the pore volume or the retardation differs from the checkpoint's, which would break"
                            + " the mass budget. Start a new run, with transport.initial = file(CHECKPOINT).");
        }
        transport.restore(highestSoFar());
        if (stepper != null) {
            stepper.restored(record, missing);
        }
    }

    /** A restart may turn a given upper bound into an automatic one, which the concentration must not lie above. */
    private double highestSoFar() {
        double stored = record.checks().bounds().upper();
        boolean kept = model.transport().bounds() == BoundsMethod.NONE && !Double.isNaN(stored);
        return kept || stored >= record.max() ? stored : record.max();
    }
}
