// The app whose size bundle.ts checks.
import { integrate, tridiagonal } from 'ipsp';
import { price } from 'ipsp/pricing';
import { ipsp3 } from 'ipsp/schemes';

const operator = tridiagonal({ lower: [-1], diagonal: [2, 2], upper: [-1] });
console.log(integrate({ operator, initial: [1, 0], duration: 1 }, { scheme: ipsp3, steps: 16 }).u);
console.log(
  price({ payoff: 'call', strike: 100, spot: 100, maturity: 1, rate: 0.05, volatility: 0.2 }),
);
