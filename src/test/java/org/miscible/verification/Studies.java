package org.miscible.verification;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;
import org.miscible.Cli;
import org.miscible.Models;
import org.miscible.casefile.Case;
import org.miscible.linalg.VectorSpace;
import org.miscible.model.Model;
import org.miscible.model.field.PointFunction;

/** Problems with known solutions. */
final class Studies {
    static final List<String> METHODS = List.of("vi-conservative", "vi", "clip", "none");

    private static final double PI = Math.PI;

    private Studies() {}

    private static String unitBox(int dimension, int n) {
        return dimension == 2
                ? "[mesh]\nsize = 1, 1\ncells = %d, %d\n".formatted(n, n)
                : "[mesh]\nsize = 1, 1, 1\ncells = %d, %d, %d\n".formatted(n, n, n);
    }

    static Study darcy(int dimension, int... sizes) {
        double m = dimension == 2 ? 0 : PI;
        String across = dimension == 2 ? "cos(pi * y + 0.3)" : "cos(pi * y + 0.3) * cos(pi * z)";
        String text = """
                [medium]
                permeability = exp(x)
                diffusion = 1
                [fluid]
                viscosity_0 = 1
                [boundary.all]
                pressure = sin(pi * x) * ACROSS
                [boundary.xmin]
                inflow = -pi * ACROSS
                [flow]
                source = exp(x) * (DIMENSION * pi^2 * sin(pi * x) - pi * cos(pi * x)) * ACROSS
                """.replace("ACROSS", across).replace("DIMENSION", "" + dimension);
        PointFunction pressure = (x, y, z, t) -> Math.sin(PI * x) * Math.cos(PI * y + 0.3) * Math.cos(m * z);
        List<PointFunction> velocity = IntStream.range(0, dimension)
                .<PointFunction>mapToObj(a ->
                        (x, y, z, t) -> -Math.exp(x) * derivative(pressure, a).at(x, y, z, t))
                .toList();
        return Study.of(
                "darcy-" + dimension + "d",
                "Darcy flow in " + dimension + "D",
                "A manufactured pressure, sin(πx) cos(πy + 0.3)" + (dimension == 2 ? "" : " cos(πz)")
                        + ", with k = eˣ, a source, one inflow boundary and pressure on the others. RT0 is of first order.",
                "cells along an edge",
                sizes,
                n -> {
                    Solved solved = Solved.of(Cli.model(unitBox(dimension, n) + text));
                    return Study.series(
                            "pressure", solved.pressureError(pressure), "velocity", solved.velocityError(velocity));
                });
    }

    static Study ogataBanks(int... sizes) {
        double d = 0.01;
        PointFunction exact = (x, y, z, t) -> 0.5
                * (Erf.erfc((x - t) / (2 * Math.sqrt(d * t)))
                        + Math.exp(x / d) * Erf.erfc((x + t) / (2 * Math.sqrt(d * t))));
        String text = """
                [mesh]
                size = 1, 1
                cells = n, 1
                [medium]
                permeability = 1e-12
                porosity = 0.25
                longitudinal_dispersivity = 0.006
                diffusion = 0.004
                [boundary.xmin]
                inflow = 0.25
                concentration = 1
                [boundary.xmax]
                pressure = 0
                [time]
                step = 0.2 / n
                end = 0.4
                """;
        return Study.of(
                "ogata-banks",
                "Ogata–Banks",
                "A step enters a column at unit pore velocity with D = 0.01, under `vi-conservative`. Δt = 0.2 / n, to t = 0.4."
                        + " The jump at t = 0 activates the bounds.",
                "cells",
                sizes,
                n -> bySchemes(scheme ->
                        Solved.of(Cli.model(text, "parameters.n=" + n, scheme)).concentrationError(exact)));
    }

    private static Map<String, Double> bySchemes(ToDoubleFunction<String> error) {
        return Study.series(
                "backward-euler",
                error.applyAsDouble("time.scheme=backward-euler"),
                "bdf2",
                error.applyAsDouble("time.scheme=bdf2"));
    }

