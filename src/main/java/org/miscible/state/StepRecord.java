package org.miscible.state;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.miscible.bounds.Box;
import org.miscible.model.Solute;

/** The figures of one step: a row of the history. Masses are cumulative, and everything is in SI units.
 *
 * @param observations the columns of probes, wells and boundaries, which checkpoints do not hold
 * @param probes the names of the probes among those
 * @param budget which a checkpoint holds among its arrays
 * @param species by name, the record of each, with only its own observations. All else here is the first one's. Empty if none is named
 */
public record StepRecord(
        long step,
        double time,
        double dt,
        double min,
        double max,
        long violations,
        double mass,
        double massIn,
        double massOut,
        double massDefect,
        double budgetError,
        double inflow,
        long flowIterations,
        long transportIterations,
        Checks checks,
        Map<String, Double> observations,
        Set<String> probes,
        Budget budget,
        Map<String, StepRecord> species) {
    /** Two observations of every transient case. */
    public static final String PORE_VOLUMES = "pore_volumes";

    public static final String RECOVERY = "recovery";

    public static final String RETAINED_MASS = "retained_mass";

    /** After a probe's column, it gives that of the stagnant pores. */
    public static final String IMMOBILE = ".immobile";

    /** The columns and checks that each species has for itself. */
    public static final List<String> OF_SPECIES = List.of(
            "c_min",
            "c_max",
            "violations",
            "mass",
            "mass_in",
            "mass_out",
            "mass_defect",
            "budget_error",
            Checks.REPAIR);

    /**
     * What tells how far a step can be trusted. A checkpoint may lack them all.
     *
     * @param repair the solute that the repair has moved so far
     * @param substeps of this step
     * @param timeError the largest estimated error in time so far, over the largest concentration
     * @param bounds that held; NaN if they are not known
     */
    public record Checks(double repair, long substeps, double timeError, Box bounds) {
        public static final String REPAIR = "repair";
        public static final String SUBSTEPS = "substeps";
        public static final String TIME_ERROR = "time_error";
        private static final String LOWER = "lower";
        private static final String UPPER = "upper";

        public Map<String, Number> byName() {
            double lower = bounds.lower();
            double upper = bounds.upper();
            return Map.of(REPAIR, repair, SUBSTEPS, substeps, TIME_ERROR, timeError, LOWER, lower, UPPER, upper);
        }

        static Checks of(Function<String, @Nullable Number> value) {
            BiFunction<String, Number, Number> or =
                    (name, absent) -> Objects.requireNonNullElse(value.apply(name), absent);
            double lower = or.apply(LOWER, Double.NaN).doubleValue();
            Box bounds = new Box(lower, or.apply(UPPER, Double.NaN).doubleValue());
            double repair = or.apply(REPAIR, 0).doubleValue();
            double timeError = or.apply(TIME_ERROR, 0).doubleValue();
            return new Checks(repair, or.apply(SUBSTEPS, 1).longValue(), timeError, bounds);
        }
    }

    public static StepRecord initial(
            double min,
            double max,
            long violations,
            double mass,
            Checks checks,
            Map<String, Double> observations,
            Set<String> probes,
            Budget budget) {
        return new StepRecord(
                0,
                0,
                0,
                min,
                max,
                violations,
                mass,
                0,
                0,
                0,
                0,
                0,
                0,
                0,
                checks,
                observations,
                probes,
                budget,
                Map.of());
    }

    public StepRecord with(Map<String, Double> otherObservations) {
        return with(otherObservations, probes, budget);
    }

    public StepRecord with(Map<String, Double> otherObservations, Set<String> otherProbes, Budget otherBudget) {
        return with(otherObservations, otherProbes, otherBudget, species);
    }

    public StepRecord withSpecies(Map<String, StepRecord> otherSpecies) {
        return with(observations, probes, budget, otherSpecies);
    }

    /** Each species' record, or this one alone. */
    public List<StepRecord> bySpecies() {
        return species.isEmpty() ? List.of(this) : List.copyOf(species.values());
    }

    private StepRecord with(
            Map<String, Double> otherObservations,
            Set<String> otherProbes,
            Budget otherBudget,
            Map<String, StepRecord> otherSpecies) {
        return new StepRecord(
                step,
                time,
                dt,
                min,
                max,
                violations,
                mass,
                massIn,
                massOut,
                massDefect,
                budgetError,
                inflow,
                flowIterations,
                transportIterations,
                checks,
                otherObservations,
                otherProbes,
                otherBudget,
                otherSpecies);
    }

    /** Those that held in this step; if it does not say, the solute's. */
    public Box bounds(Solute solute) {
        return Double.isNaN(checks.bounds.upper()) ? new Box(solute.lower(), solute.upper()) : checks.bounds;
    }

    /** The values that every history has, by the names of their columns and in their order. */
    public Map<String, Number> columns() {
        Map<String, Number> columns = new LinkedHashMap<>();
        columns.put("step", step);
        columns.put("time", time);
        columns.put("dt", dt);
        columns.put("c_min", min);
        columns.put("c_max", max);
        columns.put("violations", violations);
        columns.put("mass", mass);
        columns.put("mass_in", massIn);
        columns.put("mass_out", massOut);
        columns.put("mass_defect", massDefect);
        columns.put("budget_error", budgetError);
        columns.put("inflow", inflow);
        columns.put("flow_iterations", flowIterations);
        columns.put("transport_iterations", transportIterations);
        return columns;
    }

    /** The reverse of {@link #columns} and {@link Checks#byName}. */
    public static StepRecord of(Function<String, @Nullable Number> column, Map<String, Double> observations) {
        Function<String, Number> value = name -> Objects.requireNonNull(column.apply(name), name);
        return new StepRecord(
                value.apply("step").longValue(),
                value.apply("time").doubleValue(),
                value.apply("dt").doubleValue(),
                value.apply("c_min").doubleValue(),
                value.apply("c_max").doubleValue(),
                value.apply("violations").longValue(),
                value.apply("mass").doubleValue(),
                value.apply("mass_in").doubleValue(),
                value.apply("mass_out").doubleValue(),
                value.apply("mass_defect").doubleValue(),
                value.apply("budget_error").doubleValue(),
                value.apply("inflow").doubleValue(),
                value.apply("flow_iterations").longValue(),
                value.apply("transport_iterations").longValue(),
                Checks.of(column),
                observations,
                Set.of(),
                Budget.NONE,
                Map.of());
    }

    /** The columns and the checks by name. Those of the species follow, each with its name last. */
    public Map<String, Number> numbers() {
        Map<String, Number> numbers = columns();
        numbers.putAll(new TreeMap<>(checks.byName()));
        species.forEach((name, own) -> own.numbers().forEach((column, value) -> {
            if (isOwn(column)) {
                numbers.put(column + "." + name, value);
            }
        }));
        return numbers;
    }

    private static boolean isOwn(String column) {
        return OF_SPECIES.contains(column) || column.equals(Checks.LOWER) || column.equals(Checks.UPPER);
    }

    /** The reverse of {@link #numbers}. */
    public static StepRecord ofNumbers(Function<String, @Nullable Number> number, List<String> names) {
        Map<String, StepRecord> species = new LinkedHashMap<>();
        names.forEach(name ->
                species.put(name, of(column -> number.apply(isOwn(column) ? column + "." + name : column), Map.of())));
        return of(number, Map.of()).withSpecies(species);
    }
}
