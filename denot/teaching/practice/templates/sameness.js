// Whether what the student gave is what was expected, once both have been read.
/* global fits, typeText */
/* exported isSame */

// `scope.bodies` has the program's function bodies in full, as denot abridges the long ones.
function isSame(given, expected, scope) {
  if (given === expected) return true;
  if (expected.kind === "text") return isAbridged(given, expected.text);
  if (given.kind === "truth" && expected.isTagged) return BigInt(given.holds) === expected.n;
  if (given.kind !== expected.kind) return false;
  const areSame = (ones, others) =>
    ones.length === others.length && ones.every((one, i) => isSame(one, others[i], scope));
  switch (expected.kind) {
    case "number":
      return given.n === expected.n;
    case "truth":
      return given.holds === expected.holds;
    case "address":
      return given.a === expected.a;
    case "primitive":
      return given.name === expected.name;
    case "tuple":
      return hasTag(given, expected) && areSame(given.parts, expected.parts);
    case "output":
      return areSame(given.numbers, expected.numbers);
    case "type":
      // `t` is a type that nothing in the program decides.
      if (expected.head === "t") return !["void", "ref", "+"].includes(given.head);
      return given.head === expected.head && areSame(given.parts, expected.parts);
    case "closure":
      return isSameClosure(given, expected, scope);
    case "table":
      return isSameTable(given, expected, scope);
    default:
      return true;
  }
}

const hasTag = (given, expected) => given.tag === null || given.tag === expected.tag;

function isAbridged(given, text) {
  const pattern = text.replace(/^inZ\((.*)\)$/, "$1");
  if (given.kind === "number") return fits(pattern, String(given.n));
  if (given.kind === "type") return fits(pattern, typeText(given).replaceAll(" ", ""));
  return given.text === text;
}

function isSameClosure(given, expected, scope) {
  const agrees = (part) => given[part] === null || given[part] === expected[part];
  const [one, other] = [given.environment, expected.environment];
  return (
    hasTag(given, expected) &&
    agrees("self") &&
    agrees("parameters") &&
    (agrees("body") || isSameBody(given.body, expected.body, scope)) &&
    (one && other ? isSame(one, other, scope) : one === other)
  );
}

// Either may be abridged. A last "..." also stands for the rest of each bracket that it is in.
function isSameBody(given, expected, scope) {
  const abridges = (short, whole) => fits(short.replace(/\.\.\.[ )\];.]*$/, "..."), whole);
  const wholes = scope.bodies.filter((body) => abridges(expected, body));
  if (wholes.length > 0) return wholes.some((body) => abridges(given, body));
  return abridges(expected, given) || abridges(given, expected);
}

// Each closure holds the ones before it, so a pair of tables is compared only once.
const comparedTables = new WeakMap();

function isSameTable(given, expected, scope) {
  if (!comparedTables.has(given)) comparedTables.set(given, new WeakMap());
  const verdicts = comparedTables.get(given);
  if (!verdicts.has(expected)) {
    const holds = ([key, value]) =>
      given.entries.has(key) && isSame(given.entries.get(key), value, scope);
    const hasSameSize =
      given.entries.size === expected.entries.size && given.ranges.join() === expected.ranges.join();
    verdicts.set(expected, hasSameSize && [...expected.entries].every(holds));
  }
  return verdicts.get(expected);
}
