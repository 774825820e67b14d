// Reading a result generously. The expected one is read in the same way, and the two are compared.
/* exported Expectation */

const SPELLINGS = [
  [/→/g, "->"],
  [/[−–]/g, "-"],
  [/×/g, "*"],
  [/:=|\|->|↦/g, "="],
  [/^\s*(⇝|~>|:)/, ""],
  [/(?:ρ|\brho|\br)[_ ]?(?=\d+\b)/gi, "ρ"],
  [/(?:σ|\bsigma|\bs)[_ ]?(?=\d+\b)/gi, "σ"],
  [/(?:ω|\bomega|\bw)[_ ]?(?=\d+\b)/gi, "ω"],
  [/(?:Γ|\bgamma|\bg)[_ ]?(?=\d+\b)/gi, "Γ"],
  [/\ba_(?=\d)/g, "a"],
];
const TOKEN = /->|\.\.\.|[ρσωΓ]\d+|[A-Za-z][A-Za-z0-9]*|-?\d+|\S/g;
const NESTING = new Map([
  ["(", 1],
  ["[", 1],
  [")", -1],
  ["]", -1],
]);
const TRUTHS = new Map([
  ["vrai", "true"],
  ["faux", "false"],
]);
const LONGEST_RANGE = 1000;

function tokensOf(text) {
  const spelt = SPELLINGS.reduce(
    (sofar, [from, to]) => sofar.replace(from, to),
    text.normalize("NFKC"),
  );
  return spelt.match(TOKEN) ?? [];
}

// At each separator that is outside all brackets.
function splitAt(tokens, ...separators) {
  const parts = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += NESTING.get(token) ?? 0;
    if (depth === 0 && separators.includes(token)) parts.push([]);
    else parts.at(-1).push(token);
  }
  return parts;
}

function unwrapped(tokens) {
  const isWrapped = tokens[0] === "(" && tokens.at(-1) === ")" && splitAt(tokens, ")").length === 2;
  return isWrapped ? unwrapped(tokens.slice(1, -1)) : tokens;
}

