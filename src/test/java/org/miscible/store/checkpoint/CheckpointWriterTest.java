package org.miscible.store.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.miscible.parallel.Slab;
import org.miscible.state.State;
import org.miscible.state.StepRecord;

class CheckpointWriterTest {
    @TempDir
    Path temp;

    /** They are large enough for direct I/O, and their arrays change in name and in shape. */
    @Test
    void headersThatAreUsedAgainGiveTheBytesOfNewOnes() throws IOException {
        Random random = new Random(2);
        CheckpointWriter writer = new CheckpointWriter();
        for (int step = 0; step < 6; step++) {
            double[] nodal = random.doubles(160_000).toArray();
            Arrays.fill(nodal, 30_000 * step, nodal.length, 0);
            double[] few = random.doubles(step < 4 ? 3 : 4).toArray();
            Map<String, Slab> slabs = new LinkedHashMap<>();
            slabs.put(step < 2 ? "restart_a" : "restart_b", new Slab(new long[] {few.length}, 0, few));
            slabs.put(State.CONCENTRATION, new Slab(new long[] {40_000, 4}, 0, nodal));
            StepRecord record = StepRecord.of(name -> 100 * random.nextDouble(), Map.of());
            Checkpoint checkpoint = new Checkpoint(record, slabs, "a mesh", step % 2 == 0);

            Path file = write(writer, checkpoint, "again-" + step);
            assertThat(Files.mismatch(file, write(new CheckpointWriter(), checkpoint, "new-" + step)))
                    .isEqualTo(-1);
            Checkpoint read = CheckpointFile.read(file, name -> true);
            assertThat(read.record()).isEqualTo(record);
            assertThat(read.kept()).isEqualTo(checkpoint.kept());
            assertThat(read.state().array(State.CONCENTRATION)).isEqualTo(nodal);
        }
    }

    private Path write(CheckpointWriter writer, Checkpoint checkpoint, String name) throws IOException {
        Path file = Files.createFile(temp.resolve(name));
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            writer.writeHeaders(file, checkpoint, writer.writeSlabs(file, channel, checkpoint));
        }
        return file;
    }
}
