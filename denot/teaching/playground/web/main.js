// Joins the parts. `work` is all that the page shows, and `key` its draft, once it is edited.
// `running` is the work whose view is being made.

import { drawChoices, onChoice } from "./choices.js";
import { deleteDraft, drafts, recallTab, rememberTab, saveDraft } from "./drafts.js";
import { Editor } from "./editor.js";
import { linkTo, readLink } from "./link.js";
import { drawMenu, onOpen } from "./menu.js";
import { notify, offerLink, withdrawLink } from "./notice.js";
import * as result from "./result.js";
import { Runtime } from "./runtime.js";
import { byId, site } from "./site.js";
import { same } from "./work.js";

const TYPING_PAUSE_MS = 250;
const [[, [OPENING]]] = site.topics;

let work = OPENING;
let key = null;
let running = null;
let hasFailed = false;
let pause = null;

const editor = new Editor(byId("editor"), edit);
const runtime = new Runtime({
  progress: drawProgress,
  ready() {
    drawProgress(null);
    if (hasFailed) notify("");
    hasFailed = false;
  },
  failed(reason) {
    drawProgress(null);
    hasFailed = true;
    notify(`Python could not be loaded (${reason}). Check the connection, then press Run.`);
  },
  died(reason) {
    notify(
      `Python died on this program (${reason}), and is being started again. Your text is kept. ` +
        "A browser has less room than the command line for deep nesting.",
    );
  },
});

function drawProgress(fraction) {
  const [label, bar] = byId("loading").children;
  byId("loading").hidden = fraction === null;
  label.textContent = fraction > 0.99 ? "Starting Python" : "Loading Python";
  if (fraction > 0.99) bar.removeAttribute("value");
  else bar.value = fraction ?? 0;
}

function drawVerdict({ summary = "", problem = null }) {
  editor.underline(problem?.marks ?? []);
  byId("verdict").textContent = problem?.brief ?? summary;
  byId("verdict").classList.toggle("fault", Boolean(problem));
}

function setRunning(asked) {
  running = asked;
  byId("stop").setAttribute("aria-disabled", !running);
  byId("panel").setAttribute("aria-busy", Boolean(running));
}

async function check() {
  clearTimeout(pause);
  const asked = work;
  if (!asked.program.trim()) return drawVerdict({});
  const answer = await runtime.ask("check", asked);
  if (answer && asked === work) drawVerdict(answer);
}

async function run() {
  if (running && same(running, work)) return;
  const asked = work;
  check();
  result.clear();
  result.summarise("Running…");
  setRunning(asked);
  const answer = await runtime.ask("show", asked, result.print);
  if (!answer) return;
  setRunning(null);
  result.draw(answer);
  if (asked.program !== work.program) result.markStale();
  else if (answer.problem) editor.underline(answer.problem.marks);
}

function stop() {
  if (!running) return;
  runtime.cancel("show", 0);
  setRunning(null);
  result.summarise("Stopped.");
}

function draw() {
  // A link is in the address, and the address without it leads back to what was here before.
  if (!location.hash) rememberTab(key, work);
  drawMenu(key, work);
}

// The address would still open the link's work, not this one.
function leaveLink() {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}

function change(fields) {
  withdrawLink();
  const before = work.program;
  work = { ...work, ...fields };
  if (key || work.program !== before) {
    const saved = saveDraft(key, before, work);
    if (saved) key = saved;
    else notify("This browser will not keep your draft. To keep it, use Share and save the link.");
  }
  leaveLink();
  draw();
}

function edit(program) {
  change({ program });
  if (running) drawVerdict({ summary: "The check waits for the run to end." });
  else result.markStale();
  clearTimeout(pause);
  pause = setTimeout(check, TYPING_PAUSE_MS);
}

function open(entry) {
  [work, key] = [entry.work, entry.key ?? null];
  editor.open(work);
  drawVerdict({});
  drawChoices(work);
  draw();
  if (!same(work, OPENING)) return run();
  runtime.cancel("show");
  setRunning(null);
  result.clear();
  result.draw(site.opening);
  check();
}

function openInstead(entry) {
  notify("");
  leaveLink();
  open(entry);
}

async function openAddress() {
  const link = location.hash ? await readLink(location.hash) : {};
  notify(link.message ?? "");
  open(link.work ? link : (recallTab() ?? drafts()[0] ?? { work: OPENING }));
}

const actions = {
  run() {
    notify("");
    run();
    byId("result").scrollIntoView({ block: "nearest" });
  },
  stop,
  share: async () => offerLink(await linkTo(work)),
  new() {
    const program = work.language === "aps" ? "[\n  ECHO 42\n]\n" : "40 + 2\n";
    openInstead({ work: { ...site.defaults, language: work.language, program } });
    editor.focus();
  },
  delete() {
    if (!confirm("Delete this draft for good?")) return;
    deleteDraft(key);
    openInstead(drafts()[0] ?? { work: OPENING });
    byId("open").focus();
  },
  wide: () => byId("wide").setAttribute("aria-pressed", document.body.classList.toggle("wide")),
};
for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
document.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  actions.run();
});
onOpen(openInstead);
onChoice((fields) => {
  // Making a view again would lose the visitor's place in it.
  if (fields.view === work.view && !result.isStale()) return;
  change(fields);
  if (fields.language) editor.setLanguage(work.language);
  drawChoices(work);
  run();
});
window.addEventListener("hashchange", openAddress);
window.addEventListener("storage", () => drawMenu(key, work));
runtime.start();
openAddress();
