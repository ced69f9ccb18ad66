package org.miscible.cli.console;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.miscible.formats.text.Numbers;
import org.miscible.model.ConcentrationUnit;
import org.miscible.state.Budget;
import org.miscible.state.StepRecord;

/** The budget as it is printed at the end of a run. */
public final class BudgetTable {
    /** With more terms than this, those of the commonest kinds of section are summed. */
    private static final int MOST_ROWS = 14;

    private BudgetTable() {}

    /** Of each species by its name, which may be empty. Terms that have moved nothing are left out, and so is a table without any other. */
    public static void print(Map<String, StepRecord> species, ConcentrationUnit unit, PrintWriter out) {
        species.forEach((name, last) -> print(name.isEmpty() ? "Budget" : "Budget of " + name, last, unit, out));
        if (species.values().stream()
                .flatMap(last -> last.budget().terms().stream())
                .anyMatch(term -> !term.isZero())) {
            out.println();
        }
    }

    private static void print(String title, StepRecord last, ConcentrationUnit unit, PrintWriter out) {
        List<Budget.Term> terms =
                last.budget().terms().stream().filter(term -> !term.isZero()).toList();
        if (terms.isEmpty()) {
            return;
        }
        String per = last.dt() == 0 ? "/s" : "";
        String mass = unit.isByMass() ? "kg" : (unit.symbol().isEmpty() ? "concentration" : unit.symbol()) + " x m3";
        double factor = unit.isByMass() ? unit.kilograms() : 1;
        Table table = new Table().add("term", "water in", "water out", "solute in", "solute out");
        Budget.Term total = sum("total", terms);
        List<Budget.Term> rows = shortened(terms);
        rows.add(total);
        for (Budget.Term row : rows) {
            table.add(
                    row.name(),
                    cell(row.waterIn()),
                    cell(row.waterOut()),
                    cell(factor * row.soluteIn()),
                    cell(factor * row.soluteOut()));
        }
        String water = Numbers.brief(total.waterIn() - total.waterOut(), 2);
        table.add("in - out", water, "", Numbers.brief(factor * (total.soluteIn() - total.soluteOut()), 2), "");
        out.println();
        out.println(title + ", with water in m3" + per + " and solute in " + mass + per + ":");
        table.print(out);
    }

    private static Object cell(double amount) {
        return Double.isNaN(amount) ? "unknown" : amount;
    }

    private static List<Budget.Term> shortened(List<Budget.Term> terms) {
        Map<String, List<Budget.Term>> kinds = new LinkedHashMap<>();
        terms.forEach(term -> kinds.computeIfAbsent(term.name().replaceFirst("\\..*", ".*"), kind -> new ArrayList<>())
                .add(term));
        for (int mostOfKind = terms.size(); ; mostOfKind--) {
            List<Budget.Term> rows = new ArrayList<>();
            for (Map.Entry<String, List<Budget.Term>> kind : kinds.entrySet()) {
                List<Budget.Term> own = kind.getValue();
                rows.addAll(own.size() > mostOfKind ? List.of(sum(kind.getKey() + " (" + own.size() + ")", own)) : own);
            }
            if (rows.size() <= MOST_ROWS || mostOfKind == 1) {
                return rows;
            }
        }
    }

    private static Budget.Term sum(String name, List<Budget.Term> terms) {
        return new Budget.Term(
                name,
                sum(terms, Budget.Term::waterIn),
                sum(terms, Budget.Term::waterOut),
                sum(terms, Budget.Term::soluteIn),
                sum(terms, Budget.Term::soluteOut));
    }

    private static double sum(List<Budget.Term> terms, ToDoubleFunction<Budget.Term> amount) {
        return terms.stream()
                .mapToDouble(amount)
                .filter(known -> !Double.isNaN(known))
                .sum();
    }
}
