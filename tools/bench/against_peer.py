"""Miscible's whole process beside the solvers of the PETSc peer, on one core."""
from functools import partial
from statistics import median

from bench.costs import publish_checkpoints, publish_phases
from bench.page import each, ratio, spread
from bench.programs import CASES, DEFAULT, EXAMPLES, ROOT, VI

YEAR, EARLY, SMALL = "2D, one year", "2D, 120 days", "small 3D"
FINGERS = EXAMPLES / "fingers-2d.ini"

# With vi, both programs solve the same discrete problem. The default also takes back the mass that vi makes.
SAME_METHOD, DEFAULT_METHOD = 0.01, 0.1


def publish(section, name, peer_runs, answer="mass"):
    ours, theirs = section.runs[name], peer_runs[-1][answer]
    differences = [
        section.within(f"the difference in {answer} of {label}", abs(section.runs[label][-1][answer] / theirs - 1), limit)
        for label, limit in [(f"{name}, vi", SAME_METHOD), (name, DEFAULT_METHOD)]
    ]
    solvers = each(peer_runs, "seconds")
    times = [spread(solvers), spread(each(ours)), ratio(solvers, each(ours)), f"{median(each(peer_runs)):.0f}"]
    section.publish("peer", [[name, *times, *differences]], shared=True)
    publish_phases(section, name, ours)


def days(section, name):
    return section.size(365, 4) if name == YEAR else section.size(120, 2)


def measure_2d(section, names):
    program = section.programs.ours
    ends = {name: f"time.end={days(section, name)} d" for name in names}

    def ours():
        for name, end in ends.items():
            section.save(name, program.run(FINGERS, end, watch_writer=name == YEAR))

    def peer():
        field = ROOT / "permeability/lognormal-250x125.txt"
        steps = ["--steps", days(section, names[0]), "--every", days(section, EARLY)]
        section.save("peer", section.programs.peer("displacement", field, "--weighted", *steps))

    for name, end in ends.items():
        section.save(f"{name}, vi", program.run(FINGERS, end, VI))
    section.alternate(ours, peer)


def measure_year(section):
    """the 2D year and its first 120 days against the peer, and the year's checkpoints on one core"""
    measure_2d(section, [YEAR, EARLY])


def measure_early(section):
    """only the first 120 days of that; not part of all"""
    measure_2d(section, [EARLY])


def tabulate_year(section):
    publish(section, YEAR, section.runs["peer"])
    tabulate_early(section)
    publish_checkpoints(section, f"{YEAR}, one core", section.runs[YEAR])


def tabulate_early(section):
    publish(section, EARLY, [run["progress"][str(days(section, EARLY))] for run in section.runs["peer"]])


def measure_small(section):
    """the small 3D case against the peer"""
    steps = section.size(20, 1)
    run = partial(section.programs.ours.run, CASES / "fingers-3d-small.ini", f"time.end={steps} d")
    box = f"--weighted --cells 100 50 10 --size 20 10 2 --steps {steps} --pressure-drop 81060 --inlet 1 --weight -4698.99"
    section.save(f"{SMALL}, vi", run(VI))
    section.alternate(
        lambda: section.save(SMALL, run()),
        lambda: section.save("peer", section.programs.peer("displacement", CASES / "lognormal-100x50x10.txt", *box.split())),
    )


def tabulate_small(section):
    publish(section, SMALL, section.runs["peer"])


def steady(case, cells, peer_options, usual_residual):
    """Until the peer has run, Miscible aims at its usual residual. Such runs count only if the peer then reaches the same."""
    name = f"`{case}.ini`, n = {cells}"

    def measure(section):
        n = section.size(cells, 10)

        def ours(label, bounds):
            residual = section.runs["peer"][-1]["vi"]["residual"] if section.runs["peer"] else usual_residual
            settings = [f"parameters.n={n}", f"transport.tolerance={residual}", bounds]
            section.save(label, section.programs.ours.run(EXAMPLES / f"{case}.ini", *settings), tolerance=residual)

        section.alternate(
            lambda: ours(name, DEFAULT),
            lambda: section.save("peer", section.programs.peer("steady", n, "--advect", *peer_options.split())),
        )
        ours(f"{name}, vi", VI)

    def tabulate(section):
        peer_runs = [{**run, "c_max": run["vi"]["c_max"]} for run in section.runs["peer"]]
        residual = peer_runs[-1]["vi"]["residual"]
        section.runs[name] = [run for run in section.runs[name] if abs(run["tolerance"] / residual - 1) < 0.02]
        publish(section, name, peer_runs, "c_max")

    measure.__doc__ = f"the steady case {case}.ini at n = {cells} against the peer"
    return measure, tabulate


SECTIONS = {
    "2d": (measure_year, tabulate_year),
    "2d-120-days": (measure_early, tabulate_early),
    "3d-small": (measure_small, tabulate_small),
    "abc-continuous": steady("abc-continuous", 80, "supg --pc ilu", 1.396e-6),
    "abc-dg": steady("abc-dg", 40, "dg --penalty 2 --pc hypre", 1.764e-7),
}
