"""The paper's steady 3D benchmark (ABC flow, eight box sources), with the conventions that give its tables."""
import numpy as np

from boxfem import Box, Stencil, contract, dg_blocks, dispersion, ein, mass_block, pin, scatter

SOURCES = [(.4, .2, .1), (.8, .4, .2), (.5, .7, .3), (.3, .5, .2), (.5, .2, .6), (.6, .5, .7), (.4, .7, .8), (.1, .4, .7)]


def abc_flow(p):
    x, y, z = np.moveaxis(np.pi * p, -1, 0)
    return np.stack([.3 * np.sin(2 * z) + np.cos(3 * y), .65 * np.sin(2 * x) + .3 * np.cos(5 * z),
                     np.sin(4 * y) + .65 * np.cos(6 * x)], -1)


def tensor(v):
    return dispersion(v, 1e-1, 1e-5, 1e-9)


def source(x):
    return sum(((x >= np.array(s)) & (x <= np.round(np.array(s) + .1, 10))).all(-1) for s in SOURCES).astype(float)


def system(n, scheme, advect, penalty=8 / 3, face_points=2):
    """Returns the matrix, the load and the Dirichlet mask for `scheme` in galerkin, supg, dg."""
    box = Box([n] * 3, [1] * 3)
    nodal, f = abc_flow(box.x), source(box.x)
    wall = ((box.at == 0) | (box.at == n)).any(-1)
    load = f @ mass_block(box)

    def velocity(cells, xi):
        return ein("qi,cia->cqa", box.shape(xi)[0], nodal[cells])

    def flux(xi, a):
        return ein("cqb,qjb->cqj", tensor(velocity(slice(None), xi))[:, :, a], box.shape(xi)[1])

    if scheme == "dg":
        matrix = Stencil(box).matrix(dg_blocks(box, velocity, tensor, lambda *_: penalty * n, advect, face_points=face_points))
        return *pin(matrix, load.ravel(), wall.ravel()), wall.ravel()
    xi, w = box.rule(2)
    shape, grad = box.shape(xi)
    v = velocity(slice(None), xi)
    blocks = contract(tensor(v), ein("q,qia,qjb->qabij", w, grad, grad))
    along = ein("cqa,qja->cqj", v, grad)
    if advect:
        blocks += contract(v, ein("q,qi,qja->qaij", w, shape, grad))
    if scheme == "supg":
        nudge = 1e-5 * np.eye(3)
        divergence = sum(flux(xi + nudge[a], a) - flux(xi - nudge[a], a) for a in range(3)) * n / 2e-5
        upwind = along / (2 * n * np.linalg.norm(v, axis=-1, keepdims=True))
        blocks += (w[:, None] * upwind).swapaxes(1, 2) @ (along - divergence)
        load += ein("q,cqi,cq->ci", w, upwind, f @ shape.T)
    size = box.vertex.max() + 1
    fixed = np.zeros(size, bool)
    fixed[box.vertex[wall]] = True
    matrix = scatter(box.vertex, box.vertex, blocks, size)
    return *pin(matrix, np.bincount(box.vertex.ravel(), load.ravel()), fixed), fixed
