package org.miscible.flow;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.miscible.fem.CellMap;
import org.miscible.mesh.domain.Patch;
import org.miscible.model.Boundary;
import org.miscible.model.Model;
import org.miscible.model.field.PointFunction;

/**
 * One subdomain's part of M u − Bᵀp = g, B u = q. Here p is the potential, pressure + ρ₀g·height − datum, which has no
 * hydrostatic part to cancel in floating point.
 */
final class DarcyPatch {
    final Faces faces;
    final Wells wells;
    final VelocityBlock block;

    /** g: boundary potentials, buoyancy, and the drag of the given fluxes. */
    final double[] faceLoad;

    /** q by pressure slot: sources less the given outflow, in m³/s; and for each cell, the sum of its terms' sizes. */
    final double[] cellLoad;

    final double[] grossLoad;

    /** The current fluxes, and room for another vector of their size. */
    final double[] flux;

    final double[] work;

    /** The sum of the squares of the fluxes that buoyancy would drive if no pressure opposed it. */
    double buoyantSquare;

    private final Model model;
    private final Patch patch;
    private final CellMap map;
    private final VelocityMassMatrix drag;
    private final int sides;
    private final double[] potential;
    private final int[] givenSides;
    private final double[] givenOutflow;
    private final double[] xyz = new double[24];

    /** ρ₀g times the height of each cell; empty without gravity. */
    private final double[] hydrostatic;

    /** What flow.source adds to each cell, in m³/s; and if it has a concentration, the mean of that. */
    private final double[] source;

    private final double[] sourceConcentration;

    private boolean sampled;

    DarcyPatch(Model model, Patch patch, Wells wells) {
        this.model = model;
        this.patch = patch;
        this.wells = wells;
        boolean lines = VelocityMassMatrix.couplesAlongLines(model);
        sides = model.mesh().shape().sides();
        faces = new Faces(patch, sides, model.boundaries(), wells.outletCells(), lines);
        block = lines ? new LineBlock(faces.count()) : new SparseBlock(faces, sides);
        map = new CellMap(model.mesh());
        drag = new VelocityMassMatrix(model, patch);
        faceLoad = new double[faces.count()];
        cellLoad = new double[faces.slots];
        grossLoad = new double[faces.cells];
        source = new double[faces.cells];
        sourceConcentration = new double[model.flow().concentration() == null ? 0 : faces.cells];
        flux = new double[faces.count()];
        work = new double[faces.count()];
        potential = new double[faces.sideOfTrace.length - faces.traces];
        int[] neighbour = patch.neighbour();
        givenSides = IntStream.range(0, neighbour.length)
                .filter(k -> neighbour[k] < 0 && boundary(k).inflow() != null)
                .toArray();
        givenOutflow = new double[givenSides.length];
        hydrostatic = new double[model.fluid().weight() == 0 ? 0 : faces.cells];
        for (int c = 0; c < hydrostatic.length; c++) {
            model.mesh().centre(patch.cell()[c], xyz);
            hydrostatic[c] = model.fluid().weight() * xyz[model.mesh().dimension() - 1];
        }
    }

    double volume(int c) {
        map.moveTo(patch.cell()[c]);
        return map.volume();
    }

    /** Assembles M, which is then still to be factorised. The wells must have been weighed. */
    void assemble(double[] concentration) {
        block.clear();

        for (int c = 0; c < faces.cells; c++) {
            drag.moveTo(c, concentration);
            if (block instanceof LineBlock lines) {
                addAlongLines(lines, c);
            } else {
                addPairs(c);
            }
        }
        for (int f = faces.firstOutlet; f < faces.count(); f++) {
            block.add(f, f, 1 / wells.conductance[f - faces.firstOutlet]);
        }
    }

