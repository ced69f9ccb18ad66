package org.miscible.simulation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.miscible.chemistry.Solutes;
import org.miscible.flow.FlowField;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.state.Budget;
import org.miscible.state.Field;
import org.miscible.state.State;
import org.miscible.state.StepRecord;
import org.miscible.transport.budget.Diagnostics;
import org.miscible.transport.budget.Recovery;

/** The records of all species, and the row of the history that they make together. */
final class Accounts {
    /** The group of a checkpoint that holds the invariants and the extents of instant reactions. */
    private static final String HIDDEN = "restart_instant/";

    private final Model model;
    private final List<String> names;

    /** Of {@link Solutes#all}. */
    private final List<SoluteAccount> carried;

    /** By species. */
    private final List<Account> shown = new ArrayList<>();

    /** Absent for a steady problem. */
    private final @Nullable Recovery recovery;

    Accounts(Model model, Domain domain, FlowField flow, Solutes solutes) {
        this.model = model;
        names = model.chemistry().names();
        carried = solutes.all().stream()
                .map(transport -> new SoluteAccount(domain, flow, transport))
                .toList();
        int count = solutes.transports.size();
        for (SoluteAccount own : carried.subList(0, count)) {
            shown.add(solutes.instantOf(shown.size())
                    .<Account>map(reaction ->
                            new ReactedAccount(reaction, own, carried.get(count + solutes.instant.indexOf(reaction))))
                    .orElse(own));
        }
        Account fluid = shown.get(model.chemistry().ofFluid());
        recovery = model.timing() == null
                ? null
                : carried.get(model.chemistry().ofFluid())
                        .transport
                        .diagnostics()
                        .recovery(statistics(fluid.record()), fluid.concentration(), fluid.stagnant());
    }

    private static Diagnostics.Statistics statistics(StepRecord record) {
        return new Diagnostics.Statistics(record.min(), record.max(), record.max(), record.violations(), record.mass());
    }

    /** By species, something of what its transport carries. */
    double[] ofCarried(ToDoubleFunction<SoluteAccount> value) {
        return carried.stream().limit(shown.size()).mapToDouble(value).toArray();
    }

    void book(SoluteAccount.Shared step) {
        for (int k = 0; k < carried.size(); k++) {
            carried.get(k).book(step, step.taken().amounts().get(k), k >= shown.size());
        }
        followReactions();
    }

    private void followReactions() {
        for (Account account : shown) {
            if (account instanceof ReactedAccount reacted) {
                reacted.follow();
            }
        }
    }

    /** The row of the present state, with the heads of the present flow. */
    StepRecord observe() {
        Account first = shown.get(0);
        Map<String, Double> flowing = new LinkedHashMap<>(first.record().observations());
        flowing.keySet().removeAll(first.stores());
        Map<String, Double> columns = carried.get(0).observations.withHeads(flowing);
        if (recovery != null) {
            StepRecord fluid = shown.get(model.chemistry().ofFluid()).record();
            columns.put(StepRecord.PORE_VOLUMES, carried.get(0).budget.waterEntered() / recovery.poreVolume());
            columns.put(
                    StepRecord.RECOVERY,
                    recovery.of(statistics(fluid), fluid.checks().bounds()));
        }
        first.record().observations().forEach(columns::putIfAbsent);
        return record().with(columns);
    }

    /** The same with no observations but the species' own. */
    StepRecord record() {
        Map<String, StepRecord> species = new LinkedHashMap<>();
        for (int k = 0; k < names.size(); k++) {
            Map<String, Double> own = new LinkedHashMap<>(shown.get(k).record().observations());
            own.keySet().removeIf(carried.get(k).observations::isRate);
            species.put(names.get(k), shown.get(k).record().with(own));
        }
        return shown.get(0).record().withSpecies(species);
    }

    /** With those of the flow, among the first species'. */
    List<Field> fields(List<Field> ofFlow) {
        List<Field> fields = new ArrayList<>(shown.get(0).fields());
        int terms = fields.stream().map(Field::name).toList().indexOf(Budget.TERMS);
        fields.addAll(terms, ofFlow);
        if (recovery != null) {
            fields.add(recovery.field());
        }
        for (int k = 0; k < carried.size(); k++) {
            boolean hidden = k >= shown.size() || shown.get(k) instanceof ReactedAccount;
            if (k > 0 && k < shown.size()) {
                List<Field> own = shown.get(k).fields();
                fields.addAll(Field.within(State.groupOf(names, k), hidden ? own : Field.joined(own)));
            }
            if (hidden) {
                String owner = k < shown.size() ? names.get(k) : Integer.toString(k - shown.size());
                fields.addAll(Field.within(HIDDEN + owner + "/", carried.get(k).hiddenFields()));
            }
        }
        return fields;
    }

    /** Comes before the fields are restored. */
    void resume(StepRecord stored) {
        List<String> had = List.copyOf(stored.species().keySet());
        if (!had.equals(names)) {
            throw new InputException("the checkpoint has " + describe(had) + ", and this case " + describe(names)
                    + ". A restart cannot change them: start a new run, with initial = file(CHECKPOINT).");
        }
        for (int k = 0; k < shown.size(); k++) {
            carried.get(k).resume(stored.bySpecies().get(k));
        }
    }

    private static String describe(List<String> species) {
        return species.isEmpty() ? "one solute without a name" : "the species " + String.join(", ", species);
    }

    /** Comes after. Returns whether a restart has added, removed or moved an exchange. */
    boolean restored(StepRecord stored) {
        carried.forEach(SoluteAccount::restored);
        followReactions();
        for (int k = 0; k < shown.size(); k++) {
            double scale = Math.abs(carried.get(k).record().mass())
                    + Math.abs(stored.bySpecies().get(k).mass());
            if (Math.abs(shown.get(k).record().mass()
                            - stored.bySpecies().get(k).mass())
                    > 1e-10 * scale) {
                throw new InputException(
                        "an instant reaction differs from the checkpoint's, which would break the mass budget."
                                + " Start a new run, with initial = file(CHECKPOINT).");
            }
        }
        return carried.stream().anyMatch(account -> account.budget.exchangesMoved());
    }

    /** Only a run of one solute can be older than budgets. */
    void beginBudget(double water) {
        carried.get(0).beginBudget(water);
    }
}
