// What the drawings share.

/** Sizes a canvas for the screen, and clears it. @param {HTMLCanvasElement} canvas */
export function begin(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas;
  const scale = Math.min(devicePixelRatio, 2);
  if (canvas.width !== Math.round(width * scale) || canvas.height !== Math.round(height * scale)) {
    canvas.width = Math.round(width * scale);
    canvas.height = Math.round(height * scale);
  }
  const pen = penOf(canvas);
  pen.reset();
  pen.scale(scale, scale);
  return { pen, width, height };
}

/** @param {HTMLCanvasElement} canvas */
export const penOf = (canvas) => /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));

/** @type {Map<string, string>} */
const styles = new Map();

/** Reads one of the style sheet's variables, such as a protocol's colour. @param {string} name */
export function style(name) {
  if (!styles.has(name)) styles.set(name, getComputedStyle(document.body).getPropertyValue(`--${name}`).trim());
  return styles.get(name) ?? '';
}

/** @param {number} size @param {number} weight */
export const font = (size, weight = 400) => `${weight} ${size}px ${style('sans')}`;

/** Gives the least step of 1, 2 or 5 times a power of ten that is no less than a size. @param {number} size */
export function roundStep(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([1, 2, 5].find((factor) => factor * power >= size) ?? 10);
}

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
