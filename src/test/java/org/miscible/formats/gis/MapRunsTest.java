package org.miscible.formats.gis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;
import org.miscible.casefile.Case;
import org.miscible.casefile.StoredCase;
import org.miscible.model.InputException;
import org.miscible.model.Model;

/** Whole cases with map data, and damaged files. */
class MapRunsTest {
    private static final String WELLS = """
            id,x,y,%sand,c (ug/L)
            a,499990,5599990,20,0
            b,500110,5599990,30,600
            c,499990,5600110,25,0
            d,500110,5600110,22,600
            """;
    private static final String SITE = """
            [mesh]
            origin = 500000, 5600000
            size = 100, 100
            cells = 10, 10
            [medium]
            permeability = raster(data/float32.tif, unit = D)
            porosity = points(data/wells.csv, value = %sand, unit = %)
            [region.loess]
            where = shape(data/zones.shp, name = "Löß")
            permeability = 1 D
            [boundary.xmin]
            pressure = 1 bar
            [boundary.xmax]
            pressure = 0
            [transport]
            unit = mg/L
            initial = points(data/wells.csv, value = c)
            [time]
            step = 1 h
            end = 2 h
            """;

    @TempDir
    Path temp;

    private Path site() throws IOException {
        Cli.write(temp.resolve("data/wells.csv"), WELLS);
        for (String name : List.of(
                "float32.tif", "lzw.tif", "big-endian.tif", "zones.geojson", "zones.shp", "zones.shx", "zones.dbf")) {
            Files.copy(MapCase.FILES.resolve(name), temp.resolve("data").resolve(name));
        }
        return Cli.write(temp.resolve("site.ini"), SITE);
    }

    @Test
    void aMovedFolderRestartsToTheSameBits() throws IOException {
        Path site = site();
        Path whole = Cli.run(site, temp.resolve("whole"), Cli.set("time.end=4 h"));
        Path half = Files.move(Cli.run(site, temp.resolve("half")), temp.resolve("moved"));
        Files.move(temp.resolve("data"), temp.resolve("gone"));
        Path stored = half.resolve("case.ini");
        assertThat(StoredCase.values(Case.read(stored, List.of()))).isEqualTo(StoredCase.values(stored));
        Cli.call("restart", half, Cli.set("time.end=4 h")).ok();
        assertThat(Cli.last(half, "step")).isEqualTo(4);
        assertThat(Cli.field(half, "concentration")).isEqualTo(Cli.field(whole, "concentration"));
    }

    @Test
    void aRefinedMeshSamplesTheMapAgainAndNodesHaveTheirOwnValues() throws IOException {
        Path site = site();
        Model model = Case.read(site, List.of("mesh.refine=1")).model();
        double[] corners = new double[12];
        for (int cell = 0; cell < 400; cell++) {
            model.mesh().corners(cell, corners);
            for (int node = 0; node < 4; node++) {
                assertThat(model.solute().initial().at(cell, node, corners))
                        .isCloseTo(0.005 * (corners[3 * node] - 499990), within(1e-12));
            }
        }
        assertThat(Cli.call("check", site, Cli.set("mesh.refine=1")).ok().out())
                .contains("over 100 of 400 cells", "from 4 points", "from 20 x 18 pixels");
    }

    @ParameterizedTest
    @Timeout(120)
    @CsvSource(
            delimiter = '|',
            value = {
                "float32.tif | raster(float32.tif)",
                "big-endian.tif | raster(big-endian.tif)",
                "wells.csv | points(wells.csv, value = c)",
                "zones.geojson | shape(zones.geojson, name = Löß)",
                "zones.shp | shape(zones.shp)",
                "zones.shx | shape(zones.shp)",
                "zones.dbf | shape(zones.shp, name = clay)"
            })
    void damageGivesAnInputErrorOrValues(String name, String call) throws IOException {
        site();
        Path file = temp.resolve("data").resolve(name);
        String text = call.replace("(", "(" + file.getParent() + "/");
        byte[] valid = Files.readAllBytes(file);
        SplittableRandom random = new SplittableRandom(valid.length);
        MapCase map = MapCase.site(5, 5, 20);
        int tries = Integer.getInteger("miscible.mutants", 150);
        int refused = 0;
        for (int k = 0; k < tries; k++) {
            byte[] mutant = Arrays.copyOf(valid, k % 10 == 0 ? random.nextInt(1, valid.length) : valid.length);
            for (int changes = random.nextInt(1, 4); changes > 0; changes--) {
                mutant[random.nextInt(mutant.length)] =
                        random.nextBoolean() ? (byte) random.nextInt(256) : valid[random.nextInt(valid.length)];
            }
            Files.write(file, mutant);
            try {
                assertThat(call.startsWith("shape") ? map.where(text).length : map.cells(text).length)
                        .isPositive();
            } catch (InputException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(tries / 20, tries - 1);
    }
}
