package org.miscible.transport;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import org.miscible.bounds.Box;
import org.miscible.linalg.ConvergenceException;
import org.miscible.linalg.VectorSpace;
import org.miscible.linalg.krylov.Broyden;
import org.miscible.transport.terms.Bores;

/** Finds what each bore with crossflow gives out: the mixture that it takes in. */
final class BoreMixing {
    private static final int MOST_ITERATIONS = 200;

    final Bores bores;

    /** By bore, the concentration from the rock that the last solve was given. */
    private double[] mixture = new double[0];

    BoreMixing(Bores bores) {
        this.bores = bores;
    }

    /** Makes the bores bring the mixture of a nodal field. */
    void feedFrom(double[][] concentration) {
        mixture = bores.mixture(concentration);
        bores.feed(mixture);
    }

    /** The solute rate that they take from a nodal field, to give back. */
    double drawn(double[][] concentration) {
        return bores.delivered(bores.mixture(concentration));
    }

    /** The solute rate that they gave back in the last solve. */
    double returned() {
        return bores.delivered(mixture);
    }

    /** Solves again until the two agree to the last solve's precision. */
    void settle(double[][] solution, Box box, DoubleSupplier precision, Runnable solveAgain) {
        Broyden broyden = new Broyden();
        for (int iteration = 0; ; iteration++) {
            double[] miss = bores.mixture(solution);
            VectorSpace.combine(1, mixture, -1, miss, miss.length);
            double size = VectorSpace.maxNorm(miss, miss.length);
            if (size <= precision.getAsDouble()) {
                return;
            }
            if (iteration == MOST_ITERATIONS) {
                String remedy = "Raise transport.tolerance, or shorten time.step.";
                throw new ConvergenceException("mixing in the wells", iteration, size, precision.getAsDouble(), remedy);
            }
            // The wellhead's part is left out of a mixture, so zero is always allowed.
            Box allowed = new Box(Math.min(0, box.lower()), Math.max(0, box.upper()));
            mixture = Arrays.stream(broyden.next(mixture, miss))
                    .map(allowed::clip)
                    .toArray();
            bores.feed(mixture);
            solveAgain.run();
        }
    }
}
