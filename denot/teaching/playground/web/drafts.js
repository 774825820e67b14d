// The works that the browser keeps: the drafts, and for each tab its links and what it was showing.

import { attempt, newestFirst, read, scoped, write } from "./storage.js";
import { MAX_NAME, restored, same, stored } from "./work.js";

export { remove as deleteDraft } from "./storage.js";

const DRAFT = scoped("draft:");
const TAB = scoped("tab");
const LINKS = scoped("links");
const LINKS_KEPT = 10;

const opened = (entry) => attempt(() => ({ ...entry, work: restored(entry.work).work }));

// Each is { key, time, work }, the newest first.
export const drafts = () => newestFirst(DRAFT).map(opened).filter(Boolean);

export const draftAt = (key) => (key ? opened({ ...read("localStorage", key), key }) : null);

// Whether the draft is still `work`. If it is not, another tab has changed or deleted it.
export function holds(key, work) {
  const kept = draftAt(key)?.work;
  return Boolean(kept) && kept.program === work.program && kept.name === work.name;
}

// `name`, or `name-2` and so on if a draft other than `key` has it.
export function unusedName(name, key = null) {
  const others = drafts().filter((draft) => draft.key !== key);
  const taken = new Set(others.map(({ work }) => work.name));
  const stem = [...name.replace(/-\d+$/, "")].slice(0, MAX_NAME - 5).join("");
  let chosen = name;
  for (let number = 2; taken.has(chosen); number++) chosen = `${stem}-${number}`;
  return chosen;
}

// With no `key`, starts a new draft. Gives the draft's key, or null if it cannot be kept.
export function saveDraft(key, work) {
  const time = Date.now();
  const chosen = key ?? `${DRAFT}${time}-${Math.random().toString(36).slice(2)}`;
  return write("localStorage", chosen, { time, work: stored(work) }) ? chosen : null;
}

export const rememberTab = (key, work) => write("sessionStorage", TAB, { key, work: stored(work) });

// If the tab was showing a draft, that draft may have a newer text by now.
export function recallTab() {
  const shown = opened(read("sessionStorage", TAB));
  return draftAt(shown?.key) ?? shown;
}

// Each is { work }, the newest first.
export const links = () =>
  attempt(() => read("sessionStorage", LINKS).map(opened).filter(Boolean), []);

export function rememberLink(work) {
  const works = [work, ...links().flatMap((link) => (same(link.work, work) ? [] : link.work))];
  const entries = works.slice(0, LINKS_KEPT).map((one) => ({ work: stored(one) }));
  write("sessionStorage", LINKS, entries);
}
