import { render } from '../targets/templates.js';
import { describe } from './description.js';
import type { Inspection } from './record.js';

/** Lets a long run of digits break across lines. */
const breakable = (text: string) => text.replace(/\d{10}(?=\d)/g, '$&\\allowbreak{}');

const powersOfTen = (text: string) => text.replace(/(?<=\d)e\+?(-?\d+)/g, ' \\times 10^{$1}');

const symbol = (text: string) => text.replace('tau', '\\tau').replace(/_([\d,]+)/, '_{$1}');

/** Turns the notation of the summary into mathematics. */
function formula(text: string): string {
  return powersOfTen(text)
    .replace(/(?:\(([^()]*√[^()]*)\)|([\d√]+))\/(\d+)/g, '\\frac{$1$2}{$3}')
    .replace(/√(\d+)/g, '\\sqrt{$1}')
    .replace(/\^(\d+)/g, '^{$1}')
    .replace('≈', '\\approx')
    .replace('exp', '\\exp')
    .replace('…', '\\cdots');
}

function prose(label: string, text: string): string {
  if (label === 'error' || label === 'at infinity') return `$${formula(text)}$`;
  return text
    .replace(/\|arg z\| ≤ (.*)°/, '$$|\\arg z| \\le $1^\\circ$$')
    .replace(/z ≥ 0/, '$$z \\ge 0$$')
    .replace(/\|r\||\br(?=,)/, '$$$&$$');
}

const decimal = (text: string) => breakable(powersOfTen(text));

export function latexOf(inspection: Inspection): string {
  const stages = describe(inspection).map(({ heading, formulas, facts, constants }) => ({
    heading,
    formulas: formulas.map(([left, right]) => `${symbol(left)} = ${formula(right)}`),
    facts: facts.map(([label, text]) => ({ label: prose('', label), text: prose(label, text) })),
    constants: constants.map((c) => ({
      symbol: symbol(c.symbol),
      re: decimal(c.re),
      im: decimal(c.im),
    })),
  }));
  const { name, order, command, citation } = inspection;
  return render('scheme.tex', {
    name: name.replaceAll('_', '\\_'),
    order,
    command,
    citation,
    stages,
  });
}
