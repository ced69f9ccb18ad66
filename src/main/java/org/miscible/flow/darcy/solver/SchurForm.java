package org.miscible.flow.darcy.solver;

import java.util.List;
import org.miscible.flow.darcy.assembly.DarcyPatch;
import org.miscible.flow.darcy.assembly.LineBlock;
import org.miscible.flow.darcy.assembly.PressureSpace;
import org.miscible.linalg.VectorSpace;
import org.miscible.linalg.krylov.ConjugateGradients;

/**
 * {@link SaddlePointForm} when ILU(0) is exact. The factorisation then leaves no residual in the flux rows, and what
 * remains is the Schur complement's own equation. That is symmetric, so conjugate gradients solve it with four vectors.
 */
public final class SchurForm implements KrylovForm {
    private final LumpedSchur schur;
    private final PressureSpace pressures;
    private final List<LineBlock> blocks;
    private final ConjugateGradients solver;

    /** The patches' blocks must be {@link LineBlock}s. */
    public SchurForm(LumpedSchur schur) {
        this.schur = schur;
        pressures = schur.pressures;
        blocks = schur.blocks(LineBlock.class);
        solver = new ConjugateGradients(pressures.space, pressures::innerProduct);
    }

    @Override
    public VectorSpace space() {
        return pressures.space;
    }

    private void apply(double[][] p, double[][] y) {
        schur.bores.level(p);
        space().subdomains().forEach(s -> blocks.get(s).drive(p[s], 0, schur.patches.get(s).work, y[s]));
        pressures.join(y);
    }

    @Override
    public void load(double[][] r) {
        space().clear(r);
        residual(r, r);
    }

    @Override
    public void residual(double[][] p, double[][] r) {
        schur.bores.level(p);
        space().subdomains().forEach(s -> {
            DarcyPatch patch = schur.patches.get(s);
            System.arraycopy(patch.faceLoad, 0, patch.flux, 0, patch.flux.length);
            blocks.get(s).drive(p[s], 1, patch.flux, r[s]);
            VectorSpace.combine(1, patch.cellLoad, -1, r[s], patch.faces.slots);
        });
        pressures.join(r);
    }

    @Override
    public int improve(double[][] p, double[][] r, double target, int limit) {
        return solver.improve(this::apply, schur, p, r, target, limit);
    }
}
