"""Q1 continuous and discontinuous elements on a uniform box, in NumPy.

It shares no code with Miscible, so each checks the other.
"""
import itertools

import numpy as np
import scipy.sparse as sp


class Box:
    """Cells and vertices are numbered x fastest; a cell's corners likewise."""

    def __init__(self, cells, size):
        self.n, self.dim = np.array(cells), len(cells)
        self.h = np.array(size, float) / self.n
        self.corners = np.array([c[::-1] for c in itertools.product((0, 1), repeat=self.dim)])
        self.ijk = np.stack(np.unravel_index(np.arange(self.n.prod()), self.n, order="F"), 1)
        at = self.ijk[:, None, :] + self.corners
        self.vertex = np.ravel_multi_index(tuple(at.transpose(2, 0, 1)), self.n + 1, order="F")
        self.x = at * self.h
        self.at = at
        self.dg = np.arange(self.vertex.size).reshape(self.vertex.shape)
        self.stride = np.concatenate([[1], np.cumprod(self.n)[:-1]])

    def rule(self, points, axis=None, side=0):
        """Gauss points and weights of a cell, or of its face normal to `axis`."""
        g, w = np.polynomial.legendre.leggauss(points)
        lines = [([side], [1.0]) if a == axis else ((g + 1) / 2, w / 2 * self.h[a]) for a in range(self.dim)]
        xi = np.array(list(itertools.product(*[l[0] for l in lines])), float)
        return xi, np.array([np.prod(c) for c in itertools.product(*[l[1] for l in lines])])

    def shape(self, xi):
        f = np.where(self.corners[None] == 1, xi[:, None, :], 1 - xi[:, None, :])
        grad = [np.delete(f, a, 2).prod(2) * (2 * self.corners[:, a] - 1) / self.h[a] for a in range(self.dim)]
        return f.prod(2), np.stack(grad, 2)


def dispersion(v, longitudinal, transverse, molecular):
    speed = np.sqrt(np.einsum("...a,...a", v, v))
    along = (longitudinal - transverse) / np.maximum(speed, 1e-300)
    tensor = np.einsum("...a,...b->...ab", along[..., None] * v, v)
    for a in range(v.shape[-1]):
        tensor[..., a, a] += molecular + transverse * speed
    return tensor


def scatter(rows, cols, blocks, size):
    r = np.broadcast_to(rows[:, :, None], blocks.shape).ravel().astype(np.int32)
    c = np.broadcast_to(cols[:, None, :], blocks.shape).ravel().astype(np.int32)
    return sp.csr_matrix((blocks.ravel(), (r, c)), shape=(size, size))


def ein(spec, *args):
    return np.einsum(spec, *args, optimize=True)


def contract(coefficients, table):
    """Sums coefficients[cell, ...] × table[..., i, j] into a block for each cell, as one matrix product."""
    flat = coefficients.reshape(len(coefficients), -1)
    return (flat @ table.reshape(flat.shape[1], -1)).reshape(-1, *table.shape[-2:])


def mass_block(box):
    xi, w = box.rule(2)
    n, _ = box.shape(xi)
    return ein("q,qi,qj->ij", w, n, n)


class Pattern:
    """The places of a matrix's entries, sorted once for all the matrices that share them. The diagonal is always stored."""

    def __init__(self, rows, cols, size):
        keys = np.concatenate([rows.astype(np.int64) * size + cols, np.arange(size) * (size + 1)])
        keys, places = np.unique(keys, return_inverse=True)
        self.places, self.size = places[:len(rows)], size
        self.indices = (keys % size).astype(np.int32)
        self.indptr = np.searchsorted(keys, np.arange(size + 1) * size).astype(np.int32)

    def matrix(self, values):
        data = np.bincount(self.places, values, len(self.indices))
        return sp.csr_matrix((data, self.indices, self.indptr), (self.size, self.size))


class Stencil:
    """Turns blocks[cell, neighbour, i, j] into a DG matrix. The neighbours are ..., -y, -x, the cell itself, +x, +y, ..."""

    def __init__(self, box):
        offsets = np.concatenate([-box.stride[::-1], [0], box.stride])
        self.size, nodes = box.dg.size, box.dg.shape[1]
        columns = (box.dg[:, None, None, :] + nodes * offsets[:, None]).astype(np.int32)
        self.columns = columns.repeat(nodes, 1).reshape(self.size, -1)

    def matrix(self, blocks):
        """Zeros are not stored, so PETSc does no work on them."""
        rows = blocks.transpose(0, 2, 1, 3).reshape(self.size, -1)
        stored = rows != 0
        indptr = np.concatenate([[0], np.cumsum(np.count_nonzero(stored, 1))])
        return sp.csr_matrix((rows[stored], self.columns[stored], indptr), (self.size, self.size))


