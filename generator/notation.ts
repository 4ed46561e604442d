// Exact polynomials and certificates in words, for headers and summaries.
import type { Certificate } from './certificate/certificate.js';
import { parseFraction, reals } from './mathjs.js';

/** "1 - 1/2 z + 1/12 z^2", from coefficients in ascending powers. */
export function polynomialText(coefficients: readonly string[]): string {
  const terms = coefficients.flatMap((coefficient, j) => {
    if (coefficient === '0') return [];
    const size = coefficient.replace(/^-/, '');
    const power = j === 0 ? '' : j === 1 ? 'z' : `z^${j}`;
    const sign = coefficient.startsWith('-') ? '-' : '+';
    return `${sign} ${size === '1' && power ? power : `${size} ${power}`.trim()}`;
  });
  return terms.join(' ').replace(/^\+ /, '').replace(/^- /, '-') || '0';
}

function stabilityText({ stability, bounded }: Certificate): string {
  if (stability.lStable) return 'A-stable and L-stable';
  if (stability.aStable) return 'A-stable, not L-stable';
  if (!bounded) return 'not A-stable; |r| exceeds 1 even on the positive axis';
  return `not A-stable; stable for |arg z| ≤ ${stability.angle}°`;
}

const short = (x: number) => (x < 1e4 ? String(x) : x.toExponential(1));

/** "= 1/720", or "≈ 1.2346e-30" for a fraction that is too long to read. */
function equation(exact: string): string {
  return exact.length <= 20 ? `= ${exact}` : `≈ ${reals(5)(parseFraction(exact))}`;
}

/** A certificate as labelled lines. */
export function factsOf(stage: Certificate, nodeCount: number): [string, string][] {
  const { amplification, solves, rationalOrder, nodeFamily } = stage;
  const is = (holds: boolean, property: string) => (holds ? property : `not ${property}`);
  const cascade = amplification.cascade ? `${short(amplification.cascade)} in the` : 'there is no';
  const family = { gauss: 'Gauss', radau: 'Radau', lobatto: 'Lobatto', custom: 'given' }[
    nodeFamily
  ];
  const nodes = `${nodeCount} ${family} node${nodeCount > 1 ? 's' : ''}`;
  return [
    ['order', `${rationalOrder} for r, ${stage.order} with forcing at ${nodes}`],
    ['error', `r(z) - exp(-z) ${equation(stage.errorConstant)} z^${rationalOrder + 1} + …`],
    ['stability', stabilityText(stage)],
    ['at infinity', `r ${equation(stage.exactConstant)}`],
    ['for z ≥ 0', `${is(stage.positive, 'positive')}, ${is(stage.monotone, 'monotone')}`],
    ['round-off', `amplified ${short(amplification.sum)} times in the sum; ${cascade} cascade`],
    ['default form', stage.form],
    ['solves', `${solves.real} real and ${solves.complex} complex per step, each factored once`],
  ];
}

/** Above this amplification a step may keep fewer than twelve digits. */
const HARMLESS_AMPLIFICATION = 1e4;

/** What a user should hear about a stage without having asked for its certificate. */
export function cautionsOf({ bounded, amplification, form }: Certificate): string[] {
  const factor = amplification[form]!;
  const unstable = 'is unstable for a stiff problem: |r| exceeds 1 on the positive axis';
  const inexact = `can amplify round-off ${short(factor)} times`;
  return [...(bounded ? [] : [unstable]), ...(factor > HARMLESS_AMPLIFICATION ? [inexact] : [])];
}