    static double plumeError(int dimension, int n, String... changes) {
        double width = dimension == 2 ? 0.03 : 0.06;
        double[] v = {0.4, 0.2, dimension == 2 ? 0 : 0.1};
        double[] start = {0.35, 0.4, dimension == 2 ? 0 : 0.45};
        double speed = Math.sqrt(VectorSpace.dot(v, v, 3));
        PointFunction exact = (x, y, z, t) -> {
            double[] r = {x - start[0] - v[0] * t, y - start[1] - v[1] * t, z - start[2] - v[2] * t};
            double along = VectorSpace.dot(r, v, 3) / speed;
            double lengthwise = width * width + 2 * 2e-2 * speed * t;
            double crosswise = width * width + 2 * 1e-5 * speed * t;
            return Math.pow(width, dimension)
                    / Math.sqrt(lengthwise * Math.pow(crosswise, dimension - 1))
                    * Math.exp(-0.5
                            * (along * along / lengthwise + (VectorSpace.dot(r, r, 3) - along * along) / crosswise));
        };
        List<String> in3d = List.of(
                "mesh.size=1, 1, 1",
                "mesh.cells=n, n, n",
                "transport.velocity=0.4, 0.2, 0.1",
                "transport.initial=exp(-((x - 0.35)^2 + (y - 0.4)^2 + (z - 0.45)^2) / (2 * 0.06^2))");
        List<String> overrides = new ArrayList<>(dimension == 2 ? List.of() : in3d);
        overrides.add("parameters.n=" + n);
        overrides.addAll(List.of(changes));
        return Solved.of(Case.read(Path.of("cases/gaussian-plume.ini"), overrides)
                        .model())
                .concentrationError(exact);
    }

    static Study gaussianPlume(int dimension, int... sizes) {
        return Study.of(
                "plume-" + dimension + "d",
                "Oblique Gaussian plume in " + dimension + "D",
                dimension == 2
                        ? "`cases/gaussian-plume.ini`: α_L / α_T = 2000, backward Euler with Δt = 8 / n²."
                        : "The same in a cube, with v = (0.4, 0.2, 0.1) and an initial width of 0.06.",
                "cells along an edge",
                sizes,
                n -> {
                    Map<String, Double> errors = new LinkedHashMap<>();
                    METHODS.forEach(
                            method -> errors.put(method, plumeError(dimension, n, "transport.bounds=" + method)));
                    return errors;
                });
    }

    private static final String COUPLED = """
            [medium]
            permeability = 1
            porosity = 0.5
            longitudinal_dispersivity = 0.05
            transverse_dispersivity = 0.01
            diffusion = 0.02
            [fluid]
            viscosity_0 = 1
            viscosity_1 = exp(-2)
            [boundary.all]
            pressure = -x - 0.3 * y + 0.1 * sin(2 * x + y + t)
            concentration = 0.5 + 0.3 * sin(3 * x - 4 * t) * cos(2 * y)
            [transport]
            initial = 0.5 + 0.3 * sin(3 * x) * cos(2 * y)
            tolerance = 1e-11
            [time]
            end = 0.5
            """;
    static final PointFunction C = (x, y, z, t) -> 0.5 + 0.3 * Math.sin(3 * x - 4 * t) * Math.cos(2 * y);
    private static final PointFunction P = (x, y, z, t) -> -x - 0.3 * y + 0.1 * Math.sin(2 * x + y + t);
    private static final List<PointFunction> V = List.of(
            (x, y, z, t) -> Math.exp(2 * C.at(x, y, z, t)) * (1 - 0.2 * Math.cos(2 * x + y + t)),
            (x, y, z, t) -> Math.exp(2 * C.at(x, y, z, t)) * (0.3 - 0.1 * Math.cos(2 * x + y + t)));

    /** A central difference along x, y, z or t, good to 1e-8. */
    private static PointFunction derivative(PointFunction f, int axis) {
        double[] h = new double[4];
        h[axis] = 5e-5;
        return (x, y, z, t) ->
                (f.at(x + h[0], y + h[1], z + h[2], t + h[3]) - f.at(x - h[0], y - h[1], z - h[2], t - h[3])) / 1e-4;
    }

