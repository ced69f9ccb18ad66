package org.miscible.store.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PageWriterTest {
    @TempDir
    Path temp;

    /** Arrays share pages, leave gaps, hold runs of zeros, and cross the end of the buffer anywhere. */
    @Test
    void theFileHoldsEachArrayInItsPlaceAndZerosElsewhere() throws IOException {
        Random random = new Random(1);
        ByteBuffer expected = ByteBuffer.allocate(1 << 25).order(ByteOrder.nativeOrder());
        Path file = Files.createFile(temp.resolve("a"));
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE);
                PageWriter pages = new PageWriter(channel)) {
            for (int k = 0, position = 48; k < 120; k++) {
                double[] values = random.doubles(random.nextInt(k % 2 == 0 ? 300 : 60_000))
                        .toArray();
                if (k > 80) {
                    Arrays.fill(values, values.length / 9, values.length, k % 3 == 0 ? -0.0 : 0);
                    position += 8 * random.nextInt(1000);
                }
                ByteBuffer bytes = expected.slice(position, 8 * values.length).order(expected.order());
                bytes.asDoubleBuffer().put(values);
                CRC32C crc = new CRC32C();
                crc.update(bytes);
                assertThat(pages.put(position, values)).isEqualTo((int) crc.getValue());
                position += 8 * values.length;
            }
            pages.flush();
        }
        byte[] written = Files.readAllBytes(file);
        assertThat(written.length % PageWriter.PAGE_BYTES).isZero();
        assertThat(Arrays.mismatch(Arrays.copyOf(written, expected.capacity()), expected.array()))
                .isEqualTo(-1);
    }

    @Test
    void longRunsOfZerosAreNotWritten() throws IOException {
        double[] values = new double[1 << 20];
        values[0] = 1;
        Path file = Files.createFile(temp.resolve("a"));
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE);
                PageWriter pages = new PageWriter(channel)) {
            pages.put(0, values);
            pages.flush();
        }
        assertThat(file).hasSize(1 << 16);
    }
}
