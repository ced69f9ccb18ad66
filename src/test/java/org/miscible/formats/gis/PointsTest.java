package org.miscible.formats.gis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.miscible.formats.gis.MapCase.SOUTH;
import static org.miscible.formats.gis.MapCase.WEST;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;
import org.miscible.casefile.keys.Keys;
import org.miscible.model.field.PointFunction;

class PointsTest {
    private final MapCase map = MapCase.site(10, 10, 10);

    @TempDir
    Path temp;

    private String table(String text, String options) {
        Path file = Cli.write(temp.resolve("a.csv"), text.replace('~', '\n'));
        return "points(" + file + (options == null ? "" : ", " + options) + ")";
    }

    /** Of x, y and the value in turn, from the site's corner. */
    private PointFunction surface(String options, double... data) {
        StringBuilder text = new StringBuilder("x,y,h~");
        for (int k = 0; k < data.length; k += 3) {
            text.append(WEST + data[k] + "," + (SOUTH + data[k + 1]) + "," + data[k + 2] + "~");
        }
        PointFunction surface = map.surface(table(text.toString(), options));
        assertThat(surface.variesInTime()).isFalse();
        return (x, y, z, t) -> surface.at(WEST + x, SOUTH + y, z, t);
    }

    private static void has(PointFunction surface, double x, double y, double value) {
        assertThat(surface.at(x, y, 0, 0)).as("at %s, %s", x, y).isCloseTo(value, within(1e-7));
    }

    @Test
    void aPlaneIsKeptUpToTheHullAndItsEdgeHoldsBeyond() {
        SplittableRandom random = new SplittableRandom(1);
        // On a lattice, many points lie on one circle, and many are asked for on an edge.
        for (boolean lattice : new boolean[] {true, false}) {
            double[] data = new double[3 * 36];
            for (int k = 0; k < 36; k++) {
                boolean fixed = lattice || k < 6 || k >= 30;
                data[3 * k] = fixed ? 20 * (k % 6) : random.nextDouble(100);
                data[3 * k + 1] = fixed ? 20 * (k / 6) : random.nextDouble(100);
                data[3 * k + 2] = 3 + 0.1 * data[3 * k] - 0.2 * data[3 * k + 1];
            }
            PointFunction surface = surface(null, data);
            for (int x = -10; x <= 110; x += 5) {
                for (double y :
                        new double[] {-7, 0, 1e-8, 2e-7, 1e-6, 1e-4, 0.01, 10, 20, 33.3, 100 - 1e-5, 100, 400}) {
                    has(surface, x, y, 3 + 0.1 * Math.max(0, Math.min(100, x)) - 0.2 * Math.max(0, Math.min(100, y)));
                }
            }
        }
    }

    /** Sibson's weights in a rectangle are bilinear, which those of triangles are not. */
    @Test
    void theWeightsAreSibsons() {
        has(surface(null, 0, 0, 0, 100, 0, 0, 0, 100, 0, 100, 100, 1), 30, 60, 0.18);
        has(surface("mean = geometric", 0, 0, 1, 100, 0, 1, 0, 100, 1, 100, 100, 1e4), 50, 50, 10);
    }

    @Test
    void roughDataAreMetAndBoundTheSurfaceWhateverTheOrderOfRowsAndQuestions() {
        SplittableRandom random = new SplittableRandom(2);
        List<String> rows = new ArrayList<>();
        double[] xy = random.doubles(400, 0, 100).toArray();
        for (int k = 0; k < xy.length; k += 2) {
            rows.add(WEST + xy[k] + "," + (SOUTH + xy[k + 1]) + "," + (k % 4 == 0 ? 0.1 : 0.7));
        }
        PointFunction first = map.surface(table("x,y,h~" + String.join("~", rows), null));
        Collections.reverse(rows);
        PointFunction second = map.surface(table("x,y,h~" + String.join("~", rows), null));
        for (int k = 0; k < xy.length; k += 2) {
            has(first, WEST + xy[k], SOUTH + xy[k + 1], k % 4 == 0 ? 0.1 : 0.7);
            double x = WEST + random.nextDouble(-20, 120);
            double y = SOUTH + random.nextDouble(-20, 120);
            assertThat(first.at(x, y, 0, 0)).isBetween(0.1, 0.7).isEqualTo(second.at(x, y, 0, 0));
        }
    }

