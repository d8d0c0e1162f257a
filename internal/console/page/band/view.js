// The live view of an input: its spectrum, its carriers and the one that is chosen.

import { get } from '../api.js';
import { h, onClick, patch } from '../dom.js';
import * as format from '../format.js';
import { code, empty, panel } from '../parts.js';
import { poll } from '../poll.js';
import { change, link, route } from '../route.js';
import { status, usualInput } from '../status.js';
import { activityPanel } from './activity.js';
import { carrierTable, matching } from './carriers.js';
import { Display } from './display.js';
import { Inspector } from './inspector.js';

/** @import { Carrier, Input, Spectrum, View } from '../types.js' */

/** The inspector is beside the spectrum, and not below it. */
const wide = matchMedia('(min-width: 1000px)');

/** @type {View} */
export function bandView(signal) {
  const element = h('div');
  /** @type {{name: string, stop: AbortController, band?: Band} | undefined} */
  let shown;
  const refresh = poll(signal, 250, async () => {
    const input = status.inputs.find(({ id }) => String(id) === route().parameters.input) ?? usualInput();
    // A server that has restarted numbers everything afresh.
    const name = `${status.started} ${input?.id}`;
    if (name !== shown?.name) {
      shown?.stop.abort();
      const stop = new AbortController();
      shown = { name, stop, band: input && new Band(input, AbortSignal.any([signal, stop.signal])) };
      element.replaceChildren(shown.band?.element ?? h('div', { class: 'page' }, h('div', { class: 'panel' }, empty('No band to show',
        'This console has a history but no input of its own. For a spectrum, run ', code('trunkwave decode rtlsdr --center 460M --http 8080'),
        ' or ', code('trunkwave demo'), '.'))));
    }
    if (input) shown.band?.follow(input);
  });
  return { element, refresh };
}

class Band {
  #inputs = h('nav', { class: 'chips', 'aria-label': 'Inputs' });
  #search = h('input', { type: 'search', class: 'end', placeholder: 'Filter', 'aria-label': 'Filter the carriers' });
  #count = h('span', { class: 'note' });
  #table = h('div', { class: 'scrolls carriers' });
  #side = h('section', { class: 'panel side', 'aria-label': 'Chosen carrier' });
  /** @type {Carrier[]} */
  #carriers = [];
  /** @type {Inspector | undefined} */
  #inspector;
  /** @type {string | undefined} */
  #asked;
  #input;
  #signal;
  #display;

