package org.miscible.formats.gis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.miscible.formats.gis.MapCase.SOUTH;
import static org.miscible.formats.gis.MapCase.WEST;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;
import org.miscible.Outside;
import org.miscible.casefile.keys.Keys;
import org.miscible.mesh.BoxMesh;
import org.miscible.model.InputException;
import org.miscible.model.field.PointFunction;

/** The GeoTIFF files were written by GDAL; see make.py beside them. */
class RasterTest {
    private static final String HEADER = "ncols 4~nrows 2~xllcorner 500000~yllcorner 5600000~cellsize 10~";

    @TempDir
    Path temp;

    private static double pixel(int i, int j) {
        return (7 * i + 13 * j + i * i * j) % 251;
    }

    private String grid(String text) {
        return "raster(" + Cli.write(temp.resolve("a.asc"), text.replace('~', '\n'));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "byte.tif | 20 | 18 | 0",
                "lzw.tif | 100 | 90 | 0",
                "packbits.tif | 20 | 18 | 40000",
                "big-endian.tif | 20 | 18 | -90",
                "uint32.tif | 20 | 18 | 3e9",
                "float32.tif | 20 | 18 | 0.25",
                "float64.tif | 20 | 18 | 0.1",
                "bands.tif, band = 2 | 20 | 18 | 0.1",
                "planes.tif, band = 2 | 20 | 18 | 0",
                "point.tif | 20 | 18 | 0",
                "south-up.tif | 20 | 18 | 0"
            })
    void everyPixelOfAGeoTiffIsInItsPlace(String file, int columns, int rows, double shift) {
        double[] expected = IntStream.range(0, columns * rows)
                .mapToDouble(k -> pixel(k % columns, k / columns) + shift)
                .toArray();
        assertThat(MapCase.site(columns, rows, 10).cells("raster(@" + file + ")"))
                .isEqualTo(expected);
        // Within one pixel, where half a pixel's shift would show.
        assertThat(MapCase.box(WEST + 170, SOUTH + 10, 5, 5, 2).cells("raster(@" + file + ")"))
                .containsOnly(pixel(17, 1) + shift);
    }

    @Test
    void scaleOffsetAndUnitAreTheFilesUnlessTheUserSaysOtherwise() {
        MapCase map = MapCase.site(20, 18, 10);
        assertThat(map.cells("raster(@scaled.tif)")[23]).isCloseTo(0.01 * (10 + pixel(3, 1) / 2), within(1e-15));
        assertThat(map.meaning).contains("from 20 x 18 pixels of 10 x 10 m");
        assertThat(map.cells("raster(@scaled.tif, unit = m)")[23]).isEqualTo(10 + pixel(3, 1) / 2);
        assertThat(map.warnings).contains("gives its unit as 'cm'");
    }

    @Test
    void aGapIsAnErrorAFillOrOutsideAMask() {
        MapCase map = MapCase.site(20, 18, 10);
        assertThatThrownBy(() -> map.cells("raster(@gap.tif)"))
                .hasMessageContainingAll(
                        "flow.initial_head", "no data in cell 321 at (500005, 5600165)", "fill = VALUE");
        assertThat(Arrays.stream(map.cells("raster(@gap.tif, fill = -5, unit = km)"))
                        .filter(v -> v == -5000))
                .hasSize(4);
        assertThat(Arrays.stream(map.cells("raster(@sparse.tif, fill = -5)")).filter(v -> v == -5))
                .hasSize(256);
        assertThat(MapCase.site(5, 2, 10).where(grid(HEADER + "1 0 -9999 2~0 3 0 0") + ")"))
                .containsExactly(1, 5, 8);
        assertThat(MapCase.site(2, 1, 20).where(grid(HEADER + "1 3 3 2~1 1 3 3") + ", select = 3)"))
                .containsExactly(0);
    }

    @Test
    void whatOnlyASecondFileSaysIsWarnedOf() {
        MapCase map = MapCase.site(20, 18, 10);
        map.cells("raster(@gap.tif, fill = 0)");
        assertThat(map.warnings).isEmpty();
        Cli.write(temp.resolve("a.asc.aux.xml"), "<PAMRasterBand><Scale>0.1</Scale></PAMRasterBand>");
        map.cells(grid(HEADER + "1 2 3 4~5 6 7 8") + ", fill = 0)");
        assertThat(map.warnings).contains("a.asc.aux.xml gives a Scale that is not applied");
    }

    @Test
    void aCellTakesTheMeanOfSmallerPixels() {
        String raster = grid(HEADER + "1 100 2 -9999~100 1 8 32");
        MapCase map = MapCase.site(2, 1, 20);
        assertThat(map.cells(raster + ")")).containsExactly(50.5, 14);
        assertThat(map.cells(Keys.CONDUCTIVITY, raster + ", unit = m/d)"))
                .containsExactly(new double[] {10 / 86400.0, 8 / 86400.0}, within(1e-18));
        assertThat(map.cells(raster + ", mean = harmonic)")[0]).isCloseTo(2 / 1.01, within(1e-14));
        assertThat(map.cells(raster + ", mean = none)")[0]).isEqualTo(100);
        assertThatThrownBy(() -> MapCase.site(1, 1, 100).cells(raster + ")"))
                .hasMessageContaining("no pixel in cell 1");
        // A rate through an area, as recharge is.
        assertThat(map.surface(Keys.CONDUCTIVITY, raster + ")").at(WEST + 10, SOUTH + 10, 0, 0))
                .isEqualTo(50.5);
        assertThatThrownBy(() -> map.cells(Keys.CONDUCTIVITY, grid(HEADER + "1 1 1 1~1 1 0 1") + ")"))
                .hasMessageContainingAll("must be above 0, but is 0", "cell 2", "a.asc");
        assertThat(map.cells(Keys.PERMEABILITY_XY, grid(HEADER + "1 -3 0 0~1 -3 0 0") + ")"))
                .containsExactly(-1, 0);
    }

    @Test
    void aTriangleAveragesOnlyItsOwnPixels() {
        Cli.write(temp.resolve("a.msh"), """
                $MeshFormat
                2.2 0 8
                $EndMeshFormat
                $Nodes
                4
                1 500000 5600000 0
                2 500040 5600000 0
                3 500040 5600020 0
                4 500000 5600020 0
                $EndNodes
                $Elements
                2
                1 2 2 1 1 1 2 3
                2 2 2 1 1 1 3 4
                $EndElements
                """);
        MapCase map =
                new MapCase(Cli.model("[mesh]\nfile = " + temp.resolve("a.msh") + "\n[transport]\nvelocity = 1, 0")
                        .mesh());
        assertThat(map.cells(grid(HEADER + "1 2 4 8~16 32 64 128") + ")")).containsExactly(232 / 4.0, 23 / 4.0);
    }

    @Test
    void itHoldsForTheWholeColumn() {
        MapCase map = new MapCase(
                new BoxMesh(new double[] {WEST, SOUTH, -9}, new double[] {40, 10, 9}, new int[] {2, 1, 3}, 1));
        String centred = "NCOLS 4~NROWS 2~XLLCENTER 500005~YLLCENTER 5600005~CELLSIZE 10~9 9 9 9~1 2 3 4";
        assertThat(map.cells(grid(centred) + ")")).containsExactly(1.5, 3.5, 1.5, 3.5, 1.5, 3.5);
    }

    @Test
    void aSurfaceHoldsOnTheMeshsEdgeAndNamesItsGaps() {
        PointFunction surface = MapCase.site(3, 2, 10).surface(grid(HEADER + "5 -9999 7 99~1 2 3 99") + ")");
        assertThat(surface.variesInTime()).isFalse();
        assertThat(surface.at(WEST, SOUTH, 3, 4)).isEqualTo(1);
        assertThat(surface.at(Math.nextUp(WEST + 30), SOUTH + 20, 0, 0)).isEqualTo(7);
        assertThat(surface.at(WEST + 10, SOUTH + 15, 0, 0)).isEqualTo(5);
        assertThatThrownBy(() -> surface.at(WEST + 12.5, SOUTH + 15, 0, 0))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("flow.initial_head", "no data at (500012.5, 5600015)");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "@rotated.tif | is rotated",
                "@bigtiff.tif | BIGTIFF=NO",
                "@zstd.tif | compressed with ZSTD",
                "@swapped.tif | is big-endian with predictor 3",
                "@masked.tif | with a mask",
                "@bands.tif | has 2 bands",
                "@byte.tif, band = 2 | has 1 band",
                "@zones.shp | is not a GeoTIFF or an ESRI ASCII grid",
                "@byte.tif, units = m | Did you mean unit?",
                "unit = m | path first",
                "ncols 1~nrows 1~cellsize 99~1 | lacks xllcorner",
                HEADER + "1 2 3 4~5 6 7 | has 7 values, but its header gives 4 x 2",
                HEADER + "1 2 3 4~5 6 -999 8 | at (500025, 5600005): -999 looks like a mark",
                "ncols 1~nrows 1~xllcorner 15.25~yllcorner 50.5~cellsize 0.01~1 | x = 15.25 to 15.26, y = 50.5 to 50.51;"
                        + " the mesh spans x = 500000 to 500040, y = 5600000 to 5600020. The data look like longitude",
                "ncols 1~nrows 1~xllcorner 500000~yllcorner 5600000~cellsize 20~1 | no pixel in cell 3 at (500025,"
                        + " 5600005). It spans x = 500000 to 500020"
            })
    void whatCannotBeUsedIsRefused(String text, String message) {
        String call = (text.contains("~") ? grid(text) : "raster(" + text) + ")";
        assertThatThrownBy(() -> MapCase.site(4, 2, 10).cells(call)).hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource({
        "fine_topo.asc, 60500, 50500, 68.340004",
        "fine_topo.asc, 120500, 30500, 57.884721",
        "bot.asc, 1125, 9125, 13.321",
        "bot.asc, 3875, 2125, 0.7501",
        "byte.tif, 440990, 3751110, 115",
        "byte.tif, 441170, 3750810, 132",
        "float_raster_with_nodata.tif, 6303900, 3312400, 0.25",
        "float_raster_with_nodata.tif, 6304400, 3311400, 0"
    })
    void publicRastersHaveTheirCheckValues(String name, double x, double y, double value) {
        Path file = Outside.publicData("rasters/" + name);
        assertThat(MapCase.box(x - 5, y - 5, 1, 1, 10).cells("raster(" + file + ")"))
                .containsExactly(value);
    }

    @ParameterizedTest
    @CsvSource({
        "fine_topo.asc, 0, 0, 180, 100, 1000, 5470",
        "bot.asc, 0, 0, 20, 40, 250, 95",
        "float_raster_with_nodata.tif, 6301612.204, 3308112.231, 13, 12, 500, 58"
    })
    void publicRastersHaveTheirGaps(String name, double x, double y, int columns, int rows, double width, int gaps) {
        Path file = Outside.publicData("rasters/" + name);
        double[] cells = MapCase.box(x, y, columns, rows, width).cells("raster(" + file + ", fill = 7e7)");
        assertThat(Arrays.stream(cells).filter(value -> value == 7e7)).hasSize(gaps);
    }
}
