import { h } from '../dom.js';
import { clamp, penOf } from './canvas.js';

/** @import { Spectrum } from '../types.js' */
/** @import { Viewport } from './viewport.js' */

const rows = 256;

const palette = (() => {
  const pen = penOf(h('canvas', { width: 256, height: 1 }));
  const ramp = pen.createLinearGradient(0, 0, 256, 0);
  ['#070b14', '#0e1b3a', '#1a3f7a', '#1b78a8', '#2cb8b0', '#a6e88a', '#fff6c8'].forEach((colour, i, all) => {
    ramp.addColorStop(i / (all.length - 1), colour);
  });
  pen.fillStyle = ramp;
  pen.fillRect(0, 0, 256, 1);
  return new Uint32Array(pen.getImageData(0, 0, 256, 1).data.buffer);
})();

/** The recent spectra: as a picture, as a smoothed trace, and the range of levels that suits them. */
export class Waterfall {
  /** The level of each point, in decibels. */
  trace = new Float32Array();
  lowDB = -100;
  highDB = 0;
  #picture = h('canvas', { height: rows });
  /** The picture wraps round, and this is its newest row. */
  #top = 0;

  /** @param {Spectrum} spectrum */
  add(spectrum) {
    for (const row of spectrum.rows) {
      const bytes = atob(row.levels), levels = new Float32Array(bytes.length);
      for (let i = 0; i < levels.length; i++) levels[i] = row.floor_db + spectrum.step_db * bytes.charCodeAt(i);
      const first = this.trace.length !== levels.length;
      if (first) {
        this.trace = levels.slice();
        this.#picture.width = levels.length;
      }
      for (let i = 0; i < levels.length; i++) this.trace[i] += 0.45 * (levels[i] - this.trace[i]);
      this.#followRange(levels, first);
      this.#paint(levels);
    }
  }

  /** @param {Float32Array} levels @param {boolean} first */
  #followRange(levels, first) {
    const leastRange = 30, mostRange = 90, stride = 7;
    const sorted = levels.filter((_, i) => i % stride === 0).sort();
    const peak = levels.reduce((most, level) => Math.max(most, level));
    // Even a full band has a tenth of its width between carriers.
    const noise = Math.max(sorted[Math.floor(sorted.length / 10)], peak - mostRange);
    const high = Math.max(peak, noise + leastRange);
    this.lowDB += (first ? 1 : 0.1) * (noise - 4 - this.lowDB);
    this.highDB += (first ? 1 : high > this.highDB ? 0.3 : 0.01) * (high - this.highDB);
  }

  /** @param {Float32Array} levels */
  #paint(levels) {
    const row = new ImageData(levels.length, 1), pixels = new Uint32Array(row.data.buffer);
    const scale = 255 / (this.highDB - this.lowDB);
    for (let i = 0; i < levels.length; i++) pixels[i] = palette[clamp(Math.round((levels[i] - this.lowDB) * scale), 0, 255)];
    this.#top = (this.#top + rows - 1) % rows;
    penOf(this.#picture).putImageData(row, 0, this.#top);
  }

  /** Gives the place among the points of a frequency. @param {number} hertz @param {number} rate */
  point(hertz, rate) {
    return (hertz / rate + 0.5) * this.trace.length;
  }

  /** @param {CanvasRenderingContext2D} pen @param {Viewport} view @param {number} y @param {number} height */
  draw(pen, view, y, height) {
    const left = this.point(view.low, view.rate), width = (view.span / view.rate) * this.trace.length;
    const rowHeight = Math.ceil(height / rows), newer = rows - this.#top;
    pen.drawImage(this.#picture, left, this.#top, width, newer, 0, y, view.pixels, newer * rowHeight);
    pen.drawImage(this.#picture, left, 0, width, this.#top, 0, y + newer * rowHeight, view.pixels, this.#top * rowHeight);
  }
}
