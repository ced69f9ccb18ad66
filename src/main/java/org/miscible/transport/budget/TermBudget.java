package org.miscible.transport.budget;

import static org.miscible.transport.budget.Amounts.SOLUTE;
import static org.miscible.transport.budget.Amounts.WATER;
import static org.miscible.transport.budget.Amounts.WIDTH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.exchange.CellExchange;
import org.miscible.model.exchange.Exchange;
import org.miscible.model.exchange.SavedExchange;
import org.miscible.model.exchange.SourceZone;
import org.miscible.parallel.Subdomains;
import org.miscible.state.Budget;
import org.miscible.state.Field;
import org.miscible.state.StepRecord;
import org.miscible.transport.terms.Bores;
import org.miscible.transport.terms.SoluteTerms;
import org.miscible.transport.terms.Way;

/** Keeps the {@link Budget}. Every term is measured on its own, so their sum is a check. */
public final class TermBudget {
    private static final String LAST = "restart_last_terms";
    private static final String PLACES = "restart_exchanges";

    /** The outlet that fixes the pressure of closed rock. It passes what the given rates leave over. */
    private static final String IMBALANCE = SavedExchange.IMBALANCE.name();

    /** Of the water that moves, the share below which that is round-off. */
    private static final double ROUND_OFF = 1e-10;

    private final Model model;
    private final CellBudget cells;
    private final Bores bores;
    private final Subdomains subdomains;
    private final BoundaryTerms boundaries;
    private final List<ExchangeTerms> exchanges;
    private final List<RockTerms> rock;
    private final @Nullable LocalBudget local;

    /** The model's terms, and after a restart those that only the checkpoint has. */
    private final List<String> names = new ArrayList<>();

    private final Map<String, Integer> numbers = new HashMap<>();

    /** The terms whose solute is read off the cell budget, where it has BDF2's part of the last step already. */
    private final BitSet whole = new BitSet();

    private final int imbalance;
    private final int divergence;
    private final int storage;
    private final int decay;
    private final int defect;

    /** {@link Amounts} since the start, and of the last step or substep. */
    private double[] totals = new double[0];

    private double[] last = new double[0];

    /** False after a restart from a checkpoint without a budget, until a step has been taken. */
    private boolean knowsLast = true;

    /** A signature of the exchanges' names and cells. Only BDF2 needs it. */
    private final int places;

    private boolean moved;

    public TermBudget(Model model, CellBudget cells, Bores bores) {
        this.model = model;
        this.cells = cells;
        this.bores = bores;
        subdomains = cells.operator.domain.subdomains();
        boundaries = new BoundaryTerms(model, cells);
        exchanges = subdomains.map(s -> new ExchangeTerms(cells, s));
        rock = subdomains.map(s -> new RockTerms(cells, s));
        boundaries.names.forEach(this::declare);
        model.exchanges().of(Exchange.class).forEach(exchange -> declare(exchange.name()));
        for (CellExchange exchange : cells.operator.flow.exchanges()) {
            declare(exchange.name());
        }
        model.exchanges().of(SourceZone.Held.class).forEach(zone -> whole.set(termOf(zone)));
        local = cells.locals == null ? null : new LocalBudget(model, cells.locals, subdomains);
        if (local != null) {
            local.terms().forEach(name -> whole.set(declare(name)));
        }
        imbalance = declare(IMBALANCE);
        divergence = declare("transport.velocity");
        storage = declare(Budget.STORAGE);
        decay = declare("decay");
        defect = declare(Budget.DEFECT);
        whole.set(0, boundaries.names.size());
        whole.set(decay);
        if (cells.retained != null) {
            whole.set(termOf(SavedExchange.WATER_TABLE));
        }
        places = model.timing() != null && model.timing().order() == 2 ? placesOf(model) : 0;
    }

    private int declare(String name) {
        if (numbers.putIfAbsent(name, names.size()) == null) {
            names.add(name);
            totals = Arrays.copyOf(totals, WIDTH * names.size());
            last = Arrays.copyOf(last, totals.length);
        }
        return Objects.requireNonNull(numbers.get(name));
    }

    private int termOf(Exchange exchange) {
        return termOf(exchange.name());
    }

    private int termOf(String name) {
        return Objects.requireNonNull(numbers.get(name), name);
    }

    /** Comes between the cell budget's record of a solution and its repair. */
    public void measure(double[][] solution) {
        if (!cells.operator.flow.exchanges().isEmpty()) {
            subdomains.forEach(s -> exchanges.get(s).measure(solution[s]));
        }
    }

    /**
     * Books a step or a substep, after its repair. {@code gained} is all the solute that entered the flow in it, less all that left.
     * Returns what entered and left besides: above the water table, and by local terms.
     */
    public Besides book(Step step, double gained) {
        double seconds = knowsLast || step.order() == 1 ? step.implicit() : step.length();
        double[] now = subdomains.sums(totals.length, (row, s) -> add(row, s, seconds));
        dropRoundOff(now);
        model.exchanges().wells().forEach(well -> ExchangeTerms.atWellhead(now, termOf(well)));
        for (int k = 0; k < now.length && step.order() == 2; k++) {
            boolean isWhole = k % WIDTH < SOLUTE ? k / WIDTH == storage : whole.get(k / WIDTH);
            now[k] += isWhole ? 0 : step.bdf2Coefficient() * last[k];
        }
        if (local != null) {
            local.book(step, now, decay, this::termOf);
        }
        RetainedSolute.Moved above = new RetainedSolute.Moved(0, 0, 0, 0, 0);
        if (cells.retained != null) {
            above = cells.retained.book(step);
            Amounts.add(now, termOf(SavedExchange.WATER_TABLE), SOLUTE, above.fresh());
            now[WIDTH * decay + SOLUTE] += above.grown();
            now[WIDTH * decay + SOLUTE + 1] += above.decayed();
        }
        if (!knowsLast && step.order() == 2) {
            // BDF2 builds on the step before, which is part of the earlier term.
            double unnamed = gained;
            for (int term = 0; term < names.size(); term++) {
                unnamed -= Amounts.net(now, term, SOLUTE);
            }
            Amounts.add(now, declare(Budget.EARLIER), SOLUTE, unnamed);
        }
        for (int k = 0; k < now.length; k++) {
            totals[k] += now[k];
        }
        last = now;
        knowsLast = true;
        return new Besides(above, local == null ? 0 : local.moved(1), local == null ? 0 : local.moved(-1));
    }

