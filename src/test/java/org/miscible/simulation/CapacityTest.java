package org.miscible.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;
import org.miscible.Models;
import org.miscible.MshBox;
import org.miscible.casefile.Case;
import org.miscible.mesh.BoxMesh;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.parallel.Layout;
import org.miscible.simulation.checks.Capacity;

/** A box stores nothing, so these meshes cost no memory. */
class CapacityTest {
    @TempDir
    Path temp;

    private static Model box(String cells, String setting) {
        int[] counts =
                Arrays.stream(cells.split(" ", -1)).mapToInt(Integer::parseInt).toArray();
        String ones = counts.length == 2 ? "1, 1" : "1, 1, 1";
        Model m = Case.of(List.of(
                        "mesh.size=" + ones,
                        "mesh.cells=" + ones,
                        "medium.permeability=1",
                        "time.step=1",
                        "time.end=1",
                        setting))
                .model();
        return Models.withMesh(m, new BoxMesh(new double[3], new double[] {1, 1, 1}, counts, 1));
    }

    @ParameterizedTest
    @CsvSource({
        "1000 1000 238, 1000 1000 239, backward-euler, is 238609293",
        "1000 1000 214, 1000 1000 215, bdf2, bdf2 is 214748363",
        "178000000 1 1, 179000000 1 1, backward-euler, vertices; the limit is 715827879"
    })
    void arraysOfTheWholeMeshSetLimitsIn3d(String fits, String tooLarge, String scheme, String words) {
        Capacity.requireWhole(box(fits, "time.scheme=" + scheme));
        Capacity.requireWhole(box("250000000 1", "time.scheme=" + scheme));
        assertThatThrownBy(() -> Capacity.requireWhole(box(tooLarge, "time.scheme=" + scheme)))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(words, "Use fewer cells");
    }

    @ParameterizedTest
    @CsvSource({
        "1000 1000 107, 1000 1000 108, transport.scheme=dg, 107374181",
        "1000 1000 4, 1000 1000 5, transport.fixed_penalty=1, 4793490",
        "1000 1000 33, 1000 1000 34, transport.scheme=supg, 33554431",
        "1000 178000, 1000 179000, transport.scheme=dg, 178956969",
        "1000 26000, 1000 27000, transport.advection=false, 26843545"
    })
    void theMatrixSetsTheLimitOfASubdomain(String fits, String tooLarge, String setting, int limit) {
        Capacity.requireSubdomains(box(fits, setting), Integer.MAX_VALUE);
        Model model = box(tooLarge, setting);
        Capacity.requireSubdomains(model, model.mesh().cellCount() - 1);
        assertThatThrownBy(() -> Capacity.requireSubdomains(model, Integer.MAX_VALUE))
                .hasMessageContainingAll("is " + limit, "Lower it");
    }

    @Test
    void aCaseIsRefusedAsItIsReadHoweverMuchMemoryThereIs() throws Exception {
        ProcessBuilder check = Cli.process("check", Cli.write(temp.resolve("a.ini"), """
                [mesh]
                size = 1, 1, 1
                cells = 110, 110, 110
                refine = 1
                subdomain_cells = 1e9
                [medium]
                permeability = 1
                [transport]
                fixed_penalty = 1
                """));
        check.command().addAll(1, List.of("-Xms32m", "-Xmx100g"));
        Cli.finish(check)
                .fails(2, "a.ini:5: mesh.subdomain_cells", "10648000 cells; the limit for this case is 4793490");
        assertThatThrownBy(() -> Case.of(List.of("mesh.size=1, 1", "mesh.cells=65536, 65536")))
                .hasMessageContaining("the limit is 2.5e8 cells")
                .hasMessageNotContaining("heap");
    }

    @Test
    void whatIsMeasuredOnlyInTheSolversIsBadInputToo() {
        assertThatThrownBy(() -> Capacity.within(() -> Layout.starts(new int[] {Integer.MAX_VALUE - 9, 9})))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("2147483647 values", "mesh.subdomain_cells");
    }

    @Test
    void theLargestSubdomainThatCanBeAskedForIsTheWholeMesh() {
        Path file = MshBox.write(temp.resolve("a.msh"), MshBox.Kind.TRIANGLES, 3, p -> p);
        Model model =
                Case.of(List.of("mesh.file=" + file, "medium.permeability=1")).model();
        assertThat(model.mesh().partition(Integer.MAX_VALUE).count()).isOne();
    }
}
