import { addScaled } from '../../linalg/vector.js';
import type { Forcing, Reaction } from '../problem.js';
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
  // The forcing's polynomial in s = (t − start)/k is first + linear·s·(middle − first), or quadratic.
  let linear = 0;
  let isQuadratic = false;

  const forcing: Forcing = (t, f) => {
    given?.(t, f);
    const s = (t - start) / k;
    if (isQuadratic) {
      addScaled(f, (1 - s) * (1 - 2 * s), first);
      addScaled(f, 4 * s * (1 - s), middle);
      addScaled(f, s * (2 * s - 1), last);
    } else {
      addScaled(f, 1 - linear * s, first);
      if (linear !== 0) addScaled(f, linear * s, middle);
    }
  };

  function predict(step: Step, v: Float64Array, slope: number): void {
    linear = slope;
    stage.set(v);
    step(stage, start, forcing);
  }

  const step: Step = (v, t, userForcing) => {
    start = t;
    given = userForcing;
    isQuadratic = false;
    reaction(t, v, first.fill(0));
    predict(half, v, 0);
    reaction(t + k / 2, stage, middle.fill(0));
    predict(half, v, 4);
    last.set(middle);
    reaction(t + k / 2, stage, middle.fill(0));
    predict(whole, v, 2);
    for (let i = 0; i < size; i++) middle[i] = (middle[i] + last[i]) / 2;
    reaction(t + k, stage, last.fill(0));
    isQuadratic = true;
    final(v, t, forcing);
  };
  step.restart = final.restart;
  return step;
}
