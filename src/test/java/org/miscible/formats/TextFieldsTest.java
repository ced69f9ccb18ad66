package org.miscible.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.Outside;
import org.miscible.formats.field.FieldOptions;
import org.miscible.formats.field.FieldRequest;
import org.miscible.formats.text.TextFile;
import org.miscible.mesh.BoxMesh;
import org.miscible.model.InputException;

class TextFieldsTest {
    @TempDir
    Path temp;

    private double[] read(String text, String name) {
        Path file = Cli.write(temp.resolve("field.txt"), text.replace('~', '\n'));
        return read(file, new int[] {2, 1, 2}, name);
    }

    /** In the file's own order. */
    private static double[] read(Path file, int[] cells, String name) {
        BoxMesh mesh = new BoxMesh(new double[3], new double[] {1, 1, 1}, cells, 1);
        FieldOptions options = new FieldOptions(
                name,
                false,
                FieldOptions.Order.BOTTOM_UP,
                FieldOptions.Coordinates.IGNORE,
                "",
                FieldOptions.Ntg.UNSTATED);
        return FieldFiles.read(new FieldRequest(file, mesh, false, "PERMX", cell -> true, false, options, note -> {}))
                .values();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "1.5~2~3~4 |",
                "1.5 2~~3\t4~ |",
                "# k~1.5, 2,~3, 4 # last |",
                "Layer 3 of the model~k (mD)~0.15D+1~2.~+3~.4e1 |",
                "1,5;2~3;4 |",
                "\"1,5\"~2~3~4 |",
                "x,\"k, mD\"~0,1.5~0,2~,~0,3~0,4 | k, mD",
                "id k~1 1.5~2 2~3 3~4 4 | K",
                "k of the site~Layer 3~zone;k~;mD~sand;1,5~clay;2~sand;3~silt;4 | k",
                "run 7~zone k~- mD~sand 1.5~# fault~clay 2~3 3~silt 4 | k",
                "note,k~\"two~lines\",1.5~\"well #3\",2~5\" core,3~\"a~~b \"\"c\"\"~\",4 | k",
                "PERMX~1.5 2 3 4/ the rest is a comment |",
                "-- c~PORO~4*0.2 /~permx -- mD~1*1.5 2~-- between~3 4~/ |",
                "PERMX~3 4 6 8 /~COPY~PERMX PERMZ /~/~MULTIPLY~'PERMZ' 0.5 /~/ | PERMZ",
                "EQUALS~PERMX 2 /~PERMX 3 1 2 1 1 2 2 /~/~ADD~PERMX 1 2 2 2* 2 2 /~/~BOX~1 1 1 1 1 1 /~PERMX~1.5 /~ENDBOX |"
            })
    void theseAllMeanTheSame(String text, String name) {
        assertThat(read(text, name)).containsExactly(1.5, 2, 3, 4);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "1 2 3 | has 3 values, but the mesh has 4",
                "1 2 3 4 5 | has 5 values",
                "1~2~x~4 | field.txt:3: 'x' is not a number",
                "1~#N/A~3~4 | field.txt:2",
                "1,5~2,5~3,5~4,5 | decimal = comma",
                "a,b~1.0,2~1,2~1,2~1,2 | name = COLUMN",
                "1.234;2,5~3;4 | thousands",
                "PERMX~1 2 3 / | PERMX has 3 values",
                "PERMX~9999999999*1 / | repeat count",
                "PORO~4*1 /~PERMX~4*1 | ends inside PERMX",
                "PERMX~4*1 /~OPERATE~/ | field.txt:3: 'OPERATE' is not a keyword",
                "PORO~4*1 /~NTG~4*1 / | [PORO, NTG]",
                "INCLUDE~'field.txt' / | circular",
                "PERMX~1 2* 4 / | has 2 values",
                "MULTIPLY~PERMX 2 /~/ | before it has values",
                "BOX~1 3 1 1 1 1 / | does not lie within"
            })
    void theseAreRefusedWithTheirCause(String text, String words) {
        assertThatThrownBy(() -> read(text, null))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(words);
    }

    @Test
    void includesAreFollowed() {
        Cli.write(temp.resolve("grid/k.inc"), "PERMX\n1 2 3 4 /\n");
        assertThat(read("INCLUDE~'grid/k.inc' /~MULTIPLY~PERMX 2 /~/", null)).containsExactly(2, 4, 6, 8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "x-UTF-16LE-BOM", "UTF-16", "UTF-16LE", "UTF-16BE", "windows-1252"})
    void encodings(String charset) {
        assertThat(TextFile.decode(temp, "k in µm²\r\n1\r2".getBytes(Charset.forName(charset))))
                .isEqualTo("k in µm²\n1\n2");
    }

    @Test
    void spe9HasItsPublishedMean() {
        Path file = Outside.publicData("spe9/PERMVALUES.DATA");
        Map.of("PERMX", 108.082, "PERMY", 108.082, "PERMZ", 1.08082)
                .forEach((name, mean) -> assertThat(Arrays.stream(read(file, new int[] {24, 25, 15}, name))
                                .average()
                                .orElseThrow())
                        .isCloseTo(mean, withinPercentage(1e-3)));
    }
}
