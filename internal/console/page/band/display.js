import { h } from '../dom.js';
import * as format from '../format.js';
import { begin, clamp, font, style } from './canvas.js';
import { listenForGestures } from './gestures.js';
import { drawLabels, labelAt, labelsHeight, placeLabels } from './labels.js';
import { drawScales, drawTrace } from './trace.js';
import { Viewport } from './viewport.js';
import { Waterfall } from './waterfall.js';

/** @import { Carrier, Input, Spectrum } from '../types.js' */

const axisHeight = 22, traceShare = 0.45, zoomStep = 2;

/** The labels, spectrum and waterfall of one input. */
export class Display {
  canvas = h('canvas', {
    class: 'spectrum', tabindex: 0, role: 'application',
    'aria-label': 'Spectrum and waterfall. The left and right arrows choose a carrier, and plus, minus and zero zoom.',
  });
  #spectra = new Waterfall();
  /** @type {Carrier[]} */
  #carriers = [];
  /** @type {Carrier | undefined} */
  #chosen;
  /** @type {import('./labels.js').Label[]} */
  #labels = [];
  /** @type {{x: number, y: number} | undefined} */
  #pointer;
  #drawDue = false;
  #view;
  #centreHz;

  /** @param {Input} input @param {(carrier: number) => void} choose @param {AbortSignal} signal */
  constructor(input, choose, signal) {
    this.#view = new Viewport(input.rate ?? 1);
    this.#centreHz = input.center_hz ?? 0;
    listenForGestures(this.canvas, {
      tap: (x, y) => {
        const carrier = this.#carrierAt(x, y);
        if (carrier) choose(carrier.carrier);
      },
      hover: (at) => this.#after(() => { this.#pointer = at; }),
      pan: (pixels) => this.#after(() => this.#view.pan(pixels)),
      zoom: (factor, x) => this.#after(() => this.#view.zoom(factor, x)),
    });
    const resizes = new ResizeObserver(() => this.#redraw());
    resizes.observe(this.canvas);
    signal.addEventListener('abort', () => resizes.disconnect());
  }

  /** @param {Spectrum} spectrum */
  add(spectrum) {
    if (spectrum.rows.length) this.#after(() => this.#spectra.add(spectrum));
  }

  /** @param {Carrier[]} carriers @param {Carrier | undefined} chosen */
  show(carriers, chosen) {
    if (chosen && chosen.carrier !== this.#chosen?.carrier) this.#view.reveal(chosen.offset_hz);
    this.#carriers = carriers;
    this.#chosen = chosen;
    this.#redraw();
  }

  /** Zooms on the chosen carrier, and reports whether the key is one for that. @param {string} key */
  zoomByKey(key) {
    const factor = { '+': zoomStep, '=': zoomStep, '-': 1 / zoomStep, 0: Number.EPSILON }[key];
    if (!factor) return false;
    const view = this.#view;
    view.zoom(factor, view.pixels / 2);
    if (this.#chosen) view.pan(view.x(this.#chosen.offset_hz) - view.pixels / 2);
    this.#redraw();
    return true;
  }

  /** @param {number} x @param {number} y */
  #carrierAt(x, y) {
    const reachPixels = 12, view = this.#view;
    const distance = (/** @type {Carrier} */ c) => Math.abs(view.hertz(x) - c.offset_hz);
    const near = this.#carriers.filter((c) => distance(c) < Math.max(c.spacing_hz / 2, (reachPixels * view.span) / view.pixels));
    return labelAt(this.#labels, x, y)?.carrier ?? near.sort((a, b) => distance(a) - distance(b)).at(0);
  }

  /** @param {() => void} change */
  #after(change) {
    change();
    this.#redraw();
  }

  #redraw() {
    if (this.#drawDue) return;
    this.#drawDue = true;
    requestAnimationFrame(() => {
      this.#drawDue = false;
      if (this.canvas.clientWidth && this.#spectra.trace.length) this.#draw();
    });
  }

  #draw() {
    const { pen, width, height } = begin(this.canvas), view = this.#view, chosen = this.#chosen;
    view.pixels = width;
    const strip = { top: labelsHeight, bottom: labelsHeight + Math.round((height - labelsHeight - axisHeight) * traceShare) };
    const visible = this.#carriers.filter((c) => c.offset_hz > view.low && c.offset_hz < view.low + view.span);
    if (chosen) {
      const left = view.x(chosen.offset_hz - chosen.spacing_hz / 2), right = view.x(chosen.offset_hz + chosen.spacing_hz / 2);
      pen.fillStyle = `${style(chosen.protocol)}26`;
      pen.fillRect(left, strip.top, right - left, strip.bottom - strip.top + axisHeight);
    }
    drawScales(pen, view, this.#spectra, strip, this.#centreHz);
    drawTrace(pen, view, this.#spectra, strip, visible);
    this.#spectra.draw(pen, view, strip.bottom + axisHeight, height - strip.bottom - axisHeight);
    this.#labels = placeLabels(pen, view, visible, chosen?.carrier);
    drawLabels(pen, view, visible, this.#labels, chosen?.carrier);
    if (this.#pointer) this.#drawPointer(pen, this.#pointer, height);
  }

  /** @param {CanvasRenderingContext2D} pen @param {{x: number, y: number}} at @param {number} height */
  #drawPointer(pen, { x, y }, height) {
    const carrier = this.#carrierAt(x, y), offset = this.#view.hertz(x);
    const text = carrier
      ? [carrier.standard, format.frequency(carrier), carrier.system && format.fields(carrier.system.id)].filter(Boolean).join(' · ')
      : format.frequency({ offset_hz: offset, freq_hz: this.#centreHz && this.#centreHz + offset });
    this.canvas.classList.toggle('on-carrier', Boolean(carrier));
    pen.fillStyle = `${style('text')}55`;
    pen.fillRect(Math.round(x), labelsHeight, 1, height);
    pen.font = font(12);
    const width = pen.measureText(text).width + 16, left = clamp(x + 12, 4, this.#view.pixels - width - 4), top = clamp(y + 14, labelsHeight, height - 28);
    pen.beginPath();
    pen.roundRect(left, top, width, 24, 6);
    pen.fillStyle = style('raised');
    pen.fill();
    pen.fillStyle = style('text');
    pen.fillText(text, left + 8, top + 16);
  }
}
