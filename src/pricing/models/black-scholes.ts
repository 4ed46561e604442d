import type { Model } from './model.js';

export const blackScholes: Model = {
  isUniform: true,
  volatilityAt: (_, { volatility }) => volatility,
  driftIn: ({ carry }) => carry,
  highestVolatility: (_, { volatility }) => volatility,
  limits: { low: -Infinity, high: Infinity },
  reachesZero: false,
  knots: [],
  roughness: 0,
};
