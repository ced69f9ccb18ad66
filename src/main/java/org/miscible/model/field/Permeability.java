package org.miscible.model.field;

import java.util.List;

/**
 * A symmetric tensor field, in m².
 *
 * @param diagonal xx, yy and zz; in 2D, zz is of no account but must be positive
 * @param offDiagonal xy, xz and yz; or empty, if they are zero
 */
public record Permeability(List<CellField> diagonal, List<CellField> offDiagonal) {
    /** In m². */
    public static final double DARCY = 9.869233e-13;

    /** Writes the tensor of a cell as 3 × 3. */
    public void at(int cell, double[] tensor) {
        for (int a = 0; a < 3; a++) {
            tensor[4 * a] = diagonal.get(a).at(cell);
            for (int b = a + 1; b < 3; b++) {
                tensor[3 * a + b] =
                        offDiagonal.isEmpty() ? 0 : offDiagonal.get(a + b - 1).at(cell);
                tensor[3 * b + a] = tensor[3 * a + b];
            }
        }
    }
}