    /** Adds resistance · (u − reference) to the equation of each side's face, after {@link #load}. */
    void addResistance(IntToDoubleFunction resistance, IntToDoubleFunction reference) {
        for (int k = 0; k < faces.ofSide.length; k++) {
            int f = faces.ofSide[k];
            double added = resistance.applyAsDouble(k);
            if (added > 0) {
                block.add(f, f, added);
                faceLoad[f] += faces.sign(f, k / sides) * added * reference.applyAsDouble(k);
            }
        }
    }

    private void addPairs(int c) {
        int[][] pairs = drag.pairs;
        for (int k = 0; k < pairs.length; k++) {
            int f = faces.ofSide[c * sides + pairs[k][0]];
            int g = faces.ofSide[c * sides + pairs[k][1]];
            if (f != Faces.FIXED && g != Faces.FIXED) {
                block.add(f, g, faces.sign(f, c) * faces.sign(g, c) * drag.entry(k));
            }
        }
    }

    /** The pairs of an axis are its low side with itself, the two sides, and its high side with itself. */
    private void addAlongLines(LineBlock lines, int c) {
        for (int k = 0, side = c * sides; side < (c + 1) * sides; k += 3, side += 2) {
            int f = faces.ofSide[side];
            int g = faces.ofSide[side + 1];
            if (f != Faces.FIXED) {
                lines.add(f, f, drag.entry(k));
            }
            if (g != Faces.FIXED) {
                lines.add(g, g, drag.entry(k + 2));
            }
            if (f != Faces.FIXED && g != Faces.FIXED) {
                lines.add(f, g, faces.sign(f, c) * drag.entry(k + 1));
            }
        }
    }

    /** Evaluates the boundary values and the source at a time. */
    void sample(double time) {
        double weight = model.fluid().weight();
        for (int b = 0; b < potential.length; b++) {
            int k = faces.sideOfTrace[faces.traces + b];
            PointFunction pressure = Objects.requireNonNull(boundary(k).pressure());
            if (!sampled || pressure.variesInTime()) {
                potential[b] = integrate(k, pressure, time, weight) / map.area(k % sides);
            }
        }
        for (int b = 0; b < givenSides.length; b++) {
            givenOutflow[b] = -integrate(
                    givenSides[b],
                    Objects.requireNonNull(boundary(givenSides[b]).inflow()),
                    time,
                    0);
        }
        PointFunction rate = model.flow().source();
        PointFunction carried = model.flow().concentration();
        boolean stale = !sampled || rate.variesInTime() || (carried != null && carried.variesInTime());
        for (int c = 0; c < faces.cells && !rate.isZero() && stale; c++) {
            map.moveTo(patch.cell()[c]);
            source[c] = 0;
            double added = 0;
            double solute = 0;
            for (int q = 0; q < map.reference().shape().nodes(); q++) {
                map.position(q, xyz);
                double part = map.weight(q) * rate.at(xyz, 0, time);
                source[c] += part;
                if (carried != null && part > 0) {
                    added += part;
                    solute += part * carried.at(xyz, 0, time);
                }
            }
            if (added > 0) {
                sourceConcentration[c] = solute / added;
            }
        }
        sampled = true;
    }

    private Boundary boundary(int k) {
        return model.boundaries().get(~patch.neighbour()[k]);
    }

    /** ∫ (value + weight · height) over a side. */
    private double integrate(int k, PointFunction value, double time, double weight) {
        map.moveTo(patch.cell()[k / sides]);
        double sum = 0;
        for (int p = 0; p < map.reference().sidePoints(); p++) {
            int q = map.reference().sidePoint(k % sides, p);
            map.position(q, xyz);
            sum += map.weight(q)
                    * (value.at(xyz, 0, time) + weight * xyz[model.mesh().dimension() - 1]);
        }
        return sum;
    }

    /** The largest given potential times a sign. */
    double extremePotential(int sign) {
        double largest = Double.NEGATIVE_INFINITY;
        for (double value : potential) {
            largest = Math.max(largest, sign * value);
        }
        for (int outlet = 0; outlet < wells.outlets; outlet++) {
            largest = wells.isFixed(outlet) ? Math.max(largest, sign * wells.potential[outlet]) : largest;
        }
        return largest;
    }

