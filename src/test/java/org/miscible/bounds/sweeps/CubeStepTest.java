package org.miscible.bounds.sweeps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.miscible.linalg.block.CubeRows;
import org.miscible.linalg.block.VectorModule;

class CubeStepTest {
    private record Visit(boolean solved, boolean moved, List<Float> running) {}

    @Test
    void theVectorStepGivesTheBitsOfItsScalarTwin() {
        assumeTrue(VectorModule.has256Bits(), "without them the vector step is not used");
        assertThat(CubeStep.choose(1_000_000)).isExactlyInstanceOf(VectorCubeStep.class);
        Set<List<Boolean>> answers = new HashSet<>();
        for (int seed = 0; seed < 300; seed++) {
            Visit expected = visit(new CubeStep(), seed);
            assertThat(visit(CubeStep.choose(1_000_000), seed)).isEqualTo(expected);
            answers.add(List.of(expected.solved, expected.moved));
        }
        assertThat(answers).hasSize(4);
    }

    private static float[] floats(SplittableRandom random, int length) {
        float[] values = new float[length];
        for (int i = 0; i < length; i++) {
            values[i] = (float) random.nextDouble(-1, 1);
        }
        return values;
    }

    /** Visits the second of three rows, in which a bound holds one unknown and another may be constrained. */
    private static Visit visit(CubeStep step, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int held = 1 << random.nextInt(8);
        int free = (0xFF - held) & ~(1 << random.nextInt(16));
        int state = free | held << (random.nextBoolean() ? BlockStep.AT_LOWER : BlockStep.AT_UPPER);
        float[] running = floats(random, 3 * CubeStep.RUNNING);
        float[] record = floats(random, 8 + 3 * CubeRows.FOLDED);
        int at = CubeStep.RUNNING;
        step.gather(running, at);
        boolean solved = step.isSolved(running, at, record, 0, state, (float) random.nextDouble(2));
        boolean moved = step.solve(running, at, floats(random, 128), 64, state, 1.3f);
        if (moved) {
            step.commit(running, at);
            for (int axis = 0; axis < 3; axis++) {
                step.spread(axis, record, 8 + axis * CubeRows.FOLDED, running, 8, 2 * at + 8);
            }
        }
        List<Float> values = new ArrayList<>();
        for (float value : running) {
            values.add(value);
        }
        return new Visit(solved, moved, values);
    }
}
