// The server's status, which every view shares, and its summary in the top bar.

import { get } from './api.js';
import { byID, h, patch } from './dom.js';
import * as format from './format.js';

/** @import { Input, Page, Receiver, Status } from './types.js' */

/** @type {Status} */
export let status = { started: '', time: '', inputs: [], warnings: [], failures: [] };
let clockError = 0;

/** Gives the server's time in milliseconds, as a phone's clock may differ from it. */
export const now = () => Date.now() - clockError;

export async function refreshStatus() {
  try {
    status = await get('status');
  } catch (error) {
    show('Offline', 'bad', '');
    throw error;
  }
  clockError = Date.now() - Date.parse(status.time);
  if (status.failures.length) return show('Failing', 'bad', 'see Health');
  const input = usualInput();
  if (!input) return showReceivers();
  const { word, tone } = condition(input);
  return show(word, tone, status.inputs.length > 1 ? format.counted(status.inputs.length, 'input') : tuning(input));
}

/** A console with no input of its own is live if others write its history. */
async function showReceivers() {
  const { items } = /** @type {Page<Receiver>} */ (await get('receivers'));
  const online = items.filter((receiver) => receiver.online).length;
  if (online) show('Live', 'good', `${online} of ${format.counted(items.length, 'receiver')} online`);
  else show('History', 'plain', '');
}

/** @param {string} word @param {string} tone @param {string} detail */
function show(word, tone, detail) {
  patch(byID('state'), h('span', { class: `lamp ${tone}` }), word, detail && h('span', { class: 'detail' }, detail));
}

export function usualInput() {
  return status.inputs.find((input) => !input.ended) ?? status.inputs.at(-1);
}

/** @param {Input} input @returns {{word: string, tone: 'good' | 'warn' | 'bad' | 'plain'}} */
export function condition(input) {
  const stalledSeconds = 3, highLoad = 0.4;
  if (input.ended) return { word: 'Ended', tone: 'plain' };
  if (input.age_s > stalledSeconds) return { word: 'No samples', tone: 'bad' };
  return input.load > highLoad ? { word: 'Overloaded', tone: 'warn' } : { word: 'Live', tone: 'good' };
}

/** @param {Input} input */
export function tuning(input) {
  const kind = { iq: '', audio: 'discriminator audio', bits: 'bits' }[input.signal];
  return [kind, input.center_hz && format.megahertz(input.center_hz), input.rate && format.sampleRate(input.rate)].filter(Boolean).join(' · ');
}
