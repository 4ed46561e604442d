"""SciPy on the benchmark problems. Each command prints JSON."""
import json
import sys
from time import perf_counter

import numpy as np
from scipy import sparse
from scipy.integrate import BDF, Radau
from scipy.sparse.linalg import expm_multiply, splu

TARGET = 1e-8


def run_of(method, setting, start, u, reference):
    ms = 1e3 * (perf_counter() - start)
    return dict(method=method, setting=setting, ms=ms, error=float(np.abs(u - reference).max()))


def tighten(solver, rate, jacobian, initial, duration, reference, exponents, patience=np.inf):
    """Runs at falling tolerances until one meets the target, or takes over `patience` seconds."""
    method = f"SciPy {solver.__name__}"
    for exponent in exponents:
        tolerance = 10.0**-exponent
        start = perf_counter()
        ode = solver(rate, 0, initial, duration, rtol=tolerance, atol=tolerance, jac=jacobian)
        while ode.status == "running":
            ode.step()
            if perf_counter() - start > patience:
                yield dict(method=method, setting="stopped", ms=1e3 * patience, error=None)
                return
        run = run_of(method, f"tolerance {tolerance:.1e}", start, ode.y, reference)
        yield run
        if run["error"] <= TARGET:
            return


def digital(path, interest):
    lower, diagonal, upper, initial, reference = np.fromfile(path).reshape(5, -1)
    jacobian = -sparse.diags([lower[1:], diagonal, upper[:-1]], [-1, 0, 1], format="csc")
    rows = jacobian.tocsr()

    def rate(t, u):
        du = rows @ u
        du[-1] -= upper[-1] * np.exp(-float(interest) * t)
        return du

    exponents = np.arange(3, 11.1, 0.5)
    return [run for solver in (BDF, Radau) for run in tighten(solver, rate, jacobian, initial, 1, reference, exponents)]


def laplacian(n):
    line = sparse.diags([-1, 2, -1], [-1, 0, 1], shape=(n, n)) * (n + 1) ** 2
    return sparse.kronsum(line, line, format="csc")


def heat(path, duration):
    initial, reference = (np.outer(line, line).ravel() for line in np.fromfile(path).reshape(2, -1))
    jacobian = -laplacian(round(len(initial) ** 0.5))
    rows = jacobian.tocsr()
    start = perf_counter()
    u = expm_multiply(float(duration) * rows, initial)
    runs = [run_of("SciPy expm_multiply", "default", start, u, reference)]
    patience = 4e-3 * runs[0]["ms"]
    for solver, exponents in ((BDF, (5, 7, 8, 9, 10)), (Radau, (4, 5, 6, 7, 8))):
        runs += tighten(solver, lambda t, u: rows @ u, jacobian, initial, float(duration), reference, exponents, patience)
    return runs


def superlu(n, k, re, im):
    n = int(n)
    shifted = (float(k) * laplacian(n) - complex(float(re), float(im)) * sparse.identity(n * n)).tocsc()
    runs = []
    for ordering in ("MMD_AT_PLUS_A", "MMD_AT_PLUS_A", "MMD_AT_PLUS_A", "COLAMD"):
        start = perf_counter()
        factors = splu(shifted, permc_spec=ordering, options=dict(SymmetricMode=True))
        factor_ms = 1e3 * (perf_counter() - start)
        solves = []
        for repeat in range(11):
            b = np.full(n * n, 1 + 1j * repeat)
            start = perf_counter()
            factors.solve(b)
            solves.append(1e3 * (perf_counter() - start))
        runs.append(dict(factor=factor_ms, solve=np.median(solves), entries=factors.L.nnz + factors.U.nnz))
    return min(runs, key=lambda run: run["factor"])


print(json.dumps(dict(digital=digital, heat=heat, superlu=superlu)[sys.argv[1]](*sys.argv[2:])))
