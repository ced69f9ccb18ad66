"""The tables to which many sections add a row: where a run's time goes, and what its checkpoints cost."""
from statistics import median

from bench.page import each, megabytes, spread


def publish_phases(section, name, runs):
    run = sorted(runs, key=lambda run: run["wall"])[(len(runs) - 1) // 2]
    spent = [run["seconds"][phase] for phase in ("flow", "transport", "output")]
    seconds = [f"{value:.1f}" for value in (run["wall"] - sum(spent), *spent)]
    per_cell = median(each(runs, "resident")) / run["cells"] / 1e3
    section.publish("phases", [[name, *seconds, megabytes(runs), f"{per_cell:.1f}"]], shared=True)


def publish_checkpoints(section, name, runs):
    waits, writes = [run["seconds"]["checkpoints"] for run in runs], each(runs, "writer")
    if not any(writes):
        section.failures.append(f"the thread that writes checkpoints was not seen in {name}")
        return
    shares = [100 * (wait + write / run["threads"]) / run["wall"] for wait, write, run in zip(waits, writes, runs)]
    seconds = [f"{median(values):.2f}" for values in (each(runs), waits, writes)]
    section.publish("checkpoints", [[name, *seconds, spread(shares)]], shared=True)
