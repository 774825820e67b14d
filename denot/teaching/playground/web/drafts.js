// What the browser keeps: every draft under a key of its own, and what each tab was showing.

import { restored, stored } from "./work.js";

// Two playgrounds on one host keep apart.
const SCOPE = `denot:1:${new URL(".", location.href).pathname}:`;
const DRAFT = `${SCOPE}draft:`;
const TAB = `${SCOPE}tab`;

// A browser may refuse storage altogether, and what it holds may be damaged.
function attempt(action, otherwise = null) {
  try {
    return action();
  } catch {
    return otherwise;
  }
}

function read(storage, key) {
  return attempt(() => {
    const entry = JSON.parse(window[storage].getItem(key));
    return { ...entry, work: restored(entry.work).work };
  });
}

function write(storage, key, entry) {
  const json = JSON.stringify({ ...entry, work: stored(entry.work) });
  return attempt(() => window[storage].setItem(key, json) ?? true, false);
}

// Each is { key, time, work }, the newest first.
export function drafts() {
  return attempt(() => Object.keys(localStorage), [])
    .filter((key) => key.startsWith(DRAFT))
    .map((key) => ({ ...read("localStorage", key), key }))
    .filter((draft) => draft.work)
    .sort((one, other) => other.time - one.time);
}

// Gives the draft's key, or null if it cannot be kept. A draft that no longer holds the program
// `before` was changed in another tab, so this tab starts a new one.
export function saveDraft(key, before, work) {
  const time = Date.now();
  const isOwn = key && read("localStorage", key)?.work.program === before;
  const chosen = isOwn ? key : `${DRAFT}${time}-${Math.random().toString(36).slice(2)}`;
  return write("localStorage", chosen, { time, work }) ? chosen : null;
}

export const deleteDraft = (key) => attempt(() => localStorage.removeItem(key));

export const rememberTab = (key, work) => write("sessionStorage", TAB, { key, work });

export const recallTab = () => read("sessionStorage", TAB);
