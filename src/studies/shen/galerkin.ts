import { ipsp3L } from '../../../generated/index.js';
import { discontinuousGalerkin, uniformMesh, type Profile } from '../../space/index.js';
import {
  errorCurve,
  finalOrder,
  largestError,
  meanError,
  ORDER_TOLERANCE,
  undershoot,
  withoutRoundOff,
} from '../measures.js';
import { exactDelta, exactValue, INTERVALS, PUT, STEPS, TOP, VIEW } from './problem.js';
import { sample, solve } from '../solve.js';
import type { Study } from '../study.js';

const DEGREES = [1, 2, 3];
const DRAWN_ELEMENTS = 64;
// Errors are taken at several points of each element, since they peak between the unknowns.
const POINTS_PER_ELEMENT = 4;

function run(degree: number, elements: number) {
  const mesh = uniformMesh(0, TOP, elements);
  const space = discontinuousGalerkin({ ...PUT, breakpoints: [1] }, mesh, { degree });
  const profile: Profile = solve(space, { scheme: ipsp3L, steps: STEPS, dampingSteps: 6 });
  const spots = Array.from(uniformMesh(0, TOP, POINTS_PER_ELEMENT * elements));
  const values = sample(profile, spots);
  const deltas = sample((s) => profile(s, 1), spots);
  return {
    profile,
    value: largestError(values, spots.map(exactValue)),
    mean: meanError(values, spots.map(exactValue)),
    delta: largestError(deltas, spots.map(exactDelta)),
    lowest: withoutRoundOff(undershoot(values)),
  };
}

export const shenGalerkin: Study = {
  name: 'shen-galerkin',
  title: 'Shen: discontinuous Galerkin',
  run() {
    const methods = DEGREES.map((degree) => {
      const runs = INTERVALS.map((elements) => run(degree, elements));
      return { name: `degree ${degree}`, degree, runs, errors: runs.map(({ mean }) => mean) };
    });
    const spots = Array.from(uniformMesh(...VIEW, 560));
    const drawn = INTERVALS.indexOf(DRAWN_ELEMENTS);
    return {
      setup: `The same put on N elements of degree 1 to 3, with ${STEPS} steps of IPSP(3) and its L-stable damper.`,
      notes: [
        'Section 4 of the paper has no fluxes between elements, so as printed it cannot converge. ' +
          'We add an upwind flux and an interior penalty. It also expects no oscillation; without ' +
          'a limiter there is a small undershoot, which falls quickly with N.',
      ],
      claims: methods.map(({ degree, errors }) => ({
        statement: `Degree ${degree} reaches order ${degree + 1} in the mean error`,
        measured: `order ${finalOrder(errors).toFixed(2)}`,
        // These meshes only begin to resolve the front, so the error may fall faster still.
        agrees: finalOrder(errors) >= degree + 1 - ORDER_TOLERANCE,
      })),
      measurements: [
        {
          title: 'Largest errors in value and in delta, and the most negative value',
          columns: ['N', ...DEGREES.flatMap((p) => [`V, p = ${p}`, 'delta', 'lowest'])],
          rows: INTERVALS.map((elements, i) => [
            elements,
            ...methods.flatMap(({ runs }) => [runs[i].value, runs[i].delta, runs[i].lowest]),
          ]),
        },
      ],
      figures: [
        {
          caption: `Delta on ${DRAWN_ELEMENTS} elements.`,
          x: { label: 'Asset price S' },
          y: { label: 'Delta' },
          series: [
            ...methods.map(({ name, runs }) => ({
              name,
              x: spots,
              y: sample((s) => runs[drawn].profile(s, 1), spots),
            })),
            { name: 'closed form', x: spots, y: spots.map(exactDelta), style: 'reference' },
          ],
        },
        {
          caption: 'The mean error in V.',
          x: { label: 'Elements N', log: true, ticks: INTERVALS },
          y: { label: 'Mean error', log: true },
          series: methods.map(({ name, degree, errors }) =>
            errorCurve(name, INTERVALS, errors, degree + 1),
          ),
        },
      ],
    };
  },
};
