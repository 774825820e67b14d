// Pyodide with denot in it. The first message says where they are, and each later one is a job.

// A worker has no import map to add the digest of the site.
const sibling = (name) => import(`./${name}${location.search}`);

const tell = (kind, value) => postMessage({ kind, value });
const lose = (error) =>
  tell(
    "lost",
    String(error?.message ?? error)
      .trim()
      .split("\n")
      .at(-1),
  );

// Pyodide reports no progress, and waits for ever if a download fails, so this watches them.
function watchDownloads() {
  const plainFetch = fetch;
  let loaded = 0;
  async function download(address) {
    const response = await plainFetch(address);
    if (!response.ok) throw new Error(`${address} gave the status ${response.status}`);
    const counter = new TransformStream({
      transform(chunk, stream) {
        loaded += chunk.length;
        tell("loaded", loaded);
        stream.enqueue(chunk);
      },
    });
    // Many servers do not know the types of .wasm and .mjs, on which browsers insist.
    const type = /\.wasm$/.test(address) ? "application/wasm" : "text/javascript";
    const content = await new Response(response.body.pipeThrough(counter)).blob();
    return new Response(content, { headers: { "Content-Type": type } });
  }
  self.fetch = (address) =>
    download(address).catch((error) => {
      lose(error);
      throw error;
    });
}

async function importModule(address) {
  return import(URL.createObjectURL(await (await fetch(address)).blob()));
}

// Gives the function that does a job.
async function start({ pyodide, archive }) {
  watchDownloads();
  const indexURL = new URL(".", pyodide).href;
  const zip = fetch(archive).then((response) => response.arrayBuffer());
  const [{ loadPyodide }, { default: createPyodideModule }] = await Promise.all(
    [pyodide, `${indexURL}pyodide.asm.mjs`].map(importModule),
  );
  const [{ rationed }, { freeChainsInPieces }] = await Promise.all(
    ["echoes.js", "freeing.js"].map(sibling),
  );
  const python = await loadPyodide({ indexURL, createPyodideModule });
  freeChainsInPieces(python);
  python.unpackArchive(await zip, "zip");
  const { respond } = python.pyimport("denot.teaching.playground.views");
  const { named } = python.pyimport("denot.oracle.alternatives");
  return ({ task, work }) => {
    const output = rationed(
      (text) => tell("output", { text }),
      () => tell("output", { text: "…\n", isPlaceholder: true }),
    );
    const result = JSON.parse(respond(task, JSON.stringify(work), output.echo, named));
    output.end();
    return result;
  };
}

let answer = null;
self.onmessage = async ({ data }) => {
  try {
    if (answer) return tell("answer", answer(data));
    answer = await start(data);
    tell("ready");
  } catch (error) {
    lose(error);
  }
};
