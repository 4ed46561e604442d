// The digital call of Wade et al. (2005), solved with the generated module named on the command line.
import { finiteDifferences, integrate, uniformMesh, type Pde, type Scheme } from 'ipsp';
import { pathToFileURL } from 'node:url';

const path = process.argv[2];
const scheme: Scheme = path
  ? (await import(pathToFileURL(path).href)).default
  : (await import('ipsp/schemes')).ipsp2;

const [strike, rate, volatility] = [0.5, 0.05, 0.2];
const CLOSED_FORM = 0.53232481545376;
const pde: Pde = {
  diffusion: (s) => (volatility * s) ** 2 / 2,
  drift: (s) => rate * s,
  decay: rate,
  initial: (s) => (1 + Math.sign(s - strike)) / 2,
  left: { type: 'dirichlet', value: 0 },
  right: { type: 'dirichlet', value: (t) => Math.exp(-rate * t) },
  duration: 1,
};
const space = finiteDifferences(pde, uniformMesh(0, 1, 10_000));

const STEPS = [2, 4, 8, 16];

function column(dampingSteps: number): string[] {
  let previous: number | undefined;
  return STEPS.map((steps) => {
    const value = space.profile(integrate(space.problem, { scheme, steps, dampingSteps }).u)(
      strike,
    );
    const error = Math.abs(value - CLOSED_FORM);
    const order = previous ? Math.log2(previous / error).toFixed(2) : '';
    previous = error;
    return `${value.toFixed(10)}  ${error.toExponential(1)}  ${order.padEnd(5)}`;
  });
}

console.log(
  `\nThe digital call at the strike, by ${scheme.name}. The closed form is ${CLOSED_FORM}.`,
);
console.log('steps  undamped      error   order    damped        error   order');
const [undamped, damped] = [column(0), column(2)];
STEPS.forEach((steps, i) => console.log(`${`${steps}`.padEnd(5)}  ${undamped[i]}    ${damped[i]}`));
