package org.miscible.simulation.checks;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.miscible.model.Fluid;
import org.miscible.model.Model;
import org.miscible.model.Timing;
import org.miscible.model.exchange.SavedExchange;
import org.miscible.model.exchange.SavedFlows;
import org.miscible.model.settings.BoundsMethod;
import org.miscible.state.Budget;
import org.miscible.state.StepRecord;

/** What a run's own checks say against its results, each with a remedy. */
public final class Doubts {
    /** Of the largest concentration. */
    private static final double LARGE_TIME_ERROR = 0.05;

    /** An estimate may pass time.tolerance by this factor before that is worth a word. */
    private static final double MISSED_TOLERANCE = 3;

    /** Of the mass moved. The default tolerance keeps the budget ten times closer. */
    private static final double LARGE_BUDGET_ERROR = 1e-5;

    private static final double NOTICEABLE_DEFECT = 1e-9;

    /** Of the water that has come in. */
    private static final double LARGE_IMBALANCE = 1e-3;

    private Doubts() {}

    public static List<String> of(Model model, StepRecord record) {
        List<String> doubts = new ArrayList<>();
        Timing timing = model.timing();
        double error = record.checks().timeError();
        if (timing != null
                && error > (timing.controlsError() ? MISSED_TOLERANCE * timing.tolerance() : LARGE_TIME_ERROR)) {
            String remedy = timing.controlsError()
                    ? "Use time.scheme = bdf2, or lower time.tolerance."
                    : "Shorten time.step, or remove it and time.scheme so that time.tolerance chooses the steps.";
            doubts.add("the steps are too long: the estimated error in time (time_error) reaches " + percent(error)
                    + " of the largest concentration" + (model.storesWater() ? ", or of the change in head. " : ". ")
                    + remedy);
        }
        for (Model own : model.bySpecies()) {
            String about = own.speciesName().isEmpty() ? "" : "for " + own.speciesName() + ", ";
            ofSolute(own, record.bySpecies().get(own.speciesNumber())).forEach(doubt -> doubts.add(about + doubt));
        }
        SavedFlows saved = model.flow().saved();
        if (saved != null) {
            ofImbalance(saved, record.budget(), doubts);
        }
        return doubts;
    }

    private static List<String> ofSolute(Model model, StepRecord record) {
        List<String> doubts = new ArrayList<>();
        double moved = moved(model, record);
        if (Math.abs(record.budgetError()) > LARGE_BUDGET_ERROR * moved) {
            doubts.add(
                    "the mass budget does not close: budget_error is " + percent(Math.abs(record.budgetError()) / moved)
                            + " of the mass moved. Lower transport.tolerance.");
        }
        if (model.transport().bounds() == BoundsMethod.VI_CONSERVATIVE
                && Math.abs(record.massDefect()) > NOTICEABLE_DEFECT * moved) {
            doubts.add((record.massDefect() > 0
                            ? "a sink asks for more solute than its cells have above transport.lower. It takes what is there"
                            : "a source, a reaction, evaporation or a converging velocity drives cells past transport.upper. It adds what fits")
                    + ", and the rest, " + percent(Math.abs(record.massDefect()) / moved)
                    + " of the mass moved, is booked in mass_defect. Weaken it, or widen the bound.");
        }
        // What a case gives is checked as it is read, but what a source leads to is known only now.
        Fluid fluid = model.fluid();
        boolean unlimited = model.speciesNumber() == model.chemistry().ofFluid()
                && (model.exchanges().hasSoluteSources() || model.chemistry().isMade(model.speciesNumber()))
                && Double.isInfinite(model.solute().upper());
        if (model.solvesFlow() && unlimited && fluid.concentration1() == 1 && fluid.isExtrapolatedAt(record.max())) {
            doubts.add(String.format(
                    Locale.ROOT,
                    "sources raise the concentration to %.3g, but fluid.concentration_1 is 1, so density"
                            + " and viscosity are carried far beyond those of fluid 1. Describe fluid 1 at that strength, or set transport.upper.",
                    record.max()));
        }
        return doubts;
    }

    private static void ofImbalance(SavedFlows saved, Budget budget, List<String> doubts) {
        double entered =
                budget.terms().stream().mapToDouble(Budget.Term::waterIn).sum();
        for (Budget.Term term : budget.terms()) {
            double share = (term.waterIn() + term.waterOut()) / entered;
            if (term.name().equals(SavedExchange.IMBALANCE.name()) && share > LARGE_IMBALANCE) {
                doubts.add(
                        "the flows in " + saved.source() + " do not balance: the cells' errors add up to "
                                + percent(share)
                                + " of the inflow. Water of each cell's own concentration makes up for them, and is booked in "
                                + term.name()
                                + ". Lower OUTER_DVCLOSE, INNER_DVCLOSE and INNER_RCLOSE in the IMS file, and run MODFLOW again.");
            }
        }
    }

    /** What was there at the start, and all that has entered and left. */
    private static double moved(Model model, StepRecord record) {
        double initial =
                record.mass() - record.massIn() + record.massOut() - record.massDefect() - record.budgetError();
        // A steady budget is that of one second, and may hold nothing but round-off if nothing passes through.
        double stored = model.timing() == null ? Math.abs(record.mass()) / 3e12 : Math.abs(initial);
        return stored + record.massIn() + record.massOut();
    }

    private static String percent(double share) {
        return String.format(Locale.ROOT, share < 0.1 ? "%.2g%%" : "%.0f%%", 100 * share);
    }
}
