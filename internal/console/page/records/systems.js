// Networks and their sites.

import { h } from '../dom.js';
import * as format from '../format.js';
import { code, fieldList, flags, protocolBadge, table, tag } from '../parts.js';
import { link } from '../route.js';
import { listView } from './list.js';

/** @import { Column } from '../parts.js' */
/** @import { Channel, System } from '../types.js' */

/** @type {Record<string, string>} */
const origins = { mapped: 'from your map', announced: 'announced', learnt: 'learnt' };

/** @type {Column<Channel>[]} */
const channelColumns = [
  { title: 'Channel', cell: (channel) => channel.channel },
  { title: 'Frequency', cell: format.frequency },
  { title: 'Origin', cell: ({ origin }) => origin && tag(origins[origin] ?? origin, origin === 'learnt' ? 'good' : 'plain') },
];

/** @param {System} system */
function siteCard(system) {
  const { id, neighbours, channels, details } = system;
  return h('article', { class: 'panel site', 'data-key': id, 'data-protocol': system.protocol },
    h('header', {}, protocolBadge(system.protocol), h('h2', {}, system.variant !== format.protocolNames[system.protocol] && system.variant || 'Site'), flags(system),
      h('span', { class: 'end' }, system.receivers?.length ? tag('on the air', 'good') : h('span', { class: 'note' }, `heard ${format.moment(system.last_heard)}`))),
    h('dl', { class: 'identities' }, Object.entries(system.identity).map(([name, field]) => h('div', { class: 'figure' },
      h('dt', {}, format.words(name)), h('dd', {}, format.value(field))))),
    h('h3', {}, 'Channel map'),
    channels?.length
      ? h('div', { class: 'scrolls' }, table(channelColumns, channels, (channel) => ({ 'data-key': channel.channel })))
      : h('p', { class: 'note' }, 'Channels are learnt as calls are granted, or come from ', code('--channel-map'), '.'),
    neighbours.length > 0 && [h('h3', {}, 'Neighbours'), h('ul', {}, neighbours.map((n) => h('li', {}, format.fields(n.id),
      h('span', { class: 'note' }, n.freq_hz ? format.megahertz(n.freq_hz) : n.channel !== undefined && `channel ${n.channel}`))))],
    details && Object.keys(details).length > 0 && h('details', {}, h('summary', {}, 'Details'), fieldList(details)),
    h('footer', {},
      h('a', { href: link('calls', { system: id }) }, format.counted(system.calls, 'call')),
      h('a', { href: link('radios', { system: id }) }, 'Radios'),
      h('a', { href: link('messages', { system: id }) }, 'Messages'),
      h('span', { class: 'note end' }, system.freq_hz ? format.megahertz(system.freq_hz) : '')));
}

/** @param {System} system */
const networkOf = ({ protocol, network, id }) => `${protocol} ${network || `#${id}`}`;

/** A network of several sites has a heading, and the others share a grid. @param {System[]} systems */
function networks(systems) {
  const sorted = systems.toSorted((a, b) => a.protocol.localeCompare(b.protocol) || a.name.localeCompare(b.name, 'en', { numeric: true }));
  const groups = [...Map.groupBy(sorted, networkOf)], several = groups.filter(([, sites]) => sites.length > 1);
  const single = groups.flatMap(([, sites]) => (sites.length > 1 ? [] : sites));
  return [
    several.map(([key, sites]) => h('section', { class: 'stack', 'data-key': key },
      h('h2', { class: 'network' }, `${format.protocolNames[sites[0].protocol]} network: ${format.words(sites[0].network ?? '').replaceAll('=', ' ')}`,
        h('span', { class: 'note' }, format.counted(sites.length, 'site'))),
      h('div', { class: 'sites' }, sites.map(siteCard)))),
    several.length > 0 && single.length > 0 && h('h2', { class: 'network' }, 'Other sites'),
    h('div', { class: 'sites', 'data-key': 'single' }, single.map(siteCard)),
  ];
}

export const systemsView = listView({
  route: 'systems', title: 'Systems', hint: 'Search identities', show: networks,
  whenEmpty: 'A site is listed once one of its carriers has broadcast its identity, usually within a few seconds.',
});
