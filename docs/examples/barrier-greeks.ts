// The Greeks of a down-and-out call, beside differences of Merton's (1973) formula.
import { price } from 'ipsp/pricing';

const [strike, lowerBarrier] = [100, 90];
const market = { spot: 95, maturity: 0.5, rate: 0.05, volatility: 0.25 };

const result = price({ payoff: 'call', strike, lowerBarrier, ...market }, { greeks: 'all' });
if (!result.converged) throw new Error(`The price is only good to ${result.errorEstimate}.`);

// The rest is the independent check.
function normal(x: number): number {
  let sum = 0;
  for (let n = 1, term = x; sum + term !== sum; n += 2, term *= (x * x) / n) sum += term;
  return 0.5 + (sum * Math.exp((-x * x) / 2)) / Math.sqrt(2 * Math.PI);
}

function formula({ spot, maturity, rate, volatility }: typeof market): number {
  const deviation = volatility * Math.sqrt(maturity);
  const discounted = strike * Math.exp(-rate * maturity);
  function call(s: number): number {
    const d = Math.log(s / discounted) / deviation + deviation / 2;
    return s * normal(d) - discounted * normal(d - deviation);
  }
  const weight = (spot / lowerBarrier) ** (1 - (2 * rate) / volatility ** 2);
  return call(spot) - weight * call(lowerBarrier ** 2 / spot);
}

function derivatives(field: keyof typeof market): { first: number; second: number } {
  const h = 1e-4 * market[field];
  const [down, here, up] = [-h, 0, h].map((d) =>
    formula({ ...market, [field]: market[field] + d }),
  );
  return { first: (up - down) / (2 * h), second: (up - 2 * here + down) / h ** 2 };
}

const expected = {
  price: formula(market),
  delta: derivatives('spot').first,
  gamma: derivatives('spot').second,
  theta: -derivatives('maturity').first,
  vega: derivatives('volatility').first,
  rho: derivatives('rate').first,
};
console.log('          solved     formula');
for (const name of Object.keys(expected) as (keyof typeof expected)[]) {
  const figures = [result[name]!, expected[name]].map((value) => value.toFixed(7).padStart(11));
  console.log(name.padEnd(5) + figures.join(' '));
}
