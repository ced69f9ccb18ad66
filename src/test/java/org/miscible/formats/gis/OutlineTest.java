package org.miscible.formats.gis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.miscible.formats.gis.MapCase.SOUTH;
import static org.miscible.formats.gis.MapCase.WEST;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.Outside;
import org.miscible.casefile.keys.Keys;
import org.miscible.model.field.PointFunction;

/** The shapefiles were written by GDAL; see make.py beside them. */
class OutlineTest {
    private final MapCase map = MapCase.site(10, 10, 10);

    @TempDir
    Path temp;

    @Test
    void aPolygonHoldsTheCentresWithinItAndOnItsEdge() {
        MapCase local = MapCase.box(0, 0, 3, 3, 0.1);
        assertThat(local.where("polygon(0, 0, 30 cm, 0, 0, 0.3)")).containsExactly(0, 1, 2, 3, 4, 6);
        assertThat(local.where("Polygon(0, 0, 0, 0.3, 0.3, 0, 0, 0)")).containsExactly(0, 1, 2, 3, 4, 6);
        assertThat(local.meaning).isEqualTo("1 polygon within x = 0 to 0.3, y = 0 to 0.3, over 6 of 9 cells");
    }

    @Test
    void aSelectionHoldsFacesOnItsEdgeDespiteRoundOff() {
        PointFunction east = map.selection("polygon(500100, 5600020, 500200, 5600020, 500100, 5600060)");
        assertThat(east.variesInTime()).isFalse();
        assertThat(east.at(Math.nextDown(WEST + 100), SOUTH + 25, 9, 0)).isOne();
        assertThat(east.at(WEST + 99.9999, SOUTH + 25, 0, 0)).isZero();
        assertThat(east.at(WEST + 100, SOUTH + 65, 0, 0)).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"zones.geojson", "zones.shp", "zones-z.shp"})
    void holesIslandsAndNamesAreKept(String file) {
        int[] ringAndIsland = IntStream.range(0, 100)
                .filter(k -> Math.max(Math.abs(k % 10 - 3), Math.abs(k / 10 - 3)) == 3 || k == 33)
                .toArray();
        assertThat(map.where("shape(@" + file + ", name = löß)")).isEqualTo(ringAndIsland);
        assertThat(map.where("shape(@" + file + ", name = 2)")).containsExactly(88, 89, 98, 99);
        assertThat(map.where("shape(@" + file + ")")).hasSize(29);
        assertThatThrownBy(() -> map.where("shape(@" + file + ", name = sand)"))
                .hasMessageContainingAll("no feature named 'sand'", "name = 'Löß', 'clay'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"rivers.geojson", "rivers-m.shp"})
    void eachPartOfALineIsOneLine(String file) {
        assertThat(map.lines("shape(@" + file + ", name = east)"))
                .containsExactly(
                        new double[] {WEST, SOUTH + 5, WEST + 30, SOUTH + 45, WEST + 90, SOUTH + 45},
                        new double[] {WEST + 50, SOUTH + 90, WEST + 50, SOUTH + 45});
        assertThat(map.meaning).contains("2 lines", "155 m long");
    }

    @Test
    void aShapefileNeedsItsTableOnlyForNamesAndOmitsDeletedRows() throws IOException {
        Path file = Files.copy(MapCase.FILES.resolve("zones.shp"), temp.resolve("A.SHP"));
        assertThat(map.where("shape(" + file + ")")).hasSize(29);
        assertThatThrownBy(() -> map.where("shape(" + file + ", name = clay)")).hasMessageContaining(".dbf");
        byte[] table = Files.readAllBytes(MapCase.FILES.resolve("zones.dbf"));
        table[table[8]] = '*';
        Files.write(temp.resolve("A.DBF"), table);
        assertThat(map.where("shape(" + file + ")")).hasSize(4);
    }

    @Test
    void aNameInTwoAttributesNeedsItsAttribute() {
        String feature = """
                {"type": "Feature", "properties": {"a": %d, "b": %d},
                 "geometry": {"type": "LineString", "coordinates": [[500000, 5600000], [500000, 5600000], [%d, 5600000]]}}""";
        Path file = Cli.write(
                temp.resolve("a.json"),
                "{\"type\": \"FeatureCollection\", \"features\": [" + feature.formatted(1, 2, 500010) + ","
                        + feature.formatted(2, 1, 500020) + "]}");
        assertThatThrownBy(() -> map.lines("shape(" + file + ", name = 1)")).hasMessageContaining("attribute = a");
        assertThat(map.lines("shape(" + file + ", name = 1, attribute = B)"))
                .containsExactly(new double[] {WEST, SOUTH, WEST + 20, SOUTH});
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "polygon(0, 0, 8, 8, 8, 0, 0, 8) | crosses itself at (4, 4)",
                "polygon(0, 0, 1, 1, 2, 2) | encloses nothing",
                "polygon(1, 1, 2, 1, 2, 2) | holds the centre of no active cell",
                "polygon(0, 0, 9, 0, 9) | not with 5 numbers",
                "polygon(0 0, 9 0, 9 9, 0 9, 0 5, 0 0) | a comma between all numbers",
                "line(0, 0, 9, 9) | needs a polygon, but has a line",
                "shape(@rivers.geojson) | holds 3 lines",
                "shape(@zones.shp) | It spans x = 500000 to 500100, y = 5600000 to 5600100; the mesh spans x = 0 to 100,"
                        + " y = 0 to 100. Is mesh.origin missing?",
                "shape(@zones.dbf) | Give the .shp file",
                "shape(@byte.tif) | Use raster(...)",
                "points(a.csv, value = k) | selects nothing"
            })
    void slipsInAnAreaAreNamed(String text, String message) {
        assertThatThrownBy(() -> MapCase.box(0, 0, 10, 10, 10).where(text)).hasMessageContaining(message);
    }

    @Test
    void slipsOfKindAreNamed() {
        assertThatThrownBy(() -> map.lines("shape(@zones.shp)")).hasMessageContaining("needs a line");
        assertThatThrownBy(() -> map.lines("x > 3")).hasMessageContaining("line(x, y, x, y, ...)");
        assertThatThrownBy(() -> map.lines("line(1, 2, 1, 2)")).hasMessageContaining("has no length");
        assertThatThrownBy(() -> map.lines("line(15, 50, 15.1, 50)")).hasMessageContaining("longitude and latitude");
        assertThatThrownBy(() -> map.surface("shape(@zones.shp)")).hasMessageContaining("only says where");
        for (var key : List.of(Keys.CONDUCTIVITY, MapCase.HEAD)) {
            assertThatThrownBy(() -> map.cells(key, "shape(@zones.shp)")).hasMessageContaining("only says where");
        }
    }

    @Test
    void thePublicShapefilesHaveTheirAreasAndPoints() {
        List<Feature> rock = Layer.read(Outside.publicData("rasters/bedrock_outcrop_hole.shp"))
                .features();
        double[] areas = {44_013_774, 3_531_487};
        for (int k = 0; k < areas.length; k++) {
            Area area = new Area(rock.get(k).polygons(), new Extent(0, 5000, 0, 10000), "rock");
            long inside = IntStream.range(0, 250 * 500)
                    .filter(n -> area.covers(10 + 20 * (n % 250), 10 + 20 * (n / 250)))
                    .count();
            assertThat(400.0 * inside).isCloseTo(areas[k], withinPercentage(0.2));
        }
        Path wells = Outside.publicData("rasters/wells_locations.shp");
        assertThatThrownBy(() -> map.where("shape(" + wells + ")")).hasMessageContaining("holds 6 points");
        assertThat(Layer.read(wells).features().stream()
                        .mapToDouble(
                                well -> Double.parseDouble(well.attributes().get("Q")))
                        .sum())
                .isCloseTo(-0.02205, withinPercentage(1e-6));
    }
}
