// JSON in the browser's storage. A browser may refuse it, and what it holds may be damaged.

// Two playgrounds on one host do not share their keys.
const SCOPE = `denot:1:${new URL(".", location.href).pathname}:`;

export function attempt(action, otherwise = null) {
  try {
    return action();
  } catch {
    return otherwise;
  }
}

export const scoped = (name) => SCOPE + name;

// `storage` is "localStorage" or "sessionStorage": even to look one up can throw.
export const read = (storage, key) => attempt(() => JSON.parse(window[storage].getItem(key)));

// Tells whether the value was kept.
export const write = (storage, key, value) =>
  attempt(() => window[storage].setItem(key, JSON.stringify(value)) ?? true, false);

export const remove = (key) => attempt(() => localStorage.removeItem(key));

// The entries of localStorage under `prefix`, each with its `key`, the newest first.
export function newestFirst(prefix) {
  return attempt(() => Object.keys(localStorage), [])
    .filter((key) => key.startsWith(prefix))
    .map((key) => ({ time: 0, ...read("localStorage", key), key }))
    .sort((one, other) => other.time - one.time);
}
