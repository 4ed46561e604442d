// A function given by the coefficients of its numerator and denominator.
import { refusal } from '../errors.js';
import { readList } from '../exact/numbers.js';
import { Uncertain } from '../exact/uncertain.js';
import type { Exact } from '../request/specification.js';
import { consistentFunction, withWadeWeights, type Context, type Member } from './family.js';
import { functionOfNumbers } from './long-decimals.js';

export function fromCoefficients(
  numerator: readonly Exact[],
  denominator: readonly Exact[],
  context: Context,
): Member {
  const { prefix, precision } = context;
  const read = (rounded: boolean) => {
    const polynomial = (name: string, list: readonly Exact[]) =>
      Uncertain.of(...readList(list, { field: prefix + name, precision, rounded }));
    const [p, q] = [polynomial('numerator', numerator), polynomial('denominator', denominator)];
    if (q.value.length === 0) {
      throw refusal(`${prefix}denominator`, denominator, 'give a polynomial that is not zero');
    }
    return consistentFunction([p, q], `${prefix}numerator`, numerator, precision);
  };
  const citation = withWadeWeights('the given coefficients');
  return { ...functionOfNumbers([...numerator, ...denominator], read, context), citation };
}
