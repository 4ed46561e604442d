// Every fact here is data that the generated module exports.
import sources from 'virtual:module-sources';
import { DOWNLOADS } from '../model/downloads.js';
import { labelOf, type GeneratedScheme, type GeneratedStage } from '../model/schemes.js';
import { byId, html } from './dom.js';
import { stabilityRegion } from './stability.js';

const minus = (text: string): string => text.replace('-', '−');
const power = (n: number) => (n === 0 ? [] : n === 1 ? ['z'] : ['z', html('sup', {}, `${n}`)]);

function polynomial(coefficients: readonly string[]): (Node | string)[] {
  return coefficients.flatMap((text, n) => {
    if (n === 0) return minus(text);
    const size = text.replace('-', '');
    const factor = `${text === size ? '+' : '−'} ${size === '1' ? '' : `${size} `}`;
    return [' ', html('span', { class: 'term' }, factor, ...power(n))];
  });
}

function stabilityText({ stability: { aStable, lStable, angle } }: GeneratedStage): string {
  if (aStable) return lStable ? 'L-stable' : 'A-stable, not L-stable';
  return `for |arg z| ≤ ${angle}°; not A-stable`;
}

function facts(stage: GeneratedStage): HTMLElement {
  const not = (holds: boolean): string => (holds ? '' : 'not ');
  const series = {
    'P(z)': polynomial(stage.numerator),
    'Q(z)': polynomial(stage.denominator),
    Order: [`${stage.rationalOrder}; ${stage.order} with forcing`],
    Error: [`${minus(stage.errorConstant)} `, ...power(stage.rationalOrder + 1), ' + …'],
  };
  const uniform = {
    Error: [`at most ${minus(stage.uniformError.toPrecision(2))} for z ≥ 0; it has no order`],
  };
  const rows = {
    ...(stage.order > 0 ? series : uniform),
    Stability: [stabilityText(stage)],
    'r(∞)': [minus(stage.exactConstant)],
    'For z ≥ 0': [`${not(stage.positive)}positive, ${not(stage.monotone)}monotone`],
    'Round-off': [`amplified ${stage.amplification[stage.form]} times`],
    Solves: [`${stage.solves.real} real and ${stage.solves.complex} complex a step`],
  };
  const entries = Object.entries(rows).flatMap(([term, content]) => [
    html('dt', {}, term),
    html('dd', {}, ...content),
  ]);
  return html('dl', {}, ...entries);
}

function stageCard(role: string, stage: GeneratedStage): HTMLElement {
  const title = html('h3', {}, `${role} stage: ${stage.label}`);
  return html('article', {}, title, stabilityRegion(stage), facts(stage));
}

function offerModule({ name, command }: GeneratedScheme): void {
  const language = byId('language') as HTMLSelectElement;
  if (language.length === 0) {
    language.append(
      ...Object.entries(DOWNLOADS).map(([value, { label }]) => html('option', { value }, label)),
    );
  }
  const offer = (): void => {
    const { format, standalone } = DOWNLOADS[language.value];
    const file = sources.modules[name][language.value];
    const link = byId('download') as HTMLAnchorElement;
    URL.revokeObjectURL(link.href);
    const text = file.lines.map((index) => sources.lines[index]).join('\n');
    link.href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
    link.download = file.name;
    link.textContent = `Download ${file.name}`;
    byId('command').textContent =
      `${command}${format === 'ts' ? '' : ` --format ${format}`}${standalone ? ' --standalone' : ''}`;
  };
  language.onchange = offer;
  offer();
}

export function showCertificate(scheme: GeneratedScheme): void {
  const { damping, main } = scheme;
  byId('certificate').hidden = false;
  byId('certificate-title').textContent =
    `${labelOf(scheme)}: ${scheme.order > 0 ? `order ${scheme.order}` : 'take one step'}`;
  byId('stages').replaceChildren(
    damping ? stageCard('Damping', damping) : '',
    stageCard('Main', main),
  );
  offerModule(scheme);
}
