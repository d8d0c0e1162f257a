import { get, isRefusal } from '../api.js';
import { h, patch } from '../dom.js';
import * as format from '../format.js';
import { code, figure, flags, protocolBadge, tag } from '../parts.js';
import { poll } from '../poll.js';
import { errorTone, roleTag } from './carriers.js';
import { PDULog } from './pdus.js';
import { drawEye, drawSymbols } from './plots.js';

/** @import { Carrier, Input, Shape } from '../types.js' */

/** All about one carrier. */
export class Inspector {
  #head = h('div', { class: 'identity' });
  #eye = h('canvas', { role: 'img', 'aria-label': 'Eye diagram' });
  #symbols = h('canvas', { role: 'img', 'aria-label': 'Symbols' });
  #eyeCaption = h('figcaption', {}, 'Eye');
  #symbolsCaption = h('figcaption', {}, 'Symbols');
  #notice = h('p', { class: 'notice' });
  #plots = h('div', { class: 'plots' },
    h('figure', {}, this.#eye, this.#eyeCaption), h('figure', {}, this.#symbols, this.#symbolsCaption), this.#notice);
  #stop = new AbortController();
  #gone = false;
  #hasShape = false;

  /** @param {Input} input @param {Carrier} carrier @param {AbortSignal} viewSignal */
  constructor(input, carrier, viewSignal) {
    const route = `inputs/${input.id}/carriers/${carrier.carrier}`, log = new PDULog(route);
    this.carrier = carrier;
    this.element = h('div', { class: 'inspector' }, this.#head, this.#plots, log.element);
    const signal = AbortSignal.any([viewSignal, this.#stop.signal]);
    const whileOnAir = (/** @type {() => Promise<void>} */ task) => () => task().catch((error) => {
      if (!isRefusal(error, 404)) throw error;
    });
    poll(signal, 300, whileOnAir(() => log.refresh()));
    if (input.signal === 'iq') poll(signal, 400, whileOnAir(async () => this.#plot(await get(`${route}/shape`))));
  }

  stop() {
    this.#stop.abort();
  }

  /** @param {Input} input @param {Carrier | undefined} latest undefined once it has gone */
  show(input, latest) {
    if (!latest) this.stop();
    this.#gone = !latest;
    const c = this.carrier = latest ?? this.carrier;
    patch(this.#head,
      h('div', { class: 'title' }, h('h2', {}, input.signal === 'iq' || c.freq_hz ? format.frequency(c) : `Carrier ${c.carrier}`),
        protocolBadge(c.protocol), this.#gone ? tag('gone', 'warn') : roleTag(c), c.inverted && tag('inverted'), flags(c.system ?? {})),
      h('p', { class: 'note' }, c.system ? [c.system.variant, format.fields(c.system.id)].filter(Boolean).join(' · ') : 'Its system is not known yet'),
      h('dl', { class: 'figures' },
        figure('SNR', c.snr_db === undefined ? format.unknown : `${c.snr_db.toFixed(1)} dB`),
        figure('Freq. error', c.frequency_error_hz === undefined ? format.unknown : `${format.signed(c.frequency_error_hz)} Hz`),
        figure('Block errors', format.percent(c.block_error_rate), errorTone(c)),
        figure('Blocks', format.count(c.blocks))));
    this.#plots.classList.toggle('stale', this.#gone || input.ended || c.silent_s > 1.5);
    patch(this.#notice, !this.#hasShape && this.#whyNoShape(input));
  }

  /** @param {Input} input */
  #whyNoShape(input) {
    if (input.signal !== 'iq') return 'The eye needs IQ, and this input has none.';
    if (input.ended) return h('span', {}, 'The eye needs a signal in progress. Play the recording with ', code('--realtime'), '.');
    return this.#gone ? 'The carrier has gone.' : 'Waiting for its next burst…';
  }

  /** @param {Shape} shape */
  #plot(shape) {
    if (!shape.eye) return;
    this.#hasShape = true;
    patch(this.#notice);
    drawEye(this.#eye, shape, this.carrier.protocol);
    drawSymbols(this.#symbols, shape, this.carrier.protocol);
    patch(this.#eyeCaption, 'Eye', h('span', {}, shape.deviation_hz ? `deviation ${format.count(shape.deviation_hz)} Hz` : 'in phase'));
    patch(this.#symbolsCaption, shape.constellation ? 'Constellation' : 'Symbols', h('span', {}, `error ${format.percent(shape.modulation_error)}`));
  }
}
