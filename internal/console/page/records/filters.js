// The search box and filters of a list. Their state is in the address, under the API's own names.

import { get } from '../api.js';
import { h, onClick, patch } from '../dom.js';
import { protocolNames } from '../format.js';
import { change, route } from '../route.js';

/** @import { Page, System } from '../types.js' */

/** These are set by links, and shown only to be taken off. */
const linked = ['system', 'talkgroup', 'radio', 'receiver'];
/** @type {Record<string, string>} */
const switchTitles = { open: 'Active', emergency: 'Emergency', encrypted: 'Encrypted' };
const names = ['q', 'protocol', ...linked, ...Object.keys(switchTitles)];

export function currentFilter() {
  const { parameters } = route();
  return Object.fromEntries(names.filter((name) => parameters[name]).map((name) => [name, parameters[name]]));
}

/** @param {string} hint says what can be searched for @param {string[]} switches */
export function filterBar(hint, switches) {
  const search = h('input', { type: 'search', placeholder: hint, 'aria-label': hint });
  const chips = h('div', { class: 'chips' });
  search.addEventListener('input', () => change({ q: search.value, cursor: undefined }));
  onClick(chips, 'filter', (name, { dataset: { value } }) => {
    change({ [name]: route().parameters[name] === value ? undefined : value, cursor: undefined });
  });
  /** @type {Map<string, string>} */
  const systemNames = new Map();

  async function refresh() {
    const filter = currentFilter();
    if (search.value !== (filter.q ?? '')) search.value = filter.q ?? '';
    if (filter.system && !systemNames.has(filter.system)) {
      const { items } = /** @type {Page<System>} */ (await get('systems', { system: filter.system }));
      systemNames.set(filter.system, items.at(0)?.name ?? `system ${filter.system}`);
    }
    /** @param {string} name @param {string} value @param {string} title */
    const chip = (name, value, title) => h('button', {
      class: 'chip', 'data-filter': name, 'data-value': value, 'data-protocol': name === 'protocol' && value, 'aria-pressed': String(filter[name] === value),
    }, title);
    patch(chips,
      Object.entries(protocolNames).map(([protocol, title]) => chip('protocol', protocol, title)),
      switches.map((name) => chip(name, 'true', switchTitles[name])),
      linked.map((name) => {
        const value = filter[name];
        return value && chip(name, value, `${name === 'system' ? systemNames.get(value) : `${name} ${value}`} ×`);
      }));
  }
  return { element: h('div', { class: 'filters', role: 'search' }, search, chips), refresh };
}
