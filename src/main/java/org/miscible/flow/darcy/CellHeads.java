package org.miscible.flow.darcy;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.state.Field;

/** The mean head of fluid 0 in each cell, in m. */
record CellHeads(Model model, Domain domain, double[][] pressure, double[][] height) implements Field.Values {
    /** A head below the top by this share of the model's height is worth a warning. */
    private static final double WELL_BELOW = 0.1;

    static CellHeads of(Model model, Domain domain, double[][] pressure) {
        return new CellHeads(model, domain, pressure, domain.subdomains().arrays(s -> {
            double[] xyz = new double[3 * domain.nodes()];
            return Arrays.stream(domain.patch(s).cell(), 0, domain.owned(s))
                    .mapToDouble(cell -> {
                        model.mesh().centre(cell, xyz);
                        return xyz[model.mesh().up()];
                    })
                    .toArray();
        }));
    }

    @Override
    public double at(int s, int c) {
        return model.fluid().head(pressure[s][c], height[s][c]);
    }

    /** Collective. A warning if the rock cannot be full, as the equations take it to be. */
    Optional<String> belowTheTop() {
        Mesh mesh = model.mesh();
        if (model.fluid().gravity() == 0) {
            return Optional.empty();
        }
        double depth = domain.subdomains().max(s -> {
            double[] corners = new double[3 * domain.nodes()];
            double deepest = 0;
            for (int c = 0; c < domain.owned(s); c++) {
                mesh.corners(domain.patch(s).cell()[c], corners);
                for (int at = mesh.up(); at < corners.length; at += 3) {
                    deepest = Math.max(deepest, corners[at] - at(s, c));
                }
            }
            return deepest;
        });
        return depth <= WELL_BELOW * (mesh.extent(mesh.up(), 1) - mesh.extent(mesh.up(), 0))
                ? Optional.empty()
                : Optional.of(String.format(
                        Locale.ROOT,
                        "the head falls %.3g m below the top of the model, but the rock is always taken to be full, so water and solute move where it would be dry. Lower the top to the water table, and check that heads and the mesh have one datum. A water table that moves needs flow from MODFLOW.",
                        depth));
    }
}
