package org.miscible.store.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.miscible.parallel.Slab;

class ChecksumsTest {
    @Test
    void theTermsOfSlabsAddUpToTheChecksumOfTheWhole() {
        double[] values = new SplittableRandom(1).doubles(100_003).toArray();
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asDoubleBuffer().put(values);
        CRC32C whole = new CRC32C();
        whole.update(bytes);
        int[] cuts = {0, 1, 513, 513, 70_000, values.length};
        List<Slab> slabs = IntStream.range(1, cuts.length)
                .mapToObj(k -> new Slab(
                        new long[] {values.length}, cuts[k - 1], Arrays.copyOfRange(values, cuts[k - 1], cuts[k])))
                .toList();
        assertThat(Checksums.totals(List.of("a"), Checksums.terms(slabs))).containsEntry("a", whole.getValue());
    }
}
