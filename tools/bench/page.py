"""Writes figures into the page, between a table's two markers. The page itself holds each table's header."""
import os
import re
import subprocess
from pathlib import Path
from statistics import median

from bench.programs import ROOT

PAGE = ROOT / "docs/reference/performance.md"


def each(runs, key="wall"):
    return [run[key] for run in runs]


def spread(values):
    """The median, and then the range and the number of runs."""
    digits = 0 if median(values) >= 100 else 1 if median(values) >= 3 else 2
    middle, low, high = (f"{value:.{digits}f}" for value in (median(values), min(values), max(values)))
    return f"{middle} ({low}–{high}, {len(values)} runs)" if len(values) > 1 else f"{middle} (1 run)"


def ratio(first, second):
    return f"{median(first) / median(second):.2f}×"


def megabytes(runs):
    return f"{median(each(runs, 'resident')) / 1e6:,.0f}"


def small(value):
    return f"{value:.2%}" if value >= 1e-3 else f"{value:.1e}".replace("e-0", "e-") if value else "0"


def rewrite(page, name, change):
    text = page.read_text("utf-8")
    found = re.search(rf"(?s)<!-- {name} -->\n(.*?)<!-- end -->", text)
    if not found:
        raise LookupError(f"{page} has no table {name}")
    lines = "".join(line + "\n" for line in change(found[1].splitlines()))
    page.write_text(text[: found.start(1)] + lines + text[found.end(1) :], "utf-8")


def publish(page, table, rows, shared):
    """In a table that sections share, a row replaces only the one with the same first cell."""
    new = ["| " + " | ".join(map(str, row)) + " |" for row in rows]

    def change(lines):
        print("", lines[0], *new, sep="\n", flush=True)
        if any(line.count("|") != lines[0].count("|") for line in new):
            raise ValueError(f"the rows {new} do not fit the header of the table {table}")
        by_name = {line.split("|")[1]: line for line in (lines[2:] if shared else []) + new}
        return lines[:2] + list(by_name.values())

    rewrite(page, table, change)


def publish_machine(page):
    cpu = dict(re.findall(r"(?m)^(.*?)\s*: (.*)", Path("/proc/cpuinfo").read_text()))
    name = f"{cpu['model name']} (family {cpu['cpu family']}, model {cpu['model']})" if "cpu family" in cpu else os.uname().machine
    java = Path(os.environ["JAVA_HOME"], "bin/java") if os.environ.get("JAVA_HOME") else "java"
    version = subprocess.run([java, "--version"], capture_output=True, text=True, check=True).stdout.splitlines()[0]
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    rewrite(page, "machine", lambda _: [f"{name}, {os.cpu_count()} cores, {memory:.0f} GiB, {version}."])
