// Judging the result of a judgement. The student's text and denot's own go through one reader, and
// what they denote is compared. A result has up to four parts, which are told apart by their form.
/* global Unreadable, itemsOf, splitAt, unwrapped, isGroup, isOneOf, spelt, readEntity, bodyText,
   EMPTY_WORDS, Table, shortName, isEntry, entriesIn, splitTable, readTable, readOutput, isSame */
/* exported Scope, Expectation */

const SORTS = ["value", "environment", "store", "output"];
const EMPTY = { environment: new Table(), store: new Table(), output: outputOf([]) };
const NOTHING = { kind: "nothing" };
const NO_CHANGE = /^(unchanged|same|no change|nothing( changes)?)$/i;
// From the best to the worst. Only "wrong" is a mistake.
const VERDICTS = ["right", "incomplete", "wrong", "unreadable"];

function outputOf(numbers) {
  return { kind: "output", numbers };
}

// What the reader knows of an exercise. `legend` is a Map from each short name to its text.
class Scope {
  // Whether the text being read is denot's own.
  isExpected = true;
  learnt = { tags: new Set(), arities: new Map(), texts: new Set() };
  definitions = new Map();
  // What a letter with no number stands for, in the judgement at hand.
  start = EMPTY;
  // What σ′ and ω′ stand for: the store and the output that its premises leave.
  latest = {};
  // Where the rule makes new cells: their first address, and how far the student's choice is from it.
  fresh = null;

  constructor(legend, { isTyping = false, isLet = false, isDynamic = false, bodies = [] } = {}) {
    Object.assign(this, { legend, isTyping, isLet, isDynamic, own: this });
    this.bodies = bodies.map((body) => bodyText(itemsOf(body)));
  }

  with(changes) {
    return Object.assign(Object.create(this), changes);
  }

  address(a) {
    return this.fresh && a >= this.fresh.from ? a - this.fresh.shift : a;
  }

  named({ sort, letter, number, primes }) {
    const name = letter + number;
    if (primes && !number && this.latest[sort]) return this.latest[sort];
    if (primes)
      throw new Unreadable(`\`${name}′\` is the rule's name for it. Use its name in the derivation.`);
    if (!number) return this.start[sort];
    if (Number(number) === 0) return EMPTY[sort];
    if (!this.legend.has(name))
      throw new Unreadable(`Nothing is called \`${name}\` here. Write what it holds instead.`);
    if (!this.definitions.has(name)) {
      const items = itemsOf(this.legend.get(name));
      const definition =
        sort === "output"
          ? outputOf(readOutput(items, this.own).numbers)
          : readTable(items, sort, this.own);
      this.definitions.set(name, definition);
    }
    return this.definitions.get(name);
  }

  closureForm(tag) {
    const parts = this.isLet ? ["x", "e"] : ["e", ...(tag?.endsWith("r") ? ["f"] : []), "(x; …)"];
    const kept = this.isDynamic ? [] : [this.isLet ? "Γ" : "ρ"];
    return `${this.isLet ? "" : `in${(tag ?? "f").toUpperCase()}`}(${[...parts, ...kept].join(", ")})`;
  }
}

// Drops the `σ2 =` of `σ2 = σ1[a0 = 6]`. In `s2 = 6`, s2 is a variable.
function withoutLabel(piece) {
  const name = shortName(piece[0]);
  if (piece[1] !== "=" || piece.length < 3) return piece;
  const isTable = isGroup(piece.at(-1), "[") || shortName(piece[2])?.sort === name?.sort;
  return name && (!name.isShort || isTable || isOutput(piece.slice(2))) ? piece.slice(2) : piece;
}

function isOutput(piece) {
  const items = unwrapped(piece);
  const isList = isGroup(items[0], "[") && items.length === 1 && /^[-\d]/.test(items[0].items[0]);
  const endsAsOne = isOneOf(items.at(-1), EMPTY_WORDS) || shortName(items.at(-1))?.sort === "output";
  return isList || (!items.includes(",") && (endsAsOne || (items.includes(".") && !isTable(items))));
}

function isTable(piece) {
  const name = shortName(piece[0]);
  if (!name) return isGroup(piece[0], "[") && !/^(-|\d+( [^=:]|$))/.test(spelt(piece[0].items));
  return name.sort !== "output" && !isEntry(piece) && !isGroup(piece[1], "(");
}