    private static PointFunction divergence(List<PointFunction> field) {
        PointFunction first = derivative(field.get(0), 0);
        PointFunction second = derivative(field.get(1), 1);
        return (x, y, z, t) -> first.at(x, y, z, t) + second.at(x, y, z, t);
    }

    /** The sources that make C and P the solution: q = div v, and f = φ ∂c/∂t + v·∇c − div(D∇c). */
    static Model coupledModel(int n, double step, String... overrides) {
        List<PointFunction> gradient = List.of(derivative(C, 0), derivative(C, 1));
        PointFunction advection =
                (x, y, z, t) -> V.get(0).at(x, y, z, t) * gradient.get(0).at(x, y, z, t)
                        + V.get(1).at(x, y, z, t) * gradient.get(1).at(x, y, z, t);
        PointFunction dispersion = divergence(IntStream.range(0, 2)
                .<PointFunction>mapToObj(a -> (x, y, z, t) -> {
                    double speed = Math.hypot(V.get(0).at(x, y, z, t), V.get(1).at(x, y, z, t));
                    return (0.5 * 0.02 + 0.01 * speed) * gradient.get(a).at(x, y, z, t)
                            + 0.04 * V.get(a).at(x, y, z, t) * advection.at(x, y, z, t) / speed;
                })
                .toList());
        PointFunction change = derivative(C, 3);
        return Models.withSources(
                Cli.model(unitBox(2, n) + COUPLED + "step = " + step, overrides),
                divergence(V),
                (x, y, z, t) -> 0.5 * change.at(x, y, z, t) + advection.at(x, y, z, t) - dispersion.at(x, y, z, t));
    }

    static Study coupled(int... sizes) {
        return Study.of(
                "coupled",
                "Coupled flow and transport",
                "A manufactured travelling wave in c, with μ = exp(−2c), the full dispersion tensor and sources in both"
                        + " equations. `bdf2` with Δt = 0.25 / n, to t = 0.5.",
                "cells along an edge",
                sizes,
                n -> {
                    Solved solved = Solved.of(coupledModel(n, 0.25 / n, "time.scheme=bdf2"));
                    return Study.series(
                            "concentration",
                            solved.concentrationError(C),
                            "pressure",
                            solved.pressureError(P),
                            "velocity",
                            solved.velocityError(V));
                });
    }

    static Study timeSteps(int... sizes) {
        Solved reference = Solved.of(coupledModel(8, 0.5 / 2048, "time.scheme=bdf2"));
        return Study.of(
                "time",
                "Order in time",
                "The coupled problem on 8 × 8 cells, where no bound is active, against 2048 steps of `bdf2` on the same mesh.",
                "steps",
                sizes,
                n -> bySchemes(
                        scheme -> Solved.of(coupledModel(8, 0.5 / n, scheme)).distanceFrom(reference)));
    }

    static Study steadyPlume(int... sizes) {
        String text = """
                [medium]
                longitudinal_dispersivity = 0.01
                [boundary.xmin]
                inflow_concentration = exp(-((y - 0.25) / 0.05)^2)
                [transport]
                velocity = 1, 0.5
                """;
        PointFunction exact = (x, y, z, t) -> Math.exp(-Math.pow((y - 0.5 * x - 0.25) / 0.05, 2));
        return Study.of(
                "steady",
                "Steady plume",
                "A narrow Gaussian profile crosses the grid obliquely. Dispersion acts along the flow only, so it keeps its shape.",
                "cells along an edge",
                sizes,
                n -> {
                    Map<String, Double> errors = new LinkedHashMap<>();
                    METHODS.forEach(method -> errors.put(
                            method,
                            Solved.of(Cli.model(unitBox(2, n) + text, "transport.bounds=" + method))
                                    .concentrationError(exact)));
                    return errors;
                });
    }
}
