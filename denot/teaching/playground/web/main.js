// Joins the parts. `work` is all that the page shows, and `key` its draft, once it is edited.
// `running` is the work whose view is being made.

import { drawChoices, onChoice, shownChoices } from "./choices.js";
import * as kept from "./drafts.js";
import { Editor } from "./editor.js";
import { linkTo, readLink } from "./link.js";
import { drawMenu, onOpen } from "./menu.js";
import { notify, offerLink, withdrawLink } from "./notice.js";
import { keepProgressOf } from "./progress.js";
import * as result from "./result.js";
import { Runtime } from "./runtime.js";
import { byId, site } from "./site.js";
import { fits, MAX_NAME, same } from "./work.js";

const TYPING_PAUSE_MS = 250;
const [[, [OPENING]]] = site.topics;
const STARTERS = { aps: "[\n  ECHO 42\n]\n", let: "let x = 40 in x + 2\n", expr: "40 + 2\n" };
const EXAMPLES = site.topics.flatMap(([, works]) => works.map(({ program }) => program));

let work = OPENING;
let key = null;
let running = null;
let hasLoadingNotice = false;
let pause = null;

const editor = new Editor(byId("editor"), edit);
const runtime = new Runtime({
  progress: drawProgress,
  ready: () => drawProgress(null),
  stalled: () => notifyOfLoading("The download of Python has stopped making progress."),
  failed(reason) {
    drawProgress(null);
    notifyOfLoading(`Python could not be loaded (${reason}).`);
  },
  died(reason) {
    notify(
      `Python crashed on this program (${reason}), and is restarting. Your text is kept. ` +
        "A browser cannot handle as much nesting as the command line can.",
    );
  },
});

function notifyOfLoading(trouble) {
  notify(`${trouble} Check the connection, then press Run to try again.`);
  hasLoadingNotice = true;
}

function drawProgress(fraction) {
  if (hasLoadingNotice) notify("");
  hasLoadingNotice = false;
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

// The key of this tab's draft, unless another tab has changed or deleted that draft since.
const ownKey = () => (kept.holds(key, work) ? key : null);

function draw() {
  // A link is in the address, and the address without it leads back to what was here before.
  if (!location.hash) kept.rememberTab(key, work);
  drawMenu(ownKey(), work);
}

// The address would still open the link's work, not this one. Back returns to the link.
function leaveLink() {
  if (location.hash) history.pushState(null, "", location.pathname + location.search);
}

function change(fields) {
  withdrawLink();
  const [before, own] = [work, ownKey()];
  work = { ...work, ...fields };
  if (own || work.program !== before.program) {
    if (!own) work.name = kept.unusedName(work.name);
    key = kept.saveDraft(own, work);
    if (!key)
      notify("This browser will not keep your draft. To keep it, use Share and save the link.");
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

function openNew(language, view = site.defaults.view) {
  openInstead({ work: { ...site.defaults, language, view, program: STARTERS[language] } });
}

async function openAddress() {
  const link = location.hash ? await readLink(location.hash) : {};
  notify(link.message ?? "");
  if (link.work) kept.rememberLink(link.work);
  open(link.work ? link : (kept.recallTab() ?? kept.drafts()[0] ?? { work: OPENING }));
}

const isChange = (fields) => !same(fields, work);

// Takes in what is being typed in a text field. False if that text is not valid.
function acceptChoices() {
  const fields = shownChoices();
  if (fields && isChange(fields)) change(fields);
  return Boolean(fields);
}

function choose(fields) {
  // Making a view again would lose the visitor's place in it.
  if (!isChange(fields) && !result.isStale()) return;
  const isUnedited = [STARTERS[work.language], ...EXAMPLES].includes(work.program);
  if (fields.language && isUnedited) return openNew(fields.language, work.view);
  change(fields);
  if (fields.language) editor.setLanguage(work.language);
  drawChoices(work);
  run();
}

// False, with a notice, if another tab has changed this tab's draft.
function checkDraft() {
  drawMenu(ownKey(), work);
  if (ownKey() || !kept.draftAt(key)) return true;
  notify(
    "This draft was changed in another tab, and the new version is under “Your drafts”. " +
      "This tab shows the old version: editing it starts a separate draft.",
  );
  return false;
}

const actions = {
  run() {
    if (!acceptChoices()) return;
    notify("");
    runtime.retryIfStalled();
    run();
    byId("result").scrollIntoView({ block: "nearest" });
  },
  stop,
  async share() {
    if (acceptChoices()) offerLink(await linkTo(work));
  },
  new() {
    openNew(work.language);
    editor.focus();
  },
  rename() {
    const answer = prompt("Name of this draft:", work.name);
    if (answer === null || !checkDraft()) return;
    const name = answer.trim().replace(/\.(aps|let|expr)$/i, "");
    if (!fits("name", name))
      return notify(`A name must have 1 to ${MAX_NAME} printable characters.`);
    notify("");
    change({ name: kept.unusedName(name, key) });
    check();
  },
  delete() {
    if (!confirm(`Delete the draft “${work.name}” for good?`) || !checkDraft()) return;
    kept.deleteDraft(key);
    openInstead(kept.drafts()[0] ?? { work: OPENING });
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
// The menu's copy of a draft may be older than the stored one.
onOpen((entry) => openInstead(kept.draftAt(entry.key) ?? entry));
onChoice(choose);
keepProgressOf(result.currentView);
window.addEventListener("hashchange", openAddress);
window.addEventListener("storage", checkDraft);
byId("unloaded").remove();
runtime.start();
openAddress();
