// A hot square on a cold plate: u_t = u_xx + u_yy by the five-point stencil, to a tolerance.
import { integrate, sparse } from 'ipsp';

const [n, duration, tolerance] = [49, 0.01, 1e-8];
const h = 1 / (n + 1);
const line = Array.from({ length: n }, (_, i) => i);
const hot = line.map((i): number => (Math.abs((i + 1) * h - 0.5) < 0.21 ? 1 : 0));

const triplets = {
  size: n * n,
  rows: [] as number[],
  columns: [] as number[],
  values: [] as number[],
};
function add(row: number, i: number, j: number, weight: number): void {
  if (i < 0 || i >= n || j < 0 || j >= n) return; // The edges are held at zero.
  triplets.rows.push(row);
  triplets.columns.push(i * n + j);
  triplets.values.push(weight / h ** 2);
}
for (const i of line) {
  for (const j of line) {
    add(i * n + j, i, j, 4);
    for (const d of [-1, 1]) {
      add(i * n + j, i + d, j, -1);
      add(i * n + j, i, j + d, -1);
    }
  }
}

const square = (side: number[]): number[] => side.flatMap((a) => side.map((b) => a * b));
const { u, errorEstimate, converged, stats } = integrate(
  { operator: sparse(triplets), initial: square(hot), duration },
  { tolerance },
);
if (!converged) throw new Error(`The solution is only good to ${errorEstimate}.`);

// On this grid the exact solution is a product of two discrete sine series.
const side = line.map(() => 0);
for (let m = 1; m <= n; m++) {
  const mode = line.map((i) => Math.sin(m * Math.PI * (i + 1) * h));
  const weight = 2 * h * mode.reduce((sum, value, i) => sum + value * hot[i], 0);
  const decay = Math.exp(-duration * ((2 / h) * Math.sin((m * Math.PI * h) / 2)) ** 2);
  for (const i of line) side[i] += weight * decay * mode[i];
}
const exact = square(side);
const centre = (n * n - 1) / 2;
const error = Math.max(...exact.map((value, p) => Math.abs(u[p] - value))) / exact[centre];

console.log(`${n * n} unknowns, ${stats.steps} steps, ${stats.factorisations} factorisations`);
console.log(`centre          ${u[centre].toFixed(10)}`);
console.log(`sine series     ${exact[centre].toFixed(10)}`);
console.log(`largest error   ${error.toExponential(1)}`);
console.log(`error estimate  ${errorEstimate.toExponential(1)}`);
