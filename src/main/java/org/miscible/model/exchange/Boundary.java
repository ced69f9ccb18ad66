package org.miscible.model.exchange;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.miscible.model.field.PointFunction;

/**
 * What holds on one part of the boundary. With neither pressure nor inflow it is closed to flow.
 *
 * @param inflow the Darcy velocity into the domain, in m/s
 * @param concentration a Dirichlet value
 * @param inflowConcentration what entering fluid carries, with no dispersive flux; else the initial value there
 * @param soluteFlux solute that enters for each area and second, besides what the fluid carries
 */
public record Boundary(
        @Nullable PointFunction pressure,
        @Nullable PointFunction inflow,
        @Nullable PointFunction concentration,
        @Nullable PointFunction inflowConcentration,
        @Nullable PointFunction soluteFlux) {
    public static final Boundary CLOSED = new Boundary(null, null, null, null, null);

    /** With the solute's conditions from another. */
    public Boundary withSoluteOf(Boundary other) {
        return new Boundary(pressure, inflow, other.concentration, other.inflowConcentration, other.soluteFlux);
    }

    /** Those that are given. */
    public List<PointFunction> values() {
        return Stream.of(pressure, inflow, concentration, inflowConcentration, soluteFlux)
                .filter(Objects::nonNull)
                .toList();
    }

    /** Absent where entering fluid carries the initial concentration. */
    public @Nullable PointFunction enteringConcentration() {
        return concentration != null ? concentration : inflowConcentration;
    }

    public boolean isOpen() {
        return pressure != null || inflow != null;
    }

    public boolean hasSoluteCondition() {
        return concentration != null || inflowConcentration != null || soluteFlux != null;
    }

    /** Neither fluid nor solute crosses it. */
    public boolean isClosed() {
        return !isOpen() && !hasSoluteCondition();
    }
}
