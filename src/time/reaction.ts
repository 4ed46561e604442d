import { addScaled } from '../linalg/vector.js';
import type { Forcing, Reaction } from './problem.js';
import type { Step } from './scheme.js';

/** Linear steps of size k/2, k and k. Only `final` may be a multistep method. */
interface LinearSteps {
  readonly half: Step;
  readonly whole: Step;
  readonly final: Step;
}

/**
 * The exponential Runge–Kutta method of Krogstad (2005), of order 4.
 *
 * Each of its stages is the linear problem with a polynomial in time as forcing. By system (10),
 * l!·φₗ₊₁ = Σᵢ τᵢˡ Pᵢ, so a generated step with that forcing applies the method's weights on the
 * scheme's own poles, with no further factorisation or solve.
 */
export function withReaction(
  { half, whole, final }: LinearSteps,
  reaction: Reaction,
  k: number,
  size: number,
): Step {
  const [stage, first, middle, last] = Array.from({ length: 4 }, () => new Float64Array(size));
  let start = 0;
  let given: Forcing | undefined;
  let degree = 0;

  /** The user's forcing, plus the polynomial through g at the start, the middle and the end. */
  const forcing: Forcing = (t, f) => {
    given?.(t, f);
    const s = (t - start) / k;
    if (degree === 0) {
      addScaled(f, 1, first);
    } else if (degree === 1) {
      addScaled(f, 1 - 2 * s, first);
      addScaled(f, 2 * s, middle);
    } else {
      addScaled(f, (1 - s) * (1 - 2 * s), first);
      addScaled(f, 4 * s * (1 - s), middle);
      addScaled(f, s * (2 * s - 1), last);
    }
  };

  function evaluate(step: Step, v: Float64Array, share: number, g: Float64Array): void {
    stage.set(v);
    step(stage, start, forcing);
    reaction(start + share * k, stage, g.fill(0));
  }

  const step: Step = (v, t, userForcing) => {
    start = t;
    given = userForcing;
    reaction(t, v, first.fill(0));
    degree = 0;
    evaluate(half, v, 0.5, middle);
    degree = 1;
    evaluate(half, v, 0.5, last);
    // The end is predicted from the second midpoint value alone; the final step takes their mean.
    for (let i = 0; i < size; i++) {
      const mean = (middle[i] + last[i]) / 2;
      middle[i] = last[i];
      last[i] = mean;
    }
    stage.set(v);
    whole(stage, t, forcing);
    middle.set(last);
    reaction(t + k, stage, last.fill(0));
    degree = 2;
    final(v, t, forcing);
  };
  step.restart = final.restart;
  return step;
}
