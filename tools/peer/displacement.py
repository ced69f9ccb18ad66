"""Miscible displacement on a box: RT0 Darcy flow, then a backward-Euler DG step. Pressure-driven along x."""
from dataclasses import dataclass

import numpy as np

from boxfem import Box, Pattern, Stencil, contract, dg_blocks, dispersion, ein, mass_block

DAY = 86400.0


@dataclass
class Displacement:
    """A fluid of concentration `inlet` enters at x = 0; viscosity is exp(ratio) times higher in the resident one."""

    box: Box
    permeability: np.ndarray
    pressure_drop: float
    inlet: float = 0.0
    porosity: float = 1.0
    viscosity: float = 3.95e-5
    ratio: float = 3.0
    weight: float = 0.0  # density times gravity along the last axis
    longitudinal: float = 1e-1
    transverse: float = 1e-5
    molecular: float = 1e-9
    dt: float = DAY
    penalty: float = 0.0  # 0 means 3 * dim
    dirichlet: bool = True  # else the inlet only carries its concentration in with the flow
    weighted: bool = False  # face averages, weighted by the dispersion on each side

    def __post_init__(self):
        box, self.faces, total = self.box, [], 0
        for a in range(box.dim):
            shape = box.n + np.eye(box.dim, dtype=int)[a]
            low = total + np.ravel_multi_index(tuple(box.ijk.T), shape, order="F")
            self.faces.append(np.stack([low, low + shape[:a].prod()], 1))
            total += shape.prod()
        self.open = np.ones(total, bool)
        for a in range(1, box.dim):
            self.open[self.faces[a][box.ijk[:, a] == 0, 0]] = False
            self.open[self.faces[a][box.ijk[:, a] == box.n[a] - 1, 1]] = False
        self.first, self.last = (np.flatnonzero(box.ijk[:, 0] == i) for i in (0, box.n[0] - 1))
        self.mass = self.porosity * mass_block(box)
        self.penalty = self.penalty or 3 * box.dim
        self.stencil = Stencil(box)
        self._find_darcy_pattern()

    def _find_darcy_pattern(self):
        """Each cell has a 3 × 3 block along each axis, on its two faces and its pressure. Closed faces are left out."""
        cells, velocities = len(self.box.dg), self.open.sum()
        unknown = np.where(self.open, np.cumsum(self.open) - 1, -1)
        at = np.stack([np.column_stack([unknown[faces], velocities + np.arange(cells)]) for faces in self.faces])
        rows, cols = np.broadcast_arrays(at[..., :, None], at[..., None, :])
        self.entries = (rows >= 0) & (cols >= 0)
        self.pattern = Pattern(rows[self.entries], cols[self.entries], velocities + cells)

    def initial(self):
        return np.full(self.box.dg.size, 1 - self.inlet)

    def darcy_system(self, c):
        """The saddle-point system in normal velocities (open faces only) and pressures, scaled to order one."""
        box = self.box
        xi, w = box.rule(2)
        resident = self.inlet + (1 - 2 * self.inlet) * (c.reshape(box.dg.shape) @ box.shape(xi)[0].T)
        drag = self.viscosity * np.exp(self.ratio * resident) / self.permeability[:, None]
        self.scale = np.exp(np.log(drag).mean())
        blocks, load = np.zeros(self.entries.shape), np.zeros(len(self.open))
        for a in range(box.dim):
            hat, area = np.stack([1 - xi[:, a], xi[:, a]], 1), box.h.prod() / box.h[a]
            blocks[a, :, :2, :2] = contract(drag / self.scale, ein("q,qi,qj->qij", w, hat, hat))
            blocks[a, :, 2, :2] = blocks[a, :, :2, 2] = area, -area
        load += self.weight * box.h.prod() / 2 * np.bincount(self.faces[-1].ravel(), minlength=len(load))
        area = box.h[1:].prod()
        depth = self.weight * (box.ijk[:, -1] + .5) * box.h[-1]  # both ends are hydrostatic
        load[self.faces[0][self.first, 0]] += area * (self.pressure_drop + depth[self.first])
        load[self.faces[0][self.last, 1]] -= area * depth[self.last]
        return self.pattern.matrix(blocks[self.entries]), np.concatenate([load[self.open], np.zeros(len(box.dg))])

    def face_velocity(self, solution):
        u = np.zeros(len(self.open))
        u[self.open] = solution[:self.open.sum()] / self.scale
        return u

    def transport_system(self, u, c):
        """The step's matrix and load, divided by a node's pore volume over dt."""
        box, size = self.box, c.size

        normal = np.concatenate([u[faces] for faces in self.faces], 1)

        def velocity(cells, xi):
            hats = ein("qas,ab->asqb", np.stack([1 - xi, xi], 2), np.eye(box.dim))
            return contract(normal[cells], hats)

        def tensor(v):
            return dispersion(v, self.longitudinal, self.transverse, self.porosity * self.molecular)

        blocks = dg_blocks(box, velocity, tensor, lambda a, left, right: self.penalty * (left + right) / (2 * box.h[a]),
                           weighted=self.weighted)
        xi, w = box.rule(2, 0, 0)
        n, g = box.shape(xi)
        v = velocity(self.first, xi)
        d = tensor(v) * self.dirichlet
        flux, sigma = -ein("cqb,qib->cqi", d[:, :, 0], g), 2 * self.penalty * d[..., 0, 0] / box.h[0]
        consistent = ein("q,qi,cqj->cij", w, n, flux)
        blocks[self.first, box.dim] += ein("q,cq,qi,qj->cij", w, sigma, n, n) - consistent - consistent.transpose(0, 2, 1)
        supply = np.zeros(size)
        supply[box.dg[self.first]] = self.inlet * ein("q,cqi->ci", w, (sigma + np.maximum(v[..., 0], 0))[..., None] * n - flux)
        blocks[:, box.dim] += self.mass / self.dt
        unit = self.mass[0].sum() / self.dt
        blocks /= unit
        return self.stencil.matrix(blocks), (supply + (c.reshape(box.dg.shape) @ self.mass).ravel() / self.dt) / unit

    def stored(self, c):
        return c.sum() * self.mass[0].sum()
