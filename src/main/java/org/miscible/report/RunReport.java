package org.miscible.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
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
import org.miscible.simulation.checks.Doubts;
import org.miscible.state.Budget;
import org.miscible.state.State;
import org.miscible.state.StepRecord;
import org.miscible.store.checkpoint.Snapshots;
import org.miscible.store.folder.RunFolder;

/** The report.html of a run. */
public final class RunReport {
    private static final double MILLIDARCY = 1e-3 * Permeability.DARCY;

    private RunReport() {}

    public static void write(Case study, RunFolder folder, Snapshots snapshots, Map<String, double[]> history)
            throws IOException {
        Model model = study.model();
        Page page = new Page(study.name());
        State last = snapshots.last(model, State.PRESSURE);
        Labels labels = Labels.of(model);
        describe(page, study, labels, lastRecord(model, snapshots));
        List<Double> times = Maps.frames(snapshots.times());
        Maps maps = new Maps(
                page,
                model,
                () -> snapshots.last(model, State.CONCENTRATION).cellMeans(model.mesh()),
                model.bySpecies().size() * times.size() + 2);
        Maps.Row plumes = maps.row("The plume", model.bySpecies().size() > 1 ? "Each species has its own scale." : "");
        for (Model own : model.bySpecies()) {
            Maps.Frames plume = plumes.panel(own.speciesName().isEmpty() ? "concentration" : own.speciesName());
            for (double time : times) {
                State state = snapshots.at(own, time, State.CONCENTRATION);
                if (own.speciesNumber() == 0) {
                    page.times.add(labels.moment(state.record()));
                }
                ColourScale scale = Pictures.concentrationScale(own, List.of(state.record()));
                plume.draw(scale, maps.ofNodes(state.nodalValues(model.mesh()), state.saturation(model.mesh())));
            }
        }
        if (model.solvesFlow()) {
            Maps.Row row = maps.row("Rock and pressure", "");
            CellField permeability = model.medium().permeability().diagonal().get(0);
            List<double[]> logarithm = maps.ofCells(cell -> Math.log10(permeability.at(cell) / MILLIDARCY));
            row.panel("permeability along x").draw("log₁₀ of mD", logarithm);
            double[] pressure = last.array(State.PRESSURE);
            row.panel("pressure, " + labels.moment(last.record())).draw("Pa", maps.ofCells(cell -> pressure[cell]));
        }
        if (model.flow().saved() != null) {
            double[] heads = model.mesh()
                    .blocks()
                    .orElseThrow()
                    .spread(snapshots.last(model, State.HEAD).array(State.HEAD));
            if (!Arrays.stream(heads).allMatch(Double::isNaN)) {
                maps.row("MODFLOW's heads", "")
                        .panel("head, " + labels.moment(last.record()))
                        .draw("m", maps.ofCells(cell -> heads[cell]));
            }
        }
        RunCharts.add(page, study, history, last.record().time());
        tabulate(page, labels, history);
        page.inputs(study);
        page.write(folder.report());
    }

    /** With the budget and the species. */
    private static StepRecord lastRecord(Model model, Snapshots snapshots) throws IOException {
        Map<String, StepRecord> species = new LinkedHashMap<>();
        for (Model own : model.bySpecies()) {
            State state = snapshots.last(own, Budget.TERMS);
            Budget budget = Budget.of(state.arrays().getOrDefault(Budget.TERMS, new double[0]));
            species.put(own.speciesName(), state.record().with(Map.of(), Set.of(), budget));
        }
        return species.values().iterator().next().withSpecies(species);
    }

    private static void describe(Page page, Case study, Labels labels, StepRecord last) {
        String opening = study.model().activeUserCells() + " cells, scheme " + study.word("transport.scheme")
                + ", bounds " + study.word("transport.bounds") + ". After step " + last.step() + " ("
                + labels.moment(last) + ") ";
        String symbol = labels.unit().symbol();
        String unit = symbol.isEmpty()
                ? " A mass is a concentration times m³."
                : " Masses are in " + labels.storedMass() + ".";
        last.species().forEach((name, own) -> {
            boolean first = name.equals(study.model().speciesName());
            String of = name.isEmpty() ? "" : " of " + name;
            page.say((first ? opening + "the" : "The") + " concentration" + of + " spans " + Numbers.brief(own.min(), 4)
                    + " to " + labels.concentration(own.max()) + ", with " + own.violations()
                    + " nodes outside the bounds.");
            page.say("The rock holds a mass of " + labels.mass(own.mass(), 5) + of + "; " + labels.mass(own.massIn(), 5)
                    + (name.isEmpty() ? " entered and " : " entered or was made, and ") + labels.mass(own.massOut(), 5)
                    + (name.isEmpty() ? " left" : " left or was used up")
                    + (last.step() > 0 && last.dt() == 0 ? " each second" : "")
                    + ". Keeping the bounds added " + labels.mass(own.massDefect(), 3) + ", and the budget errs by "
                    + labels.mass(own.budgetError(), 2) + "." + (labels.unit().isByMass() || !first ? "" : unit));
        });
        if (last.checks().timeError() > 0) {
            page.say("The estimated error in time is "
                    + Numbers.brief(100 * last.checks().timeError(), 2) + "% of the largest concentration.");
        }
        Doubts.of(study.model(), last).forEach(doubt -> page.say("Warning: " + doubt));
    }

    private static void tabulate(Page page, Labels labels, Map<String, double[]> history) {
        String symbol = labels.unit().symbol();
        String units =
                symbol.isEmpty() ? "" : "; concentrations in " + symbol + ", and masses in " + labels.storedMass();
        List<List<String>> rows = new ArrayList<>(List.of(List.of("column", "value, in SI units" + units)));
        history.forEach((name, column) -> {
            double value = column[column.length - 1];
            boolean weighed = labels.unit().isByMass() && Labels.isMass(name);
            rows.add(List.of(name, Numbers.brief(value, 8) + (weighed ? " (" + labels.mass(value, 5) + ")" : "")));
        });
        page.table("The last step", rows);
    }
}
