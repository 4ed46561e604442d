import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { format } from 'prettier';
import { describe, expect, it } from 'vitest';
import { inspect } from '../../generator/index.js';
import { compareComplex } from '../../generator/verify/digits.js';
import { verifyModule } from '../../generator/verify/module.js';
import { OURS, recognise, verifyTable } from '../../generator/verify/table.js';

describe('a module', () => {
  const source = readFileSync('generated/ipsp2.ts', 'utf8');
  const faults = (text) =>
    verifyModule('ipsp2.ts', text).comparisons.map(({ item }) => item.replace(/ \(.*/, ''));

  it('passes after a formatter and a licence header', async () => {
    expect(faults(`// Copyright\n${await format(source, { parser: 'typescript' })}`)).toEqual([]);
  });

  it.each([
    ['-1.5960716379833215', '-1.5960716379933215', 'DAMPING_POLE_1_RE'],
    ['3.232050807568877', '3.232050807568878', 'MAIN_FORCING_1[0].im'],
    ['= -3;', '= 3;', 'MAIN_POLE_1_RE'],
    ["'1/12']", "'1/13']", 'ipsp2.main.numerator[2]'],
    ['88.2301 }', '89.2301 }', 'ipsp2.damping.stability.angle'],
    ['{ m: 2 }', '{ m: 3 }', 'specification'],
    ['solve2(v, 1,', 'solve2(v, 0,', 'prepareDamping'],
    ['re1 * x1 +', 're1 * x1 -', 'complexLoad2'],
    ['1/720 z^5', '1/710 z^5', 'the header'],
    ['export default', 'MAIN_FORCING_1[0].re = 0;\nexport default', 'a statement'],
  ])('edited from %s to %j fails at %s', (from, to, name) => {
    expect(faults(source.replace(from, to))).toEqual([name]);
  });

  it('fails even when the edited digit leaves the double as it was', () => {
    expect(Number('1.5960716379833216')).toBe(Number('1.5960716379833215'));
    expect(faults(source.replace('79833215', '79833216'))).toEqual(['DAMPING_POLE_1_RE']);
  });

  it('fails whichever digit of a constant is edited', () => {
    const digits = [...source.matchAll(/(?<=\d\.\d*)\d/g)].map(({ index }) => index);
    fc.assert(
      fc.property(fc.constantFrom(...digits), (at) => {
        const edited = source.slice(0, at) + ((+source[at] + 1) % 10) + source.slice(at + 1);
        expect(faults(edited)).toHaveLength(1);
      }),
      { numRuns: 5 },
    );
  });

  it('is refused when it is cut short, foreign or of a newer format', () => {
    expect(() => faults(source.slice(0, -200))).toThrow('syntax error on line');
    expect(() => faults('export const x = 1;')).toThrow('holds no generated scheme');
    expect(() => faults(source.replace('(format 1)', '(format 2)'))).toThrow('upgrade ipsp');
  });
});

it.each([
  ['1.7320508', true, 8],
  ['1.7321', true, 5],
  ['1.7320', true, 5],
  ['1.7320538', false, 6],
  ['1.73205000', false, 7],
  ['1.7320508075688772', true, 17],
  ['-1.732', false, 0],
  ['17.32', false, 0],
])('counts the right digits of %s for √3', (re, agrees, right) => {
  const [verdict] = compareComplex('x', { re }, { re: '1.73205080756887729352744634', im: '0' });
  expect(verdict).toMatchObject({ agrees, digits: { right } });
});

describe('a table', () => {
  const pair = { pole: { re: '-3', im: '1.7320508' }, weight: { re: '-6', im: '-10.392305' } };
  const check = (rows, convention = OURS, pade = [2, 2]) =>
    verifyTable(rows, { pade }, 'main', convention);
  const wrong = (verdict) =>
    verdict.comparisons.filter(({ agrees }) => !agrees).map(({ item }) => item);

  it('may give either pole of a pair, or both', () => {
    const other = { pole: { re: '-3', im: '-1.732' }, weight: { re: '-6.00', im: '10.39' } };
    for (const rows of [[pair], [other], [pair, other]]) {
      expect([recognise(rows), wrong(check(rows))]).toEqual([{ pade: [2, 2] }, []]);
    }
  });

  it('fails for a weight of the wrong conjugate, a lost part or a missing pole', () => {
    expect(wrong(check([{ ...pair, weight: { re: '-6', im: '10.392305' } }]))).toEqual(['Im w_1']);
    expect(wrong(check([{ ...pair, weight: { re: '-6.000' } }]))).toEqual(['Im w_1']);
    expect(wrong(check([{ pole: { re: '-1.596' } }], OURS, [0, 3]))).toEqual(['a pole']);
  });

  it('is read in its stated convention, and told when another fits', () => {
    const rows = [{ pole: { re: '3', im: '1.7320508' }, weight: { re: '12', im: '-20.784610' } }];
    const convention = { sign: 'plus', doubled: true };
    expect(wrong(check(rows, convention))).toEqual([]);
    expect(check(rows).betterConvention).toEqual(convention);
  });

  it('is recognised from its poles when it is a Padé table, and only then', () => {
    for (const pade of [
      [0, 1],
      [0, 7],
      [4, 5],
      [6, 6],
    ]) {
      const { terms } = inspect({ pade, nodes: 'gauss:1' }, { digits: 4 }).stages.main;
      expect(recognise(terms)).toEqual({ pade });
    }
    expect(() => recognise([{ pole: { re: '-1.5' } }])).toThrow('not those of a Padé');
  });
});
