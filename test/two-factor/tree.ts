// A trinomial tree on two independent Brownian motions, which shares nothing with the engine.

// Turned by this angle, no kink of a payoff runs along a row of nodes, so their errors average out.
const TURN = 0.5;
const REACH = 6;

function treePrice(option, steps) {
  const { strike, maturity, rate, spots, volatilities, dividendYields, correlation, exercise } =
    option;
  const [underlying, side] = option.payoff.split('-');
  const of = {
    spread: (a, b) => a - b,
    basket: (a, b) => (a + b) / 2,
    max: Math.max,
    min: Math.min,
  }[underlying];
  const sign = side === 'call' ? 1 : -1;
  const k = maturity / steps;
  const half = Math.ceil(
    (REACH + Math.max(...volatilities) * Math.sqrt(maturity)) * Math.sqrt(steps / 3),
  );
  const width = 2 * half + 1;
  const [first, second] = [TURN, TURN + Math.acos(correlation)].map((angle, asset) =>
    Float64Array.from({ length: width ** 2 }, (_, n) => {
      const moves =
        Math.cos(angle) * ((n % width) - half) + Math.sin(angle) * (Math.floor(n / width) - half);
      return spots[asset] * Math.exp(volatilities[asset] * Math.sqrt(3 * k) * moves);
    }),
  );
  const stepOf = (time) => Math.round(time / k);
  const mayExercise = (step) =>
    Array.isArray(exercise)
      ? exercise.some((time) => stepOf(time) === step)
      : step >= stepOf(exercise.from ?? 0) && step <= stepOf(exercise.until ?? maturity);
  const [values, between] = [0, 1].map(() => new Float64Array(width ** 2));
  const weight = Math.exp(-rate * k) / 36;
  for (let step = steps; step >= 0; step--) {
    for (let n = 1; n < values.length - 1; n++)
      between[n] = values[n - 1] + 4 * values[n] + values[n + 1];
    for (let n = width; n < values.length - width; n++)
      values[n] = weight * (between[n - width] + 4 * between[n] + between[n + width]);
    if (step < steps && !mayExercise(step)) continue;
    const [a, b] = volatilities.map((sigma, i) =>
      Math.exp((rate - dividendYields[i] - sigma ** 2 / 2) * k * step),
    );
    for (let n = 0; n < values.length; n++)
      values[n] = Math.max(values[n], sign * (of(a * first[n], b * second[n]) - strike));
  }
  return values[half * width + half];
}

/** Extrapolated from three trees. Dates must fall on multiples of a twentieth of the maturity. */
export function tree(option) {
  const [coarse, middle, fine] = [300, 600, 1200].map((steps) => treePrice(option, steps));
  const [rough, price] = [2 * middle - coarse, 2 * fine - middle];
  return { price, errorEstimate: 2 * Math.abs(price - rough) + Math.abs(fine - middle) / 2 };
}
