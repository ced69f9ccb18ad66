package org.miscible.casefile.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.casefile.keys.Entries;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Parameters;
import org.miscible.casefile.keys.Values;
import org.miscible.model.InputException;

class FormulaTest {
    private static Formula parse(String text, Dimension dimension) {
        Problems problems = new Problems();
        Entries entries = new Entries(List.of(Keys.PARAMETERS), problems);
        entries.override("parameters.r=3");
        Parameters parameters = new Values(Path.of("test"), entries, problems).parameters;
        return FormulaParser.quantity(text, dimension, parameters.with("xyzt"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "1 + 2 * 3; 7",
                "-2^2; -4",
                "2^3^2; 512",
                "2^-1; 0.5",
                "8 / 4 / 2; 1",
                "1 - 2 - 3; -4",
                "R * x + Y - z / t; 4.25",
                "x >= 1 && y < 2; 0",
                "0 && 0 || 1; 1",
                "1 + 1 == 2; 1",
                "0.1 + 0.2 == 0.3; 0",
                "!(x != 1); 1",
                "if(x > 5, 1 / 0, 2); 2",
                "min(3, y, 4) + max(1, 5); 7",
                "mod(-1, 3); 2",
                "1.0D-3; 0.001",
                ".5e1; 5",
                "cos(pi); -1",
                "erfc(0); 1",
                "2**3; 8"
            })
    void formulas(String text, double expected) {
        assertThat(parse(text, Dimension.NUMBER).at(1, 2, 3, 4)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "2 atm, PRESSURE, 202650",
        "1 psi, PRESSURE, 6894.757293",
        "1 MPa, PRESSURE, 1e6",
        "1 KPA, PRESSURE, 1e3",
        "1 yr, TIME, 31536000",
        "1d, TIME, 86400",
        "1 D, TIME, 86400",
        "1 D, PERMEABILITY, 9.869233e-13",
        "100 md, PERMEABILITY, 9.869233e-14",
        "1 µm², PERMEABILITY, 1e-12",
        "30 m3/d, VOLUME_RATE, 3.4722222222e-4",
        "2 * r mPa.s, VISCOSITY, 6e-3",
        "1 Pa s, VISCOSITY, 1",
        "1 cP, VISCOSITY, 1e-3",
        "8.64 1/d, RATE, 1e-4",
        "1 m^2 s^-1, DIFFUSIVITY, 1",
        "25 %, NUMBER, 0.25",
        "10 ft, LENGTH, 3.048",
        "35 kg/m3, CONCENTRATION, 35"
    })
    void units(String text, Dimension dimension, double expected) {
        assertThat(parse(text, dimension).value()).isCloseTo(expected, withinPercentage(1e-7));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "2 m; PRESSURE; wrong kind of unit",
                "2 furlong; LENGTH; not a known unit",
                "1 mpa; PRESSURE; ambiguous",
                "2 x; NUMBER; * between factors",
                "1 +; NUMBER; at the end",
                "(1; NUMBER; or )",
                "q; NUMBER; not a known name",
                "sine(1); NUMBER; Did you mean sin?",
                "if(1, 2); NUMBER; takes 3",
                "0 < x < 1; NUMBER; cannot be chained",
                "1,5 m; LENGTH; decimals with a point",
                "1 m + 2 m; LENGTH; once, after the whole formula",
                "1 000; NUMBER; an operator",
                "5 mg/L; CONCENTRATION; plain number"
            })
    void mistakes(String text, Dimension dimension, String words) {
        assertThatThrownBy(() -> parse(text, dimension))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(words);
    }

    @Test
    void sizeHasLimits() {
        for (String text : List.of("(".repeat(100_000) + "1", "-".repeat(100_000) + "1", "x" + "+x".repeat(100_000))) {
            assertThatThrownBy(() -> parse(text, Dimension.NUMBER))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("limit");
        }
    }
}