// The parts that `items` gives. A table is { base, updates }, and an output { base, numbers }.
// `expected` settles what the form leaves open, such as whether `6` is a value or an output.
function partsIn(items, expected, scope) {
  const parts = {};
  const table = (sort) => (parts[sort] ??= { base: null, updates: [] });
  const sortOfKey = ([first, ...rest], value) => {
    // A program may have a variable that is called a0.
    const isVariable =
      rest.length === 0 &&
      value.kind !== "any" &&
      expected.environment?.entries.has(first) &&
      !parts.environment?.updates.some(({ name }) => name === first);
    const isAddress = /^(a_?\d+|\d+|ina)$/i.test(first) || (first === "a" && scope.fresh);
    return isAddress && !isVariable && !scope.isTyping ? "store" : "environment";
  };
  const add = (update) => table(update.name ? "environment" : "store").updates.push(update);
  const output = [];
  const pieces = splitAt(items, ",", ";", "and", "et", "then").filter((piece) => piece.length > 0);
  pieces.map(withoutLabel).forEach((piece, index, all) => {
    const inner = unwrapped(piece);
    const isNumber = /^[-+\d ]+$/.test(spelt(inner));
    if (isTable(piece) && shortName(piece[0])) {
      const { sort } = shortName(piece[0]);
      if (parts[sort]) throw new Unreadable(`It gives the ${sort} twice.`);
      parts[sort] = splitTable(piece, () => sort, scope);
    } else if (spelt(piece) === "[  ]") {
      const sort = ["store", "environment", "output"].find((one) => expected[one] && !parts[one]);
      if (sort === "output") output.push("ε");
      else table(sort ?? "environment");
    } else if (isTable(piece)) splitTable(piece, sortOfKey, scope).updates.forEach(add);
    else if (isEntry(inner)) entriesIn(inner, sortOfKey, scope).forEach(add);
    else if (index === 0 && expected.value && isOneOf(spelt(inner), EMPTY_WORDS) && !scope.isTyping)
      parts.value = NOTHING;
    else if (isOutput(piece) && !scope.isTyping) output.push(...piece, ",");
    else if (expected.output && (isNumber || isOneOf(inner[0], ["inz"])) && !isValue(index, all))
      output.push(...piece, ",");
    else if (parts.value) throw new Unreadable("It gives two results where one is wanted.");
    else parts.value = readEntity(piece, scope);
  });
  if (output.length > 0) parts.output = readOutput(output, scope);
  return parts;

  // A command that returns nothing has no value to give, unless it is written as `v, σ, ω`.
  function isValue(index, all) {
    if (expected.value !== NOTHING) return expected.value && !parts.value;
    return index === 0 && all.length > 2 && isTable(all[1]);
  }
}

// One end of a judgement, as denot wrote it. An extension may print values in a notation of its
// own, and then only that very text is right.
function denoted(text, scope) {
  try {
    const parts = partsIn(itemsOf(text), { value: true }, scope);
    for (const sort of SORTS.slice(1).filter((one) => parts[one]))
      parts[sort] = meanings(sort, parts[sort], [], scope)[0];
    return parts;
  } catch (error) {
    if (error instanceof Unreadable) return { value: { kind: "text", text } };
    throw error;
  }
}

// What a table or an output may mean. With no name before them, entries are either the whole
// table, or the changes to one of `starts`. A letter alone is one of `starts`.
function meanings(sort, { base, updates, numbers }, starts, scope) {
  const isLetter = base && !base.number && !base.primes;
  const named = isLetter ? starts : base && [scope.named(base)];
  if (sort === "output")
    return (named || [EMPTY.output]).map((older) => outputOf([...numbers, ...older.numbers]));
  const bases = named || [EMPTY[sort], ...(updates.length > 0 ? starts : [])];
  return bases.map((table) => (updates.length > 0 ? table.updated(updates) : table));
}

// The result of one judgement. `before` is what stands before its ⊢, and `premise` is the result
// of its last premise. `resultScope` is for a result that comes from another run.
class Expectation {
  constructor({ before, result, premise = null }, scope, resultScope = scope) {
    const given = before.includes("⊢") ? before.split("⊢")[0] : "";
    this.text = spelt(itemsOf(result));
    this.start = { ...EMPTY, ...denoted(given, scope) };
    this.parts = denoted(result, resultScope);
    if (!this.parts.environment) this.parts.value ??= NOTHING;
    const last = premise ? denoted(premise, scope) : {};
    const { store, output } = { ...this.start, ...last };
    this.scope = scope.with({ isExpected: false, start: this.start, latest: { store, output } });
    // The rule may itself change what its premises leave, and then calls that σ or ω too.
    this.starts = (sort) => {
      const changes = last[sort] && this.parts[sort] && !this.isRight(sort, last[sort]);
      return [this.start[sort], ...(changes ? [last[sort]] : [])];
    };
    const from = store.nextAddress;
    const allocates = this.parts.store?.nextAddress > from && !this.parts.store.entries.has(from);
    this.freshFrom = allocates ? from : null;
  }

  isRight(sort, given) {
    return isSame(given, this.parts[sort] ?? this.start[sort], this.scope);
  }

  // The parts that the student must give. What has not changed may be left out.
  get wanted() {
    return SORTS.filter((sort) => {
      if (!this.parts[sort] || this.parts[sort] === NOTHING) return false;
      return ["value", "environment"].includes(sort) || !this.isRight(sort, this.start[sort]);
    });
  }

  // The names or the addresses whose entries differ from those at the start.
  changes(sort) {
    const [before, after] = [this.start[sort], this.parts[sort]];
    const differs = ([key, value]) =>
      !before.entries.has(key) || !isSame(before.entries.get(key), value, this.scope);
    const keys = new Set([...after.entries].filter(differs).map(([key]) => key));
    const end = Math.min(after.nextAddress, before.nextAddress + 10);
    for (let a = before.nextAddress; a < end; a++) keys.add(a);
    return [...keys].map((key) => (sort === "store" ? `a${key}` : key));
  }

