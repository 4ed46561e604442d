// What the user can choose. The form, its checks and the URL all follow from `fields`.
import { contracts } from './contracts.js';
import { heatProblems } from './heat.js';
import { methods } from './methods.js';
import { labelOf, schemes, type SchemeName } from './schemes.js';

export interface Settings {
  scheme: SchemeName;
  steps: number;
  /** Absent: as many as keep the scheme's order. */
  dampingSteps?: number;
  problem: string;
  volatility: number;
  rate: number;
  maturity: number;
  duration: number;
  method: string;
  nodes: number;
}

export type FieldName = keyof Settings;
/** The settings as typed, right or wrong. */
export type Texts = Record<FieldName, string>;
export type Messages = Partial<Record<FieldName, string>>;

export interface Field {
  readonly label: string;
  readonly group: 'Time' | 'Problem' | 'Space';
  /** A field that starts empty may be left empty. */
  readonly initial: string;
  /** For a menu: the label of each value. */
  readonly choices?: Record<string, string>;
  /** For a number: the slider's stops. Any number from the first to the last may be typed. */
  readonly stops?: readonly number[];
  readonly isInteger?: boolean;
  readonly appliesTo?: (texts: Texts) => boolean;
}

function labels<T>(table: Record<string, T>, label: (entry: T) => string): Record<string, string> {
  return Object.fromEntries(Object.entries(table).map(([key, entry]) => [key, label(entry)]));
}

function linear(from: number, to: number, step: number): number[] {
  const length = Math.round((to - from) / step) + 1;
  return Array.from({ length }, (_, i) => Number((from + i * step).toFixed(6)));
}

function geometric(from: number, to: number): number[] {
  const mantissas = [1, 1.2, 1.6, 2, 2.5, 3, 4, 5, 6, 8];
  const stops = linear(-4, 5, 1).flatMap((power) => mantissas.map((m) => Number(`${m}e${power}`)));
  return stops.filter((stop) => stop >= from && stop <= to);
}

const isHeat = ({ problem }: Texts): boolean => Object.hasOwn(heatProblems, problem);
const isContract = (texts: Texts): boolean => !isHeat(texts);

export const fields: Record<FieldName, Field> = {
  scheme: {
    label: 'Scheme',
    group: 'Time',
    initial: 'ipsp2',
    choices: labels(schemes, labelOf),
  },
  steps: {
    label: 'Steps',
    group: 'Time',
    initial: '16',
    stops: [...linear(1, 24, 1), ...geometric(25, 1e5)],
    isInteger: true,
  },
  dampingSteps: {
    label: 'Damping steps',
    group: 'Time',
    initial: '',
    stops: linear(0, 16, 1),
    isInteger: true,
    appliesTo: ({ scheme }) => schemes[scheme as SchemeName]?.damping !== undefined,
  },
  problem: {
    label: 'Contract or heat problem',
    group: 'Problem',
    initial: 'digital',
    choices: labels({ ...contracts, ...heatProblems }, ({ label }) => label),
  },
  volatility: {
    label: 'Volatility',
    group: 'Problem',
    initial: '0.2',
    stops: linear(0.05, 0.8, 0.01),
    appliesTo: isContract,
  },
  rate: {
    label: 'Interest rate',
    group: 'Problem',
    initial: '0.05',
    stops: linear(-0.05, 0.2, 0.005),
    appliesTo: isContract,
  },
  maturity: {
    label: 'Years to expiry',
    group: 'Problem',
    initial: '0.5',
    stops: geometric(0.01, 5),
    appliesTo: isContract,
  },
  duration: {
    label: 'Duration',
    group: 'Problem',
    initial: '0.01',
    stops: geometric(1e-4, 0.5),
    appliesTo: isHeat,
  },
  method: {
    label: 'Discretisation',
    group: 'Space',
    initial: 'differences',
    choices: labels(methods, ({ label }) => label),
  },
  nodes: {
    label: 'Nodes',
    group: 'Space',
    initial: '500',
    stops: geometric(16, 1e5),
    isInteger: true,
  },
};

export const fieldNames = Object.keys(fields) as FieldName[];

export function applies(name: FieldName, texts: Texts): boolean {
  return fields[name].appliesTo?.(texts) ?? true;
}

function faultOf({ choices, stops = [], isInteger }: Field, text: string): string | undefined {
  const shown = text ? `“${text.slice(0, 24)}”` : 'An empty field';
  if (choices) return Object.hasOwn(choices, text) ? undefined : `${shown} is unknown; choose one.`;
  const [value, least, most] = [text ? Number(text) : NaN, stops[0], stops.at(-1)!];
  if (value >= least && value <= most && (!isInteger || Number.isInteger(value))) return undefined;
  return `${shown} will not do; give a ${isInteger ? 'whole ' : ''}number from ${least} to ${most}.`;
}

/** The settings, if every field that applies is right; otherwise a message for each that is not. */
export function parse(texts: Texts): { settings?: Settings; messages: Messages } {
  const values: Record<string, string | number> = {};
  const messages: Messages = {};
  for (const name of fieldNames) {
    const field = fields[name];
    const given = field.choices ? texts[name] : texts[name].trim();
    const text = applies(name, texts) ? given : field.initial;
    if (text === '' && field.initial === '') continue;
    const fault = faultOf(field, text);
    if (fault) messages[name] = fault;
    else values[name] = field.choices ? text : Number(text);
  }
  const settings = values as unknown as Settings;
  const { label, mostNodes = Infinity } = methods[settings.method] ?? {};
  if (settings.nodes > mostNodes) messages.nodes = `${label} takes at most ${mostNodes} nodes.`;
  return Object.keys(messages).length > 0 ? { messages } : { settings, messages };
}

export function fromHash(hash: string): Texts {
  const given = new URLSearchParams(hash.slice(1));
  const entries = fieldNames.map((name) => [name, given.get(name) ?? fields[name].initial]);
  return Object.fromEntries(entries);
}

export function toHash(texts: Texts): string {
  const changed = fieldNames.filter((name) => texts[name] !== fields[name].initial);
  return `#${new URLSearchParams(changed.map((name) => [name, texts[name]]))}`;
}
