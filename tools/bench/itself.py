"""Miscible beside itself: on a second core, on flat cells, on faults, to a given accuracy, and on next to nothing."""
from statistics import mean, median

from bench import slug
from bench.against_peer import FINGERS, YEAR, days
from bench.costs import publish_checkpoints, publish_phases
from bench.page import each, megabytes, ratio, spread
from bench.programs import CASES, TINY

# The small 3D case with ten times the cells, of the same size, under the same gradient.
TENFOLD = [
    "mesh.size=40, 25, 4",
    "medium.permeability=lognormal(mean = 100 mD, sigma = 1, length = 1 m)",
    "boundary.xmin.pressure=162120 - 479 * 9.81 * z",
    "output.every=20 d",
]
CORES = {
    "one thread": {"watch_writer": True},
    "two threads": {"threads": 2, "watch_writer": True},
    "two ranks": {"ranks": 2},
}

# The cheapest settings that were found to reach 1%. The cells are square, so h is 40 m over a whole number.
SLUG = {
    "default settings, with no `step`": ["parameters.h=40 / 14", "time.step="],
    "`bdf2`": ["parameters.h=40 / 16", "parameters.steps=122", "time.scheme=bdf2"],
    "`backward-euler`": ["parameters.h=40 / 20", "parameters.steps=2300"],
}

THICKNESSES = [10, 2, 0.5]  # m, of cells that are 10 m wide

SOLVENTS = ["pce", "tce", "dce", "vc"]
CHAIN = [
    *(f"species.{name}.half_life={days} d" for name, days in zip(SOLVENTS, (350, 700, 1000, 1400))),
    *(f"species.{name}.parent={parent}" for parent, name in zip(SOLVENTS, SOLVENTS[1:])),
    "well.source.concentration=",
    "well.source.concentration.pce=1",
]
CHEMISTRY = {
    "one solute": [],
    "a chain of four": CHAIN,
    "a chain of four, each with its own retardation": CHAIN
    + [f"species.{name}.retardation={factor}" for name, factor in zip(SOLVENTS, (2, 1.6, 1.3, 1.1))],
    "one solute with stagnant pores": ["medium.immobile_porosity=0.1", "medium.exchange=0.001 1/d"],
}


def measure_tenfold(section):
    """the tenfold 3D case on one thread, two threads and two ranks, and its checkpoints"""
    size = section.size(["mesh.cells=200, 125, 20", "time.end=100 d"], ["mesh.cells=40, 25, 10", "time.end=5 d"])
    for _ in range(section.options.rounds):
        for name in ("two threads", "one thread", "two ranks"):
            section.save(name, section.programs.ours.run(CASES / "fingers-3d-small.ini", *TENFOLD, *size, **CORES[name]))


def tabulate_tenfold(section):
    whole = {name: each(section.runs[name]) for name in CORES}
    solving = {name: [spent["flow"] + spent["transport"] for spent in each(section.runs[name], "seconds")] for name in CORES}
    masses = [mass for name in CORES for mass in each(section.runs[name], "mass")]
    section.within("the difference in mass between threads and ranks", max(masses) - min(masses), 0)
    rows = [
        [name, *(cell for times in (whole, solving) for cell in (spread(times[name]), ratio(times["one thread"], times[name])))]
        for name in CORES
    ]
    section.publish("cores", rows)
    publish_phases(section, "tenfold 3D, one core", section.runs["one thread"])
    publish_checkpoints(section, "tenfold 3D, one core", section.runs["one thread"])
    publish_checkpoints(section, "tenfold 3D, two cores", section.runs["two threads"])


def measure_two_cores(section):
    """the checkpoints of the 2D year on two cores"""
    for _ in range(section.options.rounds * section.options.repeats):
        section.save(YEAR, section.programs.ours.run(FINGERS, f"time.end={days(section, YEAR)} d", threads=2, watch_writer=True))


def tabulate_two_cores(section):
    publish_checkpoints(section, f"{YEAR}, two cores", section.runs[YEAR])


def slug_variants(section):
    return section.size(list(SLUG), list(SLUG)[:2])


def measure_slug(section):
    """the time to an error of 1% on slug.ini"""
    program = section.programs.ours
    for _ in range(section.options.rounds * section.options.repeats):
        for name in slug_variants(section):
            run = program.run(CASES / "slug.ini", *SLUG[name])
            section.save(name, run, error=slug.error(program.checkpoint(run["step"])))


