import { parseHTML } from 'linkedom';
import { expect, it } from 'vitest';
import { errorCurve } from '../../generator/inspect/error-curve.js';
import { inspect, inspectFully } from '../../generator/inspect/record.js';
import { describe } from '../../generator/inspect/description.js';
import { latexOf } from '../../generator/inspect/latex.js';
import { certificatePage } from '../../src/report/certificate-page.js';

const inspection = inspect({ m: 2, name: 'my_scheme' }, { digits: 8 });

function pageOf(specification) {
  const [record, derivation] = inspectFully(specification, { digits: 8 });
  const { stages, ...description } = describe(record);
  const curves = Object.values(derivation.stages).map(errorCurve);
  return certificatePage(
    { ...record, ...description },
    stages.map((stage, j) => ({ ...stage, errors: curves[j] })),
  );
}

const FAMILIES = [
  { best: 4 },
  { restricted: 2 },
  { tableau: 'trbdf2' },
  { tableau: { A: [[], [1]], b: [0.5, 0.5] } },
];

it.each(FAMILIES)('plots the error of %j on a log scale', (specification) => {
  const page = pageOf(specification);
  expect(page).toContain('|r(x) − exp(−x)|');
  expect(page).not.toMatch(/NaN|undefined/);
});

it('draws the stability region, and each pole and zero, of each stage', () => {
  const page = pageOf({ m: 2 });
  const sections = [...parseHTML(page).document.querySelectorAll('section')];
  const marks = (section) =>
    [...section.querySelectorAll('[aria-label=dot]')].flatMap((g) => [...g.children]);
  expect(sections.map((section) => marks(section).length)).toEqual([3, 4]);
  expect(
    sections.map((section) => section.querySelectorAll('[aria-label=contour] path').length),
  ).toEqual([1, 1]);
  expect(page).toContain('±88.2301°');
  expect(page).not.toMatch(/NaN|undefined/);
});

it('writes LaTeX in plain ASCII, with balanced groups and escaped names', () => {
  const others = [
    { pade: [0, 21], nodes: 'gauss:1' },
    { m: 1, damper: { pade: [1, 1] } },
    ...FAMILIES,
  ];
  const latex = [inspection, ...others.map((scheme) => inspect(scheme))].map(latexOf).join('');
  expect(latex).toContain('\\section*{my\\_scheme, a scheme of order 4}');
  expect(latex).toContain('P_{1}(z) = \\frac{1}{2} (1 - \\frac{\\sqrt{3}}{6} z) / Q(z)');
  expect(latex).toContain('\\approx 8.8968 \\times 10^{-22} z^{22}');
  expect(latex).not.toMatch(/[^\n -~]/);
  expect(latex.split('{').length).toBe(latex.split('}').length);
  expect(latex.split('\n').filter((line) => line.split('$').length % 2 === 0)).toEqual([]);
});
