package org.miscible.linalg;

/**
 * a · b + c: fused, with one rounding, where the processor does that, and else with two. Without the instruction,
 * {@link Math#fma} computes in BigDecimal. -Dmiscible.fma=true or false decides instead.
 */
public final class MultiplyAdd {
    /** A constant to the compiler, which so drops the other branch. */
    private static final boolean FUSED =
            Boolean.parseBoolean(System.getProperty("miscible.fma", Boolean.toString(isInHardware())));

    private MultiplyAdd() {}

    public static boolean isFused() {
        return FUSED;
    }

    public static float ofFloats(float a, float b, float c) {
        return FUSED ? Math.fma(a, b, c) : a * b + c;
    }

    public static double of(double a, double b, double c) {
        return FUSED ? Math.fma(a, b, c) : a * b + c;
    }

    /**
     * The instruction hands on the payload of a NaN, while the JDK's stand-in returns Double.NaN. HotSpot uses the
     * instruction in its interpreter too. A JVM or processor that does otherwise gets plain arithmetic, which is never slow.
     */
    private static boolean isInHardware() {
        long marked = Double.doubleToRawLongBits(Double.NaN) + 1;
        return Double.doubleToRawLongBits(Math.fma(Double.longBitsToDouble(marked), 1, 1)) == marked;
    }
}
