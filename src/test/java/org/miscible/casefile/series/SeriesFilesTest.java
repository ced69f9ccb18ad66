package org.miscible.casefile.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.casefile.Case;
import org.miscible.model.InputException;

/** One made-up record as many programs would save it: 1200.5 m³/d from the start, and none from noon on 31 January. */
class SeriesFilesTest {
    private static final double[] STEPS = {0, 1200.5, 30.5, 0};

    @TempDir
    Path temp;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            date,q~2020-01-01,1200.5~2020-01-31 12:00,0                                   | unit = m3/d
            0,1200.5~30.5,0                                                               | time_unit = d, unit = m3/d
            0 1200.5~732   0                                                              | time_unit = h, unit = m3/d
            t (min),Q [m³/d]~0,1200.5~43920,0                                             | time = t, value = q
            minutes,rate_m3_per_d~0,1200.5~43920,0                                        | between = steps
            Zeit;Q~d;m3/d~0;1.200,5~30,5;0                                                | between = steps
            "Date","Q, total"~"1/1/2020 12:00 AM","1,200.5"~"1/31/2020 12:00 PM","0"      | value = "Q, total", unit = m3/d
            date,q~31/01/2020 12:00,0~01/01/2020 00:00,1200.5                             | unit = m3/d
            sep=;~date;q~01.01.20;1200,5~31.01.20 12:00:00;0,0                            | unit = m3/d
            date,q~1-Jan-20,1200.5~31-JAN-2020 12:00,0                                    | unit = m3/d
            date,q~"Jan 1, 2020",1200.5~"Friday, January 31, 2020 12 pm",0                | unit = m3/d
            date;q~31. Dez 2019 24:00;1200.5~31 janv. 2020 12:00;0                        | unit = m3/d
            date,q~20200101,1200.5~2020/01/31 12:00,0                                     | unit = m3/d
            date,q~2019-12,1200.5~2020-01-31T12:00:00.000Z,0                              | unit = m3/d
            date,q~19-12-01,1200.5~20-01-31 12:00,0                                       | unit = m3/d, date_order = ymd
            Serial:~12~Date,Time,ms,Q~2020/01/01,00:00:00,0,1200.5~2020/01/31,12:00:00,0,0~END | time = Time, value = Q, unit = m3/d
            TOA5,site,CR1000~TIMESTAMP,RECORD,Q~TS,RN,m3/d~,,Smp~2020-01-01,1,1200.5~2020-01-31 12:00,2,0 | time = TIMESTAMP, value = Q
            #,Date Time,Q (m3/d)~1,01/01/20,1200.5~2,01/31/20 12:00:00 PM,0               | time = Date Time, value = Q
            # made up~# date,q~2020-01-01,1200.5~# serviced~,~date,q~2020-01-31 12:00,0,, | time = date, value = q, unit = m3/d
            date q~2020-01-01 00:00 1200.5~2020-01-31 12:00 0                             | time = date, value = q, unit = m3/d
            date,q~2019-05-01,7~2020-01-01,1200.5~2020-01-01,1200.5~2020-01-09,1200.5~2020-01-31 12:00,0 | unit = m3/d
            date,q~2020-01-01,-600.25~2020-01-31 12:00,0                                  | unit = m3/d, factor = -2
            date,q~2020-01-01,1200~2020-01-31 12:00,-0.5                                  | unit = m3/d, offset = 0.5 m3/d
            date,q~2020-01-31 12:00,0                                                     | unit = m3/d, before = 1200.5 m3/d
            date,q~2020-01-02,1200.5~2020-01-31 12:00,0                                   | unit = m3/d, before = first
            date;q~2020-01-01;1.200.500~2020-01-31 12:00;0                                | unit = L/d
            elapsed,q~0:00:00,1200.5~732:00:00,0                                          | unit = m3/d
            """)
    void everyFormGivesTheSameRates(String text, String options) {
        Case study = Pumping.withFile(temp, text, options);
        assertThat(Pumping.steps(study)).containsExactly(STEPS, within(1e-9));
        assertThat(study.warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "windows-1252"})
    void everyEncodingGivesTheSameRates(String encoding) throws IOException {
        String text = "Datum\tFörderung (m³/d)\r\n01.01.2020\t1200,5\r\n31.01.2020 12:00\t0\r\n";
        String marked = encoding.equals("UTF-8") ? "\uFEFF" + text : text;
        Files.write(temp.resolve("q.csv"), marked.getBytes(Charset.forName(encoding)));
        assertThat(Pumping.steps(Pumping.read(temp, "series(q.csv, time = Datum, value = Förderung)")))
                .containsExactly(STEPS, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "date,q~2019-12-31T23:00Z,1200.5~2020-01-31T13:00+02:00,0",
                "date,q~2020-01-01,1200.5~2020-01-31 06:00 EST,0",
                "\"Date, GMT-05:00\",q~2019-12-31 18:00,1200.5~2020-01-31 06:00,0"
            })
    void timeZonesAreBroughtToThatOfTheStart(String text) {
        Case study = Pumping.withFile(temp, text, "unit = m3/d", "time.start=2020-01-01T00:00+01:00");
        assertThat(Pumping.steps(study)).containsExactly(STEPS, within(1e-9));
    }

    @Test
    void theOptionSettlesAnAmbiguousDate() {
        String text = "date,q (m3/d)~01/01/2020,1~03/04/2020,0";
        assertThat(Pumping.steps(Pumping.withFile(temp, text, "date_order = dmy"))[2])
                .isEqualTo(31 + 29 + 31 + 2);
        assertThat(Pumping.steps(Pumping.withFile(temp, text, "date_order = mdy"))[2])
                .isEqualTo(31 + 29 + 3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            date,q~2020-01-01,1200.5~2020-01-05,NA~2020-01-06,~2020-01-31 12:00,0 | unit = m3/d | no value in line 3 and 1 more
            date,q~2020-01-01,1200.5~2020-01-05,-9999~2020-01-31 12:00,0  | unit = m3/d, nodata = -9999 | no value in line 3
            date,q~2020-01-01,1200.5~2020-01-31 12:00,0~2020-01-05,1200.5 | unit = m3/d | not in the order of time at line 4
            date,q~2020-01-01,1200.5~2020-01-31 12:00,0~Total,1200.5      | unit = m3/d | q.csv:4: this row has no time
            date,q (L/s)~2020-01-01,1200.5~2020-01-31 12:00,0             | unit = m3/d | as 'L/s', but it is read in 'm3/d'
            t,q~0,1200.5~2635200,0                                        | unit = m3/d | taken as seconds
            date,q~2020-01-01,0.013894675925926~2020-01-31 12:00,0        | value = q   | taken in m3/s
            date,q~2020-01-01T00:00+01:00,1200.5~2020-01-31T13:00+02:00,0 | unit = m3/d | start = 2020-01-01 00:00+01:00
            """)
    void whatIsAssumedIsSaid(String text, String options, String words) {
        Case study = Pumping.withFile(temp, text, options);
        assertThat(Pumping.steps(study)).containsExactly(STEPS, within(1e-9));
        assertThat(study.warnings()).singleElement().asString().contains(words);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            date,q~01/01/2020,1~03/04/2020,0       | unit = m3/d | q.csv:3: the date '03/04/2020' is ambiguous
            date,q~19-12-01,1~20-01-31,0           | unit = m3/d | or date_order = ymd if it is 2019-12-01
            date,q~31/12/2019,1~01/31/2020,0       | unit = m3/d | as '31/12/2019' in line 2
            date,q~2020-01-01,1~2020-02-30,0       | unit = m3/d | q.csv:3: '2020-02-30' is no day
            date,q~2020-01-01,1~soon,2~2020-02-03,0 | unit = m3/d | q.csv:3: 'soon' is not a date
            date,q~2020-01-01,1~2020-01-05,<0.5    | unit = m3/d | q.csv:3: '<0.5' is a non-detect
            date,q~2020-01-01,ND                   | unit = m3/d | q.csv:2: 'ND' is a non-detect
            date,q~2020-01-01,1~2020-01-01,2       | unit = m3/d | q.csv:3: this row has the same time as line 2
            date,q~2020-01-01,1,5                  | unit = m3/d | q.csv:2: this row has more cells
            date,q~2020-01-01,"1,200"              | unit = m3/d | decimals or thousands
            date;q~2020-01-01;1.200~2020-01-02;0,5 | unit = m3/d | decimals or thousands
            date,q~2020-01-01,1~2020-01-02,-9999   | unit = m3/d | nodata = -9999
            date,q~2020-01-01,1~2020-01-02,"2~2020-01-03,3 | unit = m3/d | q.csv:3: a quotation mark
            date,q~2020-01-02,1                    | unit = m3/d | before = 0 or before = first
            t,q~0,1~30,0                           | unit = m3/d | gives its times no unit
            t,q~43831,1~43861,0                    | unit = m3/d | a spreadsheet's numbers for days
            t,q~09:00:00,1~10:00:00,0              | unit = m3/d | may be a time of day
            date,q (buckets)~2020-01-01,1          | value = q   | 'buckets'
            date,q~2020-01-01,1                    | unit = m    | wrong kind of unit
            date,q~2020-01-01,1                    | unit = -m3/d | factor = -1
            date,q~2020-01-01,1                    | value = rate | The columns are 'date', 'q'
            date,a,b~2020-01-01,1,2                | unit = m3/d | Choose one with value
            date,q,q~2020-01-01,1,2                | value = q   | several columns
            date,q                                 | value = q   | has no rows
            date,q~2020-01-01,1                    | weight = 2  | belongs to measurements
            """)
    void whatCannotBeKnownIsRefused(String text, String options, String words) {
        assertThatThrownBy(() -> Pumping.withFile(temp, text, options))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("well.pump.rate")
                .hasMessageContaining(words);
    }

    @Test
    void aSeriesThatEndsEarlyIsWarnedOf() {
        String text = "date,q (m3/d)~2020-01-01,1~2020-01-21,2";
        assertThat(Pumping.withFile(temp, text, "").warnings()).isEmpty();
        assertThat(Pumping.withFile(temp, text, "", "time.end=60 d").warnings())
                .singleElement()
                .asString()
                .contains("ends at 2020-01-21, but the run goes on to 2020-03-01");
        assertThat(Pumping.withFile(temp, text, "between = linear").warnings()).hasSize(1);
    }

    @Test
    void aDamagedFileGivesNothingButAMessage() {
        String sound = "site 1~date;time;q~;;m3/d~01.01.2020;00:00;1,5~\"13.01.2020\";1:05 PM;2~1-Feb-20;12:00Z;0";
        String letters = "0123456789;,.:/-+\"~\t #<eT()";
        SplittableRandom random = new SplittableRandom(1);
        int refused = 0;
        for (int trial = 0; trial < 200; trial++) {
            StringBuilder text = new StringBuilder(sound);
            for (int edit = random.nextInt(4); edit >= 0; edit--) {
                int at = random.nextInt(text.length());
                text.replace(at, at + random.nextInt(3), "" + letters.charAt(random.nextInt(letters.length())));
            }
            try {
                Pumping.withFile(temp, text.toString(), trial % 2 == 0 ? "" : "time = date, value = q");
            } catch (InputException e) {
                assertThat(e).hasMessageContaining("q.csv");
                refused++;
            }
        }
        assertThat(refused).isBetween(50, 195);
    }
}
