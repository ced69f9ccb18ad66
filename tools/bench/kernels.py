"""The innermost loops, as tools/kernels/run measures them, with each set of vector instructions that the processor has."""
import json
import tempfile
from pathlib import Path

from bench.programs import ROOT, timed


def measure(section):
    """the innermost loops, by JMH"""
    wide = "avx512f" in Path("/proc/cpuinfo").read_text()
    brief = section.size([], ["-wi", 0, "-i", 1, "-r", "100ms"])
    for name, option in [("AVX-512", "-XX:UseAVX=3")] * wide + [("AVX2", "-XX:UseAVX=2")]:
        with tempfile.NamedTemporaryFile() as file:
            command = [ROOT / "tools/kernels/run", "-foe", "true", "-rf", "json", "-rff", file.name, "-jvmArgsAppend", option]
            figures, _ = timed(command + brief, section.programs.cores)
            rates = [
                [result["benchmark"].split(".")[-1], result.get("params", {}).get("kind", ""), result["primaryMetric"]["score"]]
                for result in json.load(file)
            ]
        section.save(name, figures, rates=rates)


def tabulate(section):
    rows = []
    for name, runs in section.runs.items():
        rate = {(kernel, kind): score for kernel, kind, score in runs[-1]["rates"]}
        for (kernel, kind), score in sorted(rate.items(), key=lambda item: item[0][0] != "triad"):
            if kind != "scalar":
                gain = f"{score / rate[kernel, 'scalar']:.1f}×" if kind else ""
                rows.append([f"`{kernel}`, {name}", f"{score / 1e9:.1f}", f"{score / rate['triad', '']:.0%}", gain])
    section.publish("kernels", rows)


SECTIONS = {"kernels": (measure, tabulate)}
