// The list of examples and drafts.

import { drafts, links } from "./drafts.js";
import { byId, element, site } from "./site.js";
import { same } from "./work.js";

const select = byId("open");
let entries = [];

function exampleTitle({ name, language }) {
  const words = name.replace(/^(\d+)-/, "$1. ").replaceAll("-", " ");
  return language === "aps" ? words : `${words} (.${language})`;
}

const fileName = ({ name, language }) => `${name}.${language}`;

function draftTitle({ time, work }) {
  const when = new Date(time).toLocaleString([], { dateStyle: "short", timeStyle: "short" });
  return `${fileName(work)}, ${when}`;
}

export function onOpen(open) {
  select.addEventListener("change", () => open(entries[select.selectedIndex]));
}

// `key` is that of the draft in the editor, if `work` is one.
export function drawMenu(key, work) {
  const groups = [
    ["Your drafts", drafts().map((draft) => ({ ...draft, title: draftTitle(draft) }))],
    ["Opened from a link", links().map((link) => ({ ...link, title: fileName(link.work) }))],
    ...site.topics.map(([topic, works]) => [
      topic,
      works.map((example) => ({ work: example, title: exampleTitle(example) })),
    ]),
  ].filter(([, group]) => group.length);
  const isOpen = (entry) =>
    key ? entry.key === key : !entry.key && entry.work.program === work.program;
  if (!groups.some(([, group]) => group.some(isOpen))) {
    groups.unshift(["Open now", [{ key, work, title: fileName(work) }]]);
  }
  entries = groups.flatMap(([, group]) => group);
  const option = (entry) => element("option", {}, entry.title);
  select.replaceChildren(
    ...groups.map(([label, group]) => element("optgroup", { label }, ...group.map(option))),
  );
  // A link may hold the text of an example, with other choices.
  const exact = entries.findIndex((entry) => isOpen(entry) && same(entry.work, work));
  select.selectedIndex = exact < 0 ? entries.findIndex(isOpen) : exact;
  for (const id of ["rename", "delete"]) byId(id).hidden = !key;
}
