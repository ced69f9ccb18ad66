"""Transport on a generated MODFLOW 6 model with many flow steps, whose memory must not grow with their number."""
import math
import shutil
import struct

import numpy as np

from bench.page import each, megabytes, spread

WIDTH, THICKNESS, DAYS, SPECIFIC_YIELD = 10.0, 4.0, 10.0, 0.2  # m, m, the length of a flow step
CASE = """[flow]
modflow = .
[medium]
porosity = 0.25
longitudinal_dispersivity = 10 m
transverse_dispersivity = 1 m
vertical_dispersivity = 0.1 m
decay = 0.01 1/d
[source.spill]
cell = 1..2, 12, 10
concentration = 100
[time]
step = 10 d
scheme = bdf2
[output]
every = 500 d
"""


def connections(shape):
    """IA and JA from 0, and for each entry the axis along which it leads and the direction; 0 for the cell itself."""
    number = np.arange(np.prod(shape)).reshape(shape)
    rows, columns, axes, signs = [number.ravel()], [number.ravel()], [np.zeros(number.size)], [np.zeros(number.size)]
    for axis in range(3):
        low, high = np.delete(number, -1, axis).ravel(), np.delete(number, 0, axis).ravel()
        rows += [low, high]
        columns += [high, low]
        axes += [np.full(2 * low.size, axis)]
        signs += [np.ones(low.size), -np.ones(low.size)]
    rows, columns, axes, signs = map(np.concatenate, (rows, columns, axes, signs))
    order = np.lexsort((columns, signs != 0, rows))
    return np.searchsorted(rows[order], np.arange(number.size + 1)), columns[order], axes[order], signs[order]


def write_grid(file, shape, ia, ja):
    layers, rows, columns = shape
    whole, real = "<i4", "<f8"
    variables = {
        "NCELLS": (whole, len(ia) - 1), "NLAY": (whole, layers), "NROW": (whole, rows), "NCOL": (whole, columns), "NJA": (whole, len(ja)),
        "XORIGIN": (real, 0), "YORIGIN": (real, 0), "ANGROT": (real, 0),
        "DELR": (real, [WIDTH] * columns), "DELC": (real, [WIDTH] * rows), "TOP": (real, np.zeros(rows * columns)),
        "BOTM": (real, np.repeat(-THICKNESS * np.arange(1, layers + 1), rows * columns)), "IA": (whole, ia + 1), "JA": (whole, ja + 1),
        "IDOMAIN": (whole, np.ones(len(ia) - 1)), "ICELLTYPE": (whole, np.arange(len(ia) - 1) < rows * columns),
    }
    text = "".join(line.ljust(49) + "\n" for line in ("GRID DIS", "VERSION 1", f"NTXT {len(variables)}", "LENTXT 100"))
    for name, (kind, values) in variables.items():
        size = f"1 {len(values)}" if np.ndim(values) else "0"
        text += f"{name} {'INTEGER' if kind == whole else 'DOUBLE'} NDIM {size}".ljust(99) + "\n"
    file.write_bytes(text.encode() + b"".join(np.asarray(values, kind).tobytes() for kind, values in variables.values()))


def write_input(folder, shape, steps):
    files = {
        "mfsim.nam": {"TIMING": "TDIS6 flow.tdis", "MODELS": "GWF6 flow.nam flow"},
        "flow.tdis": {"OPTIONS": "TIME_UNITS days", "PERIODDATA": f"{steps * DAYS} {steps} 1"},
        "flow.nam": {"PACKAGES": "DIS6 flow.dis\nIC6 flow.ic\nOC6 flow.oc"},
        "flow.dis": {"OPTIONS": "LENGTH_UNITS meters", "DIMENSIONS": "NLAY {}\nNROW {}\nNCOL {}".format(*shape)},
        "flow.ic": {"GRIDDATA": "STRT\nCONSTANT -2"},
        "flow.oc": {"OPTIONS": "BUDGET FILEOUT flow.cbc\nHEAD FILEOUT flow.hds"},
    }
    for name, blocks in files.items():
        (folder / name).write_text("".join(f"BEGIN {block}\n{lines}\nEND {block}\n" for block, lines in blocks.items()))
    (folder / "case.ini").write_text(CASE)


def write_model(folder, shape, steps):
    """A uniform flow that swings with the seasons, under a water table that recharge raises and lowers. The rim balances it."""
    folder.mkdir(parents=True, exist_ok=True)
    write_input(folder, shape, steps)
    ia, ja, axes, signs = connections(shape)
    write_grid(folder / "flow.dis.grb", shape, ia, ja)
    layers, rows, columns = shape
    top = np.arange(rows * columns)
    with open(folder / "flow.cbc", "wb") as budget, open(folder / "flow.hds", "wb") as heads:
        for step in range(1, steps + 1):

            def header(label, size, method):
                budget.write(struct.pack("<2i16s4i3d", step, 1, label.rjust(16).encode(), *size, method, DAYS, step * DAYS, step * DAYS))

            def package(label, cells, rates):
                header(label, (columns, rows, -layers), 6)
                budget.write(struct.pack("<64s2i", ("FLOW".ljust(16) * 3 + label.ljust(16)).encode(), 1, len(cells)))
                budget.write(np.rec.fromarrays([cells + 1, cells + 1, rates], "<i4, <i4, <f8").tobytes())

            before, level = (-2 + math.sin(k * DAYS / 58) for k in (step - 1, step))
            filling = np.full(top.size, SPECIFIC_YIELD * WIDTH**2 * (level - before) / DAYS)
            inflow = -signs * WIDTH * THICKNESS * np.choose(axes.astype(int), [0, 0.01 + 0.02 * math.cos(step * DAYS / 58), 0.1])
            header("STO-SY", (columns, rows, -layers), 1)
            budget.write(np.concatenate([-filling, np.zeros((layers - 1) * top.size)]).tobytes())
            header("FLOW-JA-FACE", (len(ja), 1, -1), 1)
            budget.write(inflow.tobytes())
            net = np.add.reduceat(inflow, ia[:-1])
            rim = np.flatnonzero(abs(net) > 1e-12)
            package("CHD", rim, -net[rim])
            package("RCH", top, filling)
            for layer in range(layers):
                heads.write(struct.pack("<2i2d16s3i", step, 1, step * DAYS, step * DAYS, b"HEAD".rjust(16), columns, rows, layer + 1))
                heads.write(np.full(top.size, level).tobytes())


def measure(section):
    """a generated MODFLOW model of 500,000 cells, with 50 and with 200 flow steps"""
    folder = section.options.folder / "modflow"
    for steps in section.size((50, 200), (5, 20)):
        write_model(folder, section.size((10, 200, 250), (4, 30, 40)), steps)
        run = section.programs.ours.run(folder / "case.ini", threads=2)
        section.save(str(steps), run, budget_bytes=(folder / "flow.cbc").stat().st_size)
    shutil.rmtree(folder)


def tabulate(section):
    rows = []
    for steps, runs in section.runs.items():
        last = runs[-1]
        error = section.within("the budget error", abs(last["budget_error"]) / last["mass_in"], 1e-6)
        rows.append([steps, f"{last['budget_bytes'] / 1e9:.1f}", spread(each(runs)), megabytes(runs), error])
    section.publish("modflow", rows)


SECTIONS = {"modflow": (measure, tabulate)}
