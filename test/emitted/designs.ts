// The modules that `ipsp design` proposes, across all families.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkedDesigns } from '../generator/sector.js';

// The last column is the fewest solves that an independent search found among four Padé schemes and the best.
for (const [tolerance, angle, solves] of [
  [1e-8, 0, 5],
  [1e-8, 45, 15],
  [1e-8, 75, 28],
]) {
  test(`the designs for ${tolerance} within ${angle}° meet their bounds`, () => {
    assert(checkedDesigns({ tolerance, angle })[0].solves <= solves);
  });
}

test('a design near round-off meets its bound', () => {
  assert.equal(checkedDesigns({ tolerance: 1e-14 })[0].command, 'ipsp generate --best 16');
});