def dg_blocks(box, velocity, tensor, penalty, advect=True, points=2, face_points=2, weighted=False):
    """Symmetric interior penalty with upwinding, as blocks for a Stencil. `velocity(cells, xi)` gives [cell, point, dim].

    `penalty(axis, left, right)` gives the jump coefficient from n·Dn on each side. Boundary faces carry outflow only.
    `weighted` scales each side's tensor on a face by twice the other side's share of n·Dn, so that means become harmonic.
    """
    (count, nodes), own = box.dg.shape, box.dim
    blocks = np.zeros((count, 2 * box.dim + 1, nodes, nodes))
    grid = blocks.reshape(*box.n[::-1], *blocks.shape[1:])
    xi, w = box.rule(points)
    n, g = box.shape(xi)
    v = velocity(slice(None), xi)
    blocks[:, own] = contract(tensor(v), ein("q,qia,qjb->qabij", w, g, g))
    if advect:
        blocks[:, own] -= contract(v, ein("q,qia,qj->qaij", w, g, n))
    for a in range(box.dim):
        left = np.flatnonzero(box.ijk[:, a] < box.n[a] - 1)
        if len(left):
            faces = _face_blocks(box, a, left, velocity, tensor, penalty, advect, face_points, weighted)
            low, high = (grid[(slice(None),) * (box.dim - 1 - a) + (part,)] for part in (slice(-1), slice(1, None)))
            faces = faces.reshape(*low.shape[:box.dim], 2, nodes, 2, nodes)
            low[..., own, :, :] += faces[..., 0, :, 0, :]
            low[..., own + 1 + a, :, :] = faces[..., 0, :, 1, :]
            high[..., own - 1 - a, :, :] = faces[..., 1, :, 0, :]
            high[..., own, :, :] += faces[..., 1, :, 1, :]
        for side in (0, 1) if advect else ():
            cells = np.flatnonzero(box.ijk[:, a] == side * (box.n[a] - 1))
            xs, w = box.rule(face_points, a, side)
            ns, _ = box.shape(xs)
            out = np.maximum((2 * side - 1) * velocity(cells, xs)[..., a], 0)
            blocks[cells, own] += contract(out, ein("q,qi,qj->qij", w, ns, ns))
    return blocks


def _face_blocks(box, a, left, velocity, tensor, penalty, advect, points, weighted):
    """The terms of the faces beyond the cells `left` along axis `a`, on the nodes of the left cell and then of the right."""
    (xl, w), (xr, _) = box.rule(points, a, 1), box.rule(points, a, 0)
    (nl, gl), (nr, gr) = box.shape(xl), box.shape(xr)
    vl, vr = velocity(left, xl), velocity(left + box.stride[a], xr)
    dl, dr = tensor(vl)[:, :, a], tensor(vr)[:, :, a]
    if weighted:
        total = np.maximum(dl[..., a] + dr[..., a], 1e-300)
        dl, dr = (2 * d * (other[..., a] / total)[..., None] for d, other in ((dl, dr), (dr, dl)))
    jump = np.concatenate([nl, -nr], 1)
    sigma = np.broadcast_to(penalty(a, dl[..., a], dr[..., a]), vl.shape[:2])
    terms = [(sigma[..., None], ein("q,qi,qj->qij", w, jump, jump)[:, None])]
    for d, gradient in ((dl, np.concatenate([gl, 0 * gr], 1)), (dr, np.concatenate([0 * gl, gr], 1))):
        consistent = 0.5 * ein("q,qi,qjb->qbij", w, jump, gradient)
        terms.append((d, -consistent - consistent.swapaxes(2, 3)))
    if advect:
        for speed, upwind in ((np.maximum(vl[..., a], 0), [nl, 0 * nr]), (np.minimum(vr[..., a], 0), [0 * nl, nr])):
            terms.append((speed[..., None], ein("q,qi,qj->qij", w, jump, np.concatenate(upwind, 1))[:, None]))
    coefficients, tables = zip(*terms)
    return contract(np.concatenate(coefficients, 2), np.concatenate(tables, 1))


def pin(matrix, rhs, fixed, value=0.0):
    """Strong Dirichlet condition by symmetric elimination."""
    free = sp.diags((~fixed).astype(float))
    known = fixed * value
    rhs = np.where(fixed, known, rhs - matrix @ known)
    return (free @ matrix @ free + sp.diags(fixed.astype(float))).tocsr(), rhs
