// Draws the spectrum's trace and its scales.

import { signed } from '../format.js';
import { clamp, font, roundStep, style } from './canvas.js';

/** @import { Carrier } from '../types.js' */
/** @import { Viewport } from './viewport.js' */
/** @import { Waterfall } from './waterfall.js' */
/** @typedef {{top: number, bottom: number}} Strip */

const headroomDB = 4;

/** @param {Waterfall} spectra @param {Strip} strip @param {number} level */
function heightOf(spectra, { top, bottom }, level) {
  return bottom - clamp((level - spectra.lowDB) / (spectra.highDB + headroomDB - spectra.lowDB), 0, 1) * (bottom - top);
}

/** Gives the round levels that have room for their names. @param {Waterfall} spectra @param {Strip} strip */
function* levels(spectra, strip) {
  const nameHeight = 12, stepDB = roundStep(((spectra.highDB - spectra.lowDB) * 22) / (strip.bottom - strip.top));
  for (let level = Math.ceil((spectra.lowDB + 6) / stepDB) * stepDB; level < spectra.highDB + headroomDB; level += stepDB) {
    const y = Math.round(heightOf(spectra, strip, level));
    if (y >= strip.top + nameHeight) yield { level, y };
  }
}

/** @param {CanvasRenderingContext2D} pen @param {Viewport} view @param {Waterfall} spectra @param {Strip} strip @param {number} centreHz */
export function drawScales(pen, view, spectra, strip, centreHz) {
  const rule = (/** @type {Parameters<typeof pen.fillRect>} */ ...box) => {
    pen.fillStyle = style('grid');
    pen.fillRect(...box);
    pen.fillStyle = style('faint');
  };
  pen.font = font(10.5);
  for (const { y } of levels(spectra, strip)) rule(0, y, view.pixels, 1);

  const stepHz = roundStep((view.span * 76) / view.pixels), places = Math.max(0, -Math.floor(Math.log10(stepHz / 1e6)));
  pen.textAlign = 'center';
  for (let hertz = Math.ceil((centreHz + view.low) / stepHz) * stepHz; hertz < centreHz + view.low + view.span; hertz += stepHz) {
    const x = Math.round(view.x(hertz - centreHz));
    rule(x, strip.top, 1, strip.bottom - strip.top + 4);
    if (x > 24 && x < view.pixels - 58) pen.fillText(centreHz ? (hertz / 1e6).toFixed(places) : signed(hertz / 1e3), x, strip.bottom + 15);
  }
  pen.textAlign = 'right';
  pen.fillText(centreHz ? 'MHz' : 'kHz', view.pixels - 6, strip.bottom + 15);
  pen.textAlign = 'left';
}

/** @param {Viewport} view @param {Waterfall} spectra @param {Strip} strip */
function outline(view, spectra, strip) {
  const { trace } = spectra, path = new Path2D();
  const first = spectra.point(view.low, view.rate), perPixel = ((view.span / view.rate) * trace.length) / view.pixels;
  const merged = Math.ceil(perPixel);
  path.moveTo(-9, strip.bottom + 1);
  for (let i = Math.max(0, Math.floor(first) - 1); i < Math.min(trace.length, first + perPixel * view.pixels + 2); i += merged) {
    const level = Math.max(...trace.subarray(i, i + merged));
    path.lineTo((i + merged / 2 - first) / perPixel, heightOf(spectra, strip, level));
  }
  path.lineTo(view.pixels + 9, strip.bottom + 1);
  return path;
}

/**
 * Each carrier's part of the trace takes its protocol's colour.
 * @param {CanvasRenderingContext2D} pen @param {Viewport} view @param {Waterfall} spectra @param {Strip} strip @param {Carrier[]} carriers
 */
export function drawTrace(pen, view, spectra, strip, carriers) {
  const tint = pen.createLinearGradient(0, 0, view.pixels, 0);
  const stop = (/** @type {number} */ hertz, /** @type {string} */ colour) => tint.addColorStop(clamp(view.x(hertz) / view.pixels, 0, 1), colour);
  stop(view.low, style('noise'));
  for (const { offset_hz: hertz, spacing_hz: spacing, protocol } of carriers) {
    stop(hertz - 0.5 * spacing, style('noise'));
    stop(hertz - 0.46 * spacing, style(protocol));
    stop(hertz + 0.46 * spacing, style(protocol));
    stop(hertz + 0.5 * spacing, style('noise'));
  }
  const path = outline(view, spectra, strip);
  pen.fillStyle = pen.strokeStyle = tint;
  pen.globalAlpha = 0.26;
  pen.fill(path);
  pen.globalAlpha = 1;
  pen.lineJoin = 'bevel';
  pen.stroke(path);

  // The levels are named last, or a full band would hide them.
  pen.font = font(10.5);
  for (const { level, y } of levels(spectra, strip)) {
    const name = `${signed(level)} dB`;
    pen.fillStyle = `${style('well')}cc`;
    pen.fillRect(3, y - 13, pen.measureText(name).width + 6, 13);
    pen.fillStyle = style('faint');
    pen.fillText(name, 6, y - 3);
  }
}
