// Talks to the server.

/** @typedef {Record<string, string | number | boolean | undefined>} Query */

export class Refusal extends Error {
  /** @param {number} status @param {string} text */
  constructor(status, text) {
    super(text);
    this.status = status;
  }
}

/** @param {unknown} error @param {number} status */
export function isRefusal(error, status) {
  return error instanceof Refusal && error.status === status;
}

/** Leaves out what is undefined or empty. @param {Query} query */
export function queryString(query) {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== '');
  return given.length ? `?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}` : '';
}

/** It is relative, so that a proxy may serve the console under a path. @param {string} route @param {Query} query */
export function address(route, query = {}) {
  return `api/v1/${route}${queryString(query)}`;
}

/**
 * @template T
 * @param {string} route @param {Query} query
 * @returns {Promise<T>}
 */
export async function get(route, query = {}) {
  const response = await fetch(address(route, query), { signal: AbortSignal.timeout(20000) });
  if (response.ok) return response.json();
  const body = await response.json().catch(() => ({ error: `the server answered ${response.status}` }));
  throw new Refusal(response.status, body.error);
}

/** Reports whether the token was right. @param {string} token */
export async function startSession(token) {
  if (!/^[!-~]+$/.test(token)) return false;
  return (await fetch(address('session'), { method: 'POST', headers: { Authorization: `Bearer ${token}` } })).ok;
}
