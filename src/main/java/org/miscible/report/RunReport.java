package org.miscible.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.miscible.casefile.Case;
import org.miscible.formats.text.Numbers;
import org.miscible.model.Model;
import org.miscible.model.field.CellField;
import org.miscible.model.field.Permeability;
import org.miscible.report.picture.ColourScale;
import org.miscible.report.picture.Pictures;
import org.miscible.report.picture.Times;
import org.miscible.simulation.checks.Doubts;
import org.miscible.state.State;
import org.miscible.state.StepRecord;
import org.miscible.store.checkpoint.Snapshots;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.history.History;

/** The report.html of a run. */
public final class RunReport {
    private static final double MILLIDARCY = 1e-3 * Permeability.DARCY;

    private RunReport() {}

    public static void write(Case study, RunFolder folder, Snapshots snapshots, Map<String, double[]> history)
            throws IOException {
        Model model = study.model();
        Page page = new Page(study.name());
        State last = snapshots.last(State.PRESSURE);
        describe(page, study, last.record());

        List<Double> times = Maps.frames(snapshots.times());
        Maps maps = new Maps(page, model.mesh(), times.size() + 2);

        Maps.Frames plume = maps.row("The plume", "").panel("concentration");
        for (double time : times) {
            State state = snapshots.at(time, State.CONCENTRATION);
            page.times.add(Times.moment(state.record()));
            ColourScale scale = Pictures.concentrationScale(model, List.of(state.record()));
            plume.draw(scale, maps.ofNodes(state.nodalValues(model.mesh())));
        }
        if (model.solvesFlow()) {
            Maps.Row row = maps.row("Rock and pressure", "");
            CellField permeability = model.medium().permeability().diagonal().get(0);
            List<double[]> logarithm = maps.ofCells(cell -> Math.log10(permeability.at(cell) / MILLIDARCY));
            row.panel("permeability along x").draw("log₁₀ of mD", logarithm);
            double[] pressure = last.array(State.PRESSURE);
            row.panel("pressure, " + Times.moment(last.record())).draw("Pa", maps.ofCells(cell -> pressure[cell]));
        }
        addCharts(page, history, study.model().probes().keySet(), last.record().time());
        List<List<String>> rows = new ArrayList<>(List.of(List.of("column", "value, in SI units")));
        history.forEach((name, column) -> rows.add(List.of(name, Numbers.brief(column[column.length - 1], 8))));
        page.table("The last step", rows);
        page.inputs(study);
        page.write(folder.report());
    }

    private static void describe(Page page, Case study, StepRecord last) {
        page.say(study.model().mesh().activeCount() + " cells, scheme " + study.word("transport.scheme") + ", bounds "
                + study.word("transport.bounds") + ". After step " + last.step() + " (" + Times.moment(last)
                + ") the concentration spans " + Numbers.brief(last.min(), 4) + " to " + Numbers.brief(last.max(), 4)
                + ", with " + last.violations() + " nodes outside the bounds.");
        page.say("The rock holds a mass of " + Numbers.brief(last.mass(), 5) + "; " + Numbers.brief(last.massIn(), 5)
                + " entered and " + Numbers.brief(last.massOut(), 5) + " left"
                + (last.step() > 0 && last.dt() == 0 ? " each second" : "")
                + ". Keeping the bounds added " + Numbers.brief(last.massDefect(), 3) + ", and the budget errs by "
                + Numbers.brief(last.budgetError(), 2) + ". A mass is a concentration times m³.");
        if (last.checks().timeError() > 0) {
            page.say("The estimated error in time is "
                    + Numbers.brief(100 * last.checks().timeError(), 2) + "% of the largest concentration.");
        }
        Doubts.of(study.model(), last).forEach(doubt -> page.say("Warning: " + doubt));
    }

    private static void addCharts(Page page, Map<String, double[]> history, Set<String> probes, double end) {
        Chart breakthrough = new Chart(page, "Breakthrough curves", "concentration", end);
        history.keySet().stream()
                .filter(column -> History.isConcentration(column, history.keySet(), probes))
                .forEach(column -> breakthrough.add(column.replaceFirst("\\.concentration$", ""), history, column));
        new Chart(page, "Mass budget", "concentration × m³", end)
                .add("stored", history, "mass")
                .add("entered", history, "mass_in")
                .add("left", history, "mass_out");
        new Chart(page, "What the budget leaves over", "concentration × m³", end)
                .add("added by the bounds", history, "mass_defect")
                .add("error", history, "budget_error");
        new Chart(page, "Solver effort", "iterations in a step", end)
                .add("flow", history, "flow_iterations")
                .add("transport", history, "transport_iterations");
    }
}
