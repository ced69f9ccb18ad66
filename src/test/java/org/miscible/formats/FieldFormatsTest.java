package org.miscible.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.miscible.Cli;
import org.miscible.Outside;
import org.miscible.casefile.Case;
import org.miscible.model.Model;
import org.miscible.model.field.CellField;
import org.miscible.store.folder.RunFolder;

/** Fields of 3 × 4 × 5 cells whose value, 1000 + 100 k + 10 j + i, says where it belongs. */
class FieldFormatsTest {
    private static final String BOX = "[mesh]\nsize = 3, 4, 5\ncells = 3, 4, 5\n[boundary.xmin]\npressure = 1\n";

    @TempDir
    Path temp;

    private static int value(int cell) {
        return 1000 + 100 * (cell / 12) + 10 * (cell / 3 % 4) + cell % 3;
    }

    private static String rows(IntFunction<Object> row) {
        return IntStream.range(0, 60).mapToObj(cell -> row.apply(cell) + "\n").collect(Collectors.joining());
    }

    private static int fromTop(int cell) {
        return (4 - cell / 12) * 12 + cell % 12;
    }

    private void assertLands(String name, String options) {
        String field = "medium.permeability=file(" + temp.resolve(name) + options + ")";
        Path active = Cli.write(
                temp.resolve("actnum.inc"), "ACTNUM\n" + rows(cell -> fromTop(cell) % 7 == 3 ? 0 : 1) + "/\n");
        for (Model model : List.of(Cli.model(BOX, field), Cli.model(BOX, field, "mesh.active=file(" + active + ")"))) {
            for (int cell = 0; cell < 60; cell++) {
                assertThat(model.mesh().isActive(cell)).isEqualTo(model.mesh().activeCount() == 60 || cell % 7 != 3);
                assertThat(model.medium().permeability().diagonal().get(2).at(cell))
                        .as("%s, cell %d", name, cell)
                        .isCloseTo(value(cell) * 9.869233e-16, withinPercentage(1e-9));
            }
        }
    }

    @Test
    void textFormats() {
        Cli.write(temp.resolve("plain.txt"), rows(FieldFormatsTest::value));
        Cli.write(temp.resolve("down.txt"), rows(cell -> Math.log10(value(fromTop(cell)))));
        Cli.write(temp.resolve("table.csv"), "id,k,phi\n" + rows(cell -> cell + "," + value(cell) + ",0.2"));
        Cli.write(
                temp.resolve("deck.grdecl"),
                "PERMX\n" + rows(cell -> 2 * value(fromTop(cell)))
                        + "/\nCOPY\nPERMX PERMZ /\n/\nMULTIPLY\nPERMZ 0.5 /\n/\n");
        Cli.write(
                temp.resolve("sgsim.out"),
                "SGSIM realizations\n2 3 4 5\nporosity\npermeability\n" + rows(cell -> "0.2 " + value(cell)));
        Cli.write(temp.resolve("sgems.gslib"), "grid (3x4x5)\n1\nk__real0\n" + rows(FieldFormatsTest::value));
        assertLands("plain.txt", ", unit = mD");
        assertLands("down.txt", ", unit = mD, scale = log10, order = top-down");
        assertLands("table.csv", ", unit = mD, name = K");
        assertLands("deck.grdecl", ", name = PERMZ");
        assertLands("sgsim.out", ", unit = mD, name = permeability");
        assertLands("sgems.gslib", ", unit = mD");
        assertThatThrownBy(() -> Cli.model(
                        BOX, "mesh.cells=5, 4, 3", "medium.permeability=file(" + temp.resolve("sgems.gslib") + ")"))
                .hasMessageContaining("3 x 4 x 5");
    }

    @Test
    void filesThatNumpyAndH5pyWrite() throws Exception {
        Outside.python("h5py", """
                import os, sys, h5py, numpy as np
                os.chdir(sys.argv[1])
                k, j, i = np.indices((5, 4, 3))
                a = 1000 + 100 * k + 10 * j + i
                np.save('c.npy', a.astype(float)); np.save('flat.npy', a.ravel().astype('>i2'))
                np.save('f.npy', np.asfortranarray(a.astype('f4'))); np.save('xyz.npy', np.ascontiguousarray(a.T)); np.save('t.npy', a.T)
                np.save('wrong.npy', a.reshape(4, 5, 3)); np.save('short.npy', a[1:])
                with h5py.File('a.h5', 'w') as f:
                    f.create_dataset('rock/k', data=a, compression='gzip'); f['rock/phi'] = a * 0.0
                order = np.random.default_rng(1).permutation(60)
                with h5py.File('pflotran.h5', 'w') as f:
                    f['Cell Ids'] = (order + 1).astype('i4'); f['Permeability'] = a.ravel()[order] * 1.0
                """, temp);
        for (String name : List.of("c.npy", "flat.npy", "f.npy", "xyz.npy", "t.npy", "pflotran.h5")) {
            assertLands(name, ", unit = mD");
        }
        assertLands("a.h5", ", unit = mD, name = /rock/k");
        Map.of(
                        "wrong.npy",
                        "shape [4, 5, 3]",
                        "short.npy",
                        "has 48 values, but the mesh has 60",
                        "a.h5",
                        "[rock/k, rock/phi]")
                .forEach((name, words) -> assertThatThrownBy(
                                () -> Cli.model(BOX, "medium.permeability=file(" + temp.resolve(name) + ")"))
                        .hasMessageContaining(words));
    }

