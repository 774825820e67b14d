// Reading values. Each has a `kind`: number, truth, address, any, error, nothing, primitive,
// closure, or tuple. A tuple is any other summand of V: a vector, or one that an extension adds.
/* global Unreadable, splitAt, unwrapped, isGroup, isOneOf, spelt, readType, shortName, readTable */
/* exported readEntity, readAddress, bodyText, EMPTY_WORDS */

const EMPTY_WORDS = ["ε", "e", "eps", "epsilon", "∅", "ø", "empty", "vide"];
const WORDS = [
  [["true", "vrai"], { kind: "truth", holds: true }],
  [["false", "faux"], { kind: "truth", holds: false }],
  [["any", "unset", "?", "_", "⊥", "undefined", "uninitialised", "uninitialized"], { kind: "any" }],
  [["err", "error", "erreur", "stuck", "unbound"], { kind: "error" }],
  [EMPTY_WORDS, { kind: "nothing" }],
];
const PRIMITIVES = "not eq lt add sub mul div alloc len nth vset".split(" ");
const CLOSURE_TAGS = ["f", "fr", "p", "pr"];
// The course has written both inZ and inN.
const NUMBER_TAGS = ["z", "n", "ν"];
const TAGS = [...NUMBER_TAGS, ...CLOSURE_TAGS, "a", "b"];
const ADDRESS = /^a_?(\d+)$/i;
const VECTOR_FORM = "A vector is written `inB(a, n)`, with its first address and its length.";

// A value, or a type in a typing exercise. What denot itself wrote and this reader cannot take
// apart, such as an abridged number, is kept as text, and the student may copy it.
function readEntity(items, scope) {
  const text = spelt(items).replaceAll(" ", "");
  try {
    return scope.isTyping ? readType(items, scope) : readValue(items, scope);
  } catch (error) {
    if (scope.isExpected) scope.learnt.texts.add(text);
    if (error instanceof Unreadable && scope.learnt.texts.has(text)) return { kind: "text", text };
    throw error;
  }
}

function readValue(wrapped, scope) {
  const items = unwrapped(wrapped);
  const [first, ...rest] = items;
  if (items.length === 0) throw new Unreadable("A value is missing.");
  if (items.includes(",")) return untagged(items, scope);
  const text = spelt(items);
  if (/^([+-] )?\d+$/.test(text)) return { kind: "number", n: BigInt(text.replace(" ", "")) };
  const word = WORDS.find(([words]) => isOneOf(first, words));
  if (word && rest.length === 0) return word[1];
  const primitive = text.replace(/^(the )?primitive /, "");
  if (PRIMITIVES.includes(primitive)) return { kind: "primitive", name: primitive };
  if (startsAsAddress(items, scope)) return { kind: "address", a: readAddress(items, scope) };
  const tag = rest.length > 0 && tagOf(first, scope);
  if (tag) return tagged(tag, unwrapped(rest), scope);
  const isCalculation = shortName(first) || /^π|[-+*/]/.test(text) || PRIMITIVES.includes(first);
  throw new Unreadable(
    isCalculation
      ? `Work \`${text}\` out, and give the value itself.`
      : `\`${text}\` is not a value.`,
  );
}

// `inZ`, `inz` and `Z` are one tag.
function tagOf(word, scope) {
  if (typeof word !== "string") return null;
  const tag = word.toLowerCase().replace(/^in_?(?=.)/, "");
  if (scope.isExpected && /^[a-z]/i.test(word) && word.length > 1) scope.learnt.tags.add(tag);
  const isKnown = TAGS.includes(tag) || scope.learnt.tags.has(tag);
  // In `(f 5)`, f is a function of the program.
  return isKnown && !/^[a-z]$/.test(word) ? tag : null;
}

