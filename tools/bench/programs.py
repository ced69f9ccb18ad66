"""Starts Miscible, its release and the peer, each pinned to given cores, and measures the whole process."""
import csv
import json
import os
import shutil
import subprocess
import tempfile
import threading
import time
from functools import cached_property
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "cases"
CASES = ROOT / "tools/bench/cases"
RELEASE = "63c23ad"
DEFAULT, VI = "transport.bounds=", "transport.bounds=vi"
TINY = [EXAMPLES / "quick-2d.ini", "mesh.cells=8, 4", "time.end=1 d"]


class WriterClock(threading.Thread):
    """Follows the processor time of the thread that writes checkpoints, which Linux forgets when that thread ends."""

    def __init__(self, pid):
        super().__init__(daemon=True)
        self.tasks, self.seconds, self.ended = Path(f"/proc/{pid}/task"), 0, threading.Event()

    def run(self):
        writer = None
        while not self.ended.wait(0.1):
            try:
                writer = writer or next(t for t in self.tasks.iterdir() if (t / "comm").read_text().startswith("miscible-record"))
                user, system = (writer / "stat").read_text().split()[13:15]
                self.seconds = (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")
            except (OSError, StopIteration):
                continue


def timed(command, cores, java="", watch_writer=False):
    """Returns the process's figures and its standard output. Its peak memory is never less than this program's own."""
    command = ["taskset", "-c", ",".join(map(str, cores)), *map(str, command)]
    os.sync()
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=output, stderr=errors, env={**os.environ, "JAVA_OPTS": java}
        )
        clock = WriterClock(process.pid)
        if watch_writer:
            clock.start()
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        clock.ended.set()
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            raise RuntimeError(f"exit code {process.returncode} from {' '.join(command)}\n{errors.read()[-3000:]}")
        figures = {"wall": wall, "cpu": usage.ru_utime + usage.ru_stime, "resident": 1024 * usage.ru_maxrss}
        return {**figures, "writer": clock.seconds, "command": command}, output.read()


class Miscible:
    """One checkout's launcher. Its folder `out` holds the results of its latest run."""

    def __init__(self, checkout, out, cores):
        self.launcher, self.out, self.cores = checkout / "miscible", out, cores
        # The launcher builds the program and its archive of classes at the first start.
        subprocess.run([self.launcher, "--version"], check=True, stdout=subprocess.DEVNULL)
        for threads in (1, 2):
            self.run(*TINY, threads=threads)

    def run(self, case, *settings, **how):
        self.clear()
        return self.start(["run", case, "--out", self.out], settings, **how)

    def restart(self, saved, steps, *settings, **how):
        """Goes on in a copy of the folder `saved`."""
        self.clear()
        shutil.copytree(saved, self.out)
        return self.start(["restart", self.out, "--stop-after", steps], settings, **how)

    def clear(self):
        if self.out.exists():
            shutil.rmtree(self.out)

    def start(self, words, settings, threads=1, ranks=1, **how):
        """Returns the run's summary and the figures of its process. There are as many cores as threads in all."""
        command = [self.launcher, *words, "--quiet", "--threads", threads]
        command += [word for setting in settings for word in ("--set", setting)]
        if ranks > 1:
            as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
            command = ["mpirun.openmpi", *as_root, "--oversubscribe", "--bind-to", "none", "-n", ranks, *command]
        figures, _ = timed(command, self.cores[-threads * ranks :], **how)
        summary = json.loads((self.out / "summary.json").read_text())
        if (summary["threads"], summary["ranks"]) != (threads, ranks):
            raise RuntimeError(f"the run used {summary['threads']} threads and {summary['ranks']} ranks")
        return {**summary, **figures}

    def column(self, name):
        with open(self.out / "history.csv", newline="") as file:
            return [float(row[name]) for row in csv.DictReader(file)]

    def checkpoint(self, step):
        return self.out / f"checkpoints/step-{step:06}.h5"


class Programs:
    """Each program is made ready when it is first needed."""

    def __init__(self, folder, cores, release_checkout):
        self.folder, self.release_checkout = folder, release_checkout
        self.cores = cores or sorted(os.sched_getaffinity(0))[:2]
        if len(set(self.cores)) < 2:
            raise SystemExit("The benchmark needs two cores.")

    @cached_property
    def ours(self):
        return Miscible(ROOT, self.folder / "out", self.cores)

    @cached_property
    def release(self):
        checkout = (self.release_checkout or self.folder / RELEASE).resolve()
        if not self.release_checkout and not checkout.exists():
            archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout
            checkout.mkdir()
            subprocess.run(["tar", "-x", "-C", checkout], input=archive, check=True)
        return Miscible(checkout, self.folder / "release-out", self.cores)

    def peer(self, *arguments):
        figures, output = timed([ROOT / "tools/peer/peer", *arguments], self.cores[-1:])
        return {**json.loads(output), **figures}
