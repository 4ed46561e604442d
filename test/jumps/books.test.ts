import { expect, test } from 'vitest';
import { ipsp } from '../cli/run.js';

const JUMPS = 'intensity:0.4 mean:-0.5 deviation:40%';
const [PLAIN, WITH_JUMPS] = [7.485088, 14.336251].map((x) => ({ price: expect.closeTo(x, 5) }));
const TERMS = '--spot 100 --strike 100 --maturity 1 --rate 3% --volatility 15% --json'.split(' ');

function priced(lines, ...flags) {
  const { stdout, stderr } = ipsp(['price', '-', ...TERMS, ...flags], { input: lines.join('\n') });
  return { rows: JSON.parse(stdout), stderr };
}

test('a column gives jumps as pairs or as JSON, and what is misspelt fails in its row', () => {
  const json = '"{""intensity"":0.4,""mean"":-0.5,""deviation"":0.4}"';
  const book = ['payoff,jumps', 'call,', `call,${JUMPS}`, `call,${json}`, 'call,0.4 -0.5 0.4'];
  expect(priced(book).rows).toMatchObject([
    PLAIN,
    WITH_JUMPS,
    WITH_JUMPS,
    { error: expect.stringContaining('pairs such as intensity:0.4') },
  ]);
});

test('jumps that first appear far down a book are read', () => {
  const book = ['payoff,jumps', ...Array(1500).fill('call,'), `call,${JUMPS}`];
  expect(priced(book).rows.at(-1)).toMatchObject(WITH_JUMPS);
});

test('the flag fills the rows', () => {
  expect(priced(['payoff,id', 'call,1'], '--jumps', JUMPS).rows).toMatchObject([WITH_JUMPS]);
});

test.each([
  ['jumps', 'n/a'],
  ['jumps', 'earnings'],
  ['jump intensity', '0.4'],
])('a column %s with %s stays the user’s own, with a note', (header, cell) => {
  const { rows, stderr } = priced([`payoff,${header}`, `call,${cell}`]);
  expect(rows).toMatchObject([{ ...PLAIN, [header]: cell }]);
  expect(stderr).toContain('To price with jumps');
});
