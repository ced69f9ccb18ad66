package org.miscible.transport;

import java.util.List;
import org.miscible.bounds.Box;
import org.miscible.flow.FlowField;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Solute;
import org.miscible.transport.terms.SoluteTerms;

/** The bounds of the concentration. An automatic upper one rises with what the case supplies, and never falls. */
final class Bounds {
    private final Solute solute;
    private final boolean advects;
    private final Domain domain;
    private final List<SoluteTerms> terms;

    /** Decay draws every concentration toward zero, from below too. */
    private final double least;

    private Box accepted;
    private Box trial;
    private boolean converging;

    /** The version of the flow that is known to converge or not. */
    private long judged = -1;

    Bounds(Model model, Domain domain, List<SoluteTerms> terms, boolean decays) {
        this.domain = domain;
        this.terms = terms;
        solute = model.solute();
        advects = model.transport().scheme().advection();
        least = decays ? Math.max(0, solute.lower()) : solute.lower();
        accepted = new Box(solute.lower(), solute.upper());
        trial = accepted;
    }

    /** Starts from the highest concentration so far. */
    void start(double highest) {
        if (solute.autoUpper()) {
            accepted = new Box(solute.lower(), Math.max(least, highest));
            trial = accepted;
        }
    }

    /** Of the state. */
    Box accepted() {
        return accepted;
    }

    /** Of the step that is being solved. */
    Box trial() {
        return trial;
    }

    /** Finds those of a step that ends at a time, whose terms have been assembled, and to which wells add a concentration. */
    void follow(FlowField flow, double fromWells, double time) {
        if (solute.autoUpper() && Double.isFinite(accepted.upper())) {
            double highest = Math.max(
                    fromWells, domain.subdomains().max(s -> terms.get(s).highestSupplied(time)));
            if (judged != flow.version()) {
                judged = flow.version();
                converging = advects && flow.converges();
            }
            trial = new Box(
                    solute.lower(), converging ? Double.POSITIVE_INFINITY : Math.max(accepted.upper(), highest));
        }
    }

    void accept() {
        accepted = trial;
    }
}
