package org.miscible;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LayeringTest {
    /** From the top: a package to a line, each with its rooms. Every name may use only those after it. */
    private static final List<String> ORDER = packages("""
            cli cli.console cli.launch
            API
            study study.compare study.ensemble study.run
            report report.picture
            casefile casefile.slips casefile.sections casefile.species casefile.medium casefile.grids casefile.exchanges casefile.boundary casefile.fields casefile.keys casefile.syntax
            store store.history store.checkpoint store.lock store.folder
            formats formats.modflow formats.array formats.eclipse.grid formats.eclipse formats.table formats.series formats.gmsh formats.gis formats.field formats.hdf5 formats.text
            simulation simulation.time simulation.checks
            chemistry
            transport transport.repair transport.budget transport.local transport.assembly transport.assembly.polyhedra transport.terms
            flow.saved flow.darcy flow.darcy.solver flow.darcy.control flow.darcy.assembly flow.darcy.outlets flow
            state
            model model.chemistry model.settings model.exchange model.field
            fem
            bounds.newton bounds.sweeps bounds
            mesh.domain mesh.halving mesh.pillar mesh
            linalg.multigrid linalg.krylov linalg.block linalg.sparse linalg
            parallel
            """);

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.miscible");

    private static List<String> packages(String names) {
        return Stream.of(names.strip().split("\\s+", -1))
                .map(name -> name.equals("API") ? "org.miscible" : "org.miscible." + name)
                .toList();
    }

    private static void forbid(List<String> users, List<String> used) {
        ArchRuleDefinition.noClasses()
                .that()
                .resideInAnyPackage(users.toArray(String[]::new))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(used.toArray(String[]::new))
                .check(CLASSES);
    }

    @Test
    void everyRoomHasItsPlace() {
        assertThat(CLASSES.stream().map(JavaClass::getPackageName).distinct())
                .containsExactlyInAnyOrderElementsOf(ORDER);
    }

    @Test
    void eachRoomUsesOnlyThoseBelowIt() {
        for (int k = 1; k < ORDER.size(); k++) {
            forbid(List.of(ORDER.get(k)), ORDER.subList(0, k));
        }
    }

    @Test
    void transportAndTheTimeLoopKnowAFlowOnlyByItsInterface() {
        forbid(
                packages("transport.. chemistry simulation.time simulation.checks"),
                packages("flow.darcy.. flow.saved"));
    }

    @Test
    void boundsKnowNoMeshAndStudiesDoNotMeet() {
        forbid(packages("bounds.."), packages("mesh.."));
        forbid(packages("study.compare"), packages("study.ensemble"));
    }

    @Test
    void theNumericsTouchNoFile() {
        forbid(
                ORDER.subList(ORDER.indexOf("org.miscible.simulation"), ORDER.size()),
                List.of("java.nio.file..", "java.nio.channels.."));
    }

    @Test
    void roomsAndFilesStaySmall() throws IOException {
        try (Stream<Path> all = Files.walk(Path.of("src"))) {
            List<Path> sources =
                    all.filter(file -> file.toString().endsWith(".java")).toList();
            assertThat(sources.stream().collect(Collectors.groupingBy(Path::getParent)))
                    .isNotEmpty()
                    .allSatisfy((folder, files) -> assertThat(files).hasSizeLessThanOrEqualTo(15));
            for (Path file : sources) {
                assertThat(Files.readAllLines(file).size())
                        .as("lines of %s", file)
                        .isLessThanOrEqualTo(400);
            }
        }
    }
}
