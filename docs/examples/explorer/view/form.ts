import { applies, fieldNames, fields } from '../model/settings.js';
import type { FieldName, Messages, Texts } from '../model/settings.js';
import { html } from './dom.js';

type OnEdit = (name: FieldName, text: string) => void;

function nearestStop(stops: readonly number[], value: number): number {
  const distances = stops.map((stop) => Math.abs(stop - value));
  return distances.indexOf(Math.min(...distances));
}

function createSlider(name: FieldName, stops: readonly number[], onEdit: OnEdit) {
  const label = `${fields[name].label} slider`;
  const slider = html('input', { type: 'range', max: stops.length - 1, 'aria-label': label });
  slider.oninput = () => onEdit(name, `${stops[slider.valueAsNumber]}`);
  return slider;
}

function createRow(name: FieldName, onEdit: OnEdit) {
  const { label, choices, stops, initial } = fields[name];
  const options = Object.entries(choices ?? {}).map(([value, text]) => new Option(text, value));
  const common = { id: name, 'aria-describedby': `${name}-message` };
  // Not type=number, which hides what was typed when it is no number.
  const control = choices
    ? html('select', common, ...options)
    : html('input', { ...common, type: 'text', placeholder: initial ? '' : 'auto' });
  control.oninput = () => onEdit(name, control.value);
  const slider = stops && createSlider(name, stops, onEdit);
  const message = html('p', { id: `${name}-message`, class: 'message', 'aria-live': 'polite' });
  const parts = [html('label', { for: name }, label), control, slider ?? '', message];
  const row = html('div', { class: 'field' }, ...parts);

  function show(texts: Texts, messages: Messages): void {
    const text = texts[name];
    row.hidden = !applies(name, texts);
    if (control.value !== text) control.value = text;
    control.ariaInvalid = `${name in messages}`;
    message.textContent = messages[name] ?? '';
    if (!slider || name in messages) return;
    slider.valueAsNumber = nearestStop(stops, Number(text));
    slider.ariaValueText = text || 'auto';
    slider.classList.toggle('unset', text === '');
  }
  return { group: fields[name].group, row, show };
}

/** Fills `parent` with a control for each field. They show only what `show` is given. */
export function createForm(parent: HTMLElement, onEdit: OnEdit) {
  const rows = fieldNames.map((name) => createRow(name, onEdit));
  for (const group of new Set(rows.map((row) => row.group))) {
    const members = rows.filter((row) => row.group === group).map(({ row }) => row);
    parent.append(html('fieldset', {}, html('legend', {}, group), ...members));
  }
  return {
    show: (texts: Texts, messages: Messages) => rows.forEach((row) => row.show(texts, messages)),
  };
}
