package org.miscible.model.exchange;

import java.util.Map;
import org.miscible.model.field.PointFunction;

/** A way by which water or solute enters or leaves the rock: what MODFLOW calls a stress package. */
public sealed interface Exchange permits CellExchange, SourceZone, Exchange.OnFaces, Exchange.OfSolute {
    /** As a case names it, such as well.pump. Its columns in the history start with this. */
    String name();

    /**
     * Conditions on the boundary.
     *
     * @param conditions by the index of each part of the mesh's boundary that it covers
     */
    record OnFaces(String name, Map<Integer, Boundary> conditions) implements Exchange {}

    /** Solute without water, for each volume of rock and each second. It is sampled at the nodes. */
    record OfSolute(String name, PointFunction density) implements Exchange {}
}
