package org.miscible.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.miscible.formats.text.Numbers;

/**
 * How a quantity changes as cells and steps are halved, and the error that this implies.
 *
 * @param time in seconds
 * @param moment the same in words
 * @param values at each level, from the case as given to the finest
 * @param order NaN if the values show none
 * @param extrapolated the value for vanishing cells and steps; NaN without an order that can be trusted
 * @param finestError the size of the finest level's error
 * @param remark why the estimate is not Richardson's with the observed order; or empty
 */
public record ErrorEstimate(
        String quantity,
        double time,
        String moment,
        List<Double> values,
        double order,
        double extrapolated,
        double finestError,
        String remark) {
    /** Roache's factor of safety for an error whose order has not been observed. */
    private static final double SAFETY = 3;

    /** Linear elements and BDF2 reach this order. */
    private static final double FORMAL_ORDER = 2;

    /** An order above this one is more likely chance than convergence. */
    private static final double CREDIBLE_ORDER = 3;

    /** From two levels or more. Differences up to {@code noise} may be round-off, or what the solvers leave. */
    public static ErrorEstimate of(String quantity, double time, String moment, List<Double> values, double noise) {
        int n = values.size() - 1;
        double last = values.get(n) - values.get(n - 1);
        double before = n > 1 ? values.get(n - 1) - values.get(n - 2) : 0;
        String lacking = whyNoOrder(n, before, last, noise);
        if (!lacking.isEmpty()) {
            double range = Math.max(Math.abs(before + last), Math.max(Math.abs(before), Math.abs(last)));
            double error = Math.max(noise, SAFETY * range);
            return new ErrorEstimate(
                    quantity, time, moment, values, Double.NaN, Double.NaN, error, "no order: " + lacking);
        }
        // Richardson: if the error is C hᵖ, successive differences have the ratio 2ᵖ, and those to come sum to last /
        // (2ᵖ − 1).
        double order = Math.log(before / last) / Math.log(2);
        boolean credible = order <= CREDIBLE_ORDER;
        double rest = last / (Math.pow(2, credible ? order : FORMAL_ORDER) - 1);
        double extrapolated = credible ? values.get(n) + rest : Double.NaN;
        double error = credible ? Math.abs(rest) : SAFETY * Math.abs(rest);
        String remark = credible ? "" : "the order is too high to trust, so the error is a cautious one for order 2";
        return new ErrorEstimate(quantity, time, moment, values, order, extrapolated, error, remark);
    }

    /** Empty if the last two differences show one. */
    private static String whyNoOrder(int halvings, double before, double last, double noise) {
        if (Math.abs(last) <= noise) {
            return "the finest levels agree to round-off or solver tolerance";
        }
        if (halvings == 1) {
            return "it takes three levels";
        }
        if (before * last < 0 && Math.abs(before) > noise) {
            return "the differences change sign";
        }
        return Math.abs(before) <= Math.abs(last)
                ? "the differences do not shrink, so the error may be larger still"
                : "";
    }

    /** The size of the error of the case as given. */
    public double givenError() {
        return remark.isEmpty()
                ? Math.abs(values.get(0) - extrapolated)
                : Math.abs(values.get(0) - values.get(values.size() - 1)) + finestError;
    }

    /** The row of refine.csv. */
    public Map<String, Object> row() {
        Map<String, Object> row = new LinkedHashMap<>();
        row.put("quantity", quantity);
        row.put("time", time);
        for (int level = 0; level < values.size(); level++) {
            row.put("level_" + level, values.get(level));
        }
        row.put("order", order);
        row.put("extrapolated", extrapolated);
        row.put("error_finest", finestError);
        row.put("error_given", givenError());
        row.put("remark", remark);
        return row;
    }

    /** A header and a row for each of some estimates, for people to read. */
    public static List<List<String>> table(List<ErrorEstimate> estimates) {
        List<List<String>> rows = new ArrayList<>();
        for (ErrorEstimate estimate : estimates) {
            Map<String, Object> row = estimate.row();
            row.keySet().removeAll(List.of("time", "remark"));
            if (rows.isEmpty()) {
                rows.add(List.copyOf(row.keySet()));
            }
            rows.add(row.entrySet().stream()
                    .map(cell -> show(cell.getValue(), cell.getKey().matches("order|error.*") ? 3 : 7))
                    .toList());
        }
        return rows;
    }

    private static String show(Object value, int digits) {
        return value instanceof Double number
                ? (number.isNaN() ? "-" : Numbers.brief(number, digits))
                : value.toString();
    }

    public String heading() {
        return "Order and error " + moment;
    }

    String sentence() {
        return quantity + " " + moment + " is " + Numbers.brief(values.get(0))
                + " in the case as given, with an estimated error of "
                + Numbers.brief(givenError(), 2) + " ("
                + (remark.isEmpty() ? "order " + Numbers.brief(order, 3) : remark) + ").";
    }
}
