package org.miscible.casefile.exchanges;

import static org.miscible.casefile.keys.Key.Kind.FORMULA;
import static org.miscible.casefile.syntax.Range.FINITE;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.fem.CellMap;
import org.miscible.mesh.Mesh;
import org.miscible.model.exchange.CellExchange;
import org.miscible.model.exchange.Exchange;
import org.miscible.model.exchange.Law;
import org.miscible.model.field.PointFunction;

/**
 * flow.source: water that is added or taken throughout the rock.
 *
 * @param density the volume rate for each volume of rock
 */
public record FluidSource(
        Mesh mesh, PointFunction density, @Nullable PointFunction concentration) implements CellExchange, Law.Rate {
    static final ExchangeKind KIND = new ExchangeKind(Keys.FLOW, FluidSource::read);

    private static final Key SOURCE = Keys.FLOW
            .key("source", FORMULA, Dimension.RATE, FINITE, "0")
            .means("The volume rate at which fluid is added, per unit volume of rock. A negative rate removes it.");
    public static final Key CONCENTRATION = Keys.FLOW
            .key("concentration", FORMULA, Dimension.CONCENTRATION, FINITE, "(the local concentration)")
            .means("The concentration of the fluid that `source` adds.");

    static final List<Key> KEYS = List.of(SOURCE, CONCENTRATION);

    private static List<Exchange> read(Site site) {
        PointFunction density = site.values().formula(SOURCE, site.variables(), FINITE);
        PointFunction concentration = site.values().optional(CONCENTRATION, site.variables(), site.concentrations());
        if (concentration != null && density.isZero()) {
            site.values().warning(CONCENTRATION, "has no effect without flow.source.");
        }
        return density.isZero()
                ? List.of()
                : List.of(new FluidSource(site.geometry().mesh(), density, concentration));
    }

    @Override
    public String name() {
        return "flow.source";
    }

    @Override
    public IntStream cells() {
        return IntStream.range(0, mesh.cellCount()).filter(mesh::isActive);
    }

    @Override
    public Law law() {
        return this;
    }

    @Override
    public double at(int place, CellMap map, double time) {
        double[] xyz = new double[3];
        double rate = 0;
        for (int q = 0; q < map.reference().shape().nodes(); q++) {
            map.position(q, xyz);
            rate += map.weight(q) * density.at(xyz, 0, time);
        }
        return rate;
    }

    /** Weighted by the water that enters at each point. */
    @Override
    public double concentration(CellMap map, double time) {
        double[] xyz = new double[3];
        double water = 0;
        double solute = 0;
        for (int q = 0; q < map.reference().shape().nodes(); q++) {
            map.position(q, xyz);
            double part = map.weight(q) * density.at(xyz, 0, time);
            if (part > 0 && concentration != null) {
                water += part;
                solute += part * concentration.at(xyz, 0, time);
            }
        }
        return water > 0 ? solute / water : 0;
    }

    @Override
    public boolean variesInTime() {
        return density.variesInTime() || (concentration != null && concentration.variesInTime());
    }

    @Override
    public boolean flowVariesInTime() {
        return density.variesInTime();
    }

    @Override
    public boolean isReported() {
        return false;
    }
}
