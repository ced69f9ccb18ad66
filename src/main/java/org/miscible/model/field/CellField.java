package org.miscible.model.field;

/** One value for each cell, by the user's cell number. */
@FunctionalInterface
public interface CellField {
    double at(int cell);
}
