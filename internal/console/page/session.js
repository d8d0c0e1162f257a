// Gets the token to the server: from the address that the program printed, or else from the user.

import { get, isRefusal, startSession } from './api.js';
import { byID, h } from './dom.js';
import { code } from './parts.js';

/** Resolves once the server answers without asking for a token, or does not answer. */
export async function signIn() {
  const [, token] = /^#token=(.+)$/.exec(location.hash) ?? [];
  try {
    if (token) {
      history.replaceState(null, '', '#/');
      await startSession(token);
    }
    await get('status');
  } catch (error) {
    if (isRefusal(error, 401)) await ask();
  }
}

function ask() {
  const input = h('input', { type: 'password', autocomplete: 'current-password', required: true, 'aria-label': 'Token', placeholder: 'Token' });
  const problem = h('p', { class: 'bad', role: 'alert' });
  const form = h('form', { class: 'panel sign-in' },
    h('h1', {}, 'This console needs its token'),
    h('p', {}, 'It is in the address that the program printed when it started, or it is what ', code('TRUNKWAVE_TOKEN'), ' was set to.'),
    input, h('button', { class: 'primary' }, 'Open'), problem);
  byID('view').replaceChildren(form);
  input.focus();
  return new Promise((resolve) => {
    form.addEventListener('submit', async (event) => {
      event.preventDefault();
      try {
        if (await startSession(input.value.trim())) resolve(undefined);
        else problem.textContent = 'That is not the token.';
      } catch {
        problem.textContent = 'The server cannot be reached.';
      }
    });
  });
}
