package org.miscible.casefile.sections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.miscible.MshBox;
import org.miscible.casefile.Lines;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.parallel.ThreadPool;
import org.miscible.simulation.Simulation;

class ScreenTest {
    private static final String CUBE = """
            mesh.size=1, 1, 1; mesh.cells=4, 4, 4; medium.conductivity=1 m/d; medium.porosity=0.3
            time.end=1; time.step=1; probe.p.from=0.3, 0.3, 0.1; probe.p.to=0.3, 0.3, 0.9""";

    @TempDir
    Path temp;

    private double initial(String change) {
        Model model = Lines.read(CUBE, change).model();
        Simulation simulation = new Simulation(model, new Domain(model.mesh(), new ThreadPool(1)));
        return Objects.requireNonNull(simulation.record().observations().get("probe.p"));
    }

    /** The screen has 0.4 m in each layer, with mean heights of 0.3 and 0.7 m. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            region.a.conductivity=3 m/d | 0.6
            region.a.conductivity_z=3 m/d | 0.5
            region.a.conductivity_x=9 m/d | 0.6
            region.a.conductivity=3 m/d; probe.p.from=0.5, 0.25, 0.9; probe.p.to=0.5, 0.25, 0.1 | 0.6
            region.a.conductivity=5 m/d; region.a.where=z > 0.5 && x < 0.5; probe.p.from=0.5, 0.3, 0.1; probe.p.to=0.5, 0.3, 0.9 | 0.6
            mesh.active=z < 0.5 | 0.3
            """)
    void weighsByTheConductivityAcrossIt(String change, double mean) {
        assertThat(initial("transport.initial=z; region.a.where=z > 0.5;" + change))
                .isCloseTo(mean, within(1e-8));
    }

    @Test
    void inASectionThatIsTheHorizontalOne() {
        assertThat(initial("""
                mesh.size=1, 1; mesh.cells=4, 4; probe.p.from=0.3, 0.1; probe.p.to=0.3, 0.9; transport.initial=y
                region.a.where=y > 0.5; region.a.conductivity_x=3 m/d; region.a.conductivity_y=0.1 m/d""")).isCloseTo(0.6, within(1e-8));
    }

    /** Along the screen the field is t (0.2 + 0.5 t) (1 − t). */
    @Test
    void isExactAlongASlant() {
        assertThat(initial("transport.initial=x * y * z; probe.p.from=0, 0.2, 1; probe.p.to=1, 0.7, 0"))
                .isCloseTo(0.2 / 6 + 0.5 / 12, within(1e-10));
    }

    @ParameterizedTest
    @EnumSource(names = {"TETRAHEDRA", "HEXAHEDRA"})
    void crossesAnyCells(MshBox.Kind kind) {
        Path mesh = MshBox.write(temp.resolve("a.msh"), kind, 3, MshBox::bend);
        assertThat(initial("mesh.size=; mesh.cells=; transport.initial=x + z; probe.p.to=0.9, 0.5, 0.9; mesh.file="
                        + mesh))
                .isCloseTo(0.6 + 0.5, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            probe.p.to= | probe.p.to: is missing
            probe.p.at=0, 0, 0 | probe.p.at: cannot hold together with from
            probe.p.to=0.3, 0.3, 0.1 | is the same point as from
            probe.p.to=0.3, 0.3 | needs 3 coordinates
            probe.p.from=2, 2, 0; probe.p.to=2, 2, 1 | the screen lies in no active cell
            """)
    void refuses(String change, String error) {
        Lines.refuses(CUBE, change, error);
    }

    @Test
    void warnsIfItSticksOut() {
        Lines.warns(CUBE, "probe.p.to=0.3, 0.3, 1.9", "only 50% of the screen");
    }
}
