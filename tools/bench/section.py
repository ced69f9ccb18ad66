"""What every section of the benchmark needs: taking turns, keeping the raw runs, and checking answers."""
import json
from collections import defaultdict

from bench import page


class Section:
    """A section first measures, saving each run under a label. Its tables are then made from the saved runs alone."""

    def __init__(self, name, options, programs, text):
        self.options, self.programs, self.text = options, programs, text
        self.log = options.folder / f"{name}.jsonl"
        self.keep_log = options.add or options.tables_only
        self.runs, self.failures = defaultdict(list), []
        if self.keep_log and self.log.exists():
            for run in map(json.loads, self.log.read_text().splitlines()):
                self.runs[run["label"]].append(run)

    def size(self, full, trial):
        return trial if self.options.trial else full

    def save(self, label, run, **more):
        if not self.keep_log and self.log.exists():
            self.log.replace(self.log.with_suffix(".previous.jsonl"))
        self.keep_log = True
        run = {"label": label, **run, **more}
        with self.log.open("a") as log:
            print(json.dumps(run), file=log)
        self.runs[label].append(run)
        spent = run.get("seconds", {})
        phases = spent if isinstance(spent, dict) else {"solvers": spent}
        details = "".join(f", {phase} {seconds:.1f}" for phase, seconds in phases.items() if phase != "total")
        print(f"{label}: {run['wall']:.2f} s (processor {run['cpu']:.1f}{details}), {run['resident'] / 1e6:.0f} MB", flush=True)
        return run

    def alternate(self, ours, other, repeats=None):
        """Every run of the other program lies between runs of ours."""
        for turn in range(self.options.rounds + 1):
            if turn:
                other()
            for _ in range(repeats or self.options.repeats):
                ours()

    def within(self, what, value, limit):
        """Returns the value for a table. One above the limit is marked there, and fails the benchmark."""
        if value <= limit:
            return page.small(value)
        self.failures.append(f"{what} is {value:.3g}, above {limit:g}")
        print("FAILED:", self.failures[-1], flush=True)
        return f"**FAILED: {page.small(value)}**"

    def publish(self, table, rows, shared=False):
        page.publish(self.text, table, rows, shared)
