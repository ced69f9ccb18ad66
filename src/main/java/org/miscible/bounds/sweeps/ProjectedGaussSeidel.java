package org.miscible.bounds.sweeps;

import org.miscible.bounds.Smoother;
import org.miscible.bounds.VariationalInequality;
import org.miscible.linalg.InverseDiagonal;
import org.miscible.linalg.sparse.Csr;
import org.miscible.linalg.sparse.SparseMatrix;

/** Symmetric projected Gauss-Seidel sweeps on a sparse matrix, damped in rows that are far from diagonally dominant. */
public record ProjectedGaussSeidel(SparseMatrix matrix, int mostSweeps) implements Smoother {
    @Override
    public int smooth(VariationalInequality problem, double[][] x, double[][] r, double tolerance, int limit) {
        int sweeps = Math.min(limit, mostSweeps);
        for (int sweep = 0; sweep < sweeps; sweep++) {
            boolean backward = sweep % 2 == 1;
            matrix.layout().exchange(x, 1);
            matrix.layout().subdomains().forEach(s -> sweep(problem, s, x[s], backward));
        }
        return sweeps;
    }

    private void sweep(VariationalInequality problem, int s, double[] x, boolean backward) {
        Csr a = matrix.parts().get(s);
        InverseDiagonal inverseDiagonal = problem.inverseDiagonal(s);
        for (int k = 0; k < a.rows(); k++) {
            int i = backward ? a.rows() - 1 - k : k;
            double residual = -problem.load()[s][i];
            double size = 0;
            for (int m = a.start()[i]; m < a.start()[i + 1]; m++) {
                residual += a.value()[m] * x[a.column()[m]];
                size += Math.abs(a.value()[m]);
            }
            if (!inverseDiagonal.isConstrained(i)) {
                x[i] = problem.box().clip(x[i] - residual * Math.min(inverseDiagonal.at(i), 3 / size));
            }
        }
    }
}
