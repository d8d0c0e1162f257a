// Draws a carrier's eye and symbols. Overlapping strokes add up, as on a phosphor screen.

import { begin, style } from './canvas.js';

/** @import { Shape } from '../types.js' */

/** @param {HTMLCanvasElement} canvas @param {string} protocol */
function beginPlot(canvas, protocol) {
  const { pen, width, height } = begin(canvas);
  pen.fillStyle = style('grid');
  pen.fillRect(0, Math.round(height / 2), width, 1);
  pen.fillRect(Math.round(width / 2), 0, 1, height);
  pen.fillStyle = pen.strokeStyle = style(protocol);
  pen.globalCompositeOperation = 'lighter';
  return { pen, width, height };
}

/** The scale follows the deviation, not the peaks, so that the plot holds still. @param {Shape} shape */
const reachOf = (shape) => 1.9 * (shape.deviation_hz ?? 1);

/** @param {HTMLCanvasElement} canvas @param {Shape} shape @param {string} protocol */
export function drawEye(canvas, shape, protocol) {
  const { pen, width, height } = beginPlot(canvas, protocol);
  pen.globalAlpha = 0.17;
  for (const trace of shape.eye ?? []) {
    pen.beginPath();
    trace.forEach((level, i) => pen.lineTo((i / (trace.length - 1)) * width, (height / 2) * (1 - level / reachOf(shape))));
    pen.stroke();
  }
}

/** @param {HTMLCanvasElement} canvas @param {Shape} shape @param {string} protocol */
export function drawSymbols(canvas, shape, protocol) {
  const { pen, width, height } = beginPlot(canvas, protocol);
  const dot = (/** @type {number} */ x, /** @type {number} */ y) => pen.fillRect(x - 1, y - 1, 2, 2);
  pen.globalAlpha = 0.4;
  const radius = 0.38 * Math.min(width, height);
  for (const [i, q] of shape.constellation ?? []) dot(width / 2 + radius * i, height / 2 - radius * q);

  // MPT 1327's tones lie to one side of zero, and are shown about their middle.
  const frequencies = shape.frequencies_hz ?? [], sorted = frequencies.toSorted((a, b) => a - b);
  const low = sorted[Math.floor(0.05 * sorted.length)], high = sorted[Math.floor(0.95 * sorted.length)];
  const [middle, reach] = low > 0 ? [(low + high) / 2, Math.max(high - low, 1)] : [0, reachOf(shape)];
  frequencies.forEach((hertz, i) => dot((i / frequencies.length) * width, (height / 2) * (1 - (hertz - middle) / reach)));
}
