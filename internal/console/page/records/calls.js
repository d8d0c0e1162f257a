import { address } from '../api.js';
import { h } from '../dom.js';
import * as format from '../format.js';
import { calledLink, callerLink, flags, tag } from '../parts.js';
import { now } from '../status.js';
import { currentFilter } from './filters.js';
import { listView, protocolColumn, recordTable, systemColumn, timeColumn } from './list.js';
import { playButton } from './player.js';
import { timeline } from './timeline.js';

/** @import { Column } from '../parts.js' */
/** @import { Call } from '../types.js' */

/** @param {Call} call */
export function length(call) {
  if (!call.open) return h('span', { title: call.cause }, format.duration(call.duration_s ?? 0));
  // A call in an old recording is open now, but did not start today.
  const seconds = (now() - Date.parse(call.time)) / 1e3;
  return h('span', { class: 'good' }, h('span', { class: 'lamp good' }), seconds >= 0 && seconds < 3600 ? `${Math.floor(seconds)} s` : 'active');
}

/** @type {Column<Call>[]} */
const columns = [
  timeColumn, protocolColumn,
  { title: 'From', class: 'main', cell: callerLink },
  { title: 'To', class: 'main to', cell: (call) => [calledLink(call), call.service === 'data' && tag('data'), flags(call)] },
  systemColumn,
  { title: 'Channel', cell: (call) => [call.freq_hz ? format.megahertz(call.freq_hz) : call.channel, call.slot ? h('span', { class: 'note' }, ` slot ${call.slot}`) : ''] },
  { title: 'Length', class: 'number', cell: length },
  { title: 'Cause', class: 'note minor', cell: (call) => call.cause && format.words(call.cause) },
  { title: 'Heard by', class: 'note minor', cell: ({ receivers }) => h('span', { title: receivers.join(', ') }, receivers.length > 1 ? `${receivers.length} receivers` : receivers[0]) },
  { title: 'Audio', class: 'unlabelled', cell: playButton },
];

export const callsView = listView({
  route: 'calls', title: 'Calls', hint: 'Search radios and talkgroups', switches: ['open', 'emergency', 'encrypted'],
  whenEmpty: 'A call is listed as soon as a control channel grants it or its traffic is heard.',
  tools: () => h('a', { class: 'button end', href: address('calls.csv', currentFilter()), download: true }, 'Export CSV'),
  above: timeline, show: recordTable(columns, (call) => call.id),
});
