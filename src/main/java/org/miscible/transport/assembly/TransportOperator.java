package org.miscible.transport.assembly;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.miscible.bounds.Box;
import org.miscible.bounds.Smoother;
import org.miscible.bounds.VariationalInequality;
import org.miscible.flow.FlowField;
import org.miscible.linalg.InverseDiagonal;
import org.miscible.linalg.Operator;
import org.miscible.linalg.ReducedPreconditioner;
import org.miscible.linalg.SharedArrays;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.exchange.SourceZone;
import org.miscible.model.settings.Scheme;
import org.miscible.transport.terms.CellTerms;
import org.miscible.transport.terms.SoluteTerms;
import org.miscible.transport.terms.Uptake;

/**
 * The matrix K of a step's equations K x = f, in which a row is a solute rate: storage, decay, advection and dispersion. Solutes
 * with equal properties share one, and each brings its own load f.
 *
 * <p>Outside, a field is always "nodal": one value for each node of each cell. The unknowns x are those values, unless the scheme
 * is continuous and has the vertices'.
 */
public abstract class TransportOperator {
    public final Model model;
    public final Domain domain;
    public final FlowField flow;
    public final List<CellTerms> cells;
    public final SharedArrays arrays = new SharedArrays();

    /** The version of the flow that the cells' terms are of, and whether they have changed since the matrix was set. */
    private long followed = -1;

    private Step followedStep = Step.STEADY;
    private boolean stale;

    /** The held zones, and which of them the cells' terms take to be open. */
    private final List<SourceZone.Held> zones;

    private final boolean[] open;

    /** The factor of the storage term in the matrix, in 1/s. */
    double rate;

    private @Nullable ReducedPreconditioner factors;

    TransportOperator(Model model, Domain domain, FlowField flow) {
        this.model = model;
        this.domain = domain;
        this.flow = flow;
        cells = domain.subdomains().map(s -> new CellTerms(model, domain, s, flow, arrays));
        zones = model.exchanges().of(SourceZone.Held.class);
        open = new boolean[zones.size()];
    }

    /** For the properties of a model's solute. */
    public static TransportOperator of(Model model, Domain domain, FlowField flow) {
        return model.transport().scheme().kind() == Scheme.Kind.DG
                ? new DiscontinuousOperator(model, domain, flow)
                : new ContinuousOperator(model, domain, flow);
    }

    /** Holds the cells of the zones that are open at a time. */
    final void followZones(double time) {
        boolean changed = false;
        for (int z = 0; z < open.length; z++) {
            boolean now = zones.get(z).isOpen(time);
            changed |= now != open[z];
            open[z] = now;
        }
        if (changed) {
            stale = true;
            domain.subdomains().forEach(s -> cells.get(s).held.follow(time));
        }
    }

    /** Takes up the flow and the held zones of a step, unless that has been done. */
    public final void follow(Step step) {
        followZones(step.end());
        if (followed != flow.version() || (flow.water().changes() && !step.equals(followedStep))) {
            followedStep = step;
            followed = flow.version();
            stale = true;
            if (!flow.exchanges().isEmpty() || flow.water().changes()) {
                domain.subdomains().forEach(s -> cells.get(s).follow(step));
            }
        }
    }

    /** Says that the cells' {@link Uptake} has changed, other than with the step's length. */
    public final void outdate() {
        stale = true;
    }

    /** Whether a solute can use this operator beside the one that it was made for. */
    public final boolean suits(Model other) {
        return !model.isNonlinear()
                && !other.isNonlinear()
                && model.solute().properties().equals(other.solute().properties())
                && model.exchanges().holdsAsDoes(other.exchanges());
    }

    /** Sets a solute's load, and the matrix unless that fits the step and the flow already. */
    public final void assemble(Step step, List<SoluteTerms> terms, double[][] history, double[][] load) {
        follow(step);
        boolean newMatrix = stale || step.rate() != rate;
        stale = false;
        rate = step.rate();
        assemble(newMatrix, terms, history, step.end(), load);
    }

    abstract void assemble(
            boolean newMatrix, List<SoluteTerms> terms, double[][] history, double time, double[][] load);

    public abstract VectorSpace space();

    public abstract Operator matrix();

    public abstract List<InverseDiagonal> inverseDiagonals();

    public final VariationalInequality within(Box box, double[][] load) {
        return new VariationalInequality(space(), matrix(), inverseDiagonals(), load, box);
    }

    /** Brings a nodal field into the space of the unknowns, without changing its mass. */
    public void project(double[][] nodal) {}

    /** Sets the unknowns from a nodal field that lies in their space. */
    public void pick(double[][] nodal, double[][] x) {
        space().copy(nodal, x);
    }

    /** Sets each unknown to the sum over its nodes. */
    public void sum(double[][] nodal, double[][] x) {
        space().copy(nodal, x);
    }

    /** Gives each node its unknown's value. */
    public void spread(double[][] x, double[][] nodal) {
        space().copy(x, nodal);
    }

    /** Whether the last solve had no use for any row of a subdomain, and so left it as it was. */
    public boolean isIdle(int s) {
        return false;
    }

    public abstract Smoother smoother();

    /** Cheap, and enough when storage or advection dominates. */
    public final ReducedPreconditioner incompleteFactors() {
        if (factors == null) {
            factors = newFactors();
        }
        return factors;
    }

    abstract ReducedPreconditioner newFactors();

    /** For dispersion that reaches across many cells. */
    public abstract ReducedPreconditioner multigrid();
}
