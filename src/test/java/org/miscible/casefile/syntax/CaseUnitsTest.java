package org.miscible.casefile.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;
import org.miscible.model.InputException;
import org.miscible.model.Model;

class CaseUnitsTest {
    private static final String CASE = """
            [parameters]
            c0 = 5 mg/L
            twice = 2 * c0
            rho = 1025 kg/m3
            [mesh]
            size = 2
            cells = 2
            [medium]
            permeability = 1 D
            porosity = 0.5
            [fluid]
            density_0 = rho
            [boundary.xmax]
            pressure = 0
            [transport]
            unit = mg/L
            initial = twice
            [time]
            step = 1 d
            end = 1 d
            """;

    @TempDir
    Path temp;

    private static CaseUnits units(String unit) {
        return unit.equals("none") ? CaseUnits.PLAIN : CaseUnits.of(unit);
    }

    private static double initial(Model model) {
        return model.solute().initial().at(0, 0, new double[12]);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "mg/L; µg/l; CONCENTRATION; 1e-3",
                "mg/l; ng/L; CONCENTRATION; 1e-6",
                "mg/L; g m-3; CONCENTRATION; 1",
                "μg/L; kg/m³; CONCENTRATION; 1e6",
                "ppm; ug/L; CONCENTRATION; 1e-3",
                "ug/L; PPM; CONCENTRATION; 1e3",
                "mg/L; ppb; CONCENTRATION; 1e-3",
                "mmol/L; M; CONCENTRATION; 1e3",
                "mM; umol/L; CONCENTRATION; 1e-3",
                "mol/m3; mM; CONCENTRATION; 1",
                "Bq/L; pCi/L; CONCENTRATION; 0.037",
                "meq/L; eq/m3; CONCENTRATION; 1",
                "CFU/mL; CFU/L; CONCENTRATION; 1e-3",
                "NTU; NTU; CONCENTRATION; 1",
                "µS/cm; uS/cm; CONCENTRATION; 1",
                "mg/L as N; mg/L as N; CONCENTRATION; 1",
                "%; %; CONCENTRATION; 1",
                "mg/kg; mg/kg; CONCENTRATION; 1",
                "mg/L; kg/s; SOLUTE_RATE; 1e3",
                "ug/L; g/min; SOLUTE_RATE; 16.666666666666667",
                "mM; mol/s; SOLUTE_RATE; 1",
                "NTU; NTU.L/s; SOLUTE_RATE; 1e-3",
                "mg/L; kg/ha/s; SOLUTE_FLUX; 0.1",
                "mg/L; cm/s; SOLUTE_FLUX; 0.01",
                "none; cm/s; SOLUTE_FLUX; 0.01",
                "mg/L; ug/L/s; SOLUTE_DENSITY_RATE; 1e-3",
                "mg/L; 1/min; SOLUTE_DENSITY_RATE; 0.016666666666666667",
                "mM; MM; LENGTH; 1e-3",
                "none; cc/min; VOLUME_RATE; 1.6666666666666667e-8",
                "none; gpm; VOLUME_RATE; 6.30901964e-5",
                "none; cfs; VOLUME_RATE; 0.028316846592",
                "none; acre-ft/s; VOLUME_RATE; 1233.48183754752",
                "none; ML/d; VOLUME_RATE; 0.011574074074074073",
                "none; ML/MIN; VOLUME_RATE; 1.6666666666666667e-8",
                "none; mm/a; VELOCITY; 3.1709791983764586e-11",
                "none; Mg/m3; DENSITY; 1000",
                "none; months; TIME; 2628000",
                "none; week; TIME; 604800"
            })
    void unitsConvert(String unit, String text, Dimension dimension, double factor) {
        assertThat(units(unit).factor(text, dimension)).isCloseTo(factor, withinPercentage(1e-11));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "mg/L; mmol/L; CONCENTRATION; does not convert to mg/L",
                "mM; mg/L; CONCENTRATION; does not convert to mM",
                "NTU; kg/d; SOLUTE_RATE; does not convert to NTU × m3/s",
                "none; kg/d; SOLUTE_RATE; names no unit of concentration",
                "none; ppm; ANY; names no unit of concentration",
                "mg/L; m3/d; SOLUTE_RATE; is a rate of water",
                "mg/L; kg; SOLUTE_RATE; wrong kind of unit",
                "mM; mg/L; ANY_OF_SOLUTE; does not convert",
                "mg; mg; CONCENTRATION; is no unit of concentration",
                "5 mg/L; mg/L; CONCENTRATION; without a number"
            })
    void othersAreRefused(String unit, String text, Dimension dimension, String words) {
        assertThatThrownBy(() -> units(unit).factor(text, dimension))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(words);
    }

    @Test
    void aParameterIsAConcentrationOrADensityAsItsKeyIs() {
        Model model = Cli.model(CASE);
        assertThat(initial(model)).isEqualTo(10);
        assertThat(model.fluid().density0()).isEqualTo(1025);
        assertThat(model.solute().unit().kilograms()).isEqualTo(1e-3);
        assertThat(initial(Cli.model(CASE, "transport.unit=ug/L"))).isEqualTo(10_000);
        assertThat(initial(Cli.model(CASE, "parameters.m=3 g", "parameters.v=2 L", "transport.initial=m / v")))
                .isEqualTo(1500);
        assertThatThrownBy(() -> Cli.model(CASE, "transport.initial=c0 mg/L"))
                .hasMessageContaining("c0 has its unit already");
    }

    @Test
    void withoutTheKeyAParameterStaysInSiWithAWarning() {
        assertThat(initial(Cli.model(CASE, "transport.unit="))).isCloseTo(0.01, withinPercentage(1e-11));
        Path file = Cli.write(temp.resolve("a.ini"), CASE);
        assertThat(Cli.call("check", file, Cli.set("transport.unit=")).ok().err())
                .contains("parameters.c0: is taken as 0.005");
    }

    @Test
    void filesAndSourcesConvertOnceAlsoThroughARestart() {
        Path file = Cli.write(temp.resolve("a.ini"), CASE);
        Cli.write(temp.resolve("c.csv"), "c (g/L)\n1\n3\n");
        for (String option : List.of("", ", unit = kg/m3")) {
            List<String> keys = Cli.set(
                    "transport.initial=file(" + temp.resolve("c.csv") + option + ")",
                    "transport.source=0.1 kg/m3/d",
                    "boundary.xmin.solute_flux=7 g/m2/d",
                    "time.end=2 d");
            Path out = Cli.run(file, temp.resolve("out"), keys, "--stop-after", 1);
            Cli.call("restart", out).ok();
            assertThat(Cli.last(out, "mass")).isCloseTo(2000 + 2 * (200 + 7), withinPercentage(1e-5));
        }
    }

    @Test
    void mapsAndSeriesMustBeWholeValues() {
        for (String name : List.of("series", "raster", "points", "polygon", "line", "shape")) {
            assertThatThrownBy(() -> Cli.model(CASE, "medium.porosity=2 * " + name + "(a)"))
                    .hasMessageContaining(name + "(...) cannot be used here: it must be the whole value");
        }
    }
}
