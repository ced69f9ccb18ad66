package org.miscible.state;

import java.util.Arrays;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.domain.Connections;
import org.miscible.mesh.domain.Patch;

/**
 * The cells or faces that a subdomain stores, in runs whose numbers in the mesh follow each other.
 *
 * @param start where each run starts among the subdomain's cells or among {@code connection}, and where the last ends
 * @param first each run's first number; its complement (~) for faces whose normals point into their cells
 * @param connection of each face; empty for cells
 */
record Runs(int[] start, int[] first, int[] connection) {
    static Runs ofCells(Patch patch) {
        return of(patch.cell(), patch.owned(), new int[0]);
    }

    /** Of the two cells of a face, the one that its normal leaves stores it. On a box, like sides follow each other. */
    static Runs ofFaces(Connections connections) {
        int[] face = connections.face();
        int[] neighbour = connections.neighbour();
        int[] connection = new int[face.length];
        int[] number = new int[face.length];
        int count = 0;
        for (int position = 0, perCell = connections.perCell(); position < perCell; position++) {
            for (int k = position; k < face.length; k += perCell) {
                if (face[k] >= 0 || (neighbour[k] < 0 && face[k] != Mesh.NO_FACE)) {
                    connection[count] = k;
                    number[count++] = face[k];
                }
            }
        }
        return of(number, count, Arrays.copyOf(connection, count));
    }

    private static Runs of(int[] number, int count, int[] connection) {
        int[] start = new int[count + 1];
        int[] first = new int[count];
        int runs = 0;
        for (int i = 0; i < count; i++) {
            if (i == 0 || number[i] != number[i - 1] + (number[i - 1] < 0 ? -1 : 1)) {
                start[runs] = i;
                first[runs++] = number[i];
            }
        }
        start[runs] = count;
        return new Runs(Arrays.copyOf(start, runs + 1), Arrays.copyOf(first, runs), connection);
    }
}