    /** The amounts of a step that the cell budget does not count. {@code made} and {@code lost} are those of local terms. */
    public record Besides(RetainedSolute.Moved above, double made, double lost) {}

    /** What BDF2 needs of the local terms, under a name with this start. */
    public Optional<Field> localField(String start) {
        return Optional.ofNullable(local).map(own -> own.field(start));
    }

    private void add(double[] row, int s, double seconds) {
        boundaries.add(row, s, seconds);
        exchanges.get(s).add(row, this::termOf, seconds, bores.crossflow() > 0);
        SoluteTerms terms = cells.terms.get(s);
        terms.forEachLoadedCell((load, c, rate) -> Amounts.add(row, termOf(load), SOLUTE, seconds * rate));
        int held = cells.wayOf(Way.HELD);
        terms.forEachHeldCell(
                (zone, c) -> Amounts.add(row, termOf(zone), SOLUTE, -cells.solute[s][c * cells.ways + held]));
        rock.get(s).addStorage(row, storage);
        rock.get(s).addDecay(row, decay);
        rock.get(s).addDivergence(row, divergence, seconds);
    }

    private void dropRoundOff(double[] now) {
        double passed = 0;
        for (int term = 0; term < names.size(); term++) {
            passed += term == imbalance ? 0 : now[WIDTH * term] + now[WIDTH * term + 1];
        }
        int at = WIDTH * imbalance;
        if (passed == 0 || now[at] + now[at + 1] <= ROUND_OFF * passed) {
            Arrays.fill(now, at, at + WIDTH, 0);
        }
    }

    /** Books by how much the solute in the rock has risen in a whole step, and what of that the bounds added. */
    public void close(double stored, double added) {
        Amounts.add(totals, storage, SOLUTE, -stored);
        Amounts.add(totals, defect, SOLUTE, added);
    }

    /** The water that has come in from outside the rock. */
    public double waterEntered() {
        double sum = 0;
        for (int term = 0; term < names.size(); term++) {
            sum += term == storage || term == divergence ? 0 : totals[WIDTH * term + WATER];
        }
        return sum;
    }

    public Budget totals() {
        return budgetOf(totals);
    }

    /** The terms that few cases have are left out while they are zero. */
    private Budget budgetOf(double[] amounts) {
        List<Budget.Term> terms = new ArrayList<>();
        for (int term = 0; term < names.size(); term++) {
            Budget.Term own = Amounts.get(amounts, term, names.get(term));
            boolean closing = term >= storage && term <= defect;
            boolean rare =
                    term == imbalance || term == divergence || own.name().equals(SavedExchange.WATER_TABLE.name());
            if (!closing && !(rare && own.isZero())) {
                terms.add(own);
            }
        }
        for (int term = storage; term <= defect; term++) {
            terms.add(Amounts.get(amounts, term, names.get(term)));
        }
        return new Budget(terms);
    }

    /** Terms are stored by name. One whose section a restart has removed stays, with what it had. */
    public List<Field> fields() {
        Field all = new Field.Scalars(Budget.TERMS, () -> totals().numbers(), stored -> restore(stored, false));
        if (model.timing() == null || model.timing().order() == 1) {
            return List.of(all);
        }
        return List.of(
                all,
                new Field.Scalars(LAST, () -> budgetOf(last).numbers(), stored -> restore(stored, true)),
                new Field.Scalars(PLACES, () -> new double[] {places}, stored -> moved = stored[0] != places));
    }

    private void restore(double[] stored, boolean ofLastStep) {
        for (Budget.Term term : Budget.of(stored).terms()) {
            int number = declare(term.name());
            Amounts.set(ofLastStep ? last : totals, number, term);
        }
    }

    /** Whether a restart has added, removed or moved an exchange. BDF2 must then not carry on what the last step passed. */
    public boolean exchangesMoved() {
        return moved;
    }

    private static int placesOf(Model model) {
        int hash = 0;
        for (Exchange exchange : model.exchanges().of(Exchange.class)) {
            IntStream cells = exchange instanceof CellExchange within
                    ? within.cells()
                    : exchange instanceof SourceZone zone ? zone.cells().stream() : IntStream.empty();
            hash += cells.reduce(exchange.name().hashCode(), (sum, cell) -> 31 * sum + cell);
        }
        return hash;
    }

    /**
     * Goes on from a step whose checkpoint has no budget, with all that came and went until then as one term.
     *
     * @param stored by how much the solute in the rock had risen
     * @param water that had passed through; NaN if it is not known
     */
    public void beginAt(StepRecord record, double stored, double water) {
        int earlier = declare(Budget.EARLIER);
        Amounts.set(totals, earlier, new Budget.Term(Budget.EARLIER, water, water, record.massIn(), record.massOut()));
        close(stored, record.massDefect());
        knowsLast = false;
    }
}
