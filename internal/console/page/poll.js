// Keeps views up to date, and says when that fails.

import { Refusal } from './api.js';
import { byID } from './dom.js';

/** @type {Map<unknown, string>} */
const troubles = new Map();

/** @param {unknown} owner @param {unknown} [error] */
function report(owner, error) {
  if (error === undefined) troubles.delete(owner);
  else if (error instanceof Refusal) troubles.set(owner, `The server says: ${error.message}.`);
  else troubles.set(owner, 'The server cannot be reached. What you see is no longer live; trying again…');
  const [text = ''] = troubles.values();
  const banner = byID('trouble');
  if (banner.textContent !== text) banner.textContent = text;
  banner.hidden = !text;
}

/**
 * Runs a task again and again, never twice at once, while the page is visible and until the signal aborts.
 * @param {AbortSignal} signal @param {number} pause in milliseconds @param {() => Promise<void>} task
 * @returns {() => void} runs it without waiting for the pause
 */
export function poll(signal, pause, task) {
  const pauseAfterFailure = 2000;
  let wake = () => {};
  let hurried = false;
  const hurry = () => {
    hurried = true;
    wake();
  };
  document.addEventListener('visibilitychange', hurry, { signal });
  signal.addEventListener('abort', hurry);

  (async () => {
    while (!signal.aborted) {
      hurried = false;
      try {
        if (!document.hidden) await task();
        report(task);
      } catch (error) {
        if (!(error instanceof Refusal)) console.warn(error);
        report(task, error);
      }
      if (hurried) continue;
      await new Promise((resolve) => {
        wake = () => resolve(undefined);
        setTimeout(wake, troubles.has(task) ? pauseAfterFailure : pause);
      });
    }
    report(task);
  })();
  return hurry;
}