def tabulate_slug(section):
    rows = []
    for name in slug_variants(section):
        runs = section.runs[name]
        error = section.within(f"the error with {name}", max(each(runs, "error")), 0.01)
        rows.append([name, f"{slug.cell_size(runs[-1]['cells']):.2f}", runs[-1]["step"], error, spread(each(runs))])
    section.publish("slug", rows)


def measure_flat(section):
    """the site case on cells from cubes to sheets"""
    program = section.programs.ours
    for _ in range(section.options.rounds):
        for dz in THICKNESSES:
            well = [f"well.source.at=155, 505, {5.5 * dz}", f"well.source.rate={10 * dz} m3/d"]
            end = f"time.end={section.size(1200, 24)} d"
            run = program.run(CASES / "site-3d.ini", f"mesh.size=1000, 1000, {10 * dz}", *well, end)
            section.save(f"10 × 10 × {dz}", run, iterations=mean(program.column("transport_iterations")[1:]))


def tabulate_flat(section):
    rows = []
    for name, runs in section.runs.items():
        transport = median(spent["transport"] for spent in each(runs, "seconds"))
        rows.append([name, f"{runs[-1]['iterations']:.1f}", f"{transport:.1f}", spread(each(runs))])
    section.publish("flat", rows)


def measure_species(section):
    """the site case with a decay chain, and with stagnant pores"""
    program = section.programs.ours
    for _ in range(section.options.rounds):
        for name, settings in CHEMISTRY.items():
            section.save(name, program.run(CASES / "site-3d.ini", *settings, f"time.end={section.size(2400, 24)} d"))


def tabulate_species(section):
    seconds = {name: [spent["transport"] for spent in each(runs, "seconds")] for name, runs in section.runs.items()}
    rows = [[name, spread(own), ratio(own, seconds["one solute"]), spread(each(section.runs[name]))] for name, own in seconds.items()]
    section.publish("species", rows)


def measure_reek(section):
    """a solvent flood on the faulted Reek grid, if --data holds it"""
    files = [section.options.data.resolve() / f"reek/reek_sim_{name}.grdecl" for name in ("grid", "poro", "permx")]
    if not files[0].exists():
        print(f"Skipped, since there is no {files[0]}.")
        return
    deck = section.options.folder / "reek.grdecl"
    copies = "COPY\nPERMX PERMY /\nPERMX PERMZ /\n/\nMULTIPLY\nPERMZ 0.1 /\n/\n"
    deck.write_text("".join(f"INCLUDE\n'{file}' /\n" for file in files) + copies)
    program = section.programs.ours
    for _ in range(section.options.rounds):
        run = program.run(CASES / "reek.ini", f"mesh.file={deck}", f"time.end={section.size(100, 1)} yr", threads=2)
        section.save(
            "reek",
            run,
            iterations=mean(program.column("flow_iterations")[1:]),
            error=abs(program.column("budget_error")[-1]) / program.column("mass_in")[-1],
            produced=program.column("well.producer.concentration")[-1],
        )


def tabulate_reek(section):
    if runs := section.runs["reek"]:
        last = runs[-1]
        error = section.within("the budget error", last["error"], 1e-6)
        section.publish("reek", [[spread(each(runs)), megabytes(runs), f"{last['iterations']:.0f}", error, f"{last['produced']:.2f}"]])


def measure_tiny(section):
    """a tiny case, which is all start and report"""
    for _ in range(section.size(5, 1)):
        for threads, name in enumerate(["one core", "two cores"], 1):
            section.save(name, section.programs.ours.run(*TINY, threads=threads))


def tabulate_tiny(section):
    section.publish("tiny", [[name, spread(each(runs))] for name, runs in section.runs.items()])


SECTIONS = {
    "tenfold": (measure_tenfold, tabulate_tenfold),
    "2d-two-cores": (measure_two_cores, tabulate_two_cores),
    "slug": (measure_slug, tabulate_slug),
    "flat": (measure_flat, tabulate_flat),
    "species": (measure_species, tabulate_species),
    "reek": (measure_reek, tabulate_reek),
    "tiny": (measure_tiny, tabulate_tiny),
}
