// Reading and comparing types. A type is { kind: "type", head, parts }.
//
//   type    = arrow [ "+" arrow ]
//   arrow   = product "->" arrow | applied
//   product = applied { ( "*" | "x" | "," ) applied }, in parentheses or not
//   applied = word | word argument… | argument ( "vec" | "ref" ) | "(" type ")"
/* global Unreadable, splitAt, unwrapped, isGroup, isOneOf, spelt */
/* exported readType, typeText */

const TYPE_SYNONYMS = new Map([
  ["n", "int"],
  ["b", "bool"],
  ["boolean", "bool"],
  ["e_b", "bool"],
  ["e_a", "arithmetic"],
  ["vect", "vec"],
]);
// How many types each takes. Those of an extension are learnt from the exercise.
const TYPE_ARITIES = { int: 0, bool: 0, void: 0, arithmetic: 0, t: 0, vec: 1, ref: 1 };
const TYPE_FORMS = "A type is written like `int`, `(vec int)` or `(int * bool -> int)`.";

const typeOf = (head, parts = []) => ({ kind: "type", head, parts });

function readType(wrapped, scope) {
  const items = unwrapped(wrapped);
  const summands = splitAt(items, "+");
  if (summands.length > 1) {
    const parts = summands.map((summand) => readType(summand, scope));
    return typeOf(
      "+",
      parts.sort((one, other) => (one.head === "void") - (other.head === "void")),
    );
  }
  const arrow = items.indexOf("->");
  if (arrow < 0) return appliedType(items, scope);
  const left = items.slice(0, arrow);
  const product = unwrapped(left).includes("->") ? left : unwrapped(left);
  const types = [...splitAt(product, "*", "x", "X", ","), items.slice(arrow + 1)];
  return typeOf(
    "->",
    types.map((type) => readType(type, scope)),
  );
}

function appliedType(items, scope) {
  if (items.length > 1 && isOneOf(items.at(-1), ["vec", "ref"]))
    return typeOf(items.at(-1).toLowerCase(), [readType(items.slice(0, -1), scope)]);
  const [first, ...rest] = items;
  if (typeof first !== "string" || !/^[a-z]/i.test(first)) throw new Unreadable(TYPE_FORMS);
  const head = TYPE_SYNONYMS.get(first.toLowerCase()) ?? first.toLowerCase();
  const arities = scope.learnt.arities;
  if (Object.hasOwn(TYPE_ARITIES, head)) arities.set(head, TYPE_ARITIES[head]);
  if (scope.isExpected && !arities.has(head)) arities.set(head, rest.length);
  if (!arities.has(head)) throw new Unreadable(`\`${first}\` is not a type. ${TYPE_FORMS}`);
  const parts = typeArguments(rest, arities.get(head));
  if (parts.length !== arities.get(head))
    throw new Unreadable(`\`${spelt(items)}\` is not a type. ${TYPE_FORMS}`);
  return typeOf(
    head,
    parts.map((part) => readType(part, scope)),
  );
}

// `vec vec int`, `pair(int, bool)` or `pair int bool`.
function typeArguments(items, arity) {
  if (arity === 1) return items.length > 0 ? [items] : [];
  if (items.length === 1 && isGroup(items[0], "(")) return splitAt(items[0].items, ",", "*");
  return items.map((item) => [item]);
}

// As denot prints it.
function typeText({ head, parts }) {
  const texts = parts.map(typeText);
  if (head === "+") return texts.join(" + ");
  if (head === "->") return `(${texts.slice(0, -1).join(" * ")} -> ${texts.at(-1)})`;
  return parts.length > 0 ? `(${head} ${texts.join(" ")})` : head;
}
