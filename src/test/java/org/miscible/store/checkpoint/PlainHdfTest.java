package org.miscible.store.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.miscible.Outside;
import org.miscible.parallel.Slab;

class PlainHdfTest {
    @TempDir
    Path temp;

    @Test
    void moreValuesThanTheBufferHoldsAreWrittenInOrder() throws Exception {
        Path file = temp.resolve("a.h5");
        new PlainHdf()
                .add("a", IntStream.range(0, 200_001).toArray())
                .add("b", IntStream.range(0, 200_001).asDoubleStream().toArray(), 3)
                .write(file);
        assertThat(Outside.python("h5py", """
                import sys, h5py, numpy as np
                f, n = h5py.File(sys.argv[1]), np.arange(200001)
                print(f['a'].dtype, np.array_equal(f['a'], n), np.array_equal(f['b'], n.reshape(-1, 3)))
                """, file)).isEqualTo("int32 True True\n");
    }

    /** The file is sparse. */
    @Test
    void slabsLieOnPagesOfTheirOwnAlsoBeyondFourGigabytes() throws Exception {
        Path file = temp.resolve("a.h5");
        long[] shape = {100_000_000, 8};
        PlainHdf hdf = new PlainHdf()
                .add("small", new double[] {1, 2, 3}, 1)
                .add("large", new Slab(shape, 799_999_998, new double[] {4, 5}))
                .add("after", new double[] {6}, 1);
        hdf.write(file);
        assertThat(Outside.python("h5py", """
                import sys, h5py
                f = h5py.File(sys.argv[1])
                print(f['large'][-1, -2:], f['after'][:], f['large'].id.get_offset(), f['after'].id.get_offset() % 4096)
                """, file)).isEqualTo("[4. 5.] [6.] 4096 0\n");
    }
}