  /** @param {Input} input @param {AbortSignal} signal */
  constructor(input, signal) {
    this.#input = input;
    this.#signal = signal;
    this.#display = new Display(input, (number) => this.#tap(number), signal);
    const zoom = h('div', { class: 'joined end' }, [['-', '−', 'Zoom out'], ['+', '+', 'Zoom in'], ['0', 'All', 'Show the whole band']]
      .map(([key, text, title]) => h('button', { class: 'small', 'data-zoom': key, title, 'aria-label': title }, text)));
    this.element = h('div', { class: 'band' },
      panel('Spectrum', [this.#inputs, input.signal === 'iq' && zoom], input.signal === 'iq'
        ? this.#display.canvas
        : empty('No spectrum', `This input is ${input.signal === 'audio' ? 'discriminator audio' : 'a stream of bits'}. Only IQ has one.`)),
      this.#side, panel('Carriers', [this.#count, this.#search], this.#table), activityPanel(signal));

    onClick(zoom, 'zoom', (key) => this.#display.zoomByKey(key));
    onClick(this.#table, 'carrier', (number) => this.#tap(Number(number)));
    this.#search.addEventListener('input', () => this.#show());
    addEventListener('keydown', (event) => this.#press(event), { signal });

    let last = 0;
    poll(signal, 100, async () => {
      const spectrum = /** @type {Spectrum} */ (await get(`inputs/${input.id}/spectrum`, { after: last }));
      last = spectrum.last;
      this.#display.add(spectrum);
    });
    poll(signal, 600, async () => {
      this.#carriers = /** @type {{carriers: Carrier[]}} */ (await get(`inputs/${input.id}/carriers`)).carriers;
      this.#show();
    });
  }

  /** Takes the input's latest status, and any change of the address. @param {Input} input */
  follow(input) {
    this.#input = input;
    patch(this.#inputs, status.inputs.length === 1 ? h('span', { class: 'note' }, input.name) : status.inputs.map(({ id, name }) => h('a',
      { class: 'chip', href: link('band', { input: id }), 'aria-current': id === input.id && 'true' }, name)));
    if (route().parameters.carrier !== this.#asked) this.#show();
  }

  /** @param {number} number */
  #choose(number) {
    change({ input: status.inputs.length > 1 ? this.#input.id : undefined, carrier: number });
    this.#show();
    const row = this.#table.querySelector('[aria-current]');
    if (this.#table.contains(document.activeElement)) row?.querySelector('button')?.focus({ preventScroll: !wide.matches });
    if (wide.matches) row?.scrollIntoView({ block: 'nearest' });
  }

  /** @param {number} number */
  #tap(number) {
    this.#choose(number);
    if (!wide.matches) this.#side.querySelector('.plots')?.scrollIntoView({ block: 'center' });
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    if (event.target instanceof HTMLInputElement || event.ctrlKey || event.metaKey || event.altKey) return;
    const inTable = this.#table.contains(document.activeElement);
    const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: inTable && -1, ArrowDown: inTable && 1 }[event.key];
    if (step) {
      const listed = matching(this.#carriers, this.#search.value);
      const next = listed[listed.findIndex((c) => c.carrier === this.#inspector?.carrier.carrier) + step];
      if (next) this.#choose(next.carrier);
    }
    if (step || this.#display.zoomByKey(event.key)) event.preventDefault();
  }

  /** Gives the carrier to inspect. One that has gone is taken up again when its channel returns. */
  #wanted() {
    const before = this.#inspector?.carrier, asked = route().parameters.carrier;
    const named = this.#carriers.find((c) => String(c.carrier) === asked);
    this.#asked = asked;
    if (named) return named;
    if (before) return this.#carriers.find((c) => c.protocol === before.protocol && Math.abs(c.offset_hz - before.offset_hz) < before.spacing_hz / 2);
    return this.#carriers.find((c) => c.role === 'control') ?? this.#carriers.at(0);
  }

  #show() {
    const chosen = this.#wanted(), listed = matching(this.#carriers, this.#search.value);
    if (chosen && chosen.carrier !== this.#inspector?.carrier.carrier) {
      this.#inspector?.stop();
      this.#inspector = new Inspector(this.#input, chosen, this.#signal);
      this.#side.replaceChildren(this.#inspector.element);
    }
    if (this.#inspector) this.#inspector.show(this.#input, chosen);
    else patch(this.#side, empty('No carrier to inspect', 'Its eye, its signal quality and its PDUs will be here.'));
    this.#display.show(listed, chosen);
    patch(this.#count, listed.length < this.#carriers.length ? `${listed.length} of ${this.#carriers.length}` : format.count(listed.length));
    patch(this.#table, listed.length ? carrierTable(listed, chosen?.carrier) : this.#whyNone());
  }

  #whyNone() {
    const { unidentified, ended } = this.#input;
    if (this.#carriers.length) return empty('No carrier matches', 'Filter by protocol, frequency, role, system or talkgroup.');
    if (ended) return empty('No carriers', 'The input has ended with none on the air. ', h('a', { href: link('health') }, 'Health'), ' may say why.');
    return empty('Listening for carriers', unidentified
      ? `${format.counted(unidentified, 'signal')} above the noise, but none of a known protocol so far.`
      : 'Nothing stands above the noise yet. Check the antenna, the gain and the centre frequency.');
  }
}
