/** Markup that is safe to insert. Any plain string is escaped wherever it is used. */
export class Html {
  readonly markup: string;

  constructor(markup: string) {
    this.markup = markup;
  }
}

/** Text, markup, or a list of either. `undefined` and `false` give nothing. */
export type Content = string | number | Html | undefined | false | readonly Content[];

export interface Section {
  readonly heading: string;
  readonly content: Content;
}

export interface Page {
  readonly title: string;
  readonly subtitle?: Content;
  /** Shown above the first section. */
  readonly summary?: Content;
  readonly sections: readonly Section[];
  /** Whether to link to the sections (#section-1, …) at the top; by default, if there are many. */
  readonly contents?: boolean;
}

export interface Table {
  readonly caption?: Content;
  readonly columns: readonly Content[];
  readonly rows: readonly (readonly Content[])[];
}

function markupOf(content: Content): string {
  if (content === undefined || content === false) return '';
  if (content instanceof Html) return content.markup;
  if (typeof content === 'object') return content.map(markupOf).join('');
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template tag that escapes every value put into it. */
export function html(strings: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(strings.map((text, i) => text + markupOf(values[i])).join(''));
}

function element(name: string, content: Content, className?: string): Html {
  const attribute = className ? ` class="${className}"` : '';
  return new Html(`<${name}${attribute}>${markupOf(content)}</${name}>`);
}

export function paragraph(...content: Content[]): Html {
  return element('p', content);
}

/** A paragraph set apart, for a caveat. */
export function note(...content: Content[]): Html {
  return element('p', content, 'note');
}

export function codeBlock(text: string): Html {
  return element('pre', text);
}

export function badge(text: string, tone: 'good' | 'bad' | 'neutral'): Html {
  return element('span', text, `badge ${tone}`);
}

function isNumeric(cell: Content): boolean {
  if (typeof cell === 'string') return /^([-+−]?[\d.]+(e[-+−]?\d+)?( ?%)?|[–—]?)$/.test(cell);
  return typeof cell === 'number' || cell === undefined;
}

/** Columns that hold only numbers are aligned to the right. */
export function table({ caption, columns, rows }: Table): Html {
  const classes = columns.map((_, j) => (rows.every((row) => isNumeric(row[j])) ? 'number' : ''));
  const line = (name: string, cells: readonly Content[]): Html =>
    element(
      'tr',
      cells.map((cell, j) => element(name, cell, classes[j])),
    );
  const head = element('thead', line('th', columns));
  const body = element(
    'tbody',
    rows.map((row) => line('td', row)),
  );
  const title = caption !== undefined && element('p', caption, 'caption');
  return element('div', [title, element('table', [head, body])], 'table');
}

/** A chart from plot.ts with its caption. */
export function figure(chart: Html, caption?: Content): Html {
  return element('figure', [chart, caption !== undefined && element('figcaption', caption)]);
}

/** Figures or tables in two columns, or in one on a narrow screen. */
export function sideBySide(...items: Content[]): Html {
  return element('div', items, 'grid');
}

const STYLE = `
:root { color-scheme: light; --ink: #1c2430; --muted: #5a6575; --rule: #dde2e8; --accent: #0b5c9e; }
* { box-sizing: border-box; }
body { margin: 0 auto; padding: 3rem 1.5rem 5rem; max-width: 70rem; color: var(--ink);
  background: #fff; font: 16px/1.55 system-ui, -apple-system, 'Segoe UI', Roboto, sans-serif; }
h1, h2 { font-family: Charter, 'Bitstream Charter', Cambria, Georgia, serif; line-height: 1.2; }
h1 { margin: 0 0 0.5rem; font-size: 2.3rem; overflow-wrap: anywhere; }
h2 { margin: 3.5rem 0 1rem; padding-top: 1.25rem; border-top: 1px solid var(--rule); font-size: 1.55rem; }
p { max-width: 50rem; }
a { color: var(--accent); text-decoration: none; }
a:hover { text-decoration: underline; }
nav { display: flex; flex-wrap: wrap; gap: 0.25rem 1.5rem; margin: 1.25rem 0; font-size: 0.92rem; }
code, pre { font: 0.88em/1.5 ui-monospace, Menlo, Consolas, monospace; }
pre { padding: 0.9rem 1rem; overflow-x: auto; background: #f5f7f9; border-radius: 6px; }
.subtitle { margin: 0; color: var(--muted); font-size: 1.1rem; }
.note { padding: 0.6rem 1rem; border-left: 3px solid #d99a1b; background: #fdf8ec; font-size: 0.94rem; }
.table { margin: 1.5rem 0; overflow-x: auto; }
.caption { margin: 0 0 0.5rem; font-weight: 600; font-size: 0.94rem; }
table { border-collapse: collapse; border-block: 1.5px solid var(--ink); font-size: 0.88rem; }
th, td { padding: 0.3rem 0.8rem; text-align: left; vertical-align: baseline; }
.grid th, .grid td { padding-inline: 0.45rem; }
th { border-bottom: 1px solid var(--ink); font-weight: 600; }
tbody tr:nth-child(even) { background: #f7f9fa; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
td.number { white-space: nowrap; }
.badge { padding: 0.1rem 0.55rem; border-radius: 1rem; font-size: 0.8rem; font-weight: 600; white-space: nowrap; }
.good { background: #e0f3e7; color: #17633a; }
.bad { background: #fde4e1; color: #a3231a; }
.neutral { background: #fbf0d3; color: #77540a; }
.grid { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 26rem), 1fr)); gap: 0 2.5rem; }
figure { margin: 1.25rem 0; max-width: 42rem; break-inside: avoid; }
/* Figures in one row share their rows, so a legend that wraps does not push its chart down. */
.grid > figure { display: grid; grid-row: span 3; grid-template-rows: subgrid; }
.grid .legend { align-self: end; }
figure > svg { grid-row: 2; width: 100%; height: auto; }
figcaption { grid-row: 3; margin-top: 0.4rem; color: var(--muted); font-size: 0.88rem; }
.legend { display: flex; flex-wrap: wrap; gap: 0.1rem 1rem; margin-bottom: 0.25rem; font-size: 0.82rem; }
.legend svg { margin-right: 0.35rem; vertical-align: middle; }
@media print { body { padding: 0; } nav { display: none; } h2 { break-after: avoid; } }
`;

// A page this short is taken in at a glance, and needs no contents.
const MOST_SECTIONS_WITHOUT_CONTENTS = 3;

/** A whole HTML document that needs no script, font or other file. */
export function renderPage({ title, subtitle, summary, sections, contents }: Page): string {
  const links = sections.map(({ heading }, i) => html`<a href="#section-${i + 1}">${heading}</a>`);
  const body = [
    element('h1', title),
    subtitle !== undefined && element('p', subtitle, 'subtitle'),
    (contents ?? sections.length > MOST_SECTIONS_WITHOUT_CONTENTS) && element('nav', links),
    summary,
    sections.map(({ heading, content }, i) =>
      element('section', [html`<h2 id="section-${i + 1}">${heading}</h2>`, content]),
    ),
  ];
  return [
    '<!doctype html>',
    '<html lang="en">',
    '<head>',
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    element('title', title).markup,
    `<style>${STYLE}</style>`,
    '</head>',
    element('body', element('main', body)).markup,
    '</html>\n',
  ].join('\n');
}
