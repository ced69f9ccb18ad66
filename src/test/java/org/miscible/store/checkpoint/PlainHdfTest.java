package org.miscible.store.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.miscible.Outside;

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
}
