import { clamp } from './canvas.js';

const narrowestHz = 40e3;

/** The part of the band on show, in hertz from its centre. */
export class Viewport {
  /** Its width on the screen. */
  pixels = 1;

  /** @param {number} rate */
  constructor(rate) {
    this.rate = rate;
    this.low = -rate / 2;
    this.span = rate;
  }

  /** @param {number} hertz */
  x(hertz) {
    return ((hertz - this.low) / this.span) * this.pixels;
  }

  /** @param {number} x */
  hertz(x) {
    return this.low + (x / this.pixels) * this.span;
  }

  /** Magnifies, keeping a place on the screen still. @param {number} factor @param {number} x */
  zoom(factor, x) {
    const still = this.hertz(x);
    this.span = clamp(this.span / factor, Math.min(narrowestHz, this.rate), this.rate);
    this.pan(this.x(still) - x);
  }

  /** @param {number} pixels */
  pan(pixels) {
    this.low = clamp(this.low + (pixels / this.pixels) * this.span, -this.rate / 2, this.rate / 2 - this.span);
  }

  /** @param {number} hertz */
  reveal(hertz) {
    const x = this.x(hertz), margin = this.pixels / 20;
    if (x < margin || x > this.pixels - margin) this.pan(x - this.pixels / 2);
  }
}
