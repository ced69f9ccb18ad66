package org.miscible.store.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;
import org.miscible.Outside;
import org.miscible.state.State;
import org.miscible.store.folder.Csv;
import org.miscible.store.folder.RunFolder;

class CheckpointFileTest {
    @TempDir
    Path temp;

    private Path tinyCheckpoint() {
        Cli.run(
                Path.of("src/test/resources/cases/solvent-2d.ini"),
                temp,
                Cli.set("mesh.cells=3, 2"),
                "--stop-after",
                2);
        return new RunFolder(temp).checkpoint(2);
    }

    @Test
    void noAlteredByteGivesAnotherStateAndNoTruncationPasses() throws IOException {
        Path file = tinyCheckpoint();

        Checkpoint sound = CheckpointFile.read(file, name -> true);
        byte[] bytes = Files.readAllBytes(file);
        int detected = 0;
        for (int at = 0; at < bytes.length; at += 3) {
            byte[] altered = bytes.clone();
            altered[at] ^= (byte) (1 << (at % 8));
            Path copy = Files.write(temp.resolve("copy-" + at), altered);
            try {
                assertThat(CheckpointFile.read(copy, name -> true))
                        .as("byte %d", at)
                        .usingRecursiveComparison()
                        .isEqualTo(sound);
            } catch (DamagedCheckpointException e) {
                detected++;
            }
            Path cut = Files.write(temp.resolve("cut-" + at), Arrays.copyOf(bytes, at));
            assertThatThrownBy(() -> CheckpointFile.read(cut, name -> true))
                    .isInstanceOf(DamagedCheckpointException.class);
        }
        assertThat(detected).isGreaterThan(bytes.length / 3 - 40);
    }

    @Test
    void h5dumpReadsIt() throws Exception {
        Outside.require("h5dump", "--version");
        assertThat(Outside.output("h5dump", tinyCheckpoint().toString()))
                .contains("DATASET \"concentration\"", "( 6, 4 )", "H5T_IEEE_F64LE", "ATTRIBUTE \"format_version\"")
                .doesNotContain("h5dump error");
    }

    @Test
    void h5pyReadsTheSameValues() throws Exception {
        Path file = tinyCheckpoint();
        String[] words = Outside.python("h5py", """
                import h5py, sys
                f = h5py.File(sys.argv[1])
                print(f.attrs['format_version'], f.attrs['step'], f.attrs['time'], f['concentration'][3, 1], f['pressure'][5])
                """, file).strip().split(" ", -1);
        State state = Cli.state(temp, 2);
        assertThat(Arrays.stream(words).mapToDouble(Double::parseDouble).toArray())
                .containsExactly(1, 2, 86400, state.array("concentration")[13], state.array("pressure")[5]);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "f['concentration'][0, 0] = 0.25 | 0 | /concentration does not match its checksum",
                "f.attrs['time'] = 5.0 | 0 | attributes do not match",
                "del f['pressure'] | 0 | is damaged",
                "f.attrs['format_version'] = 99 | 2 | Use a newer Miscible"
            })
    void editsByH5pyAreNoticed(String edit, int code, String words) throws Exception {
        Outside.python("h5py", "import h5py, sys\nwith h5py.File(sys.argv[1], 'r+') as f: " + edit, tinyCheckpoint());
        Cli.call("restart", temp, "--stop-after", 0).fails(code, words);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "os.remove(p); os.mkdir(p) | cannot read",
                "h5py.File(p, 'w').close() | no checkpoint",
                "f = h5py.File(p, 'r+'); a = f.pop('flux')[:]; f.create_dataset('flux', data=a, scaleoffset=30) | scale-offset"
            })
    void whatFailsNoChecksumStopsTheRestartAndChangesNothing(String edit, String words) throws Exception {
        Path file = tinyCheckpoint();
        Outside.python("h5py", "import h5py, os, sys\np = sys.argv[1]\n" + edit, file);
        byte[] history = Files.readAllBytes(temp.resolve("history.csv"));
        Cli.call("restart", temp).fails(1, file.toString(), words);
        assertThat(temp.resolve("history.csv")).hasBinaryContent(history);
        assertThat(new RunFolder(temp).steps()).contains(1L, 2L);
    }

    @Property(tries = 2000, seed = "4")
    void historyNumbersReadBackExactly(@ForAll long seed) {
        double value = Double.longBitsToDouble(new SplittableRandom(seed).nextLong(0x7ff0000000000000L));
        assertThat(Double.parseDouble(Csv.exact(value))).isEqualTo(value);
    }
}
