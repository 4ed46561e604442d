import { expect, it } from 'vitest';
import { generate, inspect } from '../../generator/index.js';

it.each([
  [{ m: 0 }, 'invalid-input', 'm is 0; give an integer from 1 to 32'],
  [{ m: 2.5 }, 'invalid-input', 'm is 2.5'],
  [{ m: 33 }, 'limit-exceeded', 'm is 33'],
  [{ pade: [30, 35] }, 'limit-exceeded', 'add up to 64'],
  [{ m: 2, nodes: 'gauss:65' }, 'limit-exceeded', 'from 1 to 64'],
  [{ poles: ['-1e999999999'] }, 'limit-exceeded', 'digits in poles'],
  [{ poles: ['-1e200'] }, 'limit-exceeded', 'outside 1e-150 to 1e150'],
  [null, 'invalid-input', 'the specification is null'],
  [{}, 'invalid-input', 'give one of m, pade'],
  [{ m: 2, pade: [1, 1] }, 'invalid-input', 'm and pade'],
  [{ m: 2, dampers: 'none' }, 'invalid-input', '"dampers"'],
  [{ m: 2, damper: 'strong' }, 'invalid-input', 'damper is "strong"'],
  [{ m: 2, nodes: 'lobatto:1' }, 'invalid-input', 'from 2 to 64'],
  [{ m: 2, nodes: [0, 1.5] }, 'invalid-input', 'from 0 to 1'],
  [{ numerator: [1] }, 'invalid-input', 'denominator is missing'],
  [{ numerator: [1], denominator: [0] }, 'invalid-input', 'not zero'],
  [{ numerator: [1], denominator: [1, '1/0'] }, 'invalid-input', 'denominator[1] is "1/0"'],
  [{ m: 1, name: 'my scheme' }, 'invalid-input', 'name is "my scheme"'],
  [{ m: 1, name: 'index' }, 'invalid-input', 'name is "index"'],
  [{ m: 1, name: 'class' }, 'invalid-input', 'under the name "class"'],
  [{ m: 1, name: 'sampler' }, 'invalid-input', 'under the name "sampler"'],
  [{ poles: [-1, '-2/2'] }, 'repeated-poles', '-1 is a repeated pole'],
  [{ numerator: [1], denominator: [1, 1, '1/4'] }, 'repeated-poles', 'repeated pole'],
  [{ m: 2, damper: { poles: [-2, -2] } }, 'repeated-poles', 'damper.poles'],
  [{ m: 2, nodes: [0.5, '1/2'] }, 'repeated-nodes', '1/2 is a repeated node'],
  [{ pade: [3, 2] }, 'improper-function', 'improper'],
  [{ numerator: [1, -1], denominator: [1] }, 'improper-function', 'improper'],
  [{ poles: [-1], numeratorDegree: 2 }, 'improper-function', 'improper'],
  [{ numerator: [2], denominator: [1, 1] }, 'not-an-approximation', 'r(0) is 2'],
  [{ numerator: [1], denominator: [1, -1] }, 'not-an-approximation', 'replace z by −z'],
  [{ numerator: [1], denominator: [0, 1] }, 'not-an-approximation', 'pole at 0'],
  [{ poles: [0, -1] }, 'not-an-approximation', 'pole at 0'],
  [{ poles: [-2], numeratorDegree: 0 }, 'not-an-approximation', 'r′(0) is -1/2'],
])('refuses %j as %s', (specification, code, words) => {
  const message = expect.stringContaining(words);
  expect(() => generate(specification)).toThrow(
    expect.objectContaining({ name: 'GeneratorError', code, message }),
  );
});

it('refuses bad options', () => {
  expect(() => inspect({ m: 1 }, { digits: 1001 })).toThrow('digits is 1001');
  expect(() => generate({ m: 1 }, { format: 'py' })).toThrow('format is "py"');
  expect(() => generate({ m: 1 }, { out: 'x' })).toThrow('"out"');
});
