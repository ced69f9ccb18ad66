package org.miscible.flow;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.miscible.mesh.domain.Patch;
import org.miscible.model.Step;
import org.miscible.model.exchange.CellExchange;
import org.miscible.model.field.CellField;
import org.miscible.state.Field;

/** The flow of one step at a time: all that transport and the time loop know of where it comes from. */
public interface FlowField {
    /** Each cell's volume of water, as a share of its own volume: at the start of the last step, and at the start and the end of this one. */
    record Water(CellField earlier, CellField before, CellField after, CellField gained) {
        /** {@code gained} is after less before, which a provider may know to more digits. */
        public Water(CellField earlier, CellField before, CellField after) {
            this(earlier, before, after, cell -> after.at(cell) - before.at(cell));
        }

        public static Water constant(CellField porosity) {
            return new Water(porosity, porosity, porosity);
        }

        public boolean changes() {
            return !before.equals(after);
        }
    }

    /** How far the head of each cell that stores water lies above its initial one, in m. */
    interface Rise {
        /** At the end of the step that was solved last. */
        void findLatest(int s, double[] rise);

        /** At the start of that step. */
        void findPrevious(int s, double[] rise);

        /** Collective. A change below this is of no account. */
        double negligible();
    }

    /** Finds the flow of a step for the fluid of a nodal concentration, and returns the iterations that it took. */
    int solve(Step step, double[][] concentration);

    /** A count that stays as it is for as long as the flow does. */
    long version();

    /** The volume rate out through each connection, ghosts included, in m³/s. Its arrays stay the same. */
    double[][] outward();

    Velocity velocity(int s);

    Water water();

    /** Those within cells. What crosses the boundary is part of {@link #outward}. */
    List<CellExchange> exchanges();

    /** Of the exchanges that reach subdomain s. They stay the same objects for as long as their cells do. */
    List<ExchangeFlow> exchangeFlows(int s);

    /** The same for one species. Its own are what they bring, and what a water table trades, which depends on sorption. */
    default List<ExchangeFlow> exchangeFlows(int s, int species) {
        return exchangeFlows(s);
    }

    /** Whether every cell's water balances, and the velocity is that of the flows. A uniform concentration then stays so. */
    boolean isBalanced();

    /** Whether an exchange takes water and leaves its solute. */
    default boolean evaporates() {
        return exchanges().stream().anyMatch(exchange -> !exchange.takesSolute());
    }

    /** Whether water vanishes anywhere, which concentrates the solute. */
    default boolean converges() {
        return false;
    }

    List<Field> fields();

    /** Finds the heads at the start of a new run, in the initial fluid. */
    default void start(double[][] concentration) {}

    /** The history's columns of heads and pressures, of the last flow that was found; NaN before the first. */
    default Map<String, Double> heads() {
        return Map.of();
    }

    /** Absent unless the rock stores water. */
    default @Nullable Rise rise() {
        return null;
    }

    /** Absent if all cells are always full. */
    default @Nullable WaterTable waterTable() {
        return null;
    }

    /** The time up to which the rates of saved flows stay as they are. */
    default double holdsUntil() {
        return Double.POSITIVE_INFINITY;
    }

    /** Collective. What the user should know of the last flow. */
    default List<String> cautions() {
        return List.of();
    }

    /** Comes before the fields of a time are restored. */
    default void moveTo(double time) {}

    // The rest is for a flow that answers to the concentration.

    default boolean dependsOnConcentration() {
        return false;
    }

    /** Starts a new step, whose flow is guessed to change by this share of the last step's change. */
    default void begin(double ratio) {}

    /** Whether it answers so fast that it needs the concentration at the step's end, and limits the step. */
    default boolean limitsStep() {
        return false;
    }

    /** The longest step that keeps the coupling accurate, judged by the concentration at the end of one of a length. */
    default double longestStep(double[][] concentration, double length) {
        return Double.POSITIVE_INFINITY;
    }

    /** The size of the flow over what unopposed buoyancy would drive. */
    default double flowOverBuoyancy() {
        return Double.POSITIVE_INFINITY;
    }

    /** The step that was solved last stands. */
    default void accept() {}

    /** Writes all the water that leaves each cell of a subdomain, in m³/s, into an array with one entry for each. */
    default double[] outflows(Patch patch, int s, double[] sums) {
        Arrays.fill(sums, 0);
        exchangeFlows(s).forEach(flow -> flow.addLocal(sums));
        Arrays.setAll(sums, c -> patch.connections().positiveSum(Math.max(0, -sums[c]), outward()[s], c));
        return sums;
    }
}