    @Test
    void aBadValueIsTracedToItsLineUnlessItsCellIsLeftOut() {
        String field = "medium.permeability=file("
                + Cli.write(temp.resolve("k.txt"), "# mD\n" + rows(cell -> cell == 14 ? 0 : 1)) + ", unit = mD)";
        assertThatThrownBy(() -> Cli.model(BOX, field))
                .hasMessageContainingAll("k.txt:16", "cell 15 at (2.5, 0.5, 1.5)", "mesh.active");
        assertThat(Cli.model(
                                BOX,
                                field,
                                field.replace("medium.permeability", "mesh.active")
                                        .replace(", unit = mD", ""))
                        .mesh()
                        .activeCount())
                .isEqualTo(59);
    }

    @Test
    void aCheckpointIsAnInitialState() throws IOException {
        for (String name : List.of("src/test/resources/cases/solvent-2d.ini", "cases/obstacle.ini")) {
            Path first = Cli.run(Path.of(name), temp.resolve("a"), "--stop-after", 3);
            String initial = "transport.initial=file(" + new RunFolder(first).checkpoint(3) + ")";
            Path second = Cli.run(Path.of(name), temp.resolve("b"), "--stop-after", 0, Cli.set(initial));
            assertThat(Cli.field(second, "concentration")).isEqualTo(Cli.field(first, "concentration"));
            Cli.call("check", "cases/gaussian-plume.ini", Cli.set(initial)).fails(2, "another mesh");
            new RunFolder(first).clear();
            Cli.call("restart", second, "--stop-after", 1).ok();
        }
    }

    private Model runs(String text) {
        Path file = Cli.write(temp.resolve("a.ini"), text + """
                [boundary.xmin]
                pressure = 1 bar
                inflow_concentration = 1
                [boundary.xmax]
                pressure = 0
                [time]
                step = 10 d
                end = 20 d
                """);
        Path out = Cli.run(file, temp.resolve("out"), Cli.TIGHT);
        assertThat(Cli.last(out, "mass")).isPositive();
        assertThat(Cli.worstShare(out, "budget_error")).isLessThan(1e-9);
        return Case.read(file, List.of()).model();
    }

    @Test
    void spe9() {
        Model model = runs(
                """
                [mesh]
                size = 7200 ft, 7500 ft, 359 ft
                cells = 24, 25, 15
                [medium]
                permeability = file(DECK, name = PERMX)
                permeability_z = file(DECK, name = PERMZ)
                """.replace("DECK", Outside.publicData("spe9/PERMVALUES.DATA").toString()));
        assertThat(model.medium().permeability().diagonal().get(2).at(24 * 25 * 14 + 1))
                .isCloseTo(1.6225308 * 9.869233e-16, withinPercentage(1e-9));
    }

    @Test
    void spe11AgreesWithNumpy() throws Exception {
        Path facies = Outside.publicData("spe11/spe11b_facies.npy");
        Model model = runs("""
                [mesh]
                size = 8400 m, 1200 m
                cells = 840, 120
                active = file(FACIES, select = 1..6)
                [medium]
                permeability = 1e-13
                [region.seal]
                where = file(FACIES, select = 1)
                permeability = 1e-16
                """.replace("FACIES", facies.toString()));
        String expected = Outside.python(
                "numpy",
                "import sys, numpy as np; a = np.load(sys.argv[1]).ravel(); print((a < 7).sum(), np.flatnonzero(a == 1).sum())",
                facies);
        CellField k = model.medium().permeability().diagonal().get(0);
        assertThat(model.mesh().activeCount() + " "
                        + IntStream.range(0, 100_800)
                                .filter(cell -> k.at(cell) == 1e-16)
                                .asLongStream()
                                .sum())
                .isEqualTo(expected.strip());
    }

    @Test
    void pflotranAgreesWithH5py() throws Exception {
        Path file = Outside.publicData("pflotran/perm_fields_10x5x4.h5");
        Model model = runs("[mesh]\nsize = 100, 50, 8\ncells = 10, 5, 4\n[medium]\npermeability = file(" + file
                + ", name = Permeability3)\n");
        String expected = Outside.python(
                "h5py",
                "import sys, h5py; f = h5py.File(sys.argv[1]); print(f['Permeability3'][list(f['Cell Ids']).index(124)])",
                file);
        assertThat(model.medium().permeability().diagonal().get(0).at(123)).isEqualTo(Double.parseDouble(expected));
    }
}
