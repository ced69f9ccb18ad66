package org.miscible.transport.terms;

import java.util.Arrays;
import org.miscible.mesh.domain.Patch;
import org.miscible.model.Medium;
import org.miscible.model.Model;
import org.miscible.model.field.CellField;

/**
 * D = (φ D_m + α_T |v|) I + (α_L − α_T) v ⊗ v / |v| in the cells of one subdomain, ghosts included.
 *
 * @param molecular φ D_m in m²/s
 */
public record Dispersion(double[] molecular, double[] longitudinal, double[] transverse) {
    static Dispersion of(Model model, Patch patch) {
        Medium medium = model.medium();
        CellField diffusion = model.solute().properties().diffusion();
        return new Dispersion(
                sample(patch, cell -> medium.porosity().at(cell) * diffusion.at(cell)),
                sample(patch, medium.longitudinalDispersivity()),
                sample(patch, medium.transverseDispersivity()));
    }

    private static double[] sample(Patch patch, CellField field) {
        return Arrays.stream(patch.cell()).mapToDouble(field::at).toArray();
    }

    /** The multiple of I. */
    public double isotropic(int slot, double speed) {
        return molecular[slot] + transverse[slot] * speed;
    }

    /** The multiple of v ⊗ v. */
    public double directed(int slot, double speed) {
        return speed > 0 ? excess(slot) / speed : 0;
    }

    /** α_L − α_T. */
    public double excess(int slot) {
        return longitudinal[slot] - transverse[slot];
    }

    /** Sets d to the tensor, as 3 × 3. */
    void tensor(int slot, double[] v, double[] d) {
        double x = v[0];
        double y = v[1];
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
    }
}
