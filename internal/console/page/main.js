// Starts the page and shows the view that the address names.

import { get, isRefusal } from './api.js';
import { bandView } from './band/view.js';
import { byID, h, patch } from './dom.js';
import { healthView } from './health.js';
import { poll } from './poll.js';
import { callsView } from './records/calls.js';
import { messagesView } from './records/messages.js';
import { startPlayer } from './records/player.js';
import { radiosView, registrationsView } from './records/radios.js';
import { systemsView } from './records/systems.js';
import { link, route } from './route.js';
import { signIn } from './session.js';
import { refreshStatus, status } from './status.js';

/** @import { Counts, View } from './types.js' */

/** @type {{name: string, title: string, view: View, count?: keyof Counts, under?: string}[]} */
const views = [
  { name: 'band', title: 'Band', view: bandView },
  { name: 'calls', title: 'Calls', view: callsView, count: 'calls' },
  { name: 'systems', title: 'Systems', view: systemsView, count: 'systems' },
  { name: 'radios', title: 'Radios', view: radiosView, count: 'radios' },
  { name: 'messages', title: 'Messages', view: messagesView, count: 'messages' },
  { name: 'health', title: 'Health', view: healthView },
  { name: 'registrations', title: 'Registrations', view: registrationsView, under: 'radios' },
];
const tabs = views.filter((entry) => !entry.under);
const compact = new Intl.NumberFormat('en', { notation: 'compact' });

/** @type {{entry: typeof views[0], stop: AbortController, refresh: () => void} | undefined} */
let shown;
/** @type {Counts | undefined} */
let counts;

function showTabs() {
  const current = shown?.entry.under ?? shown?.entry.name;
  patch(byID('tabs'), tabs.map(({ name, title, count }, index) => h('a',
    { href: link(name), 'aria-current': name === current && 'page', 'aria-keyshortcuts': index + 1 },
    title, count && counts?.[count] ? h('small', {}, compact.format(counts[count])) : '')));
}

function navigate() {
  const named = (/** @type {string} */ name) => views.find((entry) => entry.name === name);
  const entry = named(route().view);
  if (!entry) {
    history.replaceState(null, '', link(status.inputs.length ? 'band' : 'calls'));
    navigate();
  } else if (entry === shown?.entry) {
    shown.refresh();
  } else {
    shown?.stop.abort();
    const stop = new AbortController();
    const { element, refresh } = entry.view(stop.signal);
    shown = { entry, stop, refresh };
    byID('view').replaceChildren(element);
    document.title = `${entry.title} · Trunkwave`;
    scrollTo(0, 0);
    showTabs();
  }
}

/** @param {KeyboardEvent} event */
function shortcut(event) {
  const typing = event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement;
  if (typing || event.ctrlKey || event.metaKey || event.altKey) return;
  const tab = tabs[Number(event.key) - 1];
  if (tab) {
    location.hash = link(tab.name);
  } else if (event.key === '/') {
    event.preventDefault();
    /** @type {HTMLElement | null} */ (document.querySelector('input[type=search]'))?.focus();
  }
}

await signIn();
// The first view depends on whether there is an input. A failure is reported by the poll.
await refreshStatus().catch(() => {});
const forever = new AbortController().signal;
poll(forever, 1000, () => refreshStatus().catch((error) => {
  // A restarted server may have another token.
  if (isRefusal(error, 401)) location.reload();
  throw error;
}));
poll(forever, 3000, async () => {
  counts = await get('counts');
  showTabs();
});
addEventListener('hashchange', navigate);
addEventListener('keydown', shortcut);
startPlayer();
navigate();
