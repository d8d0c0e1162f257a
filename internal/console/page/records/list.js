// What the views of the history share: a heading, filters, a page of records and the way to older ones.

import { get } from '../api.js';
import { h, patch } from '../dom.js';
import * as format from '../format.js';
import { empty, protocolBadge, table } from '../parts.js';
import { poll } from '../poll.js';
import { link, linkWith, route } from '../route.js';
import { currentFilter, filterBar } from './filters.js';

/** @import { Child } from '../dom.js' */
/** @import { Column } from '../parts.js' */
/** @import { Page, View } from '../types.js' */

/**
 * @template T
 * @param {{route: string, title: string, hint: string, switches?: string[], whenEmpty: string, tools?: () => Child,
 *   above?: (newest: T[]) => Promise<Child>, show: (items: T[]) => Child}} list
 * @returns {View}
 */
export function listView(list) {
  return (signal) => {
    const filters = filterBar(list.hint, list.switches ?? []);
    const heading = h('div', { class: 'heading' }), body = h('div', { class: 'stack' });
    const refresh = poll(signal, 1500, async () => {
      const address = location.hash, filter = currentFilter(), { cursor } = route().parameters;
      patch(heading, h('h1', {}, list.title), list.tools?.());
      await filters.refresh();
      const page = /** @type {Page<T>} */ (await get(list.route, { ...filter, cursor }));
      const above = page.items.length > 0 && await list.above?.(page.items);
      if (address !== location.hash) return;
      const nothing = Object.keys(filter).length || cursor
        ? empty('Nothing matches', h('a', { href: link(list.route) }, 'Clear the filters'), ` to see all ${list.title.toLowerCase()}.`)
        : empty(`No ${list.title.toLowerCase()} yet`, list.whenEmpty);
      patch(body, above, page.items.length ? list.show(page.items) : h('div', { class: 'panel' }, nothing),
        (cursor || page.next) && h('nav', { class: 'pager', 'aria-label': 'Pages' },
          cursor && h('a', { class: 'button', href: linkWith({ cursor: undefined }) }, '← Newest'),
          page.next && h('a', { class: 'button end', href: linkWith({ cursor: page.next }) }, 'Older →')));
    });
    body.addEventListener('click', ({ target }) => {
      if (target instanceof Element && target.closest('a[href^="#"]')) scrollTo(0, 0);
    });
    return { element: h('div', { class: 'page' }, heading, filters.element, body), refresh };
  };
}

/**
 * @template {{protocol: string}} T
 * @param {Column<T>[]} columns @param {(item: T) => string | number} key
 */
export function recordTable(columns, key) {
  return (/** @type {T[]} */ items) => h('div', { class: 'panel records' }, table(columns, items, (item) => ({ 'data-key': key(item) })));
}

/** @type {Column<{time: string}>} */
export const timeColumn = { title: 'Time', class: 'time', cell: (item) => h('time', { datetime: item.time }, format.moment(item.time)) };

/** @type {Column<{protocol: string}>} */
export const protocolColumn = { title: 'Protocol', class: 'main', cell: (item) => protocolBadge(item.protocol) };

/** @type {Column<{system?: number, system_name?: string}>} */
export const systemColumn = {
  title: 'System', class: 'system minor',
  cell: ({ system, system_name: name }) => name && h('a', { href: link('systems', { system }), title: name }, name),
};
