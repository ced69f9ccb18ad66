package org.miscible.simulation;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.miscible.chemistry.Solutes;
import org.miscible.flow.FlowField;
import org.miscible.flow.PrescribedFlow;
import org.miscible.flow.darcy.DarcyFlow;
import org.miscible.flow.saved.SavedFlow;
import org.miscible.linalg.ConvergenceException;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.Timing;
import org.miscible.simulation.checks.Capacity;
import org.miscible.simulation.checks.Cautions;
import org.miscible.simulation.checks.Doubts;
import org.miscible.simulation.checks.Footprint;
import org.miscible.simulation.time.Coupling;
import org.miscible.simulation.time.Stepper;
import org.miscible.simulation.time.Work;
import org.miscible.state.Field;
import org.miscible.state.State;
import org.miscible.state.StepRecord;
import org.miscible.state.StoredState;
import org.miscible.transport.SoluteState;
import org.miscible.transport.Transport;

/** A model on its way through time. Each step depends on nothing but the {@link #fields} and the record before it. */
public final class Simulation {
    private static final Set<String> ESSENTIAL = Set.of(Field.BUDGET, SoluteState.PREVIOUS);

    private final Model model;
    private final Domain domain;
    private final Work work = new Work();
    private final FlowField flow;
    private final Solutes solutes;
    private final Coupling coupling;

    /** Absent for a steady problem. */
    private final @Nullable Stepper stepper;

    private final Accounts accounts;
    private final Cautions cautions;
    private StepRecord record;

    public Simulation(Model model, Domain domain) {
        this.model = model;
        this.domain = domain;
        Footprint.requireRoom(model, domain.subdomains().ranks().size());
        flow = work.flow.time(() -> Capacity.within(() -> flowOf(model.ofFluid(), domain)));
        solutes = work.transport.time(() -> Capacity.within(() -> new Solutes(model, domain, flow)));
        coupling = new Coupling(model, flow, solutes, work);
        stepper = model.timing() == null ? null : new Stepper(model.timing(), domain, coupling);
        cautions = new Cautions(model, domain, flow);
        accounts = new Accounts(model, domain, flow, solutes);
        record = accounts.observe();
    }

    private static FlowField flowOf(Model model, Domain domain) {
        if (model.flow().saved() != null) {
            return new SavedFlow(model, domain);
        }
        return model.solvesFlow() ? new DarcyFlow(model, domain) : new PrescribedFlow(model, domain);
    }

    /** The flow of the initial fluid, under the conditions of the first step. */
    public static FlowField firstFlow(Model model, Domain domain) {
        FlowField flow = Capacity.within(() -> flowOf(model.ofFluid(), domain));
        double time = model.timing() == null ? 0 : model.timing().after(0);
        double[][] initial = SoluteState.sample(domain, model.ofFluid().solute().initial());
        flow.solve(Step.backwardEuler(time, 0, 0), initial);
        return flow;
    }

    /** Begins a new run, by finding its first heads. */
    public void start() {
        work.flow.time(() -> Capacity.within(() -> {
            flow.start(coupling.fluid());
            return flow;
        }));
        record = accounts.observe();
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

    /** Of all the steps that this object has taken. */
    public Work work() {
        return work;
    }

    /** Takes one step, and passes on what the user should know of it. After a failure the simulation cannot go on. */
    public void advance(Consumer<String> warnings) {
        StepRecord last = record;
        long flowIterations = work.flowIterations();
        long transportIterations = work.effort().iterations();
        try {
            Stepper.Taken taken = Capacity.within(() -> stepper != null
                    ? stepper.advance(
                            last,
                            accounts.ofCarried(own -> own.initialMass),
                            accounts.ofCarried(own -> own.record().mass()),
                            warnings)
                    : new Stepper.Taken(0, 0, 1, coupling.solveSteady()));
            record = work.transport.time(() -> book(
                    taken, work.flowIterations() - flowIterations, work.effort().iterations() - transportIterations));
        } catch (ConvergenceException e) {
            throw new ConvergenceException(last.step() + 1, e);
        }
        cautions.afterStep(last, record, warnings);
    }

    /** What the user should know of the results so far. */
    public List<String> doubts() {
        return Doubts.of(model, record);
    }

    private StepRecord book(Stepper.Taken taken, long flowIterations, long transportIterations) {
        accounts.book(new SoluteAccount.Shared(
                taken, flowIterations, transportIterations, stepper == null ? 0 : stepper.timeError()));
        return accounts.observe();
    }

    /** All that the next step depends on, and what users see. It may differ after the next step. */
    public List<Field> fields() {
        List<Field> fields = accounts.fields(flow.fields());
        if (stepper != null) {
            fields.addAll(stepper.fields());
        }
        return Field.joined(fields);
    }

    /**
     * Goes on from a state of the same mesh. What it lacks, or holds in a form that no longer fits the model, is left out if that
     * costs only time, or for BDF2 one step of first order.
     */
    public void restore(StoredState stored) {
        accounts.resume(stored.record());
        flow.moveTo(stored.record().time());
        Set<String> missing = new HashSet<>();
        solutes.restore(() -> read(stored, missing));
        if (accounts.restored(stored.record())) {
            missing.add(Transport.LAST_AMOUNTS);
        }
        record = accounts.record();
        if (stepper != null) {
            stepper.restored(record, missing);
        }
    }

    /** For a restored state that has no budget. So much water had passed through until then; NaN if that is not known. */
    public void beginBudget(double water) {
        accounts.beginBudget(water);
        record = accounts.record();
    }

    private void read(StoredState stored, Set<String> missing) {
        for (Field field : fields()) {
            if (field.use() != Field.Use.OUTPUT && !stored.read(field)) {
                if (field.use() == Field.Use.BOTH || ESSENTIAL.contains(State.baseName(field.name()))) {
                    throw new InputException("the checkpoint has no " + field.name()
                            + " that fits this case, and the run cannot go on without it."
                            + " Start a new run, with transport.initial = file(CHECKPOINT).");
                }
                missing.add(field.name());
            }
        }
    }
}
