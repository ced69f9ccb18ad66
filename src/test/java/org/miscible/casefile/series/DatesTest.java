package org.miscible.casefile.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.miscible.casefile.series.Pumping.DAY;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;
import org.miscible.casefile.Case;
import org.miscible.casefile.syntax.StoredMark;
import org.miscible.model.InputException;
import org.miscible.model.field.PointFunction;

class DatesTest {
    @TempDir
    Path temp;

    private static double end(Case study) {
        return Objects.requireNonNull(study.model().timing()).end();
    }

    @ParameterizedTest
    @CsvSource({
        "2020-01-01, 2021-03-01, 425",
        "2020-02-28 18:00, 2020-03-01T06:00:00, 1.5",
        "2020-01-01T00:00+06:00, 2020-01-02T00:00Z, 1.25",
        "2020-01-01T00:00+06:00, 2020-01-02, 1",
        "1899-12-31, 1900-03-01, 60",
        "2020-01-01, 30 d, 30"
    })
    void theEndCountsTheCalendarsDays(String start, String end, double days) {
        Case study = Pumping.read(temp, "0", "time.start=" + start, "time.end=" + end);
        assertThat(end(study)).isEqualTo(days * DAY);
        assertThat(study.warnings()).isEmpty();
    }

    @Test
    void aScheduleMayBeginBeforeTheStartAndMixDatesWithTimes() {
        Case study = Pumping.read(
                temp,
                "schedule(2018-01-01: 9 m3/d, 2019-06-01: 1 m3/d, 2020-01-03 12:00: 2 m3/d, 7 d: 3 m3/d, 2020-02-01:0)");
        assertThat(Pumping.steps(study)).containsExactly(new double[] {0, 1, 2.5, 2, 7, 3, 31, 0}, within(1e-12));
        assertThat(study.warnings()).isEmpty();
    }

    @Test
    void aFormulaComparesTheTimeWithADate() {
        Case study = Pumping.read(temp, "if(t > 2020-01-11 12:00, 2, 1)");
        PointFunction rate = Pumping.rate(study);
        assertThat(List.of(rate.at(0, 0, 0, 10.4 * DAY), rate.at(0, 0, 0, 10.6 * DAY)))
                .containsExactly(1.0, 2.0);
        assertThat(study.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "0 | time.start= | time.end: the date 2020-02-10 needs time.start",
                "schedule(0: 0, 2020-01-05: 1) | time.start= | well.pump.rate: the date 2020-01-05 needs time.start",
                "0 | time.end=2021-03-01 d | cannot be read as a date",
                "0 | time.end=2021-03-01 + 30 d | cannot be read as a date",
                "0 | time.end=03/04/2021 | YEAR-MONTH-DAY",
                "0 | time.end=31.01.2021 | YEAR-MONTH-DAY",
                "0 | time.end=2021-02-29 | no day of the calendar",
                "0 | time.end=2020-01-01 | must lie after time.start",
                "0 | time.end=2021-01-01T00:00Z | names a time zone",
                "0 | time.start=2020 | time.start: '2020' cannot be read as a date",
                "0 | output.every=2020-01-05 | looks like a date",
                "t > 01/05/2020 | time.step=1 d | looks like a date",
                "schedule(2020-01-05: 1) | time.step=1 d | as in 2020-01-01: 0",
                "schedule(2020-01-01: 1, 2019-01-01: 0) | time.step=1 d | and rise"
            })
    void aDateIsNeverWorkedOutAsAFormula(String rate, String override, String words) {
        assertThatThrownBy(() -> Pumping.read(temp, rate, override))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(words);
    }

    @Test
    void aRunThatWasStoredWithSuchAFormulaStillOpens() throws IOException {
        String text = Files.readString(Pumping.write(temp, "0")).replace("start = 2020-01-01", "");
        Path stored = Cli.write(temp.resolve("case.ini"), StoredMark.LINE + "\n" + text);
        Case study = Case.read(stored, List.of());
        assertThat(end(study)).isEqualTo(2020 - 2 - 10);
        assertThat(study.warnings()).anyMatch(warning -> warning.contains("looks like a date"));
        assertThatThrownBy(() -> Case.read(stored, List.of("time.end=2021-01-01")))
                .hasMessageContaining("needs time.start");
    }
}