    /** Sets g and q from the sampled values. */
    void load(double[] concentration, double datum) {
        Arrays.fill(faceLoad, 0);
        buoyantSquare = 0;
        System.arraycopy(source, 0, cellLoad, 0, faces.cells);
        Arrays.setAll(grossLoad, c -> Math.abs(source[c]));
        wells.addGivenRates(cellLoad, grossLoad);
        for (int b = 0; b < potential.length; b++) {
            faceLoad[faces.ofSide[faces.sideOfTrace[faces.traces + b]]] = datum - potential[b];
        }
        for (int f = faces.firstOutlet; f < faces.count(); f++) {
            int outlet = f - faces.firstOutlet;
            faceLoad[f] = (wells.isFixed(outlet) ? datum : 0) - wells.potential[outlet];
        }
        for (int b = 0; b < givenSides.length; b++) {
            addGivenFlux(givenSides[b] / sides, givenSides[b] % sides, givenOutflow[b], concentration);
        }
        for (int k = 0; k < faces.ofSide.length && model.fluid().isBuoyant(); k++) {
            int f = faces.ofSide[k];
            if (f != Faces.FIXED) {
                double lift = drag.buoyancy(k / sides, k % sides, concentration);
                faceLoad[f] += faces.sign(f, k / sides) * lift;
                buoyantSquare += Math.pow(lift / block.diagonal(f), 2);
            }
        }
    }

    private void addGivenFlux(int c, int side, double outflow, double[] concentration) {
        cellLoad[c] -= outflow;
        grossLoad[c] += Math.abs(outflow);
        drag.moveTo(c, concentration);
        for (int k = 0; k < drag.pairs.length; k++) {
            int[] pair = drag.pairs[k];
            int f = pair[0] == side || pair[1] == side
                    ? faces.ofSide[c * sides + pair[0] + pair[1] - side]
                    : Faces.FIXED;
            if (f != Faces.FIXED) {
                faceLoad[f] -= faces.sign(f, c) * drag.entry(k) * outflow;
            }
        }
    }

    /** Writes the outward flux through each side of each cell, and finds the wells' rates. */
    void results(double[] outward) {
        for (int c = 0; c < faces.cells; c++) {
            for (int k = c * sides; k < (c + 1) * sides; k++) {
                int f = faces.ofSide[k];
                outward[k] = f == Faces.FIXED ? 0 : faces.sign(f, c) * flux[f];
            }
        }
        for (int b = 0; b < givenSides.length; b++) {
            outward[givenSides[b]] = givenOutflow[b];
        }
        wells.findRates(flux, faces.firstOutlet);
    }

    void netSources(double[] net) {
        System.arraycopy(source, 0, net, 0, faces.cells);
        wells.addRates(net);
    }

    /** Sorts them by what they carry; see {@link FlowField} and {@link Wells#addSources}. */
    void sortSources(double[] fromHeads, double[] local, double[] injected, double[] injectedSolute) {
        System.arraycopy(source, 0, local, 0, faces.cells);
        Arrays.fill(injected, 0);
        Arrays.fill(injectedSolute, 0);
        for (int c = 0; c < sourceConcentration.length; c++) {
            if (source[c] > 0) {
                local[c] = 0;
                injected[c] = source[c];
                injectedSolute[c] = source[c] * sourceConcentration[c];
            }
        }
        wells.addSources(fromHeads, local, injected, injectedSolute);
    }

    /** Turns potentials into the pressure of each cell. */
    void pressures(double[] solution, double datum, double[] pressure) {
        for (int c = 0; c < faces.cells; c++) {
            pressure[c] = solution[c] + datum - (hydrostatic.length > 0 ? hydrostatic[c] : 0);
        }
    }
}
