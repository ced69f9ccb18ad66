package org.miscible.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.miscible.flow.FlowField;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.InputException;
import org.miscible.model.settings.BoundsMethod;
import org.miscible.simulation.time.Stepper;
import org.miscible.state.Field;
import org.miscible.state.StepRecord;
import org.miscible.transport.Transport;
import org.miscible.transport.budget.Diagnostics;
import org.miscible.transport.budget.TermBudget;

/** The record of what one {@link Transport} carries. */
final class SoluteAccount implements Account {
    /** What all species share of a step. */
    record Shared(Stepper.Taken taken, long flowIterations, long transportIterations, double timeError) {}

    final Transport transport;
    final Observations observations;
    final TermBudget budget;
    double initialMass;

    private final boolean steady;
    private Set<String> stores = Set.of();
    private StepRecord record;

    SoluteAccount(Domain domain, FlowField flow, Transport transport) {
        this.transport = transport;
        observations = new Observations(domain, flow, transport);
        budget = transport.termBudget();
        steady = transport.model.timing() == null;
        Diagnostics.Statistics now = transport.diagnostics().statistics();
        initialMass = now.mass();
        StepRecord.Checks checks = new StepRecord.Checks(0, 0, 0, transport.bounds());
        record = StepRecord.initial(
                now.min(), now.max(), now.violations(), now.mass(), checks, observe(0), probes(), budget.totals());
    }

    private Set<String> probes() {
        return transport.model.probes().keySet();
    }

    private Map<String, Double> observe(double time) {
        Map<String, Double> columns = observations.at(time);
        Map<String, Double> ofStores = observations.ofStores();
        stores = ofStores.keySet();
        columns.putAll(ofStores);
        return columns;
    }

    /** With {@code closing}, all that the amounts leave unexplained is booked as the defect: that is how an extent of reaction grows. */
    void book(Shared step, Transport.Result amounts, boolean closing) {
        Diagnostics.Statistics now = transport.diagnostics().statistics();
        double risen = steady ? 0 : now.mass() - record.mass();
        double added = closing ? risen - amounts.entered() + amounts.left() : amounts.defect();
        double in = record.massIn() + amounts.entered();
        double out = record.massOut() + amounts.left();
        double defect = record.massDefect() + added;
        double stored = steady ? 0 : now.mass() - initialMass;
        double repaired = record.checks().repair() + amounts.repaired();
        budget.close(risen, added);
        record = new StepRecord(
                record.step() + 1,
                step.taken.end(),
                step.taken.length(),
                now.min(),
                now.max(),
                now.violations(),
                now.mass(),
                in,
                out,
                defect,
                stored - in + out - defect,
                transport.diagnostics().inflow(),
                step.flowIterations,
                step.transportIterations,
                new StepRecord.Checks(repaired, step.taken.substeps(), step.timeError, transport.bounds()),
                observe(step.taken.end()),
                probes(),
                budget.totals(),
                Map.of());
    }

    @Override
    public StepRecord record() {
        return record;
    }

    @Override
    public Set<String> stores() {
        return stores;
    }

    @Override
    public double[][] concentration() {
        return transport.state.concentration;
    }

    @Override
    public double @Nullable [][] stagnant() {
        return transport.stagnant();
    }

    /** Those of the budget's terms come last. */
    @Override
    public List<Field> fields() {
        List<Field> fields = new ArrayList<>();
        fields.add(Field.inBudget(() -> initialMass, stored -> initialMass = stored));
        fields.addAll(transport.fields(record.dt() > 0 ? record.dt() : 1));
        fields.addAll(budget.fields());
        return fields;
    }

    /** Of one that users do not see: all that a restart needs, with the record. */
    List<Field> hiddenFields() {
        List<Field> fields = new ArrayList<>(fields());
        fields.removeIf(field -> field.use() == Field.Use.OUTPUT);
        List<String> names = List.copyOf(record.numbers().keySet());
        fields.add(new Field.Scalars(
                "restart_record",
                () -> record.numbers().values().stream()
                        .mapToDouble(Number::doubleValue)
                        .toArray(),
                stored -> record = StepRecord.of(name -> stored[names.indexOf(name)], Map.of())));
        return Field.joined(fields);
    }

    /** Comes before the fields are restored. */
    void resume(StepRecord stored) {
        record = stored.withSpecies(Map.of());
    }

    /** Comes after. */
    void restored() {
        if (Math.abs(transport.diagnostics().statistics().mass() - record.mass()) > 1e-10 * Math.abs(record.mass())) {
            throw new InputException(
                    "the pore volume or the retardation differs from the checkpoint's, which would break"
                            + " the mass budget. Start a new run, with transport.initial = file(CHECKPOINT).");
        }
        transport.restored(highestSoFar());
        record = record.with(record.observations(), probes(), budget.totals());
    }

    /** A restart may turn a given upper bound into an automatic one, which the concentration must not lie above. */
    private double highestSoFar() {
        double stored = record.checks().bounds().upper();
        boolean kept = transport.model.transport().bounds() == BoundsMethod.NONE && !Double.isNaN(stored);
        return kept || stored >= record.max() ? stored : record.max();
    }

    /** See {@link Simulation#beginBudget}. */
    void beginBudget(double water) {
        budget.beginAt(record, steady ? 0 : record.mass() - initialMass, water);
        record = record.with(record.observations(), record.probes(), budget.totals());
    }
}
