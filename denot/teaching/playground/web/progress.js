// The Practice view runs in a sandbox, which has no storage. It asks this page to keep its answers.

import { newestFirst, read, remove, scoped, write } from "./storage.js";

const PROGRESS = scoped("progress:");
const EXERCISES_KEPT = 50;
// What the browser refused to store. It lasts until the page is closed or reloaded.
const unsaved = new Map();

function keep(key, value) {
  unsaved.delete(key);
  if (value === null) remove(key);
  else if (!write("localStorage", key, { time: Date.now(), value })) unsaved.set(key, value);
  for (const old of newestFirst(PROGRESS).slice(EXERCISES_KEPT)) remove(old.key);
}

const recall = (key) => unsaved.get(key) ?? read("localStorage", key)?.value ?? null;

export function keepProgressOf(currentView) {
  window.addEventListener("message", ({ source, data }) => {
    if (!source || source !== currentView() || typeof data?.key !== "string") return;
    const { key, value = null } = data;
    if (data.denot === "keep") keep(PROGRESS + key, value);
    else if (data.denot === "recall")
      source.postMessage({ denot: "kept", key, value: recall(PROGRESS + key) }, "*");
  });
}
