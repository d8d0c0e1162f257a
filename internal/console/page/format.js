// Turns values into text.

/** @import { Fields, Parties, Position } from './types.js' */

/** @type {Record<string, string>} */
export const protocolNames = { dmr: 'DMR', tetra: 'TETRA', nxdn: 'NXDN', mpt1327: 'MPT 1327', tetrapol: 'TETRAPOL' };

export const unknown = '–';

const wholeNumbers = new Intl.NumberFormat('en');
const timeOfDay = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium', hourCycle: 'h23' });
const date = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });

/** @param {number} number */
export const count = (number) => wholeNumbers.format(number);

/** @param {number} number @param {string} noun */
export const counted = (number, noun) => `${count(number)} ${noun}${number === 1 ? '' : 's'}`;

/** @param {number} number @param {number} places */
export function signed(number, places = 0) {
  const digits = Math.abs(number).toFixed(places);
  return Number(digits) === 0 ? digits : `${number < 0 ? '−' : '+'}${digits}`;
}

/** Gives four places, and a fifth for a raster of 6.25 kHz. @param {number} hertz */
export const megahertz = (hertz) => `${(hertz / 1e6).toFixed(5).replace(/0$/, '')} MHz`;

/** Says where something is on the air, as well as that is known. @param {{nominal_hz?: number, freq_hz?: number, offset_hz?: number}} at */
export function frequency(at) {
  const hertz = at.nominal_hz ?? at.freq_hz;
  if (hertz) return megahertz(hertz);
  return at.offset_hz === undefined ? unknown : `${signed(at.offset_hz / 1e3, 1)} kHz`;
}

/** @param {number} rate */
export const sampleRate = (rate) => (rate < 1e6 ? `${Number((rate / 1e3).toFixed(3))} kS/s` : `${Number((rate / 1e6).toFixed(4))} MS/s`);

/** @param {number | undefined} share */
export const percent = (share) => (share === undefined ? unknown : `${(100 * share).toFixed(1)}%`);

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 59.95) return `${seconds.toFixed(1)} s`;
  const minutes = Math.floor(Math.round(seconds) / 60);
  if (minutes < 60) return `${minutes} min ${Math.round(seconds) % 60} s`;
  return minutes < 2880 ? `${Math.floor(minutes / 60)} h ${minutes % 60} min` : `${Math.floor(minutes / 1440)} days`;
}

/** @param {number} milliseconds */
export const clock = (milliseconds) => timeOfDay.format(milliseconds);

/** Gives the local time, with the date unless it is today's. @param {string | number} time */
export function moment(time) {
  const at = new Date(time);
  return at.toDateString() === new Date().toDateString() ? timeOfDay.format(at) : `${date.format(at)} ${timeOfDay.format(at)}`;
}

/** @param {string} name */
export const words = (name) => name.replaceAll('_', ' ');

/** @param {unknown} field @returns {string} */
export function value(field) {
  if (Array.isArray(field)) return `[${field.map(value).join(', ')}]`;
  if (typeof field === 'object' && field) return `(${fields(/** @type {Fields} */ (field))})`;
  if (typeof field === 'boolean') return field ? 'yes' : 'no';
  return String(field);
}

/** @param {Fields} all */
export const fields = (all) => Object.entries(all).map(([name, field]) => `${words(name)} ${value(field)}`).join(', ');

/** Fits an identity on a label, by the fields that name its network. @param {Fields} identity */
export function shortIdentity(identity) {
  const { mcc, mnc, country, network, sys, system, site } = identity;
  if (mcc !== undefined) return `${mcc}-${mnc}`;
  if (country !== undefined) return `net ${country}-${network}`;
  if (sys !== undefined) return `sys ${sys}`;
  if (system !== undefined) return `sys ${system}${site === undefined ? '' : `-${site}`}`;
  return fields(Object.fromEntries(Object.entries(identity).slice(0, 1)));
}

/** @param {Parties} parties */
export const caller = ({ source, alias }) => alias || (source === undefined ? unknown : String(source));

/** @param {Parties} parties */
export function called({ target, group, talkgroup }) {
  if (target === undefined) return unknown;
  return talkgroup?.name || (group ? `Group ${target}` : String(target));
}

/** @param {Position} position */
export function position({ lat, lon }) {
  return `${Math.abs(lat).toFixed(5)}° ${lat < 0 ? 'S' : 'N'}, ${Math.abs(lon).toFixed(5)}° ${lon < 0 ? 'W' : 'E'}`;
}

/** @param {string} digits */
export const hex = (digits) => digits.replace(/(..)(?=.)/g, '$1 ');
