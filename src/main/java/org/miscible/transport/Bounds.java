package org.miscible.transport;

import java.util.List;
import org.miscible.bounds.Box;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.TransportSettings;

/** The bounds of the concentration. An automatic upper one rises with what the case supplies, and never falls. */
final class Bounds {
    private final TransportSettings settings;
    private final Domain domain;
    private final List<CellTerms> terms;

    /** Decay draws every concentration toward zero, from below too. */
    private final double least;

    private Box accepted;
    private Box trial;
    private boolean converging;

    Bounds(Model model, Domain domain, List<CellTerms> terms, boolean decays) {
        this.domain = domain;
        this.terms = terms;
        settings = model.transport();
        least = decays ? Math.max(0, settings.lower()) : settings.lower();
        accepted = new Box(settings.lower(), settings.upper());
        trial = accepted;
    }

    /** Starts from the highest concentration so far. */
    void start(double highest) {
        if (settings.autoUpper()) {
            accepted = new Box(settings.lower(), Math.max(least, highest));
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

    /** Finds those of a step whose terms have been assembled, and to which wells add a concentration. */
    void follow(double time, boolean newVelocity, double fromWells) {
        if (settings.autoUpper() && Double.isFinite(accepted.upper())) {
            double highest = Math.max(
                    fromWells, domain.subdomains().max(s -> terms.get(s).highestSupplied()));
            if (newVelocity) {
                converging = settings.scheme().advection() && Compression.isAnywhere(domain, settings.velocity(), time);
            }
            trial = new Box(
                    settings.lower(), converging ? Double.POSITIVE_INFINITY : Math.max(accepted.upper(), highest));
        }
    }

    void accept() {
        accepted = trial;
    }
}
