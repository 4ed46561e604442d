import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { inspect } from '../../generator/index.js';
import { verifyTable } from '../../generator/verify/table.js';
import { parsePoleTable } from '../../src/io/schemes/pole-table.js';

const fixture = (name) => readFileSync(`test/generator/fixtures/${name}`, 'utf8');
const wrong = (verdict) =>
  verdict.comparisons.filter(({ agrees }) => !agrees).map(({ item }) => item);

function check(table, convention = {}, options = {}) {
  const text = typeof table === 'string' ? table : JSON.stringify(table);
  const request = { convention: { sign: 'minus', doubled: false, ...convention }, ...options };
  return verifyTable(parsePoleTable(text, 'table'), request);
}

describe('a table', () => {
  const pair = '-3+1.7320508i,-6-10.392305i';

  it('may give either pole of a pair, or both', () => {
    const other = '-3-1.732i,-6.00+10.39i';
    for (const text of [pair, other, `${pair}\n${other}`]) {
      expect([check(text).label, wrong(check(text))]).toEqual(['R(2,2)', []]);
    }
  });

  it('fails for a weight of the wrong conjugate, a lost part or a missing pole', () => {
    expect(wrong(check('-3+1.7320508i,-6+10.392305i'))).toEqual(['Im w_1']);
    expect(wrong(check('-3+1.7320508i,-6.000'))).toEqual(['Im w_1']);
    expect(wrong(check('pole\n-1.5961', {}, { stated: { pade: [0, 3] } }))).toEqual(['a pole']);
  });

  it('judges only the digits that are asked for', () => {
    const verdicts = [5, 7].map((digits) =>
      wrong(check('-3+1.7320508i,-6-10.392405i', {}, { digits })),
    );
    expect(verdicts).toEqual([[], ['Im w_1']]);
  });

  it.each([
    ['3+1.7320508i,12-20.784610i', { sign: 'plus', doubled: true }, '--sign plus --doubled'],
    ['-3+1.7320508i,6+10.392305i', { negated: true }, '--negated'],
    ['0.25+0.14433757i,-3.4641016i', { form: 'reciprocal' }, '--form reciprocal'],
  ])('%s is read in its stated convention, and told of it otherwise', (text, convention, flags) => {
    expect(wrong(check(text, convention))).toEqual([]);
    expect(check(text).hint).toContain(flags);
  });

  it('does not blame one wrong sign on the convention', () => {
    const verdict = check('-3+1.7320508i,-6+10.392305i');
    expect([wrong(verdict).length, verdict.hint]).toEqual([1, undefined]);
  });

  it.each([
    [{ pade: [0, 1] }, 'R(0,1)'],
    [{ pade: [0, 7] }, 'R(0,7)'],
    [{ pade: [6, 6] }, 'R(6,6)'],
    [{ best: 5 }, 'best (5,5)'],
    [{ best: 6, onePole: true }, 'one-pole (6,6)'],
    [{ restricted: 3 }, 'restricted (2,3)'],
    [{ tableau: 'trbdf2' }, 'restricted (1,2)'],
    [{ poles: [-1, -1, '-2+3i'], numeratorDegree: 3 }, 'rational (3,4)'],
  ])('of %j is recognised', (specification, label) => {
    const { terms } = inspect(specification, { digits: 6 }).stages.main;
    const verdict = check(terms.map(({ pole, weight, power }) => ({ pole, weight, power })));
    expect([verdict.label, wrong(verdict)]).toEqual([expect.stringContaining(label), []]);
  });

  it('of a depletion code is the CRAM 16 in product form, and a misprint in it is named', () => {
    const verdict = check(fixture('cram16.csv').replace('1.115537522', '1.115537532'), {
      sign: 'plus',
      form: 'product',
    });
    expect([verdict.label, verdict.checked, wrong(verdict)]).toEqual([
      'best (16,16), the CRAM 16',
      33,
      ['Im w_2'],
    ]);
  });

  it('that is unknown gets its own error, and the nearest scheme', () => {
    // r = 1/(1 + 1.25 z) + 0.01
    const verdict = check('pole,weight,constant\n-0.8,0.8,0.01');
    const errors = Array.from(
      { length: 5000 },
      (_, j) => 0.8 / (0.8 + j / 500) + 0.01 - Math.exp(-j / 500),
    );
    expect(verdict).toMatchObject({ nearest: 'R(0,1)', comparisons: [{ agrees: false }] });
    expect(verdict.uniformError).toBeCloseTo(Math.max(...errors), 5);
  });
});

describe('a record of inspect', () => {
  const record = inspect({ m: 2 }, { digits: 20 });

  it.each([
    ['stages.main.nodes[0]', '0.2'],
    ['stages.main.numerator[2]', '1/13'],
    ['stages.main.constant', 0.9],
    ['stages.damping.exactConstant', '1/2'],
    ['stages.damping.stability.aStable', true],
    ['stages.damping.stability.angle', 88.2],
    ['stages.damping.zeros', [{ re: '1', im: '0' }]],
    ['stages.main.tableau.b[1]', '1'],
    ['dampingSteps', 3],
  ])('fails with a wrong %s', (path, value) => {
    const edited = JSON.parse(JSON.stringify(record));
    const keys = path.match(/\w+/g);
    keys.slice(0, -1).reduce((part, key) => part[key], edited)[keys.at(-1)] = value;
    expect(wrong(check(edited))).toEqual([path]);
  });

  it('says what it could not check', () => {
    expect(check({ ...record, author: 'me' })).toMatchObject({ skipped: ['author'] });
  });

  it.each([
    { best: 3 },
    { tableau: 'trbdf2' },
    { tableau: { A: [[]], b: [1] } },
    { poles: [2, -1] },
  ])('of %j passes whole', (specification) => {
    const verdict = check(inspect(specification, { digits: 5 }));
    expect([wrong(verdict), verdict.skipped]).toEqual([[], []]);
  });

  it('passes as the first release wrote it', () => {
    expect(wrong(check(fixture('format-1/record.json')))).toEqual([]);
  });
});
