"""The exact solution of cases/slug.ini, and a run's error against it."""
import h5py
import numpy as np

SIZE = np.array([200, 160])  # m
START = np.array([50, 50])  # m
VARIANCE = 100  # m², at the start
TRAVEL = 100  # m
DISPERSIVITIES = np.array([1, 0.1])  # m, along the flow and across it
ANGLE = np.pi / 6


def cell_size(cells):
    return np.sqrt(SIZE.prod() / cells)


def exact_means(cells):
    """The mean of the final Gaussian in each cell, x fastest, by Gauss quadrature."""
    points, weights = np.polynomial.legendre.leggauss(4)
    x, y = [(np.arange(n)[:, None] + (points + 1) / 2) * size / n - start for n, size, start in zip(cells, SIZE, START)]
    x, y = x[None, :, None, :], y[:, None, :, None]
    along, across = x * np.cos(ANGLE) + y * np.sin(ANGLE) - TRAVEL, y * np.cos(ANGLE) - x * np.sin(ANGLE)
    variances = VARIANCE + 2 * DISPERSIVITIES * TRAVEL
    c = VARIANCE / np.sqrt(variances.prod()) * np.exp(-along**2 / (2 * variances[0]) - across**2 / (2 * variances[1]))
    return (c @ weights @ weights).ravel() / 4


def error(checkpoint):
    """Σ|c − exact| / Σ exact over cell means."""
    with h5py.File(checkpoint) as file:
        means = file["concentration"][:].mean(1)
    exact = exact_means(np.rint(SIZE / cell_size(len(means))).astype(int))
    return float(np.abs(means - exact).sum() / exact.sum())
