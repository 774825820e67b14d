// The page's side of the worker: one job at a time, and a new worker when the old one is lost.
// Only ending the worker can stop Python, unless the web server sends special headers.

import { site } from "./site.js";

// How long a run that nobody wants any more may go on, since a new worker takes longer.
const PATIENCE_MS = 1500;
// How long the download of Python may make no progress before the visitor is told.
const STALL_MS = 15_000;

export class Runtime {
  #worker = null;
  #isReady = false;
  #current = null;
  #waiting = new Map();
  #events;
  #watchdog = null;
  #isStalled = false;

  // The events are progress(fraction), stalled(), ready(), failed(reason) and died(reason).
  constructor(events) {
    this.#events = events;
  }

  // `task` is "show" or "check". Gives the answer, or null for a job that was cancelled.
  ask(task, work, onOutput = () => {}) {
    this.cancel(task);
    if (!this.#worker) this.start();
    return new Promise((settle) => {
      this.#waiting.set(task, { task, work, onOutput, settle });
      this.#next();
    });
  }

  cancel(task, patience = PATIENCE_MS) {
    this.#waiting.get(task)?.settle(null);
    this.#waiting.delete(task);
    const job = this.#current;
    if (job?.task !== task) return;
    job.settle(null);
    job.onOutput = () => {};
    if (task === "show") setTimeout(() => this.#current === job && this.start(), patience);
  }

  start() {
    this.#end();
    const address = (name) => new URL(site.runtime[name], location.href).href;
    const worker = new Worker(address("worker"), { type: "module" });
    this.#worker = worker;
    worker.onmessage = ({ data }) => worker === this.#worker && this.#receive(data);
    worker.onerror = ({ message }) => worker === this.#worker && this.#lose(message);
    worker.postMessage({ pyodide: address("pyodide"), archive: address("archive") });
    this.#progress(0);
  }

  retryIfStalled() {
    if (this.#isStalled) this.start();
  }

  #progress(fraction) {
    this.#stopWatching();
    this.#events.progress(fraction);
    if (fraction === 1) return;
    this.#watchdog = setTimeout(() => {
      this.#isStalled = true;
      this.#events.stalled();
    }, STALL_MS);
  }

  #stopWatching() {
    clearTimeout(this.#watchdog);
    this.#isStalled = false;
  }

  #end() {
    this.#stopWatching();
    this.#worker?.terminate();
    this.#current?.settle(null);
    [this.#worker, this.#current, this.#isReady] = [null, null, false];
  }

  #next() {
    if (!this.#isReady || this.#current) return;
    // A check is quick, so it goes first.
    this.#current = this.#waiting.get("check") ?? this.#waiting.get("show");
    if (!this.#current) return;
    const { task, work } = this.#current;
    this.#waiting.delete(task);
    this.#worker.postMessage({ task, work });
  }

  #receive({ kind, value }) {
    if (kind === "loaded") this.#progress(Math.min(value / site.runtime.bytes, 1));
    else if (kind === "output") this.#current.onOutput(value);
    else if (kind === "lost") this.#lose(value);
    else {
      this.#stopWatching();
      if (kind === "ready") this.#events.ready();
      else this.#current.settle(value);
      [this.#current, this.#isReady] = [null, true];
      this.#next();
    }
  }

  #lose(reason = "the worker did not start") {
    const hadStarted = this.#isReady;
    const deadly = this.#current?.work.program;
    const summary = hadStarted ? "Python crashed on this program." : "Python is not loaded.";
    this.#current?.settle({ summary });
    this.#end();
    for (const { task, work, settle } of this.#waiting.values()) {
      if (hadStarted && work.program !== deadly) continue;
      settle({ summary });
      this.#waiting.delete(task);
    }
    if (hadStarted) this.start();
    this.#events[hadStarted ? "died" : "failed"](reason);
  }
}