function tagged(tag, items, scope) {
  if (CLOSURE_TAGS.includes(tag)) return readClosure(tag, items, scope);
  if (tag === "a") return { kind: "address", a: readAddress(items, scope) };
  if (NUMBER_TAGS.includes(tag)) {
    const inner = readValue(items, scope);
    if (inner.kind === "truth") return { kind: "number", n: BigInt(inner.holds), isTagged: true };
    if (inner.kind !== "number") throw new Unreadable("`inZ(…)` holds an integer.");
    return { ...inner, isTagged: true };
  }
  const pieces = splitAt(items, ",", ";");
  if (tag === "b") {
    if (pieces.length !== 2 || items.includes("...")) throw new Unreadable(VECTOR_FORM);
    const [address, length] = [readAddress(pieces[0], scope), readValue(pieces[1], scope)];
    if (length.kind !== "number") throw new Unreadable(VECTOR_FORM);
    return { kind: "tuple", tag, parts: [{ kind: "address", a: address }, length] };
  }
  // Both `inPair(1, 2)` and `(pair 1 2)`.
  const isSpaced = pieces.length === 1 && items.length > 1 && items.every(isWholeValue);
  const parts = isSpaced ? items.map((item) => [item]) : pieces;
  return { kind: "tuple", tag, parts: parts.map((part) => readPart(part, scope)) };
}

const isWholeValue = (item) => item.open || /^(\d+|a\d+|true|false)$/.test(item);

function readPart(items, scope) {
  if (isEnvironment(items, scope)) return readTable(items, "environment", scope);
  return readEntity(items, scope);
}

function untagged(items, scope) {
  const pieces = splitAt(items, ",");
  try {
    return { kind: "tuple", tag: null, parts: pieces.map((piece) => readValue(piece, scope)) };
  } catch (error) {
    if (/^\d+$/.test(spelt(pieces.at(-1))) && pieces[0][0] === "...")
      throw new Unreadable(VECTOR_FORM);
    if (!(error instanceof Unreadable)) throw error;
    return readClosure(null, items, scope);
  }
}

function startsAsAddress([first, ...rest], scope) {
  const isFresh = first === "a" && scope.fresh && (rest.length === 0 || rest[0] === "+");
  return isFresh || (typeof first === "string" && ADDRESS.test(first));
}

// `a2`, `2`, `inA(a2)` or `a0 + 2`. Where the rule makes new cells, `a` is the first of them.
function readAddress(wrapped, scope) {
  const [[first, ...rest], ...offsets] = splitAt(unwrapped(wrapped), "+").map(unwrapped);
  const digits = typeof first === "string" && (first.match(ADDRESS)?.[1] ?? first.match(/^\d+$/));
  let base;
  if (isOneOf(first, ["ina"])) base = readAddress(rest, scope);
  else if (rest.length === 0 && first === "a" && scope.fresh) base = scope.fresh.from;
  else if (rest.length === 0 && digits) base = scope.address(Number(digits));
  else throw new Unreadable("An address is written like `a0`, or `a0 + 1`.");
  const numbers = offsets.map((offset) => readValue(offset, scope));
  if (numbers.some(({ kind }) => kind !== "number"))
    throw new Unreadable("Only an integer can be added to an address.");
  return numbers.reduce((sum, { n }) => sum + Number(n), base);
}

// The last part of a closure, if it is not the parameters: `(x)` or `[x : int]`. Under dynamic
// binding, `r` alone is a parameter too.
function isEnvironment(items, scope) {
  const name = shortName(items[0]);
  const isParameter = name?.isOneLetter && scope.isDynamic;
  if (name && (items.length > 1 ? isGroup(items[1], "[") || items[1] === "." : !isParameter))
    return name.sort === "environment";
  return isGroup(items[0], "[") && items.every((item) => item.open && !item.items.includes(":"));
}

