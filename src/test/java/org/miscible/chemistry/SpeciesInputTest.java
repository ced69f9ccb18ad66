package org.miscible.chemistry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.casefile.Case;
import org.miscible.model.Model;
import org.miscible.modflow.FlowModels;

class SpeciesInputTest {
    private static final String BASE = """
            [mesh]
            size = 10
            cells = 10
            [medium]
            porosity = 0.3
            permeability = 1 D
            [boundary.xmin]
            inflow = 1 m/d
            inflow_concentration.a = 1
            [boundary.xmax]
            pressure = 0
            [time]
            end = 1 d
            step = 0.5 d
            [species.a]
            [species.b]
            """;

    @TempDir
    Path temp;

    /** The lines, joined by |, start at line 17. */
    private Cli.Result run(String lines, Object... options) {
        Path file = Cli.write(temp.resolve("case.ini"), BASE + lines.replace('|', '\n') + "\n");
        return Cli.call("run", file, "--out", temp.resolve("out"), "--overwrite", "--quiet", options);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '`',
            value = {
                "parent = b; 17; closes a cycle: b -> b",
                "parent = c|[species.c]|parent = d|[species.d]|parent = a, b; 21; closes a cycle: d -> c -> b -> d",
                "parent = tce; 17; there is no species 'tce'. The case has a, b",
                "parent = a, a; 17; names a species twice",
                "parent = a|yield = 0,79; 18; one value for each parent",
                "yield = 2; 17; needs a parent",
                "[well.w]|at = 5|rate = 0|concentration.tce = 1; 20; there is no species",
                "[region.r]|where = x > 5|decay.tce = 1; 19; there is no species",
                "[region.r]|where = x > 5|porosity.a = 0.1; 19; takes no name of a species",
                "[boundary.xmin]|inflow_concentration = 1; 18; is the first species'",
                "[fluid]|species = c; 18; there is no species",
                "[species.rate]; 17; the name of a key",
                "[species.x]; 17; a coordinate",
                "[species.cis-dce]; 17; letters, digits and _",
                "[parameters]|a = 1; 15; as a parameter is",
                "[probe.fence.a]|at = 5; 17; ends in the name of a species",
                "[reaction.r]|equation = a -> c|rate = a; 18; there is no species",
                "[reaction.r]|equation = a <-> b|rate = a; 18; one way only",
                "[reaction.r]|equation = a + -> b|rate = a; 18; is not a species",
                "[reaction.r]|equation = a = b|rate = a; 18; needs one arrow",
                "[reaction.r]|equation = a -> a|rate = a; 18; changes nothing",
                "[reaction.r]|equation = a -> b; 17; reaction.r.rate: is missing",
                "[reaction.r]|equation = a -> b|rate = a * oxygen; 19; The species are a, b",
                "[reaction.r]|equation = a -> b|rate = -1; 19; must be 0 or more",
                "[reaction.r]|equation = a -> b|rate = -a 1/d; 19; with a =",
                "[reaction.r]|equation = a -> b|rate = a / b; 19; not a number at the start",
                "[reaction.r]|equation = a -> b|rate = 1e-6 * sqrt(0.5 - a); 19; not a number at (",
                "[reaction.r]|equation = a -> b|rate = a|[transport]|unit = mg/L; 18; Add molar_mass under [species.a] and [species.b]",
                "[reaction.r]|equation = a -> b|rate = a|[transport]|scheme = supg; 19; needs transport.scheme = dg",
                "[reaction.r]|equation = a -> b|rate = a|[transport]|lower = -1; 21; must be 0 for a solute that reacts",
                "[reaction.r]|equation = a -> b|rate = instant; 19; two species that are used up",
                "retardation = 2|[reaction.r]|equation = a + b ->|rate = instant; 20; differ in diffusion, sorption or decay",
                "[reaction.r]|equation = a + b ->|rate = instant|[reaction.s]|equation = b ->|rate = b; 19; another reaction",
                "decay = 1|half_life = 1 d; 18; cannot hold together with decay",
                "molar_mass = 3 kg; 17; g/mol",
                "isotherm = freundlich(k = 1, n = 0.5); 17; needs a bulk_density",
                "isotherm = freundlich(k = 1); 17; n is missing",
                "isotherm = langmuir(capacity = 1 mg/kg, k = 2); 17; takes no unit",
                "isotherm = henry; 17; is no isotherm",
                "isotherm = freundlich(k = 1, n = 0.5)|retardation = 2; 18; cannot hold together with isotherm",
                "[medium]|immobile_porosity = 0.1; 18; as in exchange =",
                "[medium]|immobile_porosity = 0.8|exchange = 1; 18; add up to more than 1"
            })
    void aFaultIsNamedWithItsLine(String lines, int line, String words) {
        Cli.Result result = run(lines);
        result.fails(2, "case.ini:" + line + ": ", words);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "[well.w]|at = 5|rate = 1e-9|concentration = 1; holds for the first alone",
                "initial = 8; inflow_concentration.b: is not given, so it is 0",
                "parent = a; a does not decay",
                "[medium]|exchange = 1; no effect without immobile_porosity"
            })
    void aLikelySlipGetsAWarning(String lines, String words) {
        assertThat(run(lines).ok().err()).contains("warning", words);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e3 * (2 - b)", "1e3 * (b + 0.01) * (2 - b)"})
    void aRateThatOnlyTouchesZeroIsNoFault(String rate) {
        run("[reaction.r]|equation = -> b|rate = " + rate + " 1/d").ok();
        assertThat(Cli.last(temp.resolve("out"), "c_max.b")).isCloseTo(2, within(1e-4));
    }

    @Test
    void anOverrideIsReadAsBeforeWhereItCanBe() {
        String wells = "[well.w]|at = 5|rate = 1e-9|[well.w.concentration]|at = 3|rate = 0";
        run(
                        wells,
                        Cli.set(
                                "well.w.concentration.b=3",
                                "well.w.concentration.rate=2e-9",
                                "boundary.xmin.inflow_concentration=4"))
                .ok();
        Path out = temp.resolve("out");
        assertThat(Cli.last(out, "well.w.concentration.b")).isEqualTo(3);
        assertThat(Cli.last(out, "well.w.concentration.rate")).isEqualTo(2e-9);
        assertThat(Cli.last(out, "boundary.xmin.concentration.a")).isCloseTo(4, within(1e-12));
    }

    @Test
    void theNearestSectionGivesAProperty() {
        Path file = Cli.write(temp.resolve("case.ini"), BASE + """
                decay = 2
                [species.c]
                [medium]
                decay = 1
                [region.plain]
                where = x > 5
                decay = 3
                [region.named]
                where = x > 8
                half_life.b = inf
                """);
        List<Model> species = Case.read(file, List.of()).model().bySpecies();
        List<List<Double>> rates = species.stream()
                .map(own -> Stream.of(0, 6, 9)
                        .map(own.solute().properties().decay()::at)
                        .toList())
                .toList();
        assertThat(rates).containsExactly(List.of(1.0, 3.0, 3.0), List.of(2.0, 2.0, 0.0), List.of(1.0, 3.0, 3.0));
    }

    @Test
    void aZoneHoldsOnlyTheSpeciesThatItNames() {
        run("initial = 2|[boundary.xmin]|inflow_concentration.b = 2|[source.s]|where = x > 4 && x < 6|concentration.a = 5|[probe.p]|at = 5")
                .ok();
        assertThat(Cli.last(temp.resolve("out"), "probe.p.a")).isEqualTo(5);
        assertThat(Cli.last(temp.resolve("out"), "probe.p.b")).isCloseTo(2, within(1e-7));
    }

    @Test
    void storesThatAWaterTableCannotTradeAreRefused() {
        Path file = FlowModels.caseOn("seasons", temp);
        Cli.call("check", file, Cli.set("medium.immobile_porosity=0.1", "medium.exchange=1"))
                .fails(2, "water table that moves");
        Cli.call("check", file, Cli.set("medium.bulk_density=1600", "medium.isotherm=langmuir(capacity=1, k=1)"))
                .fails(2, "water table that moves");
    }
}
