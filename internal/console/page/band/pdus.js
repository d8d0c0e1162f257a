import { get } from '../api.js';
import { h, onClick, patch } from '../dom.js';
import * as format from '../format.js';
import { empty, fieldList } from '../parts.js';

/** @import { PDU } from '../types.js' */

const keptOfEachName = 60, listed = 60;

/** @param {PDU} pdu @param {number} key */
function row(pdu, key) {
  return h('details', { 'data-key': key },
    h('summary', {}, h('time', {}, pdu.t.toFixed(2)), h('b', {}, pdu.name), h('bdi', {}, format.fields(pdu.fields))),
    fieldList(pdu.slot ? { slot: pdu.slot, ...pdu.fields } : pdu.fields),
    pdu.blocks?.map((block) => h('p', { class: 'hex' }, h('b', {}, block.channel), format.hex(block.hex))));
}

/** The PDUs of one carrier, the newest first. */
export class PDULog {
  #names = h('div', { class: 'chips', role: 'group', 'aria-label': 'PDUs to list' });
  #list = h('div', { class: 'pdus' });
  #pause = h('button', { class: 'small end', 'data-pause': true }, 'Pause');
  element = h('div', { class: 'pdu-log' }, h('header', {}, h('h3', {}, 'PDUs'), this.#pause), this.#names, this.#list);

  /**
   * Each name keeps its own, so that broadcasts do not push out what is rare.
   * @type {Map<string, {count: number, hidden: boolean, recent: {key: number, pdu: PDU}[]}>}
   */
  #byName = new Map();
  #last = 0;
  #paused = false;
  #route;

  /** @param {string} route */
  constructor(route) {
    this.#route = route;
    onClick(this.#names, 'name', (name) => {
      const kind = this.#byName.get(name);
      if (kind) kind.hidden = !kind.hidden;
      this.#show(true);
    });
    this.#pause.addEventListener('click', () => this.#setPaused(!this.#paused));
    // What has been unfolded must stay to be read.
    this.#list.addEventListener('toggle', () => this.#setPaused(Boolean(this.#list.querySelector('[open]'))), true);
  }

  /** @param {boolean} paused */
  #setPaused(paused) {
    this.#paused = paused;
    this.#pause.textContent = paused ? 'Resume' : 'Pause';
    this.#pause.classList.toggle('primary', paused);
  }

  async refresh() {
    const { last, pdus } = /** @type {{last: number, pdus: PDU[]}} */ (await get(`${this.#route}/pdus`, { after: this.#last }));
    this.#last = last;
    pdus.forEach((pdu, i) => {
      const kind = this.#byName.get(pdu.name) ?? { count: 0, hidden: false, recent: [] };
      this.#byName.set(pdu.name, kind);
      kind.count++;
      if (kind.recent.push({ key: last - pdus.length + i, pdu }) > keptOfEachName) kind.recent.shift();
    });
    // A row must not move from under the pointer or the focus.
    const inUse = this.#list.querySelector(':focus-visible') || (matchMedia('(hover)').matches && this.#list.querySelector('summary:hover'));
    this.#show(!this.#paused && !inUse);
  }

  /** @param {boolean} withRows */
  #show(withRows) {
    const kinds = [...this.#byName];
    patch(this.#names, kinds.map(([name, { count, hidden }]) => h('button',
      { class: 'chip', 'data-name': name, 'aria-pressed': String(!hidden), title: `${hidden ? 'List' : 'Hide'} ${name}` },
      name, h('small', {}, format.count(count)))));
    if (!withRows) return;
    const newest = kinds.flatMap(([, kind]) => (kind.hidden ? [] : kind.recent)).sort((a, b) => b.key - a.key).slice(0, listed);
    const old = new Map([...this.#list.querySelectorAll('details')].map((element) => [Number(element.dataset.key), element]));
    patch(this.#list, newest.length
      ? newest.map(({ key, pdu }) => old.get(key) ?? row(pdu, key))
      : empty('No PDUs', kinds.length ? 'All that came are hidden. Press a name to list it.' : 'They appear here as this carrier sends them.'));
  }
}
