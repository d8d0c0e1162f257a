// The table of carriers.

import { h } from '../dom.js';
import * as format from '../format.js';
import { protocolBadge, table, tag } from '../parts.js';
import { clamp } from './canvas.js';

/** @import { Carrier } from '../types.js' */

/** @param {Carrier} carrier */
export function roleTag({ role, calls }) {
  if (role === 'control') return tag(role);
  if (calls?.some((call) => call.emergency)) return tag('emergency', 'bad');
  return role === 'traffic' ? tag(role, 'good') : h('span', { class: 'note' }, role);
}

/** @param {Carrier} carrier */
export function errorTone({ block_error_rate: rate = 0 }) {
  if (rate > 0.2) return 'bad';
  return rate > 0.02 ? 'warn' : undefined;
}

/** @param {Carrier} carrier */
function snrMeter({ snr_db: snr }) {
  const fullDB = 40;
  if (snr === undefined) return format.unknown;
  return [h('span', { class: 'meter', style: `--share: ${clamp(Math.round(snr) / fullDB, 0, 1)}` }), `${snr.toFixed(0)} dB`];
}

/** @param {Carrier[]} carriers @param {string} search words that each must be in a carrier's description */
export function matching(carriers, search) {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  return carriers.filter((c) => {
    const system = c.system ? [c.system.variant, format.fields(c.system.id), format.shortIdentity(c.system.id)] : [];
    const text = [c.protocol, c.standard, c.role, format.frequency(c), ...system, ...(c.calls ?? []).map(format.called)].join(' ').toLowerCase();
    // Else tetra would also find tetrapol.
    return words.every((word) => (Object.hasOwn(format.protocolNames, word) ? word === c.protocol : text.includes(word)));
  });
}

/** Only one row is in the tab order, and the arrows move among them. @param {Carrier[]} carriers @param {number | undefined} chosen */
export function carrierTable(carriers, chosen) {
  const tabStop = carriers.find((c) => c.carrier === chosen) ?? carriers[0];
  return table([
    { title: 'Frequency', cell: (c) => h('button', { class: 'bare', tabindex: c === tabStop ? 0 : -1 }, format.frequency(c)) },
    { title: 'Protocol', cell: (c) => protocolBadge(c.protocol) },
    { title: 'System', class: 'system minor', cell: (c) => c.system && h('span', { title: format.fields(c.system.id) }, format.fields(c.system.id)) },
    { title: 'Role', cell: roleTag },
    { title: 'SNR', class: 'number', cell: snrMeter },
    { title: 'Errors', class: 'number minor', cell: (c) => h('span', { class: errorTone(c) ?? 'note' }, format.percent(c.block_error_rate)) },
  ], carriers, (c) => ({ 'data-key': c.carrier, 'data-carrier': c.carrier, 'data-protocol': c.protocol, 'aria-current': c.carrier === chosen && 'true' }));
}
