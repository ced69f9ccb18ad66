package org.miscible.simulation.checks;

import java.util.Arrays;
import org.miscible.fem.CellMap;
import org.miscible.flow.FlowField;
import org.miscible.flow.Velocity;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Medium;
import org.miscible.model.Model;

/**
 * How hard a velocity makes transport, in the median cell and in the worst.
 *
 * @param courant the outflow of a step over the cell's pore volume; zero for a steady problem
 * @param peclet speed times the cell's length along the flow, over the dispersion along it
 * @param smearing the dispersion that a step of backward Euler adds along the flow, v² Δt / 2φR, over that same dispersion
 */
public record GridNumbers(Spread courant, Spread peclet, Spread smearing) {
    public record Spread(double median, double largest) {
        static Spread of(double[] values) {
            Arrays.sort(values);
            return new Spread(values[values.length / 2], values[values.length - 1]);
        }
    }

    /** For a domain on one rank. */
    public static GridNumbers of(Model model, Domain domain, FlowField flow) {
        double step = model.timing() == null ? 0 : model.timing().step();
        double[] courant = new double[model.mesh().activeCount()];
        double[] peclet = new double[courant.length];
        double[] smearing = new double[courant.length];
        domain.subdomains()
                .forEach(s -> forEachCell(model, domain, flow, s, (c, courantRate, cellPeclet) -> {
                    int number = domain.cells().number(s, c);
                    courant[number] = step * courantRate;
                    peclet[number] = cellPeclet;
                    smearing[number] = courant[number] * cellPeclet / 2;
                }));
        return new GridNumbers(Spread.of(courant), Spread.of(peclet), Spread.of(smearing));
    }

    /** The share of the cells whose Péclet number exceeds a limit, of those through which anything flows. */
    static double shareAbove(double limit, Model model, Domain domain, FlowField flow) {
        double[][] counts = new double[domain.subdomains().count()][2];
        domain.subdomains()
                .forEach(s -> forEachCell(model, domain, flow, s, (c, courantRate, peclet) -> {
                    counts[s][0] += peclet > limit ? 1 : 0;
                    counts[s][1] += peclet > 0 ? 1 : 0;
                }));
        return domain.subdomains().sum(s -> counts[s][0])
                / Math.max(1, domain.subdomains().sum(s -> counts[s][1]));
    }

    private interface Visitor {
        void visit(int slot, double courantRate, double peclet);
    }

    private static void forEachCell(Model model, Domain domain, FlowField flow, int s, Visitor visitor) {
        Medium medium = model.medium();
        CellMap map = new CellMap(model.mesh());
        Velocity velocity = flow.velocity(s);
        double[] outflows = flow.outflows(domain.patch(s), s);
        double[] v = new double[model.mesh().dimension()];
        for (int c = 0; c < domain.patch(s).owned(); c++) {
            int cell = domain.patch(s).cell()[c];
            map.moveTo(cell);
            double outflow = outflows[c];
            double speed = 0;
            for (int q = 0; q < map.reference().volumePoints(); q++) {
                velocity.at(c, map, q, v);
                speed += Math.sqrt(VectorSpace.dot(v, v, v.length)) * map.weight(q) / map.volume();
            }
            double dispersion = (medium.diffusivity().isEmpty()
                            ? 0
                            : medium.diffusivity().get(0).at(cell, 0, map.corners()))
                    + medium.porosity().at(cell)
                            * model.solute().properties().diffusion().at(cell)
                    + medium.longitudinalDispersivity().at(cell) * speed;
            visitor.visit(
                    c,
                    outflow / (model.capacity(cell) * map.volume()),
                    outflow > 0 && speed > 0 ? speed * (speed * map.volume() / outflow) / dispersion : 0);
        }
    }
}
