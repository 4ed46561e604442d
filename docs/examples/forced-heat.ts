// u_t = u_xx + f on [0, 1], with f chosen so that u = sin(πx) cos(10t).
import { integrate, spectralElements, uniformMesh, type Pde } from 'ipsp';
import { ipsp2 } from 'ipsp/schemes';

const { PI, sin, cos } = Math;
const exact = (x: number, t: number): number => sin(PI * x) * cos(10 * t);

const pde: Pde = {
  diffusion: 1,
  source: (x, t) => sin(PI * x) * (PI ** 2 * cos(10 * t) - 10 * sin(10 * t)),
  initial: (x) => exact(x, 0),
  left: { type: 'dirichlet', value: 0 },
  right: { type: 'dirichlet', value: 0 },
  duration: 1,
};
const space = spectralElements(pde, uniformMesh(0, 1, 4));

// IPSP(2) has order 4, so twice the steps give a sixteenth of the error.
console.log('steps  u(0.5, 1)        error');
for (const steps of [32, 64, 128, 256]) {
  const { u } = integrate(space.problem, { scheme: ipsp2, steps });
  const value = space.profile(u)(0.5);
  const error = Math.abs(value - exact(0.5, 1));
  console.log(`${`${steps}`.padEnd(5)}  ${value.toFixed(12)}  ${error.toExponential(2)}`);
}
console.log(`exact  ${exact(0.5, 1).toFixed(12)}`);
