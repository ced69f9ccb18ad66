package org.miscible.linalg.block;

import org.miscible.linalg.MultiplyAdd;

/** Finds the incubating Vector API, without which {@link VectorKernels} cannot be loaded. They also need fused multiply-add. */
public final class VectorModule {
    private static final String NAME = "jdk.incubator.vector";
    private static final boolean USABLE = MultiplyAdd.isFused() && !Boolean.getBoolean("miscible.scalar") && load();

    private VectorModule() {}

    static boolean isUsable() {
        return USABLE && VectorKernels.LANES > 1;
    }

    /** Whether vectors of that size can be used. The processor would emulate any that are wider than its own. */
    public static boolean has256Bits() {
        return USABLE && VectorKernels.LANES == 4;
    }

    /**
     * With --add-modules every start prints a warning and loses the JDK's archived module graph, so the module is
     * loaded on demand. The jar's manifest grants the access; without it the scalar kernels are used.
     */
    private static boolean load() {
        if (ModuleLayer.boot().findModule(NAME).isPresent()) {
            return true;
        }
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, NAME);
            return true;
        } catch (ReflectiveOperationException e) {
            return false;
        }
    }
}
