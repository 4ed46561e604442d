"""What the Python modules do beyond agreeing with integrate."""
import unittest

import best16
import euler
import gauss4
import ipsp2
import ipsp3L
import numpy as np
import trBdf2
from scipy import linalg, sparse
from scipy.integrate import solve_ivp

N = 60
HEAT = sparse.diags([-1, 2, -1], [-1, 0, 1], shape=(N, N)) * (N + 1) ** 2
BOX = 1.0 * (abs(np.arange(N) - 30) < 10)


class Refusals(unittest.TestCase):
    def test_bad_input(self):
        eye, u = np.eye(2), [1, 1]
        for words, args in [
            ("A has shape", (np.eye(3), u, 1, 1)),
            ("A has bands", (((1, 1), np.ones((2, 2))), u, 1, 1)),
            ("A is complex", (1j * sparse.identity(2), u, 1, 1)),
            ("u0 has an entry", (eye, [1, np.nan], 1, 1)),
            ("duration is -1", (eye, u, -1, 1)),
            ("steps is 2.5", (eye, u, 1, 2.5)),
            ("forcing gave shape", (eye, u, 1, 1, lambda t: np.ones(3))),
            ("mass has shape", (eye, u, 1, 1, None, np.ones(2))),
        ]:
            with self.subTest(words), self.assertRaisesRegex(ValueError, words):
                ipsp2.integrate(*args)

    def test_singular_shift(self):
        corner = sparse.coo_matrix(([1.0], ([0], [19])), shape=(20, 20))
        for A in (-np.eye(20), -sparse.identity(20), sparse.eye(20, k=2) - sparse.eye(20), corner - sparse.eye(20)):
            with self.assertRaisesRegex(linalg.LinAlgError, "singular"):
                euler.integrate(A, np.ones(20), 1, 1)

    def test_overflow(self):
        with self.assertRaisesRegex(FloatingPointError, "sign of A"):
            ipsp2.integrate([[-1.0]], [1], 1000, 1000)

    def test_one_and_two_unknowns(self):
        for n in (1, 2):
            u = best16.integrate(sparse.csr_matrix(np.ones((n, n))), np.ones(n), 1, 1)
            np.testing.assert_allclose(u, np.exp(-n), atol=1e-14)


class AsMethod(unittest.TestCase):
    def test_rough_data_at_output_times(self):
        times = [0, 1e-3, 0.03, 0.1]
        exact = np.column_stack([linalg.expm(-t * HEAT.toarray()) @ BOX for t in times])
        for module in (ipsp2, ipsp3L, gauss4, best16):
            for jac in (-HEAT, None):
                options = dict(method=module.Solver, jac=jac, t_eval=times, rtol=1e-8, atol=1e-8)
                solution = solve_ivp(lambda t, y: -HEAT @ y, (0, 0.1), BOX, **options)
                np.testing.assert_allclose(solution.y, exact, rtol=0, atol=2e-8, err_msg=module.__name__)

    def test_stiff_and_nonlinear(self):
        def robertson(t, y):
            slow, fast = 0.04 * y[0] - 1e4 * y[1] * y[2], 3e7 * y[1] ** 2
            return [-slow, slow - fast, fast]

        problem = (robertson, (0, 40), [1, 0, 0])
        known = solve_ivp(*problem, method="Radau", rtol=1e-11, atol=1e-14).y[:, -1]
        ours = solve_ivp(*problem, method=ipsp3L.Solver, rtol=1e-6, atol=1e-10)
        np.testing.assert_allclose(ours.y[:, -1], known, rtol=1e-5)

    def test_events_and_the_longest_step(self):
        options = dict(method=trBdf2.Solver, events=lambda t, y: y[0] - 0.5, max_step=0.001)
        solution = solve_ivp(lambda t, y: -y, (1, 2), [1.0], **options)
        self.assertAlmostEqual(solution.t_events[0][0], 1 + np.log(2), places=6)
        self.assertLessEqual(np.diff(solution.t).max(), 0.001)

    def test_blow_up_is_a_failure(self):
        solution = solve_ivp(lambda t, y: y**2, (0, 2), [1.0], method=ipsp3L.Solver)
        self.assertFalse(solution.success)