  // { verdict }, with a `remark`, or with the `sorts` that are missing or wrong.
  judge(typed) {
    const text = this.scope.isTyping ? typed : withArrowsOfRun(typed);
    // `(6, σ1)` is two parts, and `(a1, 2)` is one.
    const readings = [(items) => items, unwrapped].map((opened) => {
      try {
        const items = resultIn(itemsOf(text));
        return spelt(items) === this.text ? { verdict: "right" } : this.judgeItems(opened(items));
      } catch (error) {
        if (error instanceof Unreadable) return { verdict: "unreadable", remark: error.message };
        throw error;
      }
    });
    const rank = ({ verdict }) => VERDICTS.indexOf(verdict);
    return readings.sort((one, other) => rank(one) - rank(other))[0];
  }

  judgeItems(items) {
    if (items.every((item) => item === "," || item === ";")) throw new Unreadable("It is empty.");
    const scope = this.scope.with({ fresh: this.freshIn(items) });
    const parts = NO_CHANGE.test(spelt(items)) ? {} : partsIn(items, this.parts, scope);
    const wrong = SORTS.filter((sort) => parts[sort] && !this.holds(sort, parts[sort], scope));
    const remark = wrong.length === 1 && this.remarkOn(wrong[0], parts[wrong[0]]);
    if (remark) return { verdict: "incomplete", remark };
    if (wrong.length > 0) {
      const backwards = outputOf([...(parts.output?.numbers ?? [])].reverse());
      const isReversed = wrong.includes("output") && this.isRight("output", backwards);
      return { verdict: "wrong", sorts: wrong, isReversed, value: parts.value };
    }
    const missing = this.wanted.filter((sort) => !parts[sort]);
    return missing.length > 0 ? { verdict: "incomplete", sorts: missing } : { verdict: "right" };
  }

  // Any address that is not in use is fresh, so the student may choose another than denot's.
  freshIn(items) {
    const from = this.freshFrom;
    if (from === null) return null;
    const chosen = [...spelt(items).matchAll(/\b(?:a_?|in[ab] \( )(\d+)\b/gi)];
    const lowest = Math.min(...chosen.map(([, digits]) => Number(digits)).filter((a) => a >= from));
    const isOther = Number.isSafeInteger(lowest) && !/\ba(?! [=:])\b/.test(spelt(items));
    return { from, shift: isOther ? lowest - from : 0 };
  }

  holds(sort, given, scope) {
    const noun = sort === "environment" && scope.isTyping ? "context" : sort;
    const unwanted = new Unreadable(`This judgement does not give a new ${noun}.`);
    if (sort === "value") {
      if (this.parts.value) return this.isRight(sort, given);
      const entry = scope.isTyping ? "a context, like `x : t`" : "an environment, like `x = v`";
      throw new Unreadable(`A definition gives ${entry}.`);
    }
    if (sort === "environment" && !this.parts.environment) throw unwanted;
    const isCopied = given.base?.primes && (given.updates ?? given.numbers).length === 0;
    if (isCopied && this.wanted.includes(sort))
      throw new Unreadable(`\`${given.base.letter}′\` is only the rule's name for it. Which is it here?`);
    // A store that has a name has the new cells where denot put them.
    const isMoved = sort === "store" && scope.fresh?.shift > 0 && given.base?.number;
    if (isMoved && scope.named(given.base).nextAddress > scope.fresh.from) return false;
    const isRight = meanings(sort, given, this.starts(sort), scope).some((meaning) =>
      this.isRight(sort, meaning),
    );
    if (!isRight && !this.parts[sort]) throw unwanted;
    return isRight;
  }

  // For an answer that is on its way to the right one.
  remarkOn(sort, given) {
    const expected = this.parts[sort];
    if (expected.kind === "address" && given.n === BigInt(expected.a) && !given.isTagged)
      return `If you mean an address, write it \`a${given.n}\`.`;
    if (sort !== "output" || given.base || given.isClosed) return null;
    const continued = outputOf([...given.numbers, ...this.start.output.numbers]);
    return (
      this.isRight(sort, continued) &&
      "That is what is printed here. The output also keeps the older numbers: add `· ω`."
    );
  }
}

// In a run, `-> 6` is a result and `x -> 6` is an entry. The types in a body keep their arrows.
function withArrowsOfRun(text) {
  return text.replace(/^\s*(->|→|=>)/, "⇝").replace(/((?:^|[[{,;])\s*@?\w+\s*)(->|→|=>)/g, "$1=");
}

// The student may copy the arrow or the whole judgement, and may end with a full stop.
function resultIn(items) {
  const colon = items.includes("⊢") ? items.indexOf(":") : items[0] === ":" ? 0 : -1;
  const result = items.slice((items.includes("⇝") ? items.lastIndexOf("⇝") : colon) + 1);
  return result.at(-1) === "." ? result.slice(0, -1) : result;
}
