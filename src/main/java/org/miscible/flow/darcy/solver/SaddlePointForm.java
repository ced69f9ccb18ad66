package org.miscible.flow.darcy.solver;

import java.util.List;
import org.miscible.flow.darcy.assembly.DarcyPatch;
import org.miscible.flow.darcy.assembly.Faces;
import org.miscible.flow.darcy.assembly.PressureSpace;
import org.miscible.flow.darcy.assembly.SparseBlock;
import org.miscible.linalg.VectorSpace;
import org.miscible.linalg.krylov.Gmres;
import org.miscible.parallel.Layout;
import org.miscible.parallel.Subdomains;

/**
 * The whole system, preconditioned by the full Schur factorisation with ILU(0) for M and {@link LumpedSchur} for the
 * Schur complement. The fluxes follow the pressures in a vector, and their rows are divided by diag(M).
 */
public final class SaddlePointForm implements KrylovForm {
    private static final int RESTART = 30;

    private final List<SparseBlock> blocks;
    private final Gmres gmres;
    private final double[][] correction;
    private final PressureSpace pressures;
    private final LumpedSchur schur;
    private final VectorSpace space;
    private final double[][] divergence;
    private final double[][] pressure;

    /** The patches' blocks must be {@link SparseBlock}s. */
    public SaddlePointForm(LumpedSchur schur) {
        this.schur = schur;
        blocks = schur.blocks(SparseBlock.class);
        pressures = schur.pressures;
        Subdomains subdomains = pressures.space.subdomains();
        List<Faces> faces = pressures.faces;
        int[] sizes =
                subdomains.shareCounts(s -> faces.get(s).slots + faces.get(s).count());
        space = new VectorSpace(new Layout(subdomains, sizes), 1);
        gmres = new Gmres(space, RESTART);
        correction = space.create();
        divergence = pressures.space.create();
        pressure = pressures.space.create();
    }

    @Override
    public VectorSpace space() {
        return space;
    }

    @Override
    public int improve(double[][] x, double[][] r, double target, int limit) {
        Gmres.Result outcome = gmres.solve(this::apply, this::precondition, r, correction, target, limit);
        space.addScaled(1, correction, x);
        return outcome.iterations();
    }

    private void apply(double[][] x, double[][] y) {
        schur.bores.level(x);
        space.subdomains().forEach(s -> {
            DarcyPatch patch = schur.patches.get(s);
            Faces faces = patch.faces;
            System.arraycopy(x[s], faces.slots, patch.flux, 0, faces.count());
            faces.divergence(patch.flux, divergence[s]);
            blocks.get(s).multiply(patch.flux, patch.work);
            for (int f = 0; f < faces.count(); f++) {
                double drop = x[s][faces.from[f]] - x[s][faces.to[f]];
                y[s][faces.slots + f] = (patch.work[f] - drop) / patch.block.diagonal(f);
            }
        });
        pressures.join(divergence);
        pressures.space.copy(divergence, y);
    }

    @Override
    public void load(double[][] r) {
        space.clear(correction);
        residual(correction, r);
    }

    @Override
    public void residual(double[][] x, double[][] r) {
        apply(x, r);
        space.subdomains().forEach(s -> {
            DarcyPatch patch = schur.patches.get(s);
            int slots = patch.faces.slots;
            VectorSpace.combine(1, patch.cellLoad, -1, r[s], slots);
            for (int f = 0; f < patch.faces.count(); f++) {
                r[s][slots + f] = patch.faceLoad[f] / patch.block.diagonal(f) - r[s][slots + f];
            }
        });
    }

    /** u₀ = M⁻¹ r_u; p = S⁻¹ (r_p − B u₀); u = u₀ + M⁻¹Bᵀp. */
    private void precondition(double[][] r, double[][] x) {
        space.subdomains().forEach(s -> {
            DarcyPatch patch = schur.patches.get(s);
            Faces faces = patch.faces;
            for (int f = 0; f < faces.count(); f++) {
                patch.work[f] = r[s][faces.slots + f] * patch.block.diagonal(f);
            }
            blocks.get(s).solve(patch.work);
            System.arraycopy(patch.work, 0, x[s], faces.slots, faces.count());
            faces.divergence(patch.work, divergence[s]);
        });
        pressures.join(divergence);
        pressures.space.combine(1, r, -1, divergence);
        schur.apply(divergence, pressure);
        schur.bores.level(pressure);
        space.subdomains().forEach(s -> {
            DarcyPatch patch = schur.patches.get(s);
            Faces faces = patch.faces;
            System.arraycopy(pressure[s], 0, x[s], 0, faces.slots);
            faces.pressureDrop(pressure[s], patch.work);
            blocks.get(s).solve(patch.work);
            for (int f = 0; f < faces.count(); f++) {
                x[s][faces.slots + f] += patch.work[f];
            }
        });
    }
}
