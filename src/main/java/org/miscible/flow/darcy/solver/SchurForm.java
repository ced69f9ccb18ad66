package org.miscible.flow.darcy.solver;

import java.util.List;
import org.miscible.flow.darcy.assembly.DarcyPatch;
import org.miscible.flow.darcy.assembly.PressureSpace;
import org.miscible.flow.darcy.assembly.WellBores;
import org.miscible.linalg.Operator;
import org.miscible.linalg.VectorSpace;
import org.miscible.linalg.krylov.ConjugateGradients;

/**
 * {@link SaddlePointForm} when ILU(0) is exact. The factorisation then leaves no residual in the flux rows, and what
 * remains is the Schur complement's own equation. That is symmetric, so conjugate gradients solve it with four vectors.
 */
public final class SchurForm implements KrylovForm {
    private final PressureSpace pressures;
    private final List<DarcyPatch> patches;
    private final WellBores bores;
    private final Operator schurInverse;
    private final ConjugateGradients solver;

    public SchurForm(PressureSpace pressures, List<DarcyPatch> patches, WellBores bores, Operator schurInverse) {
        this.bores = bores;
        this.pressures = pressures;
        this.patches = patches;
        this.schurInverse = schurInverse;
        solver = new ConjugateGradients(pressures.space(), pressures::innerProduct);
    }

    @Override
    public VectorSpace space() {
        return pressures.space();
    }

    private void apply(double[][] p, double[][] y) {
        bores.level(p);
        space().subdomains().forEach(s -> {
            DarcyPatch patch = patches.get(s);
            patch.block.drive(patch.faces, p[s], null, patch.work, y[s]);
        });
        pressures.join(y);
    }

    @Override
    public void residual(double[][] p, double[][] r) {
        bores.level(p);
        space().subdomains().forEach(s -> {
            DarcyPatch patch = patches.get(s);
            patch.block.drive(patch.faces, p[s], patch.faceLoad, patch.flux, r[s]);
            VectorSpace.combine(1, patch.cellLoad, -1, r[s], patch.faces.slots);
        });
        pressures.join(r);
    }

    @Override
    public int improve(double[][] p, double[][] r, double target, int limit) {
        return solver.improve(this::apply, schurInverse, p, r, target, limit);
    }
}
