package org.miscible.model.field;

import java.util.Arrays;
import java.util.List;

/**
 * A value that changes at given times. At a change it still has its old value: steps land on the changes and evaluate
 * at their ends, so each step takes the value from inside it.
 *
 * @param starts ascending, and the first no later than 0
 */
public record Schedule(double[] starts, List<PointFunction> values) implements PointFunction {
    @Override
    public double at(double x, double y, double z, double t) {
        int found = Arrays.binarySearch(starts, t);
        return values.get(Math.max(0, (found >= 0 ? found : ~found) - 1)).at(x, y, z, t);
    }
}
