// The small pieces that views are made of.

import { h } from './dom.js';
import * as format from './format.js';
import { link } from './route.js';

/** @import { Child } from './dom.js' */
/** @import { Fields, Parties } from './types.js' */

/** @param {string} protocol */
export const protocolBadge = (protocol) => h('span', { class: 'badge', 'data-protocol': protocol }, format.protocolNames[protocol] ?? protocol);

/** @param {string} text @param {'good' | 'warn' | 'bad' | 'plain'} tone */
export const tag = (text, tone = 'plain') => h('span', { class: `tag ${tone}` }, text);

/** @param {{encrypted?: boolean, emergency?: boolean}} traffic */
export const flags = ({ encrypted, emergency }) => [emergency && tag('emergency', 'bad'), encrypted && tag('encrypted', 'warn')];

/** @param {string} title @param {Child[]} advice */
export const empty = (title, ...advice) => h('div', { class: 'empty' }, h('strong', {}, title), h('p', {}, ...advice));

/** @param {string} text */
export const code = (text) => h('code', {}, text);

/** @param {string} title @param {Child} tools @param {Child[]} content */
export function panel(title, tools, ...content) {
  return h('section', { class: 'panel', 'aria-label': title }, h('header', {}, h('h2', {}, title), tools), ...content);
}

/** @param {string} name @param {string} reading @param {string} [tone] */
export const figure = (name, reading, tone) => h('div', { class: 'figure' }, h('dt', {}, name), h('dd', { class: tone }, reading));

/** @param {Fields} fields */
export function fieldList(fields) {
  return h('dl', { class: 'fields' }, Object.entries(fields).map(([name, field]) => [
    h('dt', {}, format.words(name)), h('dd', {}, h('bdi', {}, format.value(field))),
  ]));
}

/** @param {Parties} parties */
export function callerLink(parties) {
  if (parties.source === undefined) return format.unknown;
  const href = link('calls', { protocol: parties.protocol, radio: parties.source });
  return h('a', { href, title: `Calls of radio ${parties.source}` }, h('bdi', {}, format.caller(parties)));
}

/** @param {Parties} parties */
export function calledLink(parties) {
  const { protocol, target, group, talkgroup } = parties;
  if (target === undefined) return format.unknown;
  const href = link('calls', { protocol, [group || talkgroup ? 'talkgroup' : 'radio']: target });
  return h('a', { href, title: talkgroup?.description ?? `Calls to ${target}` }, h('bdi', {}, format.called(parties)));
}

/**
 * A column's class may be "number", to align it right, "main", to head its row on a phone, or "minor", to leave it out there.
 * @template T
 * @typedef {{title: string, class?: string, cell: (item: T) => Child}} Column
 */

/**
 * @template T
 * @param {Column<T>[]} columns @param {T[]} items @param {(item: T) => Parameters<typeof h>[1]} rowAttributes
 */
export function table(columns, items, rowAttributes) {
  return h('table', {},
    h('thead', {}, h('tr', {}, columns.map((column) => h('th', { scope: 'col', class: column.class }, column.title)))),
    h('tbody', {}, items.map((item) => h('tr', rowAttributes(item),
      columns.map((column) => h('td', { class: column.class, 'data-title': column.title }, column.cell(item)))))));
}
