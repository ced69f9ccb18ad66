package org.miscible.chemistry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.casefile.Case;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.modflow.FlowModels;
import org.miscible.parallel.ThreadPool;
import org.miscible.simulation.Simulation;
import org.miscible.transport.Transport;

class ChainsTest {
    private static final String[] SOLVENTS = {"pce", "tce", "dce", "vc"};

    @TempDir
    Path temp;

    @ParameterizedTest
    @ValueSource(strings = {"time.step=2000 d", "time.step=1e5 d", "time.step=5000 d & time.scheme=bdf2"})
    void aSteadyStateDoesNotDependOnTheStep(String steps) {
        Path steady = Runs.run("solvents", temp.resolve("steady"), "time.end=");
        Path marched = Runs.run(
                "solvents",
                temp.resolve("marched"),
                steps + " & time.end=" + (steps.contains("1e5") ? "2e6 d" : "2e5 d"));
        for (String name : SOLVENTS) {
            assertThat(Cli.last(marched, "probe.p150." + name))
                    .isCloseTo(Cli.last(steady, "probe.p150." + name), within(1e-7));
        }
        Runs.assertSound(steady, SOLVENTS);
        Runs.assertSound(marched, SOLVENTS);
    }

    /** Sharp fronts and fast decay keep the repair busy, and under BDF2 leave cells with debts. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "time.step=300 d",
                "time.step=300 d & time.scheme=bdf2 & species.pce.decay=0.1 1/d & species.tce.decay=1 1/d",
                "time.step=300 d & time.scheme=bdf2 & medium.immobile_porosity=0.2 & medium.exchange=0.01 1/d & species.pce.decay=0.05 1/d",
                "time.step=300 d & medium.decay_sorbed= & species.pce.retardation= & medium.bulk_density=1600 & species.pce.isotherm=freundlich(k=0.3, n=0.5)",
                "time.end="
            })
    void eachDaughterGetsItsYieldOfWhatItsParentsLose(String options) {
        String inlet = options.equals("time.end=") ? "1" : "schedule(0: 1, 900 d: 0)";
        Runs.run(
                "solvents",
                temp,
                "medium.longitudinal_dispersivity=0.1 & mesh.cells=35 & species.dce.parent=tce, pce & species.dce.yield=0.74, 0.2"
                        + " & boundary.xmin.inflow_concentration.pce=" + inlet + " & " + options);
        double ofPce = decayed("pce");
        assertThat(Cli.last(temp, "repair.pce") > 0).isEqualTo(!options.equals("time.end="));
        assertThat(Runs.term(temp, "tce", "decay", "solute_in")).isCloseTo(0.79 * ofPce, within(1e-12 * ofPce));
        assertThat(Runs.term(temp, "dce", "decay", "solute_in"))
                .isCloseTo(0.74 * decayed("tce") + 0.2 * ofPce, within(1e-12 * ofPce));
        Runs.assertSound(temp, SOLVENTS);
    }

    private double decayed(String species) {
        return Runs.term(temp, species, "decay", "solute_out");
    }

    /** Bateman's solution, for a daughter that is declared before its parent. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "transport.scheme=dg",
                "transport.scheme=galerkin",
                "medium.immobile_porosity=0.3 & medium.exchange=1e-3 1/d"
            })
    void aClosedBoxFollowsBateman(String options) {
        Path file = Cli.write(temp.resolve("box.ini"), """
                [mesh]
                size = 1, 1
                cells = 2, 2
                [medium]
                porosity = 0.3
                permeability = 1 D
                [species.Daughter]
                parent = mother
                half_life = 3 d
                [species.mother]
                initial = 2
                half_life = 1 d
                [species.last]
                parent = daughter
                [time]
                end = 4 d
                """);
        Path out = Cli.run(file, temp.resolve("out"), Cli.set(options.split(" & ", -1)));
        double exact = 2 * 1.5 * (Math.pow(0.5, 4.0 / 3) - Math.pow(0.5, 4));
        assertThat(Cli.last(out, "c_max.Daughter")).isCloseTo(exact, within(2e-3));
        assertThat(Cli.last(out, "c_max")).isEqualTo(Cli.last(out, "c_max.Daughter"));
        double sum = Cli.last(out, "mass.mother") + Cli.last(out, "mass.Daughter") + Cli.last(out, "mass.last");
        assertThat(sum / Cli.column(out, "mass.mother")[0]).isCloseTo(1, within(1e-9));
    }

    @Test
    void speciesThatDoNotMeetMoveAsEachDoesAlone() {
        String base =
                "time.end=6 d & time.step=1 d & fluid.viscosity_1=1 cP & fluid.viscosity_0=1 cP & transport.tolerance=1e-12";
        Path quick = Path.of("cases/quick-2d.ini");
        List<String> alone = Cli.set((base + " & well.w.at=10.1, 3.1 & well.w.rate=0.1 m3/d").split(" & ", -1));
        Path together = Cli.run(
                quick,
                temp.resolve("together"),
                alone,
                Cli.set(
                        "species.a.decay=0",
                        "species.b.decay=0",
                        "species.slow.retardation=3",
                        "well.w.concentration.b=2",
                        "well.w.concentration.slow=2"));
        Path first = Cli.run(quick, temp.resolve("a"), alone);
        String clean = "boundary.xmin.inflow_concentration=0";
        Path second = Cli.run(quick, temp.resolve("b"), alone, Cli.set(clean, "well.w.concentration=2"));
        Path slow = Cli.run(
                quick, temp.resolve("slow"), alone, Cli.set(clean, "well.w.concentration=2", "medium.retardation=3"));
        assertThat(Cli.distance(Cli.field(together, "concentration"), Cli.field(first, "concentration")))
                .isLessThan(1e-8);
        assertThat(Cli.distance(Cli.field(together, "species/b/concentration"), Cli.field(second, "concentration")))
                .isLessThan(1e-8);
        assertThat(Cli.distance(Cli.field(together, "species/slow/concentration"), Cli.field(slow, "concentration")))
                .isLessThan(1e-8);
        assertThat(Cli.last(together, "well.w.concentration.b")).isEqualTo(2);
        assertThat(Cli.last(together, "well.w.concentration")).isZero();
    }

    @Test
    void onlySpeciesThatMoveAlikeShareAMatrix() {
        Model model = Case.read(
                        Runs.named("box"),
                        List.of("reaction.r.rate=", "reaction.r.equation=", "species.c.diffusion=0.01 m2/d"))
                .model();
        try (ThreadPool pool = new ThreadPool(1)) {
            Domain domain = new Domain(model.mesh(), pool, 1000);
            List<Transport> all = new Solutes(model, domain, Simulation.firstFlow(model, domain)).transports;
            assertThat(all.get(2).cells(0))
                    .isSameAs(all.get(0).cells(0))
                    .isNotSameAs(all.get(1).cells(0));
        }
    }

    /** What the table leaves behind goes on decaying, and each species has its own store. */
    @ParameterizedTest
    @ValueSource(strings = {"rewetting", "seasons"})
    void aChainClosesUnderAMovingWaterTable(String flow) {
        Path out = Cli.run(
                FlowModels.caseOn(flow, temp),
                temp.resolve("out"),
                Cli.set(
                        "medium.longitudinal_dispersivity=3",
                        "species.a.initial=1",
                        "species.a.retardation=3",
                        "species.a.half_life=200 d",
                        "species.b.parent=a",
                        "species.b.yield=0.5",
                        "species.b.retardation=1.5",
                        "time.tolerance=0.02"));
        assertThat(Arrays.stream(Cli.column(out, "retained_mass.b")).max().orElseThrow())
                .isPositive();
        assertThat(Runs.term(out, "b", "decay", "solute_in"))
                .isCloseTo(0.5 * Runs.term(out, "a", "decay", "solute_out"), withinPercentage(1e-9));
        Runs.assertSound(out, "a", "b");
    }

    @Test
    void aRetardationOfTheSecondSpeciesTradesWithTheWaterTableAsItDoesAlone() {
        Path file = FlowModels.caseOn("seasons", temp);
        List<String> steps =
                Cli.set("medium.longitudinal_dispersivity=3", "time.step=20 d", "transport.tolerance=1e-11");
        Path both = Cli.run(
                file,
                temp.resolve("both"),
                steps,
                Cli.set("species.a.initial=1", "species.b.initial=z > 8", "species.b.retardation=4"));
        Path alone =
                Cli.run(file, temp.resolve("alone"), steps, Cli.set("transport.initial=z > 8", "medium.retardation=4"));
        assertThat(Cli.column(both, "retained_mass.b"))
                .containsExactly(Cli.column(alone, "retained_mass"), within(1e-8 * Cli.last(alone, "mass")));
        assertThat(Cli.last(both, "mass.b")).isCloseTo(Cli.last(alone, "mass"), withinPercentage(1e-6));
    }
}
