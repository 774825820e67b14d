// Reading environments, typing contexts, stores and outputs, and the short names that they have.
/* global Unreadable, splitAt, unwrapped, isGroup, isOneOf, spelt, readEntity, readAddress, EMPTY_WORDS */
/* exported Table, shortName, isEntry, entriesIn, splitTable, readTable, readOutput */

const LETTERS = [
  ["environment", "ρ", /^(ρ|rho|r|p)$/i],
  ["environment", "Γ", /^(Γ|gamma|g|Δ|delta)$/i],
  ["store", "σ", /^(σ|sigma|s)$/i],
  ["output", "ω", /^(ω|omega|w)$/i],
];
const LONGEST_RANGE = 10000;

// `rho2`, `ρ_2` and `r2` are all ρ2. Only its place in an answer tells `r2` from a variable.
function shortName(item) {
  const [, word, number, primes] = item?.match?.(/^(\p{L}+)_?(\d*)('*)$/u) ?? [];
  const [sort, letter] = LETTERS.find(([, , spelling]) => word && spelling.test(word)) ?? [];
  if (!sort) return null;
  const isShort = /^[a-z]$/i.test(word) && !primes;
  return { sort, letter, number, primes, isShort, isOneLetter: isShort && !number };
}

// An environment, a context or a store. A store's `entries` leave out the cells that hold `any`,
// and its `ranges` are all the addresses in use: a vector may have millions of cells.
class Table {
  kind = "table";

  constructor(entries = new Map(), ranges = []) {
    Object.assign(this, { entries, ranges });
  }

  get nextAddress() {
    return (this.ranges.at(-1)?.[1] ?? -1) + 1;
  }

  // Each update is { name, value } or { first, last, value }.
  updated(updates) {
    const entries = new Map(this.entries);
    for (const { name, first, last, value } of updates) {
      if (name) entries.set(name, value);
      else if (value.kind !== "any") for (let a = first; a <= last; a++) entries.set(a, value);
      else for (const a of entries.keys()) if (first <= a && a <= last) entries.delete(a);
    }
    const added = updates.filter(({ name }) => !name).map(({ first, last }) => [first, last]);
    const ranges = [];
    for (const [first, last] of [...this.ranges, ...added].sort(([a], [b]) => a - b)) {
      const previous = ranges.at(-1);
      if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
      else ranges.push([first, last]);
    }
    return new Table(entries, ranges);
  }
}

const signIn = (items) => items.findIndex((item) => item === "=" || item === ":");
const isEntry = (items) => signIn(items) > 0;

// `x = v`, `x : t`, `a0 = v`, `a1...a3 = any`, `3 cells from a1 = any`, or `σ(a0) = v`.
function readEntry(items, sortOfKey, scope) {
  if (!isEntry(items))
    throw new Unreadable(`An entry is written like \`${scope.isTyping ? "x : t" : "x = v"}\`.`);
  const written = items.slice(0, signIn(items));
  const key = shortName(written[0]) && isGroup(written[1], "(") ? written[1].items : written;
  const value = readEntity(items.slice(written.length + 1), scope);
  if (sortOfKey(key, value) === "environment") {
    if (!/^[a-z]\w*'*$/i.test(spelt(key))) throw new Unreadable(`\`${spelt(key)}\` is not a name.`);
    return { name: key[0], value };
  }
  const [first, last = first] = addressesIn(key, scope);
  const isTooLong = last - first > LONGEST_RANGE && value.kind !== "any";
  if (last < first || isTooLong || !Number.isSafeInteger(last))
    throw new Unreadable("A range of cells is written like `a1...a3 = any`.");
  return { first, last, value };
}

function addressesIn(key, scope) {
  if (!/^\d+ cells? from /.test(spelt(key)))
    return splitAt(key, "...").map((end) => readAddress(end, scope));
  const first = readAddress(key.slice(3), scope);
  return [first, first + Number(key[0]) - 1];
}

function entriesIn(items, sortOfKey, scope) {
  return splitAt(items, ";", ",")
    .filter((entry) => entry.length > 0)
    .map((entry) => readEntry(unwrapped(entry), sortOfKey, scope));
}

// `ρ1[x = 1][y = 2]`, `[x = 1]` or `Γ1 · (x = 1)`: the name that it starts from, and its updates.
function splitTable(items, sortOfKey, scope) {
  const base = shortName(items[0]);
  const groups = items.slice(base ? 1 : 0).filter((item) => item !== ".");
  if (!groups.every((group) => group.open))
    throw new Unreadable("An update is written like `ρ1[x = v]` or `σ1[a0 = v]`.");
  return { base, updates: groups.flatMap((group) => entriesIn(group.items, sortOfKey, scope)) };
}

function readTable(items, sort, scope) {
  const { base, updates } = splitTable(items, () => sort, scope);
  if (base && base.sort !== sort) throw new Unreadable(`\`${items[0]}\` is not an environment.`);
  const table = base ? scope.named(base) : new Table();
  return updates.length > 0 ? table.updated(updates) : table;
}

// `(6 · 5 · ε)`, `6 5` or `6 · ω`: the numbers, newest first, and the name that follows them.
function readOutput(wrapped, scope) {
  const flat = (items) =>
    items.flatMap((item) => (item.open ? flat(item.items) : item)).filter(isNotPunctuation);
  const tokens = flat(unwrapped(wrapped));
  const base = shortName(tokens.at(-1))?.sort === "output" ? shortName(tokens.pop()) : null;
  const isClosed = !base && isOneOf(tokens.at(-1), EMPTY_WORDS);
  const words = spelt(isClosed ? tokens.slice(0, -1) : tokens).replace(/(-|\.\.\.) /g, "$1");
  const numbers = words.split(" ").filter(Boolean);
  if (!numbers.every((number) => /^-?(\.\.\.)?\d+$/.test(number)))
    throw new Unreadable("An output is written like `6 · 5 · ε`, with the newest number first.");
  return { base, isClosed, numbers: numbers.map((number) => readEntity(spaced(number), scope)) };
}

const isNotPunctuation = (token) => !isOneOf(token, [".", ",", ";", "*", "inz", "inn"]);
const spaced = (number) => number.match(/-|\.\.\.|\d+/g);
