// Calls as bars over time, a row for each talkgroup.

import { get } from '../api.js';
import { h } from '../dom.js';
import * as format from '../format.js';
import { calledLink, panel } from '../parts.js';
import { linkWith, route } from '../route.js';
import { now } from '../status.js';
import { currentFilter } from './filters.js';

/** @import { Call, Page } from '../types.js' */

const spans = [
  { title: '2 min', seconds: 120, tick: 30 }, { title: '10 min', seconds: 600, tick: 120 },
  { title: '1 h', seconds: 3600, tick: 900 }, { title: '24 h', seconds: 86400, tick: 21600 },
];

/** MPT 1327 often does not say that it means a group, but the user's list does. @param {Call} call */
const toGroup = (call) => call.group || call.talkgroup !== undefined;

/** @param {Call} call */
const rowKey = (call) => `${call.protocol} ${toGroup(call) ? String(call.target).padStart(10, '0') : 'individual'}`;

/** @param {Call[]} newest the calls that are listed below it */
export async function timeline(newest) {
  const span = spans.find(({ seconds }) => String(seconds) === route().parameters.span) ?? spans[0];
  const length = span.seconds * 1e3, latest = Math.max(...newest.map((call) => Date.parse(call.end ?? call.time)));
  // It ends now, unless that would leave it empty, as with an old recording.
  const end = Math.abs(now() - latest) < length ? Math.max(now(), latest) : latest + length / 50, start = end - length;
  const page = /** @type {Page<Call>} */ (await get('calls', {
    ...currentFilter(), from: new Date(start).toISOString(), to: new Date(end).toISOString(), limit: 1000,
  }));
  const share = (/** @type {number} */ time) => `${((100 * (Math.min(Math.max(time, start), end) - start)) / length).toFixed(2)}%`;

  /** @param {Call} call */
  const bar = (call) => h('span', {
    'data-key': call.id, class: ['bar', call.open && 'open', call.encrypted && 'encrypted', call.emergency && 'emergency'].filter(Boolean).join(' '),
    style: `--from: ${share(Date.parse(call.time))}; --to: ${share(call.end ? Date.parse(call.end) : end)}`,
    title: `${format.caller(call)} → ${format.called(call)}, ${format.moment(call.time)}, ${call.open ? 'active' : format.duration(call.duration_s ?? 0)}`,
  });
  const rows = [...Map.groupBy(page.items, rowKey)].sort(([a], [b]) => a.localeCompare(b));
  const ticks = [];
  for (let time = Math.ceil(start / 1e3 / span.tick) * span.tick * 1e3; time < end; time += span.tick * 1e3) ticks.push(time);

  const choices = h('div', { class: 'joined end' }, spans.map(({ title, seconds }) => h('a',
    { class: 'button small', href: linkWith({ span: seconds }), 'aria-current': seconds === span.seconds && 'true' }, title)));
  return panel('Timeline', [page.next && h('span', { class: 'note' }, 'the latest 1,000 calls'), choices],
    h('div', { class: 'timeline' },
      h('div', { class: 'lane axis' }, h('span'), h('div', {}, ticks.map((time) => h('time', { style: `--from: ${share(time)}` }, format.clock(time))))),
      rows.map(([key, calls]) => h('div', { class: 'lane', 'data-key': key, 'data-protocol': calls[0].protocol },
        h('span', {}, h('small', {}, format.protocolNames[calls[0].protocol]), toGroup(calls[0]) ? calledLink(calls[0]) : 'Individual'),
        h('div', { role: 'img', 'aria-label': format.counted(calls.length, 'call') }, calls.map(bar))))));
}