// A type with all its brackets, or any other value as it stands.
function bracketed(tokens) {
  const [left, ...right] = splitAt(unwrapped(tokens), "->");
  if (right.length === 0) return left.map((token) => TRUTHS.get(token) ?? token).join("");
  const isProduct = splitAt(unwrapped(left), "->").length === 1;
  const parameters = splitAt(isProduct ? unwrapped(left) : left, "*").map(bracketed);
  return `(${parameters.join("*")}->${bracketed(right.flatMap((part) => ["->", ...part]).slice(1))})`;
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

function tagged(tokens) {
  const plain = unwrapped(tokens).map((token) => token.toLowerCase());
  const hasTag = /^in(z|a|b|fr?|pr?)$/.test(plain[0]);
  return hasTag ? [plain[0], unwrapped(plain.slice(1))] : [null, plain];
}

function sameValue(given, expected) {
  const [[givenTag, one], [tag, other]] = [tagged(given), tagged(expected)];
  if (givenTag && givenTag !== tag) return false;
  if (splitAt(other, ",").length > 1) {
    // A closure's body may be left to "...", but not its end, which is the ρ that it keeps.
    const [mine, theirs] = [one, other].map((tokens) =>
      tokens.filter((t) => !"()[],;".includes(t)).join(" "),
    );
    return !mine.endsWith("...") && (fits(mine, theirs) || fits(theirs, mine));
  }
  const text = bracketed(one);
  if (tag !== "inz") return text === bracketed(other);
  const number =
    new Map([
      ["true", "1"],
      ["false", "0"],
    ]).get(text) ?? text.replace(/^\+/, "");
  return (one.length === 1 || !/^\d/.test(one[0])) && fits(other.join(""), number);
}

// `x = v; …`, in brackets or not, as a Map. Null if that is not what it is.
function entriesOf(tokens) {
  const entries = new Map();
  const groups = tokens[0] === "[" ? splitAt(tokens, "]").map((group) => group.slice(1)) : [tokens];
  for (const entry of groups.flatMap((group) => splitAt(group, ";", ",")).filter((e) => e.length)) {
    const sign = entry.findIndex((token) => token === "=" || token === ":");
    if (sign < 1) return null;
    const key = entry.slice(0, sign).join("");
    const [, first, last] = key.match(/^a(\d+)\.\.\.a(\d+)$/)?.map(Number) ?? [];
    if (last - first < LONGEST_RANGE) {
      for (let a = first; a <= last; a++) entries.set(`a${a}`, entry.slice(sign + 1));
    } else entries.set(key, entry.slice(sign + 1));
  }
  return entries;
}

const isName = (token) => /^[ρσωΓ]\d+$/.test(token);

// The sort of one part of a judgement.
function sortOf(tokens) {
  const sorts = { ρ: "environment", Γ: "context", σ: "store", ω: "output" };
  if (tokens.length === 1 && isName(tokens[0])) return sorts[tokens[0][0]];
  return unwrapped(tokens).at(-1) === "ε" ? "output" : "value";
}

// A result such as `inZ(6), σ2, (5 · ε)`, after a judgement that starts from `before`.
class Expectation {
  // `names` defines the names that the student knows, and `legend` those of `result`.
  constructor(before, result, names, legend = names) {
    const given = splitAt(tokensOf(before.replace("⊢", "")), ",");
    Object.assign(this, { names, legend });
    this.parts = splitAt(tokensOf(result), ",").map((tokens) => {
      const sort = sortOf(tokens);
      const start =
        given.find((part) => sortOf(part) === sort) ?? (sort === "store" ? ["σ0"] : ["ε"]);
      const isNew = sort === "value" || (tokens[0] !== "ε" && tokens.join() !== start.join());
      return { tokens, sort, start, isNew };
    });
  }

  // What has not changed may be left out.
  accepts(text) {
    const tokens = tokensOf(text);
    const match = (answers, parts) => {
      if (answers.length === 0) return parts.every((part) => !part.isNew);
      if (parts.length === 0) return false;
      // A comma may also be inside an answer: `a0 = 1, a1 = 2`, or an output `5, 6`.
      const takes = (_, last) =>
        this.isPart(
          answers
            .slice(0, last + 1)
            .flatMap((answer) => [",", ...answer])
            .slice(1),
          parts[0],
        ) && match(answers.slice(last + 1), parts.slice(1));
      return answers.some(takes) || (!parts[0].isNew && match(answers, parts.slice(1)));
    };
    return (
      tokens.length > 0 &&
      [tokens, unwrapped(tokens)].some((all) => match(splitAt(all, ","), this.parts))
    );
  }

  // The sorts of what is still wanted, if all that `text` gives is right.
  lacks(text) {
    const answers = splitAt(tokensOf(text), ",");
    const gives = (answer, part) => this.isPart(answer, part);
    if (!answers.every((answer) => this.parts.some((part) => gives(answer, part)))) return [];
    return this.parts
      .filter((part) => part.isNew && !answers.some((a) => gives(a, part)))
      .map((part) => part.sort);
  }

  hasOutputReversed(text) {
    const given = this.numbers(
      splitAt(tokensOf(text), ",")
        .filter((part) => sortOf(part) !== "store")
        .flat(),
      this.names,
    );
    const part = this.parts.findLast(({ sort }) => sort === "output");
    return (
      Boolean(part) &&
      given?.length > 1 &&
      given.reverse().join() === this.numbers(part.tokens, this.legend).join()
    );
  }

  // The names or addresses that `part` changes.
  changes(part) {
    const [before, after] = [this.map(part.start, this.names), this.map(part.tokens, this.legend)];
    return [...after.keys()].filter((key) => before?.get(key)?.join() !== after.get(key).join());
  }

  isPart(given, part) {
    if (given.length === 0) return false;
    if (part.sort === "value") return sameValue(given, part.tokens);
    if (part.sort === "output") {
      const [mine, theirs] = [
        this.numbers(given, this.names),
        this.numbers(part.tokens, this.legend),
      ];
      return mine?.length === theirs.length && theirs.every((number, i) => fits(number, mine[i]));
    }
    const hasBase = isName(given[0]) && (given.length === 1 || given[1] === "[");
    if (hasBase && sortOf([given[0]]) !== part.sort) return false;
    const expected = this.map(part.tokens, this.legend);
    // With no name before them, the entries are either the whole, or what changes.
    const readings = hasBase ? [given] : [given, [...part.start, ...given]];
    return readings
      .map((tokens) => this.map(tokens, this.names, hasBase || tokens !== given))
      .some(
        (map) =>
          map?.size === expected.size &&
          [...expected].every(([key, value]) => map.has(key) && sameValue(map.get(key), value)),
      );
  }

  map(tokens, legend, hasBase = true) {
    const updates = entriesOf(tokens.slice(hasBase ? 1 : 0));
    if (!hasBase || !updates) return updates;
    if (!legend.has(tokens[0]) && !/^.0$/.test(tokens[0])) return null;
    const base = legend.get(tokens[0]) ?? "";
    return new Map([...((base.startsWith("[") && entriesOf(tokensOf(base))) || []), ...updates]);
  }

  // An output, newest first. Null if that is not what it is.
  numbers(tokens, legend) {
    const numbers = tokens
      .flatMap((token) =>
        /^ω\d/.test(token) && legend.has(token) ? tokensOf(legend.get(token)) : token,
      )
      .join(" ")
      .replace(/(- )?\.\.\. /g, (cut) => cut.replaceAll(" ", ""))
      .split(" ")
      .filter((token) => !/^([()[\]·.,;:*]|ε|e|eps|epsilon)$/i.test(token));
    return numbers.every((token) => /^-?(\.\.\.)?\d+$/.test(token)) ? numbers : null;
  }
}
