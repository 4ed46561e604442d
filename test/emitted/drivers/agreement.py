"""Prints what each named module makes of problem.txt, in each way that it offers."""
import importlib
import sys

import numpy as np
from scipy import sparse
from scipy.integrate import solve_ivp

rows = np.loadtxt("problem.txt")
A, M = (sparse.diags([r[0, :-1], r[1], r[2, :-1]], [-1, 0, 1]) for r in (rows[:3], rows[3:6]))
u0, n = rows[6], rows.shape[1]
buffer = np.empty(n)


def forcing(t):
    # One buffer for all samples, as a careful user might write it.
    return np.cos(3 * t + np.arange(n), out=buffer)


def reaction(t, u):
    return u * (1 - u) + t


def banded(matrix):
    """With a second band of zeros above, so that it is not taken as tridiagonal."""
    return (1, 2), [np.r_[[0] * max(d, 0), matrix.diagonal(d), [0] * max(-d, 0)] for d in (2, 1, 0, -1)]


class Opaque:
    """A vector that is no array, with only the operations that the hook promises to need."""

    def __init__(self, values):
        self.values = np.array(values)

    def __add__(self, other):
        return Opaque(self.values + other.values)

    def __sub__(self, other):
        return Opaque(self.values - other.values)

    def __rmul__(self, number):
        assert type(number) in (float, complex)
        return Opaque(number * self.values)

    @property
    def real(self):
        return Opaque(self.values.real)


def factor(k, c):
    return lambda b: Opaque(np.linalg.solve((k * A - c * M).toarray(), b.values))


def permuted(s, order):
    """The same problem with its unknowns in another order, which widens the band."""
    P = sparse.identity(n, format="csr")[order]
    return P.T @ s.integrate(P @ A @ P.T, P @ u0, 0.5, 8, lambda t: P @ forcing(t), P @ M @ P.T)


def through_solve_ivp(s, rate):
    solution = solve_ivp(rate, (0, 0.5), u0, method=s.Solver, jac=-A, mass=M, steps=8)
    assert len(solution.t) == 9 and solution.t[-1] == 0.5
    return solution.y[:, -1]


for name in sys.argv[1:]:
    s = importlib.import_module(name)
    both = np.column_stack([0 * u0, u0])
    hook = dict(forcing=lambda t: Opaque(forcing(t)), mass=lambda v: Opaque(M @ v.values))
    results = {
        "plain sparse": s.integrate(A, u0, 0.5, 8),
        "plain lists": s.integrate(A.toarray().tolist(), [int(x) for x in u0], 0.5, 8),
        "forcing sparse": s.integrate(A, u0, 0.5, 8, forcing),
        "forcing columns": s.integrate(A, both, 0.5, 8, forcing)[:, 1],
        "mass tridiagonal": s.integrate(A, u0, 0.5, 8, forcing, M),
        "mass dense": s.integrate(A.toarray(), u0, 0.5, 8, forcing=forcing, mass=M),
        "mass bands": s.integrate(banded(A), u0, 0.5, 8, forcing, banded(M)),
        "mass banded": permuted(s, [1, 0, *range(2, n)]),
        "mass superlu": permuted(s, [0, *range(2, n), 1]),
        "mass hook": s.integrate_with(factor, Opaque(u0), 0.5, 8, **hook).values,
        "mass solve_ivp": through_solve_ivp(s, lambda t, y: forcing(t) - A @ y),
        "reaction sparse": s.integrate(A, u0, 0.5, 8, forcing, M, reaction=reaction),
        "reaction columns": s.integrate(A, both, 0.5, 8, forcing, M, reaction=reaction)[:, 1],
        "reaction hook": s.integrate_with(
            factor, Opaque(u0), 0.5, 8, **hook, reaction=lambda t, u: Opaque(reaction(t, u.values))
        ).values,
    }
    for label, u in results.items():
        print(name, label, *map(float, u))
