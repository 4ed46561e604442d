import fc from 'fast-check';
import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { codeBlock, figure, html, paragraph, renderPage, table } from '../../src/report/page.js';
import { lineChart } from '../../src/report/plot.js';

const parse = (content, title = 'Title') =>
  parseHTML(renderPage({ title, sections: [{ heading: 'Heading', content }] })).document;

test('text stays text wherever it is put', () => {
  const pieces = fc.constantFrom('<script>', '</p>', '&amp;', '"', "'", '<!--', 'σ', '$&');
  fc.assert(
    fc.property(fc.string({ unit: pieces, minLength: 1 }), (text) => {
      const content = [
        paragraph(text),
        codeBlock(text),
        table({ columns: [text], rows: [[text]] }),
        html`<b title="${text}">${text}</b>`,
      ];
      const page = parse(content, text);
      for (const name of ['h1', 'p', 'pre', 'th', 'td', 'b']) {
        expect(page.querySelector(name).textContent).toBe(text);
      }
      expect(page.querySelector('b').getAttribute('title')).toBe(text);
      expect(page.querySelector('script')).toBeNull();
    }),
    { numRuns: 20 },
  );
});

test('only columns of numbers are aligned to the right', () => {
  const page = parse(
    table({
      columns: ['a', 'b'],
      rows: [
        ['x', '1.5e-3'],
        ['2', -4],
      ],
    }),
  );
  expect([...page.querySelectorAll('th')].map((cell) => cell.className)).toEqual(['', 'number']);
});

test('a chart has labelled axes, a legend, and a straight line for a power on log scales', () => {
  const chart = lineChart({
    x: { label: 'Steps', log: true, ticks: [1, 64, 100] },
    y: { label: '<script>', log: true },
    series: [
      { name: 'square', x: [1, 10, 100], y: [1, 1e-2, 1e-4] },
      { name: 'gap', x: [1, 10, 100], y: [1, 0, NaN], style: 'markers' },
    ],
    guides: [{ label: 'order 2', slope: -2, x: 10, y: 1e-3, to: 1 }],
  });
  const page = parse(figure(chart));
  const texts = [...page.querySelectorAll('text, .legend span')].map((node) => node.textContent);
  expect(texts).toEqual(
    expect.arrayContaining(['Steps', '64', '<script>', 'square', 'order 2', '1e−4']),
  );
  expect(chart.markup).not.toMatch(/<script|NaN/);
  expect(page.querySelectorAll('circle')).toHaveLength(1);
  const path = page.querySelector('[aria-label="line"][stroke="#0072b2"] path').getAttribute('d');
  const [x0, y0, x1, y1, x2, y2] = path.match(/[\d.]+/g).map(Number);
  expect([x1, y1]).toEqual([expect.closeTo((x0 + x2) / 2), expect.closeTo((y0 + y2) / 2)]);
});
