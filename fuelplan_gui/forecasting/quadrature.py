"""A few outcomes that stand for a distribution, its tails included."""

import numpy as np

from fuelplan_gui.forecasting.paths import Array


def gaussian_quadrature(values: Array, count: int) -> tuple[Array, Array]:
    """Give rising outcomes and their probabilities, for each row of equally likely values.

    They keep the first 2 x count - 1 moments, so three outcomes keep the mean, the spread, the
    skew and the weight of the tails: Miller and Rice (1983), Management Science 29(3), 352-362.
    All lie within the values' range. A row with too few distinct values ends in probabilities of 0.
    """
    possible = np.minimum(count, 1 + np.count_nonzero(np.diff(np.sort(values)), axis=1))
    outcomes, chances = np.zeros((len(values), count)), np.zeros((len(values), count))
    for own in np.unique(possible).tolist():
        rows = possible == own
        found, chances[rows, :own] = _quadrature(values[rows], own)
        outcomes[rows] = np.pad(found, ((0, 0), (0, count - own)), mode="edge")
    return outcomes, chances


def _quadrature(values: Array, count: int) -> tuple[Array, Array]:
    mean, spread = values.mean(axis=1, keepdims=True), values.std(axis=1, keepdims=True)
    if count == 1:
        return mean, np.ones_like(mean)
    scores = ((values - mean) / spread)[:, None]
    # The orthonormal polynomials, by the Lanczos process. The outcomes are the eigenvalues of
    # their Jacobi matrix: Golub and Welsch (1969), Mathematics of Computation 23(106), 221-230.
    basis = np.zeros((len(values), count, values.shape[1]))
    basis[:, 0] = values.shape[1] ** -0.5
    for degree in range(1, count):
        polynomial = scores * basis[:, degree - 1 : degree]
        # Once is not enough against rounding, when there are many outcomes.
        for _pass in range(2):
            polynomial -= polynomial @ basis.swapaxes(1, 2) @ basis
        basis[:, degree] = (polynomial / np.linalg.norm(polynomial, axis=2, keepdims=True))[:, 0]
    roots, vectors = np.linalg.eigh((basis * scores) @ basis.swapaxes(1, 2))
    least, most = values.min(axis=1, keepdims=True), values.max(axis=1, keepdims=True)
    return (mean + spread * roots).clip(least, most), vectors[:, 0] ** 2


def slice_means(values: Array, probabilities: Array) -> Array:
    """Cut equally likely values into runs, by each row of probabilities, and give their means."""
    edges = np.pad(probabilities.cumsum(axis=1), ((0, 0), (1, 0))) * len(values)
    totals = np.interp(edges, np.arange(len(values) + 1), np.append(0, np.cumsum(values)))
    return np.asarray(np.diff(totals) / np.where(probabilities > 0, np.diff(edges), 1))
