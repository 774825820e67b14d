// The first stage of reading an answer: from text to tokens, nested by their brackets.
// An item is a token (a string), or a group: { open, items }.
/* exported Unreadable, itemsOf, splitAt, unwrapped, isGroup, isOneOf, spelt, fits */

// Its message is a remark on the form of the answer, for the student.
class Unreadable extends Error {}

const SPELLINGS = [
  [/[→⟶]|-->|=>/g, "->"],
  [/[−–]/g, "-"],
  [/[×∗]/g, "*"],
  [/:=|\|->|↦|<-|←/g, "="],
  [/~+>|[↝⤳]/g, "⇝"],
  [/[′’]/g, "'"],
  [/_\{(\d+)\}/g, "$1"],
  [/@(?=\d)/g, "a"],
  [/\.{2,}/g, " ... "],
  [/[·•⋅∙]|::/g, " . "],
  [/\\(var)?(?=rho|sigma|omega|gamma|eps|lambda)/gi, ""],
  [/\blambda\b|\\/g, "λ"],
  [/\b(rho|sigma|omega|gamma) (?=\d)/gi, "$1"],
];
const TOKEN = /->|\.\.\.|λ|\p{Script=Greek}_?\d*'*|\p{Script=Latin}[\p{Script=Latin}\d_]*'*|\d+|\S/gu;
const CLOSERS = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
  ["⟨", "⟩"],
]);
// Braces are read as square brackets, and angle brackets as parentheses.
const PLAIN_OPENERS = { "(": "(", "[": "[", "{": "[", "⟨": "(" };
const MAX_NESTING = 1500;

function itemsOf(text) {
  const plain = SPELLINGS.reduce(
    (sofar, [from, to]) => sofar.replace(from, to),
    text.normalize("NFKC"),
  );
  const open = [{ items: [] }];
  for (const token of plain.match(TOKEN) ?? []) {
    if (CLOSERS.has(token)) {
      const group = { open: PLAIN_OPENERS[token], closer: CLOSERS.get(token), items: [] };
      open.at(-1).items.push(group);
      if (open.push(group) > MAX_NESTING) throw new Unreadable("It has too many brackets.");
    } else if (![...CLOSERS.values()].includes(token)) open.at(-1).items.push(token);
    else if (open.pop().closer !== token) throw new Unreadable(`This \`${token}\` closes nothing.`);
  }
  if (open.length > 1) throw new Unreadable(`A \`${open.at(-1).closer}\` is missing.`);
  return open[0].items;
}

const isGroup = (item, open) => item?.open === open;

const isOneOf = (item, words) => typeof item === "string" && words.includes(item.toLowerCase());

function splitAt(items, ...separators) {
  const parts = [[]];
  for (const item of items) {
    if (separators.includes(item)) parts.push([]);
    else parts.at(-1).push(item);
  }
  return parts;
}

function unwrapped(items) {
  return items.length === 1 && isGroup(items[0], "(") ? unwrapped(items[0].items) : items;
}

// With one space between any two tokens, so that spacing makes no difference.
function spelt(items) {
  const word = (item) =>
    item.open ? `${item.open} ${spelt(item.items)} ${CLOSERS.get(item.open)}` : item;
  return items.map(word).join(" ");
}

// Whether `text` is `pattern`, with anything in the place of each "...".
function fits(pattern, text) {
  const [first, ...others] = pattern.split("...");
  if (others.length === 0) return pattern === text;
  let position = first.length;
  for (const part of others.slice(0, -1)) {
    position = text.indexOf(part, position);
    if (position < 0) return false;
    position += part.length;
  }
  return text.startsWith(first) && text.slice(position).endsWith(others.at(-1));
}
