package org.miscible.linalg.sparse;

import java.util.List;
import org.miscible.linalg.Operator;
import org.miscible.parallel.Layout;

/** A square matrix whose rows are spread over subdomains. A part's columns are slots of the layout. */
public record SparseMatrix(Layout layout, List<Csr> parts) implements Operator {
    @Override
    public void apply(double[][] x, double[][] y) {
        layout.forEachWithGhosts(x, 1, s -> parts.get(s).multiply(x[s], y[s], layout.owned(s)));
    }
}
