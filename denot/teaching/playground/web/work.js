// A work is a program, a view and some choices, with the fields of work.py.

import { site } from "./site.js";

export const MAX_NAME = 100;
const NAME = new RegExp(`^[^\\p{C}]{1,${MAX_NAME}}$`, "u");

export function fits(field, value) {
  if (field in site.values) return site.values[field].includes(value);
  if (field === "steps") return value === null || (Number.isSafeInteger(value) && value >= 0);
  if (field === "name") return typeof value === "string" && NAME.test(value);
  return typeof value === typeof site.defaults[field];
}

// The fields to store: the program, and whatever is not a default.
export function stored(work) {
  const counts = ([field, value]) => field === "program" || value !== site.defaults[field];
  return Object.fromEntries(Object.entries(work).filter(counts));
}

// Reads stored fields, which anyone may have written. `ignored` lists those that make no sense.
export function restored(fields) {
  if (typeof fields?.program !== "string") throw new TypeError("there is no program");
  const work = { ...site.defaults };
  const ignored = [];
  for (const [field, value] of Object.entries(fields)) {
    if (Object.hasOwn(work, field) && fits(field, value)) work[field] = value;
    else ignored.push(field);
  }
  work.program = work.program.replace(/\r\n?/g, "\n");
  return { work, ignored };
}

export const same = (one, other) => Object.keys(one).every((field) => one[field] === other[field]);
