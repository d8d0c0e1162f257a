// The address holds the view and its parameters, as in #/calls?radio=7, so that links and the back button work.

import { queryString } from './api.js';

export function route() {
  const [, view = '', query = ''] = /^#\/([a-z]*)\??(.*)$/.exec(location.hash) ?? [];
  return { view, parameters: /** @type {Record<string, string | undefined>} */ (Object.fromEntries(new URLSearchParams(query))) };
}

/** @param {string} view @param {import('./api.js').Query} parameters */
export function link(view, parameters = {}) {
  return `#/${view}${queryString(parameters)}`;
}

/** Links to the present view with some parameters changed. @param {import('./api.js').Query} changes */
export function linkWith(changes) {
  const { view, parameters } = route();
  return link(view, { ...parameters, ...changes });
}

/** Changes parameters without a step in the browser's history. @param {import('./api.js').Query} changes */
export function change(changes) {
  history.replaceState(null, '', linkWith(changes));
  dispatchEvent(new Event('hashchange'));
}
