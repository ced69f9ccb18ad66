package org.miscible.formats.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Outside;
import org.miscible.formats.FieldCase;

/** What HDF5 files say about their values. The cube of 3 × 3 × 3 cells hides no transposition behind a shape. */
class HdfFieldTest {
    @TempDir
    static Path temp;

    @BeforeAll
    static void write() throws Exception {
        Outside.python("h5py", Files.readString(Path.of("src/test/resources/hdf5/conventions.py")), temp);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "packed | |",
                "unsigned | |",
                "gain | | Gain is not applied",
                "units | |",
                "marked | fill = 26 |",
                "out-of-range | fill = 26 |",
                "scales | |",
                "labels | |",
                "depth | coordinates = fit |",
                "beside | |",
                "faces | |",
                "meshgrid | |",
                "columns | |",
                "gridded | name = c |",
                "gridded-elsewhere | coordinates = fit |",
                "results | name = c |",
                "matlab | | from MATLAB",
                "matlab | axes = zyx |",
                "turned | axes = yxz |",
                "crowded | name = c |",
                "jammed | |",
                "unwritten | | never written"
            })
    void theseAreReadRightly(String name, String options, String warning) {
        FieldCase read = FieldCase.read("3, 3, 3", temp.resolve(name), options);
        assertThat(read.values())
                .as(read.said())
                .containsExactly(IntStream.range(0, 27).asDoubleStream().toArray(), within(1e-9));
        if (warning == null) {
            assertThat(read.said()).isEmpty();
        } else {
            assertThat(read.said()).contains(warning);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "marked | | _FillValue -1",
                "out-of-range | | valid_max 100",
                "gridded-elsewhere | | x from 100.5 to 102.5",
                "depth | | coordinates = fit",
                "ids-twice | | each of 1 to 27 once",
                "crowded | name = virtual | cannot be read",
                "crowded | name = text | does not hold plain numbers",
                "open | | has not closed it",
                "turned | axes = xy | one letter for each axis"
            })
    void theseAreRefused(String name, String options, String words) {
        assertThat(FieldCase.read("3, 3, 3", temp.resolve(name), options).said())
                .startsWith("error")
                .contains(name, words);
    }
}
