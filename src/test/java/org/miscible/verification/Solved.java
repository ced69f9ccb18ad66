package org.miscible.verification;

import java.util.List;
import java.util.stream.IntStream;
import org.miscible.Models;
import org.miscible.fem.ReferenceCell;
import org.miscible.mesh.BoxMesh;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.field.PointFunction;
import org.miscible.parallel.ThreadPool;
import org.miscible.simulation.Simulation;
import org.miscible.state.State;

/** A model run to its end in memory, and its errors against exact solutions. */
record Solved(Model model, State state) {
    /** Three Gauss points, since the scheme is unusually accurate at its own two. */
    private static final double[] POINT = {0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)};

    private static final double[] WEIGHT = {5 / 18.0, 8 / 18.0, 5 / 18.0};

    static Solved of(Model model) {
        try (ThreadPool pool = new ThreadPool(2)) {
            Simulation simulation = new Simulation(model, new Domain(model.mesh(), pool));
            while (simulation.stepsLeft() > 0) {
                simulation.advance(warning -> {});
            }
            return new Solved(model, Models.stateOf(simulation));
        }
    }

    private interface Difference {
        double at(int cell, double[] xi, double[] xyz);
    }

    private double norm(Difference difference) {
        BoxMesh mesh = (BoxMesh) model.mesh();
        int dimension = mesh.dimension();
        double[] xi = new double[dimension];
        double[] xyz = new double[3];
        double sum = 0;
        for (int cell = 0; cell < mesh.cellCount(); cell++) {
            for (int q = 0; q < (dimension == 2 ? 9 : 27); q++) {
                double weight = 1;
                for (int a = 0, rest = q; a < dimension; a++, rest /= 3) {
                    xi[a] = POINT[rest % 3];
                    xyz[a] = mesh.plane(a, mesh.index(cell, a)) + xi[a] * mesh.width(a);
                    weight *= WEIGHT[rest % 3] * mesh.width(a);
                }
                sum += weight * Math.pow(difference.at(cell, xi, xyz), 2);
            }
        }
        return Math.sqrt(sum);
    }

    private double concentration(int cell, double[] xi) {
        double[] nodal = state.array(State.CONCENTRATION);
        double value = 0;
        for (int i = 0; i < state.nodes(); i++) {
            value += ReferenceCell.basis(model.mesh().shape(), i, xi) * nodal[cell * state.nodes() + i];
        }
        return value;
    }

    double concentrationError(PointFunction exact) {
        return norm((cell, xi, xyz) ->
                concentration(cell, xi) - exact.at(xyz, 0, state.record().time()));
    }

    double distanceFrom(Solved other) {
        return norm((cell, xi, xyz) -> concentration(cell, xi) - other.concentration(cell, xi));
    }

    double pressureError(PointFunction exact) {
        return norm((cell, xi, xyz) -> state.array(State.PRESSURE)[cell]
                - exact.at(xyz, 0, state.record().time()));
    }

    double velocityError(List<PointFunction> exact) {
        BoxMesh mesh = (BoxMesh) model.mesh();
        double[] flux = state.array(State.FLUX);
        double volume =
                IntStream.range(0, mesh.dimension()).mapToDouble(mesh::width).reduce(1, (a, b) -> a * b);
        return Math.sqrt(IntStream.range(0, mesh.dimension())
                .mapToDouble(a -> norm((cell, xi, xyz) -> {
                    double through =
                            (1 - xi[a]) * flux[~mesh.face(cell, 2 * a)] + xi[a] * flux[mesh.face(cell, 2 * a + 1)];
                    return through * mesh.width(a) / volume
                            - exact.get(a).at(xyz, 0, state.record().time());
                }))
                .map(error -> error * error)
                .sum());
    }
}