// A closure has a `body`, `parameters`, and a `self` if it is recursive. Each is null where the
// student wrote "...". Its `environment` is null if it keeps none.
function readClosure(tag, items, scope) {
  if (items.includes("λ")) return lambdaClosure(tag, items, scope);
  const pieces = splitAt(items, ",");
  if (tag === "f" && items.length === 1 && /^[a-z]/i.test(spelt(items)))
    return { kind: "primitive", name: items[0] };
  const isElided = (piece) => spelt(piece) === "...";
  if (isElided(pieces.at(-1)))
    throw new Unreadable("In a closure, `...` may stand for all but the last part.");
  const kept = pieces.length > 1 && isEnvironment(pieces.at(-1), scope) ? pieces.pop() : null;
  const isRecursive = tag ? tag.endsWith("r") : pieces.length === 3;
  const slots = scope.isLet
    ? ["parameters", "body"]
    : ["body", ...(isRecursive ? ["self"] : []), "parameters"];
  const gap = pieces.findIndex(isElided);
  while (gap >= 0 && pieces.length < slots.length) pieces.splice(gap, 0, ["..."]);
  if (pieces.length !== slots.length || pieces.some((piece) => piece.length === 0))
    throw new Unreadable(`This closure is written \`${scope.closureForm(tag)}\`.`);
  const readers = { body: bodyText, self: spelt, parameters: parameterNames };
  const closure = { kind: "closure", tag, body: null, self: null, parameters: null };
  slots.forEach((slot, index) => {
    if (!isElided(pieces[index])) closure[slot] = readers[slot](pieces[index]);
  });
  return { ...closure, environment: kept && readTable(kept, "environment", scope) };
}

// The outer brackets of a body may be left out.
function bodyText(items) {
  return items.length === 1 && items[0].open
    ? bodyText(items[0].items)
    : spelt(items).toLowerCase();
}

// `(x; var y)`, `x y` or `[x : int, var y : int]`.
function parameterNames(items) {
  const inner = items.length === 1 && items[0].open ? items[0].items : items;
  const names = splitAt(inner, ",", ";").flatMap((piece) =>
    piece.includes(":") ? piece[piece.indexOf(":") - 1] : piece.filter((word) => word !== "var"),
  );
  if (names.length === 0 || !names.every((name) => typeof name === "string" && /^[a-z]/i.test(name)))
    throw new Unreadable("The parameters of a closure are written like `(x; y)`.");
  return names.join(" ");
}

// As the course notes write them: inF(e, λv. ρ[x = v]) and inFR(λf. inF(e, λv. ρ[x = v][g = f])).
function lambdaClosure(tag, items, scope, itself = null) {
  const start = items.indexOf("λ");
  const dot = items.indexOf(".", items.lastIndexOf("λ"));
  const variables = items.slice(start + 1, dot).filter((item) => !isOneOf(item, [",", ".", "λ"]));
  const rest = items.slice(dot + 1);
  if (dot >= 0 && start === 0 && !itself && isGroup(rest[1], "("))
    return lambdaClosure(tag, rest[1].items, scope, variables[0]);
  if (dot < 0 || items[start - 1] !== ",")
    throw new Unreadable("With a λ, a closure is written `inF(e, λv. ρ[x = v])`.");
  // `λv1v2.` is one word.
  const bound = variables.flatMap((word) => spelt([word]).match(/[a-z]+\d*/gi) ?? []);
  const entries = rest.filter((item) => item.open).flatMap(({ items }) => splitAt(items, ";", ","));
  const valueIn = (entry) => spelt(entry.slice(2));
  const nameBoundTo = (variable) => entries.findLast((entry) => valueIn(entry) === variable)?.[0];
  const kept = entries.filter((entry) => ![...bound, itself].includes(valueIn(entry)));
  const environment = [
    ...rest.filter((item) => !item.open),
    { open: "[", items: kept.flatMap((entry) => [...entry, ";"]) },
  ];
  return {
    kind: "closure",
    tag,
    body: bodyText(items.slice(0, start - 1)),
    self: itself && (nameBoundTo(itself) ?? ""),
    parameters: bound.map(nameBoundTo).join(" "),
    environment: readTable(environment, "environment", scope),
  };
}
