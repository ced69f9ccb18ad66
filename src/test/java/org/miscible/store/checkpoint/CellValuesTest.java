package org.miscible.store.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.fem.MeanVelocity;
import org.miscible.mesh.BoxMesh;
import org.miscible.parallel.Slab;

class CellValuesTest {
    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void theShortCutsOfABoxGiveWhatAnyMeshWould(int dimension) {
        int[] cells = Arrays.copyOf(new int[] {5, 3, 4}, dimension);
        BoxMesh box = new BoxMesh(new double[dimension], Arrays.copyOf(new double[] {2, 7, 3}, dimension), cells, 2.5);
        int nodes = box.shape().nodes();
        Random random = new Random(3);
        double[] flux = random.doubles(box.faceCount(), -1, 1).toArray();
        double[] nodal = random.doubles((long) box.cellCount() * nodes).toArray();
        double[] velocity = new double[3 * box.cellCount()];
        double[] means = new double[box.cellCount()];
        MeanVelocity mean = new MeanVelocity(box);
        for (int cell = 0; cell < means.length; cell++) {
            mean.add(cell, flux, velocity, 3 * cell);
            means[cell] = box.meanOfNodes(cell, nodal, cell * nodes);
        }
        CellValues values = new CellValues(box);
        assertThat(values.velocity(flux)).containsExactly(velocity, within(1e-13));
        assertThat(values.of(new Slab(new long[] {means.length, nodes}, 0, nodal)))
                .isEqualTo(means);
    }
}
