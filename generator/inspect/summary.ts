import type { Parts } from '../numeric/complex.js';
import { describe } from './description.js';
import type { Inspection } from './record.js';

const LEGEND = `A step is v ← r(kA) v + k Σ P_i(kA) f(t + tau_i k), with r = P/Q ≈ exp(-z).
Over the poles c_j and their conjugates, r = r(∞) + Σ w_j/(z - c_j) and P_i = Σ w_i,j/(z - c_j).`;

function complexText({ re, im }: Parts<string>): string {
  const real = re.startsWith('-') ? re : ` ${re}`;
  return im === '0' ? real : `${real} ${im.startsWith('-') ? '-' : '+'} ${im.replace(/^-/, '')}i`;
}

export function summaryOf(inspection: Inspection): string {
  const { name, order, command, citation } = inspection;
  const description = describe(inspection);
  const stages = description.stages.map(({ heading, formulas, facts, constants }) =>
    [
      heading,
      ...facts.map(([label, text]) => `  ${label.padEnd(14)}${text}`),
      '',
      ...formulas.map(([left, right]) => `  ${left.padEnd(7)} = ${right}`),
      '',
      ...constants.map((value) => `  ${value.symbol.padEnd(7)} = ${complexText(value)}`),
    ].join('\n'),
  );
  const title = `${name}: ${order > 0 ? `order ${order}` : `a scheme ${description.accuracy}`} (${command})`;
  return [[title, LEGEND, ...description.notes, `Source: ${citation}.`].join('\n'), ...stages].join(
    '\n\n',
  );
}
