package org.miscible.store.checkpoint;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;
import org.miscible.parallel.Slab;

/** The CRC-32C of a checkpoint's parts. It is linear: crc(A B) = crc(A) x^(bits of B) + crc(B), modulo its polynomial. */
final class Checksums {
    /** Here the highest bit is the coefficient of x^0. */
    private static final int POLYNOMIAL = 0x82F63B78;

    private static final int X_TO_THE_8 = 1 << 23;

    /** What arrays pass through. */
    private static final ThreadLocal<ByteBuffer> BUFFER =
            ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(1 << 16).order(ByteOrder.LITTLE_ENDIAN));

    private Checksums() {}

    /** Of lines of name=value in the order of the names, with a float64 written as the integer of its bits. */
    static long of(Map<String, Object> attributes) {
        StringBuilder lines = new StringBuilder();
        attributes.forEach((name, value) -> {
            Object exact = value instanceof Double number ? (Object) Double.doubleToLongBits(number) : value;
            lines.append(name).append('=').append(exact).append('\n');
        });
        CRC32C crc = new CRC32C();
        crc.update(lines.toString().getBytes(StandardCharsets.UTF_8));
        return crc.getValue();
    }

    /** Each slab's term in the checksum of its array's little-endian bytes. */
    static double[] terms(Collection<Slab> slabs) {
        return slabs.stream().mapToDouble(slab -> term(slab, of(slab.values()))).toArray();
    }

    /** The same, given the checksum of each slab's bytes in the machine's order. */
    static double[] terms(Collection<Slab> slabs, int[] checksums) {
        if (ByteOrder.nativeOrder() != ByteOrder.LITTLE_ENDIAN) {
            return terms(slabs);
        }
        double[] terms = new double[checksums.length];
        int k = 0;
        for (Slab slab : slabs) {
            terms[k] = term(slab, checksums[k]);
            k++;
        }
        return terms;
    }

    /** The checksums of arrays by name, from the terms of one rank after another. */
    static Map<String, Long> totals(Collection<String> names, double[] terms) {
        List<String> order = List.copyOf(names);
        Map<String, Long> totals = new LinkedHashMap<>();
        for (int k = 0; k < terms.length; k++) {
            totals.merge(order.get(k % order.size()), Integer.toUnsignedLong((int) terms[k]), (a, b) -> a ^ b);
        }
        return totals;
    }

    private static int of(double[] values) {
        ByteBuffer buffer = BUFFER.get();
        CRC32C crc = new CRC32C();
        for (int from = 0, count; from < values.length; from += count) {
            count = Math.min(values.length - from, buffer.capacity() / Double.BYTES);
            buffer.clear().asDoubleBuffer().put(values, from, count);
            crc.update(buffer.limit(count * Double.BYTES));
        }
        return (int) crc.getValue();
    }

    private static int term(Slab slab, int checksum) {
        int term = checksum;
        long bytesAfter = (long) Double.BYTES * (Slab.length(slab.shape()) - slab.first() - slab.values().length);
        for (int power = X_TO_THE_8; bytesAfter > 0; bytesAfter /= 2, power = product(power, power)) {
            term = bytesAfter % 2 == 1 ? product(term, power) : term;
        }
        return term;
    }

    private static int product(int a, int b) {
        int product = 0;
        for (int rest = a, shifted = b; rest != 0; rest <<= 1) {
            product ^= rest < 0 ? shifted : 0;
            shifted = (shifted >>> 1) ^ ((shifted & 1) * POLYNOMIAL);
        }
        return product;
    }
}
