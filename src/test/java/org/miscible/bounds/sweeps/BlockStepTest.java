package org.miscible.bounds.sweeps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.miscible.linalg.InverseDiagonal;
import org.miscible.linalg.MultiplyAdd;
import org.miscible.linalg.block.BlockKernels;

class BlockStepTest {
    private record Visit(boolean solved, boolean moved, List<Double> x, List<Double> r) {}

    @Test
    void theVectorStepGivesTheBitsOfItsScalarTwin() {
        assumeTrue(MultiplyAdd.isFused(), "without it the vector kernels are not used");
        compare(BlockKernels.choose(4, 1_000_000), VectorBlockStep.class);
        compare(BlockKernels.choose(8, 1_000_000), VectorBlockStep.class);
    }

    @Test
    void theStepWrittenOutForFourGivesThemToo() {
        compare(BlockKernels.chooseForGrid(4, 1), QuadBlockStep.class);
    }

    private static void compare(BlockKernels kernels, Class<?> kind) {
        BlockStep fast = BlockStep.of(kernels);
        BlockStep plain = BlockStep.of(BlockKernels.choose(kernels.n, 1));
        assertThat(fast).isExactlyInstanceOf(kind);
        assertThat(plain).isExactlyInstanceOf(BlockStep.class);
        Set<List<Boolean>> answers = new HashSet<>();
        for (int seed = 0; seed < 300; seed++) {
            Visit expected = visit(plain, seed);
            assertThat(visit(fast, seed)).isEqualTo(expected);
            answers.add(List.of(expected.solved, expected.moved));
        }
        assertThat(answers).hasSize(4);
    }

    /** Visits the second of two blocks, in which a bound holds one unknown and another may be constrained. */
    private static Visit visit(BlockStep step, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int n = step.n;
        step.lower = -random.nextDouble(0.7, 3);
        step.upper = random.nextDouble(0.7, 3);
        step.tolerance = random.nextDouble(2);
        int held = 1 << random.nextInt(n);
        int state = ((1 << n) - 1 - held) | held << (random.nextBoolean() ? BlockStep.AT_LOWER : BlockStep.AT_UPPER);
        InverseDiagonal inverseDiagonal = new InverseDiagonal(2 * n);
        for (int i = 0; i < 2 * n; i++) {
            inverseDiagonal.setFromEntry(i, random.nextDouble(1, 2));
        }
        int constrained = random.nextInt(2 * n);
        inverseDiagonal.constrain(constrained);
        state &= constrained < n ? -1 : ~(1 << (constrained - n));
        double[] x = random.doubles(2L * n, -1, 1).toArray();
        double[] r = random.doubles(2L * n, -1, 1).toArray();
        boolean solved = step.isSolved(x, r, random.doubles(2L * n, -1, 1).toArray(), inverseDiagonal, n);
        boolean moved = step.relax(random.doubles(2L * n * n, -1, 1).toArray(), state, 0.2, x, r, n);
        return new Visit(
                solved,
                moved,
                Arrays.stream(x).boxed().toList(),
                Arrays.stream(r).boxed().toList());
    }
}
