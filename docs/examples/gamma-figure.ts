// Draws the README's picture: the gamma of a call by Crank–Nicolson and by IPSP(2).
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { finiteDifferences, integrate, uniformMesh, type Pde, type Scheme } from 'ipsp';
import { crankNicolson, ipsp2 } from 'ipsp/schemes';

const path = process.argv[2] ?? 'out/gamma.svg';
const [strike, rate, volatility, maturity] = [100, 0.05, 0.2, 0.5];
const [top, intervals, steps] = [300, 600, 10];

const pde: Pde = {
  diffusion: (s) => (volatility * s) ** 2 / 2,
  drift: (s) => rate * s,
  decay: rate,
  initial: (s) => Math.max(s - strike, 0),
  breakpoints: [strike],
  left: { type: 'dirichlet', value: 0 },
  right: { type: 'dirichlet', value: (t) => top - strike * Math.exp(-rate * t) },
  duration: maturity,
};
const space = finiteDifferences(pde, uniformMesh(0, top, intervals));

function exactGamma(s: number): number {
  const deviation = volatility * Math.sqrt(maturity);
  const d = (Math.log(s / strike) + rate * maturity) / deviation + deviation / 2;
  return Math.exp((-d * d) / 2) / (s * deviation * Math.sqrt(2 * Math.PI));
}

// Mid-tones, which keep their contrast on a white page and on a dark one.
const [GREY, ORANGE, TEAL] = ['#747d88', '#dd5a12', '#0d9488'];
const [WIDTH, HEIGHT] = [360, 230];
const [FROM, TO, LOW, HIGH] = [70, 130, -0.01, 0.06];
const spots = [...space.nodes].filter((s) => s >= FROM && s <= TO);
const x = (s: number): string => ((WIDTH * (s - FROM)) / (TO - FROM)).toFixed(1);
const y = (gamma: number): string => ((HEIGHT * (HIGH - gamma)) / (HIGH - LOW)).toFixed(1);
const curve = (f: (s: number) => number): string =>
  spots.map((s) => `${x(s)},${y(f(s))}`).join(' ');

function panel(label: string, scheme: Scheme, colour: string, left: number): string {
  const value = space.profile(integrate(space.problem, { scheme, steps }).u);
  const gamma = (s: number): number => value(s, 2);
  const error = Math.max(...spots.map((s) => Math.abs(gamma(s) - exactGamma(s)))).toPrecision(2);
  console.log(`${label}  ${error}`);
  const levels = [0, 0.02, 0.04, 0.06].map(
    (level) => `<path d="M0 ${y(level)}H${WIDTH}" stroke="${GREY}" opacity=".3"/>
<text x="-8" y="${y(level)}" dy="4" text-anchor="end">${level}</text>`,
  );
  const ticks = [80, 100, 120].map(
    (s) => `<text x="${x(s)}" y="${HEIGHT + 18}" text-anchor="middle">${s}</text>`,
  );
  return `<g transform="translate(${left} 44)">
<text y="-18" font-size="18" font-weight="700" fill="${colour}">${label}</text>
<text x="${WIDTH}" y="-18" text-anchor="end">largest error ${error}</text>
${[...levels, ...ticks].join('\n')}
<svg width="${WIDTH}" height="${HEIGHT}" fill="none" stroke-linejoin="round">
<polyline points="${curve(exactGamma)}" stroke="${GREY}" stroke-width="8" opacity=".3"/>
<polyline points="${curve(gamma)}" stroke="${colour}" stroke-width="2"/>
</svg>
</g>`;
}

const picture = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 850 332" width="850" height="332" role="img" font-family="system-ui, sans-serif" font-size="14" fill="${GREY}">
<title>The gamma of a call rings at the strike with Crank–Nicolson, and is smooth with IPSP(2)</title>
${panel('Crank–Nicolson', crankNicolson, ORANGE, 48)}
${panel('IPSP(2)', ipsp2, TEAL, 478)}
<text x="425" y="322" text-anchor="middle">The gamma of a call against the spot: ${steps} time steps on the same ${intervals} intervals. The grey band is exact.</text>
</svg>
`;
mkdirSync(dirname(path), { recursive: true });
writeFileSync(path, picture);