    @Test
    void fewPointsAndPointsInLineVaryAlongIt() {
        has(surface(null, 40, 40, 7), 0, 90, 7);
        PointFunction two = surface(null, 20, 20, 1, 60, 60, 3);
        has(two, 20, 60, 2);
        has(two, 100, 90, 3);
        // The middle borehole of a transect counts on both sides, though it lies a little off the line.
        for (double off : new double[] {0, 0.3}) {
            PointFunction transect = surface(null, 0, 50, 1, 100, 50, 1, 50, 50 + off, 9);
            has(transect, 50, 0, 9);
            has(transect, 75, 100, 5);
        }
    }

    @Test
    void repeatedPlacesTakeTheirMean() {
        has(surface(null, 0, 0, 1, 100, 0, 5, 0, 0, 3, 0, 100, 5), 0, 0, 2);
        assertThat(map.warnings).contains("a.csv:2", "other values at (500000, 5600000)");
        has(surface(null, 0, 0, 1, 100, 0, 5, 100, 1e-8, 5, 0, 100, 1), 25, 25, 2);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "x,y,h~500000,5600005,1.5~500100,5600005,2.5 |",
                "Boreholes, by x y and h~~Well;Easting;Northing;H (cm);~MW#1;500000,0;5600005;150;~;;;;~b;500100;5600005;250;"
                        + " | value = h",
                "sep=;~id;X;Y;h~;m;m;[m]~\"two~lines\";500.000,0;5.600.005,0;1,500~b;500 100;5 600 005;2,5 | value = h",
                "lon,lat,x,y,\"h, mean\"~15,50,\"500,000.0\",\"5,600,005\",1.500~# gone~15,50,\"500,100\",5600005,2.5"
                        + " | value = \"h, mean\"",
                "# RW HW h~500000 5600005 1.5~500100 5600005 2.5~500050 5600005 -99 | x = rw, y = hw, nodata = -99",
                "x\ty\tnote\th~500000\t5600005\t\t1,5~500100\t5600005\ta b\t2,5 | value = h",
                "x;y;h~500.000;5600005;1,5~500.100;5600005;2,5 | decimal = comma"
            })
    void tablesAreReadAsSpreadsheetsSaveThem(String text, String options) {
        assertThat(map.cells(table(text, options))[2]).isCloseTo(1.75, within(1e-12));
        assertThat(map.warnings).isEmpty();
    }

    @Test
    void aRowOfTotalsIsNoPoint() {
        assertThat(map.cells(table("id,x,y,h~a,500000,5600000,1~Mean,500050,5600050,9", "value = h")))
                .containsOnly(1);
        assertThat(map.warnings).contains("a.csv:3: 'Mean' is no point");
    }

    @Test
    void blankValuesAreLeftOutWithAWarning() {
        String text = "x,y,K (m/d)~500000,5600000,~500001,5600001,#N/A~500002,5600002,8.64";
        assertThat(map.cells(Keys.CONDUCTIVITY, table(text, "value = k"))[0]).isCloseTo(1e-4, within(1e-18));
        assertThat(map.warnings).contains("a.csv:2: the row has no value", "1 more");
        assertThat(map.meaning).contains("from 1 point");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "id,x,y,k~a,500000,5600000,1 | value = kh | no column is named 'kh'. Choose one of ['id', 'x', 'y', 'k']",
                "id,x,y,k~a,500000,5600000,1 | | with value = COLUMN",
                "e,n,k~500000,5600000,1 | value = k | with x = COLUMN",
                "x,y,k~500000,5600000,<0.5 | | a.csv:2: '<0.5' in column 'k' is a limit",
                "x,y,k~500000,5600000,1~500000,,1 | | a.csv:3: the blank in column 'y' is not a number",
                "x,y,k~500000,5600000,1,5 | | 4 values under 3 names",
                "x,y,k~500000,5600000,\"1,500\" | | may part thousands or decimals",
                "x,y,k~500000,5600000,-999 | | looks like a mark",
                "x,y,k~500000,5600000,1~500090,5600000,-1 | | must be above 0",
                "x,y,k~500000,5600000, | | has no row with a value",
                "500000,5600000,1 | | no column is named x",
                "x,y,k~5600001.25,500002,1 | | It spans x = 5600001.25 to 5600001.25, y = 500002 to 500002; the mesh"
                        + " spans x = 500000 to 500100, y = 5600000 to 5600100. Are x and y swapped?"
            })
    void slipsAreNamed(String text, String options, String message) {
        assertThatThrownBy(() -> map.cells(Keys.CONDUCTIVITY, table(text, options)))
                .hasMessageContaining(message);
    }
}
