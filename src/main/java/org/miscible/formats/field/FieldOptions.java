package org.miscible.formats.field;

import org.jspecify.annotations.Nullable;

/**
 * What the user said about how to read a file. Each option decides between readings that the file alone leaves open.
 *
 * @param name the keyword, column or dataset
 * @param axes those of an array as letters, the slowest first; empty if unstated
 */
public record FieldOptions(
        @Nullable String name, boolean decimalComma, Order order, Coordinates coordinates, String axes, Ntg ntg) {
    /** Of the layers, or in 2D of the rows. */
    public enum Order {
        UNSTATED,
        BOTTOM_UP,
        TOP_DOWN
    }

    /** What becomes of the coordinates and indices that a file has. */
    public enum Coordinates {
        UNSTATED,
        USE,
        /** The file's grid is laid over the mesh, whatever its origin and spacing. */
        FIT,
        IGNORE
    }

    /** What becomes of Eclipse's net-to-gross ratio. */
    public enum Ntg {
        UNSTATED,
        APPLY,
        IGNORE
    }

    public boolean statesOrder() {
        return order != Order.UNSTATED;
    }

    public boolean ignoresCoordinates() {
        return coordinates == Coordinates.IGNORE;
    }

    /** Whether the user has said that the file's own position and size do not matter. */
    public boolean waivesExtent() {
        return coordinates == Coordinates.FIT || coordinates == Coordinates.IGNORE;
    }
}
