// Reads the mouse and fingers on the spectrum.

/**
 * @param {HTMLElement} element
 * @param {{tap(x: number, y: number): void, hover(at?: {x: number, y: number}): void, pan(pixels: number): void,
 *   zoom(factor: number, x: number): void}} on
 */
export function listenForGestures(element, on) {
  const tapPixels = 6;
  /** Where each finger that is down was last. @type {Map<number, number>} */
  const fingers = new Map();
  let travelled = 0;

  element.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    travelled = fingers.size ? Infinity : 0;
    fingers.set(event.pointerId, event.offsetX);
  });
  element.addEventListener('pointermove', ({ pointerId, offsetX: x, offsetY: y }) => {
    const before = fingers.get(pointerId);
    if (before === undefined) return on.hover({ x, y });
    fingers.set(pointerId, x);
    travelled += Math.abs(x - before);
    const other = [...fingers].find(([id]) => id !== pointerId)?.[1];
    if (other === undefined) return on.pan(before - x);
    return on.zoom(Math.max(Math.abs(x - other), 20) / Math.max(Math.abs(before - other), 20), other);
  });
  element.addEventListener('pointerup', (event) => {
    if (fingers.delete(event.pointerId) && travelled < tapPixels) on.tap(event.offsetX, event.offsetY);
  });
  element.addEventListener('pointercancel', (event) => fingers.delete(event.pointerId));
  element.addEventListener('pointerleave', () => on.hover());
  element.addEventListener('wheel', (event) => {
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    on.pan(event.deltaX * pixels);
    on.zoom(Math.exp((-event.deltaY * pixels) / 400), event.offsetX);
  }, { passive: false });
}
