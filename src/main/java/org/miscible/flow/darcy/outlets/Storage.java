package org.miscible.flow.darcy.outlets;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.fem.CellMap;
import org.miscible.flow.ExchangeFlow;
import org.miscible.flow.FlowField;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.exchange.CellExchange;
import org.miscible.model.exchange.Law;
import org.miscible.model.field.CellField;
import org.miscible.model.field.PointFunction;
import org.miscible.state.Field;
import org.miscible.state.State;

/**
 * The water that rock and fluid take up as the head rises, Ss ∂h/∂t. To the flow it is an exchange with each cell's earlier
 * head. To transport it is a change of the water content θ, which follows the rates of that exchange, so the two agree to round-off.
 */
public final class Storage implements CellExchange, FlowField.Rise {
    /** A change of head is negligible below this share of the initial range, and below this many metres. */
    private static final double NEGLIGIBLE = 1e-3;

    /** The values of each cell at the end of the step, at its start, and at the start of the step before. */
    private record Levels(double[][] after, double[][] before, double[][] earlier) {
        Levels(Domain domain) {
            this(
                    domain.cells().newOwnedVector(1),
                    domain.cells().newOwnedVector(1),
                    domain.cells().newOwnedVector(1));
        }

        void shift(int s) {
            System.arraycopy(before[s], 0, earlier[s], 0, earlier[s].length);
            System.arraycopy(after[s], 0, before[s], 0, before[s].length);
        }

        double history(int s, int c, Step step) {
            return before[s][c] + step.bdf2Coefficient() * (before[s][c] - earlier[s][c]);
        }
    }

    private final Model model;
    private final Domain domain;
    private final CellField specific;

    private final int[] cells;
    private final double[] volume;

    /** In m. */
    private final Levels head;

    private final double[][] initial;

    /** θ − φ. */
    private final Levels stored;

    private Step step = Step.STEADY;
    private boolean accepted = true;
    private double negligible = Double.NaN;

    public Storage(Model model, Domain domain) {
        this.model = model;
        this.domain = domain;
        specific = Objects.requireNonNull(model.medium().specificStorage());

        cells = IntStream.range(0, model.mesh().cellCount())
                .filter(cell -> model.mesh().isActive(cell) && specific.at(cell) > 0)
                .toArray();
        volume = CellMap.volumes(model.mesh(), Arrays.stream(cells));
        head = new Levels(domain);
        stored = new Levels(domain);
        initial = domain.cells().newOwnedVector(1);
    }

    /** Starts from a head in each cell. */
    public void start(Field.Values given) {
        domain.subdomains().forEach(s -> {
            Arrays.setAll(initial[s], c -> given.at(s, c));
            System.arraycopy(initial[s], 0, head.after[s], 0, initial[s].length);
            head.shift(s);
        });
        accepted = true;
    }

    /** Prepares a step, which may be another try at the last one. */
    public void begin(Step next) {
        if (accepted) {
            domain.subdomains().forEach(s -> {
                head.shift(s);
                stored.shift(s);
            });
        }
        accepted = false;
        step = next;
    }

    /** Takes the step's results: each cell's head, and by subdomain the exchanges' flows. */
    public void book(Field.Values heads, List<List<ExchangeFlow>> flows) {
        domain.subdomains().forEach(s -> {
            Arrays.setAll(head.after[s], c -> heads.at(s, c));
            flows.get(s).stream().filter(flow -> flow.exchange().equals(this)).forEach(flow -> book(s, flow));
        });
    }

    private void book(int s, ExchangeFlow released) {
        for (int k = 0; k < released.slot().length; k++) {
            int c = released.slot()[k];
            int cell = cells[released.place()[k]];
            stored.after[s][c] =
                    stored.history(s, c, step) - step.implicit() * released.rate()[k] / volume[released.place()[k]];
            if (stored.after[s][c] <= -model.medium().porosity().at(cell)) {
                throw new InputException(String.format(
                        Locale.ROOT,
                        "by t = %.6g s the head in cell %d has fallen by %.4g m, and its storage has given more water than its pores hold. Pump less, or check medium.specific_storage: it is the storage coefficient over the thickness.",
                        step.end(),
                        cell + 1,
                        initial[s][c] - head.after[s][c]));
            }
        }
    }

    public void accept() {
        accepted = true;
    }

    /** In 1/s. */
    double rate() {
        return step.rate();
    }

    /** The potential that a cell would have at the step's end if no water came or went. */
    double history(int s, int c) {
        return model.fluid().headWeight() * head.history(s, c, step);
    }

    int subdomainOf(int place) {
        return domain.owner(cells[place]);
    }

    public FlowField.Water water() {
        CellField gained = cell -> {
            int s = domain.owner(cell);
            int c = domain.ownedSlot(s, cell);
            return stored.after[s][c] - stored.before[s][c];
        };
        return new FlowField.Water(content(stored.earlier), content(stored.before), content(stored.after), gained);
    }

    private CellField content(double[][] gained) {
        return cell -> {
            int s = domain.owner(cell);
            return model.medium().porosity().at(cell) + gained[s][domain.ownedSlot(s, cell)];
        };
    }

    @Override
    public void findLatest(int s, double[] rise) {
        findRise(s, head.after[s], rise);
    }

    @Override
    public void findPrevious(int s, double[] rise) {
        findRise(s, head.before[s], rise);
    }

    private void findRise(int s, double[] heads, double[] rise) {
        Arrays.setAll(rise, c -> specific.at(domain.patch(s).cell()[c]) > 0 ? heads[c] - initial[s][c] : 0);
    }

    @Override
    public double negligible() {
        if (Double.isNaN(negligible)) {
            double highest =
                    domain.subdomains().max(s -> Arrays.stream(initial[s]).max().orElseThrow());
            double lowest = -domain.subdomains()
                    .max(s -> -Arrays.stream(initial[s]).min().orElseThrow());
            negligible = NEGLIGIBLE * Math.max(1, highest - lowest);
        }
        return negligible;
    }

    public List<Field> fields() {
        return List.of(
                new Field.OnMesh(
                        State.HEAD, Field.Use.BOTH, Field.Place.CELL, 1, Double.NaN, new Field.Vector(head.after)),
                new Field.OnMesh(
                        "stored_water",
                        Field.Use.BOTH,
                        Field.Place.CELL,
                        1,
                        Double.NaN,
                        new Field.Vector(stored.after)),
                Field.ofCells("restart_head", 1, head.before),
                Field.ofCells("restart_stored_water", 1, stored.before),
                Field.ofCells("restart_initial_head", 1, initial));
    }

    @Override
    public String name() {
        return "storage";
    }

    @Override
    public IntStream cells() {
        return Arrays.stream(cells);
    }

    @Override
    public Law.Store law() {
        return new Law.Store(this::capacity);
    }

    /** Ss V / ρ₀g. */
    private double capacity(int place) {
        return specific.at(cells[place]) * volume[place] / model.fluid().headWeight();
    }

    @Override
    public @Nullable PointFunction concentration() {
        return null;
    }

    @Override
    public boolean isReported() {
        return false;
    }
}
