package org.miscible.simulation;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.miscible.mesh.Domain;

/** The arrays of a {@link State}, which keep their memory from one step to the next. Only the root's have any length. */
final class StateArrays {
    final Map<String, double[]> byName = new LinkedHashMap<>();

    private final Domain domain;

    StateArrays(Domain domain) {
        this.domain = domain;
    }

    /** Inactive cells keep the filler. */
    double[] get(String name, int length, double filler) {
        int needed = domain.subdomains().ranks().isRoot() ? length : 0;
        double[] values = byName.get(name);
        if (values == null || values.length != needed) {
            values = new double[needed];
            Arrays.fill(values, filler);
            byName.put(name, values);
        }
        return values;
    }

    /** Stores a vector with {@code block} values a cell. */
    double[] gather(String name, double[][] vector, int block) {
        double[] values = get(name, domain.mesh().cellCount() * block, 0);
        domain.gather(vector, block, values);
        return values;
    }

    /** The reverse. False, and no change, if the state has no such array or one of another size. */
    boolean scatter(State state, String name, double[][] vector, int block) {
        double[] values = state.arrays().get(name);
        if (values == null || values.length != domain.mesh().cellCount() * block) {
            return false;
        }
        domain.scatter(values, block, vector);
        return true;
    }
}
