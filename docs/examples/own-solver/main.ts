// A hot rod whose ends are cooled at once. This folder is a whole app: it has no dependencies.
import { ipsp2 } from './generated/ipsp2.js';
import { heatSystem } from './solver.js';

const [size, duration, steps] = [1999, 0.1, 32];
const k = duration / steps;
const system = heatSystem(size, 1 / (size + 1));

// Two damping steps smooth the jumps at the ends; the main stage takes the rest.
const dampingStep = ipsp2.damping.prepare(system, k);
const mainStep = ipsp2.main.prepare(system, k);
const u = new Float64Array(size).fill(1);
for (let j = 0; j < steps; j++) (j < 2 ? dampingStep : mainStep)(u, j * k);

let series = 0;
for (let n = 1; n < 20; n += 2) {
  const omega = n * Math.PI;
  series += (4 / omega) * Math.sin(omega / 2) * Math.exp(-(omega ** 2) * duration);
}
console.log(`midpoint        ${u[(size - 1) / 2].toFixed(9)}`);
console.log(`Fourier series  ${series.toFixed(9)}`);
