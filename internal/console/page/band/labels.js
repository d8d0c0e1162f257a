// Names the carriers above the spectrum, as many as fit.

import { called, protocolNames, shortIdentity } from '../format.js';
import { clamp, font, style } from './canvas.js';

/** @import { Carrier } from '../types.js' */
/** @import { Viewport } from './viewport.js' */
/** @typedef {{carrier: Carrier, name: string, detail: string, x: number, left: number, right: number, top: number}} Label */

const lanes = 2, laneHeight = 34, labelHeight = 30, padding = 6, gap = 3, topMargin = 6, longestDetail = 18;
export const labelsHeight = topMargin + lanes * laneHeight + 8;

/** @param {Carrier} carrier */
function detailOf({ calls, system, role }) {
  const text = calls ? `▸ ${called(calls[0])}` : (system && shortIdentity(system.id)) || role;
  return text.length > longestDetail ? `${text.slice(0, longestDetail - 1)}…` : text;
}

/**
 * The chosen carrier has the first claim to room, then control channels, then those with calls.
 * @param {CanvasRenderingContext2D} pen @param {Viewport} view @param {Carrier[]} carriers @param {number | undefined} chosen
 */
export function placeLabels(pen, view, carriers, chosen) {
  const rank = (/** @type {Carrier} */ c) => (c.carrier === chosen ? 0 : c.role === 'control' ? 1 : c.calls ? 2 : 3);
  /** @type {Label[]} */
  const labels = [];
  pen.font = font(10.5, 600);
  for (const carrier of carriers.toSorted((a, b) => rank(a) - rank(b))) {
    const x = view.x(carrier.offset_hz), name = protocolNames[carrier.protocol], detail = detailOf(carrier);
    const width = Math.max(pen.measureText(name).width, pen.measureText(detail).width) + 2 * padding;
    const left = clamp(x - width / 2, gap, view.pixels - gap - width), right = left + width;
    for (let lane = lanes - 1; lane >= 0; lane--) {
      const top = topMargin + lane * laneHeight;
      if (labels.some((other) => other.top === top && other.left < right + gap && left < other.right + gap)) continue;
      labels.push({ carrier, name, detail, x, left, right, top });
      break;
    }
  }
  return labels;
}

/** @param {Label[]} labels @param {number} x @param {number} y */
export function labelAt(labels, x, y) {
  return labels.find(({ left, right, top }) => x >= left && x <= right && y >= top && y <= top + labelHeight);
}

/**
 * Every carrier gets a mark as wide as its channel, with a label or not.
 * @param {CanvasRenderingContext2D} pen @param {Viewport} view @param {Carrier[]} carriers @param {Label[]} labels @param {number | undefined} chosen
 */
export function drawLabels(pen, view, carriers, labels, chosen) {
  const markTop = labelsHeight - 5;
  for (const { offset_hz: hertz, spacing_hz: spacing, protocol } of carriers) {
    const width = Math.max(1.5, (0.8 * spacing * view.pixels) / view.span);
    pen.fillStyle = style(protocol);
    pen.fillRect(view.x(hertz) - width / 2, markTop, width, 3);
  }
  for (const { carrier, x, top } of labels) {
    pen.fillStyle = `${style(carrier.protocol)}77`;
    pen.fillRect(Math.round(x - 0.5), top + labelHeight, 1, markTop - top - labelHeight);
  }
  pen.textAlign = 'center';
  for (const { carrier, name, detail, left, right, top } of labels) {
    const colour = style(carrier.protocol), solid = carrier.carrier === chosen;
    pen.beginPath();
    pen.roundRect(Math.round(left) + 0.5, top + 0.5, Math.round(right - left), labelHeight - 1, 5);
    for (pen.fillStyle of [style('well'), solid ? colour : `${colour}1c`]) pen.fill();
    pen.strokeStyle = carrier.calls?.some((call) => call.emergency) ? style('bad') : `${colour}55`;
    pen.stroke();
    pen.font = font(10.5, 600);
    pen.fillStyle = solid ? style('well') : colour;
    pen.fillText(name, (left + right) / 2, top + 13);
    pen.font = font(10.5);
    pen.fillStyle = style(solid ? 'well' : carrier.calls ? 'text' : 'muted');
    pen.fillText(detail, (left + right) / 2, top + 25);
  }
  pen.textAlign = 'left';
}
