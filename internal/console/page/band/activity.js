// The calls in progress, and below them the last that ended.

import { get } from '../api.js';
import { h, patch } from '../dom.js';
import { calledLink, callerLink, empty, flags, panel, protocolBadge, tag } from '../parts.js';
import { poll } from '../poll.js';
import { length } from '../records/calls.js';
import { playButton } from '../records/player.js';

/** @import { Call, Page } from '../types.js' */

/** @param {Call} call */
function item(call) {
  return h('li', { 'data-key': call.id, 'data-protocol': call.protocol, class: call.open ? 'open' : 'over' },
    h('div', {}, h('b', {}, call.target === undefined ? 'Unknown' : calledLink(call)), call.service === 'data' && tag('data'), flags(call)),
    h('div', { class: 'length' }, length(call)),
    h('div', { class: 'note' }, protocolBadge(call.protocol), h('span', {}, 'from ', callerLink(call))),
    h('div', { class: 'length' }, playButton(call)));
}

/** @param {AbortSignal} signal */
export function activityPanel(signal) {
  const count = h('span', { class: 'note' }), body = h('div', { class: 'scrolls' });
  poll(signal, 700, async () => {
    /** @type {Page<Call>[]} */
    const [open, over] = await Promise.all([get('calls', { open: true, limit: 200 }), get('calls', { open: false, limit: 12 })]);
    const calls = [...open.items.filter((call) => !over.items.some(({ id }) => id === call.id)), ...over.items];
    patch(count, `${open.items.length}${open.next ? '+' : ''} active`);
    patch(body, calls.length ? h('ul', { class: 'activity' }, calls.map(item)) : empty('No calls yet', 'A call appears here as soon as it is granted.'));
  });
  return panel('Calls', count, body);
}
