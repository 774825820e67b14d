// The right-hand side. A program's text enters the page only as text, or inside a sandbox.

import { byId, element } from "./site.js";

const panel = byId("panel");
let output = null;
let placeholder = null;
let focused = null;
document.addEventListener("focusin", ({ target }) => {
  focused = target;
});

export function summarise(sentence, contrast = []) {
  const sides = contrast.map(([title, value]) =>
    element("span", { className: "side" }, `${title} `, element("code", {}, value)),
  );
  byId("summary").replaceChildren(element("span", {}, sentence), ...sides);
}

export function clear() {
  output = element("pre", { id: "output" });
  panel.replaceChildren(element("div", { className: "texts", tabIndex: 0 }, output));
  panel.classList.remove("stale");
}

// A placeholder stays only until the next text comes.
export function print({ text, isPlaceholder = false }) {
  placeholder?.remove();
  const node = output.appendChild(new Text(text));
  placeholder = isPlaceholder ? node : null;
}

export const currentView = () => panel.querySelector("iframe")?.contentWindow;

export function draw({ summary, contrast, page, text = "", problem }) {
  summarise(summary, contrast);
  if (page) {
    // A new frame each time: loading into an old one would add to the browser's history.
    const frame = element("iframe", { title: "The view", sandbox: "allow-scripts", srcdoc: page });
    // A page may take the focus as it loads, from someone who is typing or going through the tabs.
    frame.addEventListener("load", () => {
      if (document.activeElement === frame) focused?.focus({ preventScroll: true });
    });
    panel.replaceChildren(frame);
    return;
  }
  output.append(text);
  if (problem) {
    // A source line and the marks under it must not wrap, or they would no longer line up.
    const line = (text) =>
      element("div", { className: /^[ \d]+\|/.test(text) ? "" : "prose" }, text);
    const message = element("pre", { className: "fault" }, ...problem.text.split("\n").map(line));
    output.after(message);
    output.parentNode.scrollTop = message.offsetTop;
  }
}

export const isStale = () => panel.classList.contains("stale");

export function markStale() {
  if (isStale()) return;
  panel.classList.add("stale");
  summarise("The program has changed. Run it again: Ctrl+Enter.");
}
