package org.miscible.linalg.multigrid;

import org.miscible.linalg.sparse.SparseMatrix;

/**
 * One step down a multigrid: a prolongator P and the Galerkin matrix PᵀAP. The aggregates and every pattern are fixed by
 * the values that A has at construction; {@link #refresh} follows its later values. A coarsening may have a weight, which
 * multiplies the two transfers together.
 */
interface Coarsening {
    SparseMatrix coarse();

    /** Follows the rows of A that are marked as changed, and returns the marks of the coarse rows. */
    double[][] refresh(double[][] changed);

    /** b = Pᵀ r. */
    void restrict(double[][] r, double[][] b);

    /** x += P e. */
    void prolong(double[][] e, double[][] x);
}
