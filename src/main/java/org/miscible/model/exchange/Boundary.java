package org.miscible.model.exchange;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.miscible.model.field.PointFunction;

/**
 * What holds on one part of the boundary. With no pressure, inflow or total it is closed to flow.
 *
 * @param inflow the Darcy velocity into the domain, in m/s
 * @param total a volume rate that it shares with other parts, in place of those two
 * @param leakage with a pressure, the inflow at unit viscosity for a unit of pressure difference, in m; absent if nothing resists
 * @param concentration a Dirichlet value
 * @param inflowConcentration what entering fluid carries, with no dispersive flux; else the initial value there
 * @param soluteFlux solute that enters for each area and second, besides what the fluid carries
 */
public record Boundary(
        @Nullable PointFunction pressure,
        @Nullable PointFunction inflow,
        @Nullable Total total,
        @Nullable PointFunction leakage,
        @Nullable PointFunction concentration,
        @Nullable PointFunction inflowConcentration,
        @Nullable PointFunction soluteFlux) {
    public static final Boundary CLOSED = new Boundary(null, null, null, null, null, null, null);

    /** A rate into the domain in m³/s, at one common head. It depends on time alone. Parts with equal names share it. */
    public record Total(String name, PointFunction rate) {}

    /** With the solute's conditions from another. */
    public Boundary withSoluteOf(Boundary other) {
        return new Boundary(
                pressure, inflow, total, leakage, other.concentration, other.inflowConcentration, other.soluteFlux);
    }

    public Boundary withPressure(PointFunction other) {
        return new Boundary(other, inflow, total, leakage, concentration, inflowConcentration, soluteFlux);
    }

    /** Those that are given. */
    public List<PointFunction> values() {
        return Stream.of(pressure, inflow, leakage, concentration, inflowConcentration, soluteFlux)
                .filter(Objects::nonNull)
                .toList();
    }

    /** Absent where entering fluid carries the initial concentration. */
    public @Nullable PointFunction enteringConcentration() {
        return concentration != null ? concentration : inflowConcentration;
    }

    public boolean isOpen() {
        return pressure != null || inflow != null || total != null;
    }

    public boolean hasSoluteCondition() {
        return concentration != null || inflowConcentration != null || soluteFlux != null;
    }

    /** Neither fluid nor solute crosses it. */
    public boolean isClosed() {
        return !isOpen() && !hasSoluteCondition();
    }
}
