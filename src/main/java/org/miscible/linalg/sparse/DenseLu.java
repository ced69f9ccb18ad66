package org.miscible.linalg.sparse;

import java.util.Arrays;
import java.util.List;
import no.uib.cipr.matrix.DenseLU;
import no.uib.cipr.matrix.DenseMatrix;

/** The exact solver of the coarsest multigrid level: MTJ's LU factors. A row with a zero diagonal gives zero. */
public final class DenseLu {
    static {
        // Without this MTJ looks for native libraries, and warns when it finds none.
        for (String library : List.of("BLAS", "LAPACK")) {
            String property = "com.github.fommil.netlib." + library;
            System.setProperty(property, System.getProperty(property, "com.github.fommil.netlib.F2j" + library));
        }
    }

    private final Csr matrix;
    private final DenseMatrix dense;
    private final DenseMatrix vector;
    private final DenseLU factors;
    private final boolean[] eliminated;

    public DenseLu(Csr matrix) {
        this.matrix = matrix;
        int n = matrix.rows();
        dense = new DenseMatrix(n, n);
        vector = new DenseMatrix(n, 1);
        factors = new DenseLU(n, n);
        eliminated = new boolean[n];
    }

    public void factorise() {
        dense.zero();
        for (int i = 0; i < matrix.rows(); i++) {
            for (int k = matrix.start()[i]; k < matrix.start()[i + 1]; k++) {
                dense.set(i, matrix.column()[k], matrix.value()[k]);
            }
            eliminated[i] = dense.get(i, i) == 0;
            dense.add(i, i, eliminated[i] ? 1 : 0);
        }
        factors.factor(dense);
    }

    /** A singular matrix gives NaN, which the Krylov solver's caller reports. */
    public void solve(double[] b, double[] x) {
        int n = matrix.rows();
        if (factors.isSingular()) {
            Arrays.fill(x, 0, n, Double.NaN);
            return;
        }
        for (int i = 0; i < n; i++) {
            vector.getData()[i] = eliminated[i] ? 0 : b[i];
        }
        factors.solve(vector);
        System.arraycopy(vector.getData(), 0, x, 0, n);
    }
}
