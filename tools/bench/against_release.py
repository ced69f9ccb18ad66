"""Miscible beside its release, on the site case and late in the 3D year; and that year as a whole."""
import shutil

import h5py
import numpy as np

from bench.costs import publish_checkpoints, publish_phases
from bench.page import each, megabytes, ratio, spread
from bench.programs import CASES, EXAMPLES, VI

SITE, LATE, YEAR = "site, one core", "large 3D, steps 340 to 350, two cores", "large 3D, one year, two cores"
LARGE = EXAMPLES / "fingers-3d.ini"

# The release has no other face average, and this is its default bound.
AS_RELEASE = "transport.face_average=plain", "transport.upper=1"

# With vi, both programs solve the same discrete problem. By default, each then repairs the mass in its own way.
SAME_METHOD, DEFAULT_METHOD = 1e-4, 0.1


def difference(first, second):
    """Σ|a − b| / Σ|b| over the nodes of two checkpoints. It reads a little at a time; see `programs.timed`."""
    with h5py.File(first) as a, h5py.File(second) as b:
        a, b, sums = a["concentration"], b["concentration"], np.zeros(2)
        for start in range(0, len(b), 10_000):
            x, y = a[start : start + 10_000], b[start : start + 10_000]
            sums += np.abs(x - y).sum(), np.abs(y).sum()
    return sums[0] / sums[1]


def alternate(section, run, steps, repeats=None):
    """`run(program, steps, *settings)` returns a run's figures. A first step with vi shows that the problems are the same."""
    ours, release = section.programs.ours, section.programs.release

    def measure(label, program, steps, *settings):
        figures = run(program, steps, *settings)
        figures["iterations"] = {part: program.column(f"{part}_iterations")[-steps:] for part in ("flow", "transport")}
        if program is release:
            figures["difference"] = difference(ours.checkpoint(figures["step"]), release.checkpoint(figures["step"]))
        section.save(label, figures)

    measure("ours, vi", ours, 1, VI, *AS_RELEASE)
    measure("release, vi", release, 1, VI)
    section.alternate(lambda: measure("ours", ours, steps, *AS_RELEASE), lambda: measure("release", release, steps), repeats)


def publish(section, name):
    ours, release = section.runs["ours"], section.runs["release"]
    differences = [
        section.within(f"the difference in concentration from the {label}", max(each(section.runs[label], "difference")), limit)
        for label, limit in [("release, vi", SAME_METHOD), ("release", DEFAULT_METHOD)]
    ]
    times = [spread(each(release)), spread(each(ours)), ratio(each(release), each(ours))]
    section.publish("release", [[name, *times, megabytes(release), megabytes(ours), *differences]], shared=True)
    publish_phases(section, name, ours)


def measure_site(section):
    """the site case against the release"""

    def run(program, steps, *settings):
        return program.run(CASES / "site-3d.ini", f"time.end={12 * steps} d", *settings)

    alternate(section, run, section.size(200, 2))


def large_settings(section):
    return ["output.every=20 d", *section.size([], ["mesh.cells=30, 15, 4", "time.end=32 d"])]


def late_start(section):
    """The step at which the late runs begin, and the folder that holds it."""
    step = section.size(340, 20)
    return step, section.options.folder / f"step-{step}"


def keep_late_start(section):
    """Makes a run's folder that both programs can read: with the case as it is shipped, and the history up to that step."""
    program, (step, folder) = section.programs.ours, late_start(section)
    checkpoint = program.checkpoint(step)
    if checkpoint.exists():
        shutil.rmtree(folder, ignore_errors=True)
        (folder / "checkpoints").mkdir(parents=True)
        shutil.copy(checkpoint, folder / "checkpoints")
        shutil.copy(LARGE, folder / "case.ini")
        rows = (program.out / "history.csv").read_bytes().splitlines(keepends=True)
        (folder / "history.csv").write_bytes(b"".join(rows[: step + 2]))


def measure_year(section):
    """the large 3D year on two cores, once; it keeps step 340 for 3d-late"""
    program = section.programs.ours
    try:
        run = program.run(LARGE, *large_settings(section), threads=2, watch_writer=True)
    finally:
        keep_late_start(section)
    worst = max(map(abs, program.column("budget_error"))) / (run["mass_in"] + run["mass_out"])
    section.save(YEAR, run, budget=worst, all_violations=int(sum(program.column("violations"))))


def tabulate_year(section):
    runs = section.runs[YEAR]
    budget = section.within("the budget error", max(each(runs, "budget")), 1e-6)
    violations = max(each(runs, "all_violations"))
    section.within("the number of violations", violations, 0)
    section.publish("year", [[spread([wall / 60 for wall in each(runs)]), megabytes(runs), budget, violations]])
    publish_phases(section, YEAR, runs)
    publish_checkpoints(section, YEAR, runs)


def measure_late(section):
    """its steps 340 to 350 against the release, after 3d-year"""
    step, folder = late_start(section)
    if not folder.exists():
        raise FileNotFoundError(f"{folder} is missing: run the section 3d-year first")

    def run(program, steps, *settings):
        figures = program.restart(folder, steps, *large_settings(section), *settings, threads=2)
        if figures["step"] != step + steps:
            raise RuntimeError(f"{program.launcher} did not go on from step {step}")
        return figures

    alternate(section, run, 10, repeats=1)


SECTIONS = {
    "site": (measure_site, lambda section: publish(section, SITE)),
    "3d-year": (measure_year, tabulate_year),
    "3d-late": (measure_late, lambda section: publish(section, LATE)),
}
