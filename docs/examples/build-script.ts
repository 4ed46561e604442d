// Generates a scheme that the package does not ship, as an app's build would, and tries it.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { dense, integrate, type Scheme } from 'ipsp';
import { writeSchemes } from 'ipsp/generator';

const folder = process.argv[2] ?? 'out/schemes';

// The Padé approximant R(2,3) at three Radau nodes: L-stable, and of order 5.
const { written, warnings } = writeSchemes(
  folder,
  [{ pade: [2, 3], nodes: 'radau:3', name: 'radau5' }],
  { format: 'js' },
);
for (const path of written) console.log(`wrote ${path}`);
for (const warning of warnings) console.warn(warning);

// The app itself would say: import { radau5 } from './schemes/index.js';
const { radau5 }: { radau5: Scheme } = await import(
  pathToFileURL(resolve(folder, 'radau5.js')).href
);

// u' + u = 0, so u(1) = 1/e.
const problem = { operator: dense([[1]]), initial: [1], duration: 1 };
const [coarse, fine] = [8, 16].map(
  (steps) => integrate(problem, { scheme: radau5, steps }).u[0] - Math.exp(-1),
);
console.log(`stated order    ${radau5.order}`);
console.log(`observed order  ${Math.log2(coarse / fine).toFixed(2)}`);
