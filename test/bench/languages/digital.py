"""The emitted module on the digital call, and LSODA with a banded Jacobian."""
import json
import sys
from time import perf_counter

import numpy as np
import scheme
from scipy import sparse
from scipy.integrate import solve_ivp

lower, diagonal, upper, initial, reference = np.fromfile(sys.argv[1]).reshape(5, -1)
interest = float(sys.argv[2])
A = sparse.diags([lower[1:], diagonal, upper[:-1]], [-1, 0, 1], format="csr")
jacobian = -np.array([np.roll(upper, 1), diagonal, np.roll(lower, -1)])


def forcing(t):
    f = np.zeros(len(initial))
    f[-1] = -upper[-1] * np.exp(-interest * t)
    return f


def rate(t, u):
    du = -(A @ u)
    du[-1] -= upper[-1] * np.exp(-interest * t)
    return du


def lsoda(tolerance):
    options = dict(jac=lambda t, u: padded, lband=1, uband=1, rtol=tolerance, atol=tolerance)
    return solve_ivp(rate, (0, 1), initial, method="LSODA", t_eval=[1], **options).y[:, -1]


def tighten(method, solve, settings, label, repeats):
    for setting in settings:
        times = []
        for _ in range(repeats):
            start = perf_counter()
            u = solve(setting)
            times.append(1e3 * (perf_counter() - start))
        error = float(np.abs(u - reference).max())
        print(json.dumps(dict(method=method, setting=label % setting, ms=np.median(times), error=error)))
        if error <= 1e-8:
            return


# This SciPy wants a spare row below the bands, for LINPACK's fill.
padded = np.pad(jacobian, ((0, 1), (0, 0)))
tighten("emitted Python", lambda n: scheme.integrate(A, initial, 1, n, forcing), range(2, 20), "%d steps", 31)
tighten("SciPy LSODA", lsoda, 10 ** -np.arange(6, 12.1, 0.5), "tolerance %.1e", 1)
