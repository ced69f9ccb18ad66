package org.miscible.casefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;
import org.miscible.mesh.BoxMesh;
import org.miscible.model.exchange.Exchanges;

class CaseTest {
    private static final String VALID = """
            [mesh]
            size = 4, 2
            cells = 4, 2
            [medium]
            permeability = 100 mD
            [boundary.xmin]
            pressure = 1 bar
            [time]
            step = 1 d
            end = 2 d
            """;

    @TempDir
    Path temp;

    private Case read(String text, String... overrides) {
        return Case.read(Cli.write(temp.resolve("a.ini"), text), List.of(overrides));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "permeability = | permeabilty = | a.ini:5: unknown key 'permeabilty' in [medium]. Did you mean permeability?",
                "[medium] | [mediun] | a.ini:4: unknown section 'mediun'. Did you mean medium?",
                "end = | step = | a.ini:10: time.step: is already set at",
                "100 mD | -1 mD | a.ini:5: medium.permeability: must be above 0",
                "100 mD | 100 Pa | a.ini:5: medium.permeability: 'Pa' is the wrong kind of unit",
                "100 mD | (x - 1) mD | in cell 1 at (0.5, 0.5, 0)",
                "100 mD | z | z cannot be used here",
                "100 mD | ${env:HOME} | ${env:HOME}",
                "100 mD | file(absent.txt) | absent.txt does not exist",
                "100 mD | lognormal(mean = 1 mD) | needs length",
                "100 mD | \"\" | a.ini:5: medium.permeability: has no value",
                "pressure = 1 bar | pressure 1 bar | a.ini:7: 'pressure 1 bar' is neither",
                "pressure = 1 bar | porosity = 1 | It belongs in [medium]",
                "pressure = 1 bar | inflow = 1 | 2.00000 m3/s",
                "1 bar | sqrt(x - 1) | a.ini:7: boundary.xmin.pressure: must be finite, but is NaN",
                "xmin | zmin | a.ini:6: the mesh has no boundary 'zmin'",
                "cells = 4, 2 | cells = 4.5, 2 | a.ini:3: mesh.cells: must be a whole number",
                "cells = 4, 2 | cells = 4, 2, 1 | needs 2 values",
                "cells = 4, 2 | cells = 1e9, 1e9 | of memory; the limit is",
                "end = 2 d | # | a.ini:8: time.end: is missing"
            })
    void aMistakeIsOneErrorWithItsLineAndRemedy(String right, String wrong, String words) {
        Cli.Result result = Cli.call("check", Cli.write(temp.resolve("a.ini"), VALID.replace(right, wrong)));
        result.fails(2, words);
        assertThat(result.err().lines())
                .hasSizeLessThanOrEqualTo(right.startsWith("end =") || right.startsWith("pressure") ? 2 : 1);
    }

    @Test
    void allErrorsComeAtOnce() {
        assertThatThrownBy(() -> read(VALID.replace("1 d", "1 m")
                        .replace("4, 2\nc", "4, -2\nc")
                        .replace("1 bar", "1 +")))
                .hasMessageContainingAll("a.ini:2:", "a.ini:7:", "a.ini:9:");
    }

    @Test
    void commentsContinuationsCaseAndParameters() {
        Case study = read("""
                ; a comment
                [Parameters]
                Twice = 2 * half   # used before it is defined
                half = 50 cm
                [MESH]  # a box
                Size = 4 * twice, \\
                    # a comment inside a value
                    2 m ; another
                cells = 4, 2
                """ + VALID.substring(VALID.indexOf("[medium]")), "PARAMETERS.half=1");
        assertThat(((BoxMesh) study.model().mesh()).width(0)).isEqualTo(2);
        assertThat(((BoxMesh) study.model().mesh()).width(1)).isEqualTo(1);
    }

    @Test
    void aNamedBoundaryWinsOverAll() {
        Exchanges boundaries = read(
                        VALID,
                        "boundary.all.inflow=1e-6",
                        "boundary.all.concentration=0.5",
                        "boundary.ymax.inflow_concentration=1")
                .model()
                .exchanges();
        assertThat(boundaries.on(0).inflow()).isNull();
        assertThat(boundaries.on(0).concentration().at(0, 0, 0, 0)).isEqualTo(0.5);
        assertThat(boundaries.on(3).inflow().at(0, 0, 0, 0)).isEqualTo(1e-6);
        assertThat(boundaries.on(3).concentration()).isNull();
    }

    @Test
    void overrides() {
        assertThat(read(VALID, "time.step=", "time.end=").model().timing()).isNull();
        assertThatThrownBy(() -> read(VALID, "time.end")).hasMessageContaining("SECTION.KEY=VALUE");
        assertThatThrownBy(() -> read(VALID, "parameters.sed=2")).hasMessageContaining("no formula uses it");
        assertThatThrownBy(() -> read(VALID, "parameters.a=b", "parameters.b=a"))
                .hasMessageContaining("depends on itself");
        assertThatThrownBy(() -> read(VALID, "transport.initial=x", "transport.upper=1"))
                .hasMessageContainingAll("transport.initial", "0 to 1");
    }

    @Test
    void millidarciesReadAsSquareMetresGetAWarning() {
        assertThat(read(VALID, "medium.porosity=1").warnings()).isEmpty();
        assertThat(read(VALID.replace(" mD", ""), "medium.porosity=1").warnings())
                .singleElement()
                .asString()
                .contains("a.ini:5", "mD");
    }

    @Test
    void theReferencePageIsCurrent() {
        assertThat(Path.of("docs/reference/keys.md"))
                .as("run tools/reference-page")
                .usingCharset(StandardCharsets.UTF_8)
                .hasContent(ReferencePage.markdown());
    }
}
