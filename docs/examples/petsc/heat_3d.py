"""Heat in a cube from a hot core, on PETSc's distributed vectors.

    ipsp generate best18OnePole --format python --out .
    PYTHONPATH=. mpirun -n 2 python3 heat_3d.py -n 64

The scheme has one real pole, so k A - c I is symmetric positive definite, and conjugate
gradients solve it. PETSc's own options apply, such as -pc_type gamg.
"""
import sys
import time

import numpy as np
import petsc4py

import best18OnePole as scheme

petsc4py.init(sys.argv)
from petsc4py import PETSc  # noqa: E402

DURATION = 0.01
n = PETSc.Options().getInt("n", 32)

u0 = PETSc.Vec().createMPI(n**3)
rows = np.arange(*u0.getOwnershipRange(), dtype=PETSc.IntType)
x, y, z = rows % n, rows // n % n, rows // n**2


def laplacian():
    """This rank's rows of the seven-point stencil, with zero on the boundary."""
    offsets = np.array([-n * n, -n, -1, 0, 1, n, n * n], dtype=PETSc.IntType)
    inside = np.column_stack(
        [z > 0, y > 0, x > 0, x >= 0, x < n - 1, y < n - 1, z < n - 1]
    )
    weights = np.where(offsets == 0, 6.0, -1.0) * (n + 1) ** 2
    starts = np.r_[0, inside.sum(axis=1).cumsum()].astype(PETSc.IntType)
    columns = (rows[:, np.newaxis] + offsets)[inside]
    values = np.broadcast_to(weights, inside.shape)[inside]
    return PETSc.Mat().createAIJ([u0.getSizes()] * 2, csr=(starts, columns, values))


iterations = 0


def factor(k, pole):
    """The hook: prepares k A - pole I, and returns its solve."""
    shifted = laplacian()
    shifted.scale(k)
    shifted.shift(-pole)
    solver = PETSc.KSP().create()
    solver.setOperators(shifted)
    solver.setType("cg")
    solver.getPC().setType("none")
    solver.setTolerances(rtol=1e-10)
    solver.setFromOptions()

    def solve(rhs):
        global iterations
        result = rhs.duplicate()
        solver.solve(rhs, result)
        if solver.getConvergedReason() < 0:
            raise RuntimeError("Conjugate gradients did not converge.")
        iterations += solver.getIterationNumber()
        return result

    return solve


def on_grid(line):
    """The product of one profile along each axis."""
    vector = u0.duplicate()
    vector.array[:] = line[x] * line[y] * line[z]
    return vector


points = np.arange(1, n + 1) / (n + 1)
core = 1.0 * (abs(points - 0.5) < 0.25)
u0 = on_grid(core)

start = time.perf_counter()
u = scheme.integrate_with(factor, u0, DURATION, steps=1)
seconds = time.perf_counter() - start

# The grid's exact solution, from the sine series of one axis.
sines = np.sin(np.pi * np.outer(np.arange(1, n + 1), points))
rates = (2 * (n + 1) * np.sin(np.pi * points / 2)) ** 2
exact = on_grid(sines.T @ (np.exp(-DURATION * rates) * (sines @ core)) * 2 / (n + 1))

PETSc.Sys.Print(
    f"{n}^3 unknowns on {PETSc.COMM_WORLD.size} rank(s): {seconds:.1f} s, "
    f"{iterations} iterations, error {(u - exact).norm() / u0.norm():.2e}"
)
