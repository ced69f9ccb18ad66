package org.miscible.simulation.checks;

import java.util.Arrays;
import java.util.List;
import org.miscible.fem.CellMap;
import org.miscible.flow.FlowField;
import org.miscible.flow.Velocity;
import org.miscible.flow.WaterTable;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Medium;
import org.miscible.model.Model;
import org.miscible.model.field.NodalField;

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

    /** Of one cell; the Courant number is that of a step of one second. */
    private record Cell(double courantRate, double peclet) {}

    /** For a domain on one rank. */
    public static GridNumbers of(Model model, Domain domain, FlowField flow) {
        double step = model.timing() == null ? 0 : model.timing().step();
        double[] courant = new double[model.mesh().activeCount()];
        double[] peclet = new double[courant.length];
        double[] smearing = new double[courant.length];
        domain.subdomains().forEach(s -> {
            int number = domain.cells().number(s, 0);
            for (Cell cell : cells(model, domain, flow, s)) {
                courant[number] = step * cell.courantRate;
                peclet[number] = cell.peclet;
                smearing[number] = courant[number] * cell.peclet / 2;
                number++;
            }
        });
        return new GridNumbers(Spread.of(courant), Spread.of(peclet), Spread.of(smearing));
    }

    /** The share of the cells whose Péclet number exceeds a limit, of those through which anything flows. */
    static double shareAbove(double limit, Model model, Domain domain, FlowField flow) {
        double[] counts = domain.subdomains().sums(2, (row, s) -> {
            for (Cell cell : cells(model, domain, flow, s)) {
                row[0] += cell.peclet > limit ? 1 : 0;
                row[1] += cell.peclet > 0 ? 1 : 0;
            }
        });
        return counts[0] / Math.max(1, counts[1]);
    }

    private static Cell[] cells(Model model, Domain domain, FlowField flow, int s) {
        Cell[] cells = new Cell[domain.owned(s)];
        Medium medium = model.medium();
        CellMap map = new CellMap(model.mesh());
        Velocity velocity = flow.velocity(s);
        WaterTable table = flow.waterTable();
        double[] outflows = flow.outflows(domain.patch(s), s, new double[domain.owned(s)]);
        double[] v = new double[model.mesh().dimension()];
        for (int c = 0; c < domain.owned(s); c++) {
            int cell = domain.patch(s).cell()[c];
            map.moveTo(cell);
            double wet = table == null ? 1 : table.saturation().after().at(cell) * table.thinFactor(cell);
            double speed = 0;
            for (int q = 0; q < map.reference().volumePoints(); q++) {
                velocity.at(c, map, q, v);
                for (int a = 0; a < 2 && wet < 1; a++) {
                    v[a] /= wet;
                }
                speed += Math.sqrt(VectorSpace.dot(v, v, v.length)) * map.weight(q) / map.volume();
            }
            List<NodalField> diffusivity = medium.diffusivity();
            double added = diffusivity.isEmpty() ? 0 : diffusivity.get(0).at(cell, 0, map.corners());
            double diffusion = model.solute().properties().diffusion().at(cell);
            double dispersion = added
                    + medium.porosity().at(cell) * diffusion
                    + medium.longitudinalDispersivity().at(cell) * speed;
            double peclet =
                    outflows[c] > 0 && speed > 0 ? speed * (speed * wet * map.volume() / outflows[c]) / dispersion : 0;
            cells[c] = new Cell(
                    outflows[c]
                            / (model.capacity(cell)
                                    * wet
                                    * map.volume()
                                    * model.mesh().sliverFactor(cell)),
                    peclet);
        }
        return cells;
    }
}
