package org.miscible.casefile.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;
import org.miscible.casefile.sections.ModelReader;

class ForeignWordsTest {
    private static final String CASE = """
            [mesh]
            size = 10, 10
            cells = 2, 2
            [medium]
            conductivity = 1 m/d
            porosity = 0.3
            [boundary.xmin]
            head = 1
            [well.a]
            at = 2, 2
            rate = -1 m3/d
            [time]
            end = 1 d
            """;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            conductivity = | HK = | unknown key 'hk' in [medium]. Use conductivity in [medium].
            conductivity = | hydraulic conductivity = | Use conductivity in [medium].
            conductivity = | hydralic_conductivity = | Use conductivity in [medium].
            conductivity = | transmissivity = | Divide the transmissivity by the thickness
            conductivity = | permx = | Use permeability in [medium]. Eclipse's is in millidarcies
            porosity = | prsity = | Use porosity in [medium].
            porosity = | trpt = | TRPT is a ratio
            porosity = | sy = | the rock is always full
            porosity = | strt = | Use initial_head in [flow].
            porosity = | density = | Use bulk_density in [medium].
            porosity = | file = | It belongs in [mesh].
            porosity = | head = | It belongs in [boundary.NAME]
            cells = | nrow = | Use cells in [mesh].
            size = | delr = | not of one cell
            end = | perlen = | Use end in [time].
            rate = | q = | Use rate in [well.NAME].
            at = | x = | Use at in [well.NAME].
            head = | cond = | Use leakance in [boundary.NAME].
            [well.a] | [WEL-1] | unknown section 'WEL-1'. Use [well.NAME].
            [well.a] | [riv] | Use [river.NAME].
            [boundary.xmin] | [ghb] | Use head and leakance in [boundary.NAME].
            [mesh] | [dis] | Use [mesh].
            [medium] | [npf] | Use [medium].
            [time] | [tdis] | Use [time].
            [time] | [adv] | Use [transport].
            """)
    void oneSlipGetsOneAnswer(String ours, String theirs, String answer) {
        assertThatThrownBy(() -> Cli.model(CASE.replace(ours, theirs)))
                .hasMessageContaining(answer)
                .hasMessageNotContaining("\n");
    }

    @Test
    void everyAnswerNamesKeysThatExist() {
        assertThat(Stream.concat(ForeignWords.KEYS.stream(), ForeignWords.SECTIONS.stream()))
                .filteredOn(row -> !row.section().isEmpty())
                .isNotEmpty()
                .allSatisfy(row -> assertThat(ModelReader.SECTIONS)
                        .filteredOn(section -> section.header().equals("[" + row.section() + "]"))
                        .as(row.section())
                        .singleElement()
                        .satisfies(section -> assertThat(row.keys())
                                .isSubsetOf(Keys.allowedIn(section).stream()
                                        .map(Key::name)
                                        .toList())));
    }
}
