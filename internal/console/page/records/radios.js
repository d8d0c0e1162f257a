// Radios, and their registrations.

import { h } from '../dom.js';
import * as format from '../format.js';
import { tag } from '../parts.js';
import { link, route } from '../route.js';
import { currentFilter } from './filters.js';
import { listView, protocolColumn, recordTable, systemColumn, timeColumn } from './list.js';

/** @import { Column } from '../parts.js' */
/** @import { Radio, Registration } from '../types.js' */

function switcher() {
  return h('nav', { class: 'joined end', 'aria-label': 'Lists' }, [['radios', 'Radios'], ['registrations', 'Registrations']].map(([view, title]) => h('a',
    { class: 'button', href: link(view, currentFilter()), 'aria-current': view === route().view && 'true' }, title)));
}

/** @param {{action?: string, result?: string}} registration */
function outcome({ action, result }) {
  if (!action) return '';
  if (result === 'refused') return tag(`${action} refused`, 'bad');
  if (result !== 'accepted') return tag(`${action} ${result}`);
  return tag(`${action}ed`, action.startsWith('de') ? 'plain' : 'good');
}

/** @param {string} view @param {{protocol: string, radio: number}} of @param {import('../dom.js').Child} text */
const linkTo = (view, { protocol, radio }, text) => h('a', { href: link(view, { protocol, radio }) }, text);

/** @param {string} protocol @param {number} talkgroup */
const groupLink = (protocol, talkgroup) => h('a', { href: link('calls', { protocol, talkgroup }) }, talkgroup);

/** @type {Column<Radio>[]} */
const radioColumns = [
  protocolColumn,
  { title: 'Radio', class: 'main', cell: (r) => [h('b', {}, r.radio), r.alias && [' ', h('bdi', {}, r.alias)]] },
  systemColumn,
  { title: 'Registration', class: 'main', cell: (r) => r.action && linkTo('registrations', r, outcome(r)) },
  { title: 'Talkgroup', cell: (r) => r.talkgroup !== undefined && groupLink(r.protocol, r.talkgroup) },
  { title: 'Position', cell: (r) => r.position && format.position(r.position) },
  { title: 'Calls', class: 'number', cell: (r) => r.calls > 0 && linkTo('calls', r, format.count(r.calls)) },
  { title: 'Messages', class: 'number', cell: (r) => r.messages > 0 && linkTo('messages', r, format.count(r.messages)) },
  { title: 'Last heard', class: 'time number', cell: (r) => format.moment(r.last_heard) },
];

export const radiosView = listView({
  route: 'radios', title: 'Radios', hint: 'Search numbers and aliases', tools: switcher,
  whenEmpty: 'A radio is listed once it registers, calls or sends a message.',
  show: recordTable(radioColumns, (r) => `${r.protocol} ${r.system} ${r.radio}`),
});

/** @type {Column<Registration>[]} */
const registrationColumns = [
  timeColumn, protocolColumn,
  { title: 'Radio', class: 'main', cell: (r) => linkTo('radios', r, r.radio) },
  { title: 'Outcome', class: 'main', cell: outcome },
  systemColumn,
  { title: 'Groups', cell: (r) => r.groups?.map((group) => [groupLink(r.protocol, group), ' ']) },
  { title: 'Cause', class: 'note', cell: (r) => r.cause },
];

export const registrationsView = listView({
  route: 'registrations', title: 'Registrations', hint: 'Search radios and outcomes', tools: switcher,
  whenEmpty: 'Radios register when they are switched on or move to another site, so a quiet site may have few.',
  show: recordTable(registrationColumns, (r) => r.id),
});
