// Plays recorded calls in a bar that stays from view to view.

import { address } from '../api.js';
import { byID, h, onClick } from '../dom.js';
import * as format from '../format.js';

/** @param {import('../types.js').Call} call */
export function playButton(call) {
  const title = `${format.caller(call)} → ${format.called(call)}, ${format.moment(call.time)}`;
  return call.audio && h('button', { class: 'small play', 'data-play': call.id, 'data-title': title, 'aria-label': `Play ${title}` }, 'Play');
}

export function startPlayer() {
  const bar = byID('player'), audio = h('audio', { controls: true }), title = h('bdi');
  const close = h('button', { class: 'small', 'aria-label': 'Close the player' }, '×');
  bar.append(title, audio, close);
  onClick(document.body, 'play', (id, button) => {
    title.textContent = button.dataset.title ?? '';
    bar.hidden = false;
    audio.src = address(`calls/${id}/audio`);
    // A file that cannot be played is reported by the error event, and a refusal leaves the controls to the user.
    audio.play().catch(() => {});
  });
  audio.addEventListener('error', () => { title.textContent = 'The recording cannot be played. Its file may have been moved.'; });
  close.addEventListener('click', () => {
    audio.pause();
    bar.hidden = true;
  });
}
