package org.miscible.transport.terms;

import java.util.Arrays;
import org.miscible.flow.WaterTable;
import org.miscible.linalg.SharedArrays;
import org.miscible.mesh.domain.Patch;
import org.miscible.model.Medium;
import org.miscible.model.Model;
import org.miscible.model.field.CellField;

/**
 * D = (φ D_m + α_T |v|) I + (α_L − α_T) v ⊗ v / |v| in the cells of one subdomain, ghosts included.
 *
 * <p>With a vertical dispersivity, α_T is that one. Burnett and Frind's tensor then adds (α_H − α_T) w ⊗ w / |v|, where α_H is
 * the horizontal transverse dispersivity and w = (−v_y, v_x, 0).
 *
 * @param molecular φ D_m in m²/s
 * @param horizontalExcess α_H − α_T; empty without a vertical dispersivity
 * @param saturation of each slot, which changes with the flow; empty without a water table
 */
public record Dispersion(
        double[] molecular,
        double[] longitudinal,
        double[] transverse,
        double[] horizontalExcess,
        double[] saturation) {
    static Dispersion of(Model model, Patch patch, SharedArrays arrays) {
        Medium medium = model.medium();
        CellField diffusion = model.solute().properties().diffusion();
        CellField upward = medium.upwardDispersivity();
        return new Dispersion(
                arrays.share(sample(patch, cell -> medium.porosity().at(cell) * diffusion.at(cell))),
                arrays.share(sample(patch, medium.longitudinalDispersivity())),
                arrays.share(sample(patch, upward)),
                medium.verticalDispersivity() == null
                        ? new double[0]
                        : arrays.share(sample(
                                patch, cell -> medium.transverseDispersivity().at(cell) - upward.at(cell))),
                new double[model.hasWaterTable() ? patch.cell().length : 0]);
    }

    private static double[] sample(Patch patch, CellField field) {
        return Arrays.stream(patch.cell()).mapToDouble(field::at).toArray();
    }

    /** The share of a cell's height that disperses. One that is next to dry keeps some height, and its D fades instead. */
    public double wetHeight(int slot) {
        return saturation.length == 0 ? 1 : Math.max(WaterTable.THIN, saturation[slot]);
    }

    /** That factor on D. */
    public double fading(int slot) {
        return saturation.length == 0 ? 1 : Math.min(1, saturation[slot] / WaterTable.THIN);
    }

    /** Turns D of a cell's wet part into the one that acts alike on the whole cell. */
    void stretch(int slot, double[] d) {
        double height = wetHeight(slot);
        for (int e = 0; e < 9; e++) {
            d[e] *= fading(slot) * (e == 8 ? 1 / height : e % 3 == 2 || e / 3 == 2 ? 1 : height);
        }
    }

    /** The multiple of I. */
    public double isotropic(int slot, double speed) {
        return molecular[slot] + transverse[slot] * speed;
    }

    /** The multiple of v ⊗ v. */
    public double directed(int slot, double speed) {
        return speed > 0 ? excess(slot) / speed : 0;
    }

    /** Whether D has the term in w ⊗ w. */
    public boolean isLayered() {
        return horizontalExcess.length > 0;
    }

    /** The multiple of w ⊗ w. */
    public double sideways(int slot, double speed) {
        return speed > 0 ? horizontalExcess[slot] / speed : 0;
    }

    /** α_L − α_T. */
    public double excess(int slot) {
        return longitudinal[slot] - transverse[slot];
    }

    /** Sets d to the tensor, as 3 × 3. */
    void tensor(int slot, double[] v, double[] d) {
        double height = wetHeight(slot);
        double x = height == 1 ? v[0] : v[0] / height;
        double y = height == 1 ? v[1] : v[1] / height;
        double z = v.length == 3 ? v[2] : 0;
        double speed = Math.sqrt(x * x + y * y + z * z);
        double directed = directed(slot, speed);
        double isotropic = isotropic(slot, speed);
        d[0] = isotropic + directed * x * x;
        d[4] = isotropic + directed * y * y;
        d[8] = v.length == 3 ? isotropic + directed * z * z : 0;
        d[1] = directed * x * y;
        d[2] = directed * x * z;
        d[5] = directed * y * z;
        d[3] = d[1];
        d[6] = d[2];
        d[7] = d[5];
        if (isLayered()) {
            addSideways(sideways(slot, speed), x, y, d);
        }
    }

    /** With α_H = 0 the terms on the diagonal may cancel, and round-off must not leave them negative. */
    private static void addSideways(double sideways, double x, double y, double[] d) {
        d[0] = Math.max(0, d[0] + sideways * y * y);
        d[4] = Math.max(0, d[4] + sideways * x * x);
        d[1] -= sideways * x * y;
        d[3] = d[1];
    }
}
