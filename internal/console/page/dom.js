// Builds and updates elements. Nothing here parses markup, so text from the air stays text.

/** @typedef {Node | string | number | false | null | undefined} Leaf */
/** @typedef {Leaf | (Leaf | (Leaf | Leaf[])[])[]} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | undefined>} attributes those that are false or undefined are left out
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== undefined) setAttribute(element, name, value === true ? '' : String(value));
  }
  element.append(...nodes(children));
  return element;
}

/** @param {Child[]} children */
function nodes(children) {
  return children.flat(3).flatMap((child) => {
    if (child instanceof Node) return [child];
    return child || child === 0 ? [document.createTextNode(String(child))] : [];
  });
}

/** @param {HTMLElement} element @param {string} name @param {string} value */
function setAttribute(element, name, value) {
  // The content policy forbids the style attribute, but not the same through the object model.
  if (name === 'style') element.style.cssText = value;
  else element.setAttribute(name, value);
}

/**
 * Makes an element's content equal to the children, but keeps the nodes that it can, and so the focus, the selection
 * and what is unfolded. Elements are matched by data-key, or else by their place.
 * @param {Element} parent @param {Child[]} children
 */
export function patch(parent, ...children) {
  const wanted = nodes(children);
  const keys = new Set(wanted.map(keyOf));
  /** @type {Map<string, Node>} */
  const keyed = new Map();
  for (const old of [...parent.childNodes]) {
    const key = keyOf(old);
    if (key !== undefined && keys.has(key)) keyed.set(key, old);
    else if (key !== undefined) old.remove();
  }
  /** @type {Node | null} */
  let place = parent.firstChild;
  for (const fresh of wanted) {
    const key = keyOf(fresh);
    /** @type {Node | null | undefined} */
    const old = key === undefined ? place : keyed.get(key);
    if (key !== undefined) keyed.delete(key);
    const kept = old?.nodeName === fresh.nodeName && keyOf(old) === key ? update(old, fresh) : fresh;
    if (kept === place) place = kept.nextSibling;
    else parent.insertBefore(kept, place);
  }
  while (place?.nextSibling) place.nextSibling.remove();
  if (place) parent.removeChild(place);
}

/** @param {Node} node */
function keyOf(node) {
  return node instanceof HTMLElement ? node.dataset.key : undefined;
}

/** @param {Node} old @param {Node} fresh */
function update(old, fresh) {
  if (old.isEqualNode(fresh)) return old;
  if (!(old instanceof HTMLElement && fresh instanceof HTMLElement)) {
    old.nodeValue = fresh.nodeValue;
    return old;
  }
  for (const name of old.getAttributeNames()) {
    if (name !== 'open' && !fresh.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) setAttribute(old, name, value);
  }
  patch(old, ...fresh.childNodes);
  return old;
}

/**
 * Handles clicks on the elements inside a parent that have a data attribute, whenever they were added.
 * @param {HTMLElement} parent @param {string} name @param {(value: string, element: HTMLElement) => void} handle
 */
export function onClick(parent, name, handle) {
  parent.addEventListener('click', ({ target }) => {
    const element = target instanceof Element && target.closest(`[data-${name}]`);
    if (element instanceof HTMLElement) handle(element.dataset[name] ?? '', element);
  });
}

/** @param {string} id */
export function byID(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}
