// How the inputs and receivers are doing.

import { get } from './api.js';
import { h, patch } from './dom.js';
import * as format from './format.js';
import { code, empty, figure, panel, table, tag } from './parts.js';
import { poll } from './poll.js';
import { link } from './route.js';
import { condition, now, status, tuning } from './status.js';

/** @import { Column } from './parts.js' */
/** @import { Input, Page, Receiver, View, Warning } from './types.js' */

/** @type {Column<Receiver>[]} */
const receiverColumns = [
  { title: 'Name', class: 'main', cell: (r) => h('a', { href: link('calls', { receiver: r.name }) }, r.name) },
  { title: 'State', class: 'main', cell: (r) => (r.online ? tag('online', 'good') : tag('offline')) },
  { title: 'Inputs', cell: (r) => r.inputs?.join(', ') },
  { title: 'Carriers', class: 'number', cell: (r) => format.count(r.carriers) },
  { title: 'Events', class: 'number', cell: (r) => format.count(r.events) },
  { title: 'Lost events', class: 'number', cell: (r) => h('span', { class: r.lost_events > 0 && 'bad' }, format.count(r.lost_events)) },
  { title: 'Last heard', cell: (r) => format.moment(r.last_heard) },
  { title: 'Last warning', class: 'prose', cell: (r) => r.warning },
];

/** @type {Column<Warning>[]} */
const warningColumns = [
  { title: 'Time', class: 'main', cell: (w) => format.moment(w.time) },
  { title: 'Code', class: 'main', cell: (w) => tag(format.words(w.code), 'warn') },
  { title: 'Warning', class: 'prose', cell: (w) => [w.receiver, w.input, w.text].filter(Boolean).join(': ') },
];

/** @param {Input} input */
function inputPanel(input) {
  const { word, tone } = condition(input);
  return panel(input.name, [tag(word, tone), h('span', { class: 'note' }, tuning(input))], h('dl', { class: 'figures large' },
    figure('Decoded', format.duration(input.t)),
    figure('Carriers', format.count(input.carriers)),
    figure('Unidentified signals', format.count(input.unidentified)),
    figure('Active calls', format.count(input.active_calls)),
    figure('Samples lost', format.count(input.lost_samples), input.lost_samples ? 'bad' : 'good'),
    figure('Buffer in use', format.percent(input.load), tone === 'warn' ? tone : undefined),
    figure('Crystal error', input.ppm === undefined ? format.unknown : `${format.signed(input.ppm, 1)} ppm`)));
}

/** @type {View} */
export function healthView(signal) {
  const element = h('div', { class: 'page' });
  const refresh = poll(signal, 1000, async () => {
    const { items } = /** @type {Page<Receiver>} */ (await get('receivers'));
    patch(element,
      h('div', { class: 'heading' }, h('h1', {}, 'Health'),
        h('span', { class: 'note' }, `Up for ${format.duration((now() - Date.parse(status.started)) / 1e3)}`),
        h('a', { class: 'button end', href: 'metrics' }, 'Metrics')),
      status.failures.length > 0 && panel('Failing now', '', h('ul', { class: 'failures bad' }, status.failures.map((text) => h('li', {}, text)))),
      status.inputs.map(inputPanel),
      panel('Receivers', '', items.length
        ? h('div', { class: 'records' }, table(receiverColumns, items, (r) => ({ 'data-key': r.name })))
        : empty('No receiver has reported yet', 'Start one with ', code('trunkwave decode'), ' and the same ', code('--db'), ' or ', code('--nats'), '.')),
      panel('Warnings', '', status.warnings.length
        ? h('div', { class: 'records' }, table(warningColumns, status.warnings.toReversed(), () => ({})))
        : empty('No warnings', 'Clipping, lost samples and overload would be listed here.')));
  });
  return { element, refresh };
}
