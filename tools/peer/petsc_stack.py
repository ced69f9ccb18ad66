"""The solver stack of Chang and Nakshatrala (arXiv:1611.08758) on PETSc, timed without assembly."""
import glob
import os
import time

import numpy as np

os.environ.setdefault("PETSC_DIR", next(iter(glob.glob("/usr/lib/petscdir/petsc*/*-real")), ""))
os.environ.setdefault("OMP_NUM_THREADS", "1")
import site  # noqa: E402

site.addsitedir(os.environ["PETSC_DIR"] + "/lib/python3/dist-packages")
from petsc4py import PETSc  # noqa: E402

SCHUR = {"ksp_type": "gmres", "pc_type": "fieldsplit", "pc_fieldsplit_type": "schur",
         "pc_fieldsplit_schur_fact_type": "full", "pc_fieldsplit_schur_precondition": "selfp",
         "fieldsplit_0_ksp_type": "preonly", "fieldsplit_0_pc_type": "ilu",
         "fieldsplit_1_ksp_type": "preonly", "fieldsplit_1_pc_type": "ml"}


def _matrix(a):
    a.sort_indices()
    return PETSc.Mat().createAIJ(a.shape, csr=(a.indptr, a.indices, a.data))


def _configure(solver, options):
    table = PETSc.Options()
    table.clear()
    if options.get("pc_type") == "hypre":
        table["pc_hypre_boomeramg_strong_threshold"] = 0.75  # gives the paper's iteration counts; the default stalls
    for key, value in options.items():
        table[key] = value
    solver.setFromOptions()


def linear(a, b, options, guess=None, split=None):
    """Returns the solution, the seconds and the iterations."""
    matrix, x = _matrix(a), PETSc.Vec().createWithArray(np.zeros_like(b) if guess is None else guess.copy())
    ksp = PETSc.KSP().create()
    ksp.setOperators(matrix)
    ksp.setInitialGuessNonzero(guess is not None)
    _configure(ksp, options)
    if split:
        ksp.getPC().setFieldSplitIS(("0", PETSc.IS().createStride(split, 0, 1)), ("1", PETSc.IS().createStride(len(b) - split, split, 1)))
    start = time.perf_counter()
    ksp.solve(PETSc.Vec().createWithArray(b), x)
    result = x.array.copy(), time.perf_counter() - start, ksp.its
    if ksp.reason < 0:
        raise RuntimeError(f"KSP diverged, reason {ksp.reason}")
    ksp.destroy(), matrix.destroy()
    return result


def bounded(a, b, guess, lower, upper, options):
    """The reduced-space active-set method. Returns the solution, the seconds, the iterations and PETSc's reason."""
    matrix, load = _matrix(a), PETSc.Vec().createWithArray(b)
    x = PETSc.Vec().createWithArray(np.clip(guess, lower, upper))

    def residual(_, at, out):
        matrix.mult(at, out)
        out.axpy(-1, load)

    snes = PETSc.SNES().create()
    snes.setFunction(residual, x.duplicate())
    snes.setJacobian(lambda *_: None, matrix)
    snes.setType("vinewtonrsls")
    limits = [PETSc.Vec().createWithArray(np.full_like(b, np.clip(v, PETSc.NINFINITY, PETSc.INFINITY))) for v in (lower, upper)]
    snes.setVariableBounds(*limits)
    _configure(snes, {"snes_rtol": 0, "snes_stol": 0, "snes_max_it": 500, **options})
    start = time.perf_counter()
    snes.solve(None, x)
    result = x.array.copy(), time.perf_counter() - start, snes.its, snes.reason
    snes.destroy(), matrix.destroy()
    return result


def natural_residual(a, b, x, lower, upper):
    """The largest change that one projected Jacobi step would make: zero exactly at the solution."""
    return np.abs(x - np.clip(x - (a @ x - b) / a.diagonal(), lower, upper)).max()
