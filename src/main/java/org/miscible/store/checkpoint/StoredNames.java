package org.miscible.store.checkpoint;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.miscible.parallel.Slab;
import org.miscible.state.State;

/** Where blocks are cut, users find those in a file's /concentration. The nodal values of their pieces then have another name. */
public final class StoredNames {
    static final String PIECES = "restart_pieces";

    private StoredNames() {}

    /** The same slabs, by the names of their datasets. */
    public static Map<String, Slab> inFile(Map<String, Slab> slabs) {
        return slabs.containsKey(State.BLOCK_CONCENTRATION)
                ? renamed(slabs, name -> shifted(name, State.BLOCK_CONCENTRATION, PIECES))
                : slabs;
    }

    /** The program's name for a dataset of a file that has {@link #PIECES}. */
    static String inProgram(String dataset) {
        return shifted(dataset, PIECES, State.BLOCK_CONCENTRATION);
    }

    /** Within each group, one name becomes that of the concentration, and that becomes another. */
    private static String shifted(String name, String from, String to) {
        String base = State.baseName(name);
        String group = name.substring(0, name.length() - base.length());
        return group + (base.equals(from) ? State.CONCENTRATION : base.equals(State.CONCENTRATION) ? to : base);
    }

    static Map<String, Slab> renamed(Map<String, Slab> slabs, UnaryOperator<String> rename) {
        Map<String, Slab> renamed = new LinkedHashMap<>();
        slabs.forEach((name, slab) -> renamed.put(rename.apply(name), slab));
        return renamed;
    }
}
