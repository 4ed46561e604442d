import { lineChart, PALETTE } from '../../src/report/plot.js';

/** The runs that no other run of the method beats in both time and error. */
function frontier(runs) {
  let least = Infinity;
  const byTime = runs.filter(({ error }) => error > 0).sort((a, b) => a.ms - b.ms);
  return byTime.filter(({ error }) => error < least && (least = error));
}

/** A stand-alone SVG, on white so that it reads on any page. */
export function workPrecisionPlot(runs, errorLabel) {
  const methods = [...new Set(runs.filter(({ error }) => error > 0).map(({ method }) => method))];
  const series = methods.map((name) => {
    const points = frontier(runs.filter(({ method }) => method === name));
    return {
      name,
      x: points.map(({ ms }) => ms),
      y: points.map(({ error }) => error),
      style: 'markers',
    };
  });
  const { markup } = lineChart({
    x: { label: 'time (ms)', log: true },
    y: { label: errorLabel, log: true },
    series,
  });
  const legend = methods.map(
    (name, i) => `<text x="548" y="${36 + 20 * i}" fill="${PALETTE[i]}">● ${name}</text>`,
  );
  return (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 710 345" width="710" font-family="system-ui, sans-serif" font-size="13" color="#1c2430">' +
    `<rect width="710" height="345" fill="white"/>${markup.slice(markup.lastIndexOf('<svg'))}${legend.join('')}</svg>\n`
  );
}
