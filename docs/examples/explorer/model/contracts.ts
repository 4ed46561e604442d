import { IpspError, type Boundary } from 'ipsp';
import { price, type Option } from 'ipsp/pricing';
import type { Experiment } from './experiment.js';

const STRIKE = 100;
const WING = 10;
const BARRIER = 120;
// In standard deviations of ln S. The ends of the domain are too far away to add any error.
const DOMAIN_REACH = 8;
const VIEW_REACH = 2.5;

interface Contract {
  readonly label: string;
  readonly terms: Pick<Option, 'payoff' | 'wing' | 'upperBarrier'>;
  readonly pays: (spot: number) => number;
}

const call = (spot: number): number => Math.max(spot - STRIKE, 0);

export const contracts: Record<string, Contract> = {
  digital: {
    label: `Digital call at ${STRIKE}`,
    terms: { payoff: 'digital-call' },
    pays: (spot) => (spot > STRIKE ? 1 : 0),
  },
  call: { label: `Call at ${STRIKE}`, terms: { payoff: 'call' }, pays: call },
  put: {
    label: `Put at ${STRIKE}`,
    terms: { payoff: 'put' },
    pays: (spot) => Math.max(STRIKE - spot, 0),
  },
  butterfly: {
    label: `Butterfly at ${STRIKE} ± ${WING}`,
    terms: { payoff: 'butterfly', wing: WING },
    pays: (spot) => Math.max(WING - Math.abs(spot - STRIKE), 0),
  },
  barrier: {
    label: `Call at ${STRIKE}, knocked out at ${BARRIER}`,
    terms: { payoff: 'call', upperBarrier: BARRIER },
    pays: call,
  },
};

const spotAt = (x: number): number => STRIKE * Math.exp(x);
const xAt = (spot: number): number => Math.log(spot / STRIKE);

/** The Black–Scholes equation in x = ln(S / strike) and the time to expiry. */
export function contractExperiment(
  { terms, pays }: Contract,
  { volatility, rate, maturity }: Record<'volatility' | 'rate' | 'maturity', number>,
): Experiment {
  const { wing = 0, upperBarrier } = terms;
  const breakpoints = (wing ? [STRIKE - wing, STRIKE, STRIKE + wing] : [STRIKE]).map(xAt);
  const [diffusion, deviation] = [volatility ** 2 / 2, volatility * Math.sqrt(maturity)];
  const drift = rate - diffusion;
  const around = (reach: number): [number, number] => [
    breakpoints[0] - reach,
    upperBarrier ? xAt(upperBarrier) : breakpoints.at(-1)! + reach,
  ];
  const domain = around(DOMAIN_REACH * deviation + Math.abs(drift) * maturity);
  // Far from the strike the payoff is linear, so it is worth its discounted value at the forward.
  const farField = (x: number): Boundary => ({
    type: 'dirichlet',
    value: (t) => Math.exp(-rate * t) * pays(spotAt(x + rate * t)),
  });

  return {
    pde: {
      diffusion,
      drift,
      decay: rate,
      initial: (x) => pays(spotAt(x)),
      breakpoints,
      left: farField(domain[0]),
      right: upperBarrier ? { type: 'dirichlet', value: 0 } : farField(domain[1]),
      duration: maturity,
    },
    domain,
    view: around(Math.min(1, VIEW_REACH * deviation)),
    position: spotAt,
    read(u, x) {
      const spot = spotAt(x);
      return [u(x), u(x, 1) / spot, (u(x, 2) - u(x, 1)) / spot ** 2];
    },
    reference(xs) {
      const option = { ...terms, strike: STRIKE, spot: STRIKE, volatility, rate, maturity };
      const { curve, converged } = price(option, { tolerance: 1e-10, curve: xs.map(spotAt) });
      if (!converged) {
        const message = 'The reference did not converge; give a higher volatility.';
        throw new IpspError('limit-exceeded', message, 'volatility');
      }
      return curve.map((quote) => [quote.price, quote.delta, quote.gamma]);
    },
    names: {
      axis: 'Spot',
      quantities: ['Value', 'Delta', 'Gamma'],
      reference: 'price() at a tolerance of 1e-10',
    },
  };
}
