// A work in a fragment: "#1." and then base64url(zlib(JSON)), whose checksum shows any damage.

import { restored, stored } from "./work.js";

const FORMAT = 1;
// Room for the longest source that denot reads, even if JSON escapes all of it.
const MAX_BYTES = 8_000_000;

const DAMAGED =
  "This link is damaged: part of it may have been lost when it was copied. Ask for it again.";
const NEWER = "This link was made by a newer playground, and this one cannot read it.";

async function through(transform, bytes) {
  const reader = new Blob([bytes]).stream().pipeThrough(transform).getReader();
  const chunks = [];
  for (let size = 0; size <= MAX_BYTES; ) {
    const { done, value } = await reader.read();
    if (done) return new Uint8Array(await new Blob(chunks).arrayBuffer());
    chunks.push(value);
    size += value.length;
  }
  throw new RangeError("too long");
}

export async function linkTo(work) {
  const bytes = await through(new CompressionStream("deflate"), JSON.stringify(stored(work)));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const letters = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return new URL(`#${FORMAT}.${letters}`, location.href).href;
}

// Gives the work, if there is one to be had, and what the visitor should be told.
export async function readLink(fragment) {
  try {
    // A link at the end of a sentence may bring its punctuation along.
    const [, format, letters] = decodeURIComponent(fragment).match(/^#(\d+)\.(.*?)[.,;)\s]*$/s);
    if (Number(format) !== FORMAT) return { message: Number(format) > FORMAT ? NEWER : DAMAGED };
    const binary = atob(letters.replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = Uint8Array.from(binary, (letter) => letter.charCodeAt(0));
    const json = new TextDecoder().decode(await through(new DecompressionStream("deflate"), bytes));
    const { work, ignored } = restored(JSON.parse(json));
    const names = ignored.join(", ").slice(0, 100);
    return {
      work,
      message: names && `This playground cannot follow the link's choice of ${names}.`,
    };
  } catch {
    return { message: DAMAGED };
  }
}
