// The exercise: a rule for each judgement on the way up, and a result on the way back down.
/* global Scope, Expectation, Progress, markNames */

const byId = (id) => document.getElementById(id);
const questions = JSON.parse(byId("questions").textContent);
const { tasks, rules, rival } = questions;
const names = new Map(questions.legend);
const [desk, answer, feedback, choices] = ["desk", "answer", "feedback", "choices"].map(byId);
const NO_RULE = "no rule";
const INDENTED_LEVELS = 14;
const isTyping = tasks[0].arrow.includes(":");
const isLet = tasks[0].before.startsWith("Γ") && !isTyping;
const isExpr = tasks[0].before.startsWith("⟨");
const isDynamic = rival?.binding === "static";
const language = { isTyping, isLet, isDynamic, bodies: questions.bodies };
const scope = new Scope(names, language);
const rivalScope = rival && new Scope(new Map(rival.legend), language);
const progress = new Progress(
  JSON.stringify([tasks.map((task) => [task.before, task.phrase, task.result]), questions.legend]),
);
const KEPT_BY_CLOSURE = isDynamic ? "(x)" : "rho1";
const VALUE_FORMS = isExpr
  ? "`12`, `true` or `Err`"
  : `\`12\`, \`true\` or \`${isLet ? scope.closureForm() : `inF(..., ${KEPT_BY_CLOSURE})`}\``;
// What each part of a result is called, and how it is written.
const PARTS = {
  value: isTyping ? ["the type", "`t`, or `t1 * t2 -> t`"] : ["the value", VALUE_FORMS],
  environment: isTyping ? ["the new context", "`x : t`"] : ["the new environment", "`x = v`"],
  store: ["the new store", "`a0 = v`"],
  output: ["the output", "`n2 . n1`, newest first"],
};
const OUTCOMES = ["right", "helped", "revealed"];
const START_OVER_QUESTION = "Forget your answers, and start again?";
const DOUBLE_TAP_MS = 400;

// `done` has the outcome of each step so far, and `attempt` is about the step at hand.
let steps, done, rivalAnswers;
let attempt = { mistakes: 0, hints: 0 };
let isReplaying = false;

function made(tag, className, ...children) {
  const node = Object.assign(document.createElement(tag), { className });
  node.append(...children);
  return node;
}

function sentence(text) {
  return made(
    "p",
    "",
    ...text.split("`").map((part, i) => (i % 2 ? made("code", "", part) : part)),
  );
}

// The characters ₁ and ᵢ are too small to read, in most fonts.
function formula(tag, text) {
  const parts = text.split(/([₀-₉ᵢₙ]+)/);
  return made(tag, "", ...parts.map((p, i) => (i % 2 ? made("sub", "", p.normalize("NFKC")) : p)));
}

function stated(rule) {
  if (!rule?.conclusion) return "";
  const premises = made("div", "", ...rule.premises.map((premise) => formula("span", premise)));
  return made("div", "stated", premises, made("b", "", rule.name), formula("div", rule.conclusion));
}

function say(tone, text, rule) {
  const words = sentence(text);
  markNames(words, names);
  feedback.className = tone;
  feedback.replaceChildren(words, stated(rule));
  if (tone) desk.scrollIntoView({ block: "nearest" });
}

// In the order in which they are asked. Nothing is asked where a limit stopped the run.
function allSteps() {
  const all = [];
  for (const pending = [{ task: tasks[0], asks: "rule" }]; pending.length > 0; ) {
    const step = pending.pop();
    all.push(step);
    if (step.asks === "result") continue;
    if (step.task.result) pending.push({ task: step.task, asks: "result" });
    pending.push(
      ...step.task.premises.map((index) => ({ task: tasks[index], asks: "rule" })).reverse(),
    );
  }
  return all;
}

// `known` is "phrase" for a premise that is still ahead, then "context", then "result".
function drawJudgement(task, known) {
  const before = known === "phrase" ? task.before.replace(/.+⊢/, "… ⊢") : task.before;
  const result = made("span", "result", known === "result" ? task.result : "?");
  task.line.replaceChildren(before, task.phrase, task.arrow, result);
  task.line.classList.toggle("ahead", known === "phrase");
  markNames(task.line, names);
}

function drawTask(task, depth) {
  Object.assign(task, { depth, line: made("div", "judgement") });
  drawJudgement(task, "phrase");
  return made("div", depth > INDENTED_LEVELS ? "task deep" : "task", task.line);
}

function openPremises(task, name) {
  const premises = task.premises.map((index) => drawTask(tasks[index], task.depth + 1));
  if (task.mark === "folded") premises.push(made("div", "task", "⋮"));
  task.line.before(
    made("div", "premises", ...premises),
    made("div", task.rule ? "bar" : "bar stop", name),
  );
}

const stepAtHand = () => steps[done.length];
const expectation = (task) =>
  new Expectation({ ...task, premise: tasks[task.premises.at(-1)]?.result }, scope);
const named = (sorts) => sorts.map((sort) => PARTS[sort][0]).join(" and ");
const chosenRule = (task) =>
  rules[task.candidates.find(([index, why]) => !why && rules[index].name === task.chosen)?.[0]];

function drawGiven(task) {
  const mentioned = new Set(task.arrow.includes("σ") ? ["σ"] : task.before.match(/[ρσωΓ]\d+/g));
  byId("given").replaceChildren(
    ...[...mentioned]
      .filter((name) => names.has(name))
      .map((name) => made("div", "", `${name} = ${names.get(name)}`)),
  );
  markNames(byId("given"), names);
}

function askResult(task) {
  const { wanted } = expectation(task);
  const what = named(wanted) || "the state that it leaves";
  byId("question").textContent = `By ${task.chosen}, what is the result? Give ${what}.`;
  const forms = wanted.map((sort) => `${PARTS[sort][0]} like ${PARTS[sort][1]}`);
  const form = forms.join(", and ") || "the store's name, or `unchanged`";
  byId("form").replaceChildren(sentence(`Write ${form}.`));
}

function ask() {
  document.querySelector("[aria-current]")?.removeAttribute("aria-current");
  byId("start-over").hidden = done.length === 0 || !stepAtHand();
  byId("start-over").textContent = "Start again";
  if (!stepAtHand()) return finish();
  const { task, asks } = stepAtHand();
  drawJudgement(task, "context");
  if (task.mark === "stopped" && asks === "rule") {
    openPremises(task, "a limit stopped the run here");
    done.push("skipped");
    return ask();
  }
  attempt = { mistakes: 0, hints: 0 };
  if (!isReplaying) showQuestion();
}

function showQuestion() {
  const { task, asks } = stepAtHand();
  task.line.setAttribute("aria-current", "step");
  task.line.after(desk);
  // The desk keeps the page's width, however far in its judgement is.
  desk.style.marginLeft = `${byId("tree").offsetLeft - task.line.getBoundingClientRect().left}px`;
  drawGiven(task);
  byId("progress").textContent = `Step ${done.length + 1} of ${steps.length}`;
  answer.value = "";
  answer.placeholder = asks === "rule" ? "rule name" : "result";
  choices.hidden = asks !== "rule";
  for (const button of choices.children) Object.assign(button, { className: "", hidden: false });
  if (asks === "rule") {
    byId("question").textContent = "Which rule concludes this judgement?";
    byId("form").replaceChildren(sentence("Type its name, or pick it below."));
  } else askResult(task);
  // On a touch screen, the keyboard would hide the rules.
  if (asks === "result" || !matchMedia("(pointer: coarse)").matches)
    answer.focus({ preventScroll: true });
  if (done.length > 0) desk.scrollIntoView({ block: "nearest" });
}

function settle(how, name = stepAtHand().task.rule) {
  const { task, asks } = stepAtHand();
  done.push(how === "right" && attempt.mistakes + attempt.hints > 0 ? "helped" : how);
  let said;
  if (asks === "rule") {
    task.chosen = name;
    openPremises(task, task.rule ? name : "no rule applies");
    said = task.rule ? name : `no rule applies. The reason: ${questions.why_it_stops}`;
  } else {
    drawJudgement(task, "result");
    task.line.classList.toggle("revealed", how === "revealed");
    const isNew = (name) => names.has(name) && !task.before.split(/[, ]/).includes(name);
    const news = task.result.split(", ").filter(isNew);
    const definitions = news.map((name) => `\`${name} = ${names.get(name)}\``).join(" and ");
    said = `\`${task.result}\`${definitions && `, where ${definitions}`}`;
  }
  if (!isReplaying) say("", `${how === "revealed" ? "Revealed" : "Right"}: ${said}.`);
  ask();
}

// A mistake is counted. A remark, on the form of an answer, is not.
function refuse(text, rule) {
  attempt.mistakes++;
  say("wrong", text, rule);
  if (document.activeElement === answer) answer.select();
}

const remark = (text) => say("hint", text);

const plainName = (name) =>
  name
    .toLowerCase()
    .replace(/[\s()_-]/g, "")
    .replace(/[’′]/g, "'")
    .replace(/^none$/, "norule");

const startingWith = (text) =>
  [...choices.children].filter((one) => plainName(one.textContent).startsWith(plainName(text)));

function showChoices(buttons = choices.children) {
  for (const button of choices.children) button.hidden = ![...buttons].includes(button);
}

function checkRule(task, text) {
  const near = startingWith(text);
  const button =
    near.find((one) => plainName(one.textContent) === plainName(text)) ??
    (near.length === 1 ? near[0] : null);
  if (!button && near.length > 1)
    return remark("Several rules have a name that starts like that. Pick one below.");
  showChoices();
  if (!button && /^[a-z][a-z'\d]*$/.test(plainName(text)) && !/^in[a-z]+\(/i.test(text.trim()))
    return refuse(`There is no rule ${text.trim().toUpperCase()} here. Pick one below.`);
  if (!button) return remark("First choose the rule. The result is asked for after its premises.");
  const name = button.textContent;
  if (name === NO_RULE && !task.rule) return settle("right", name);
  if (name === NO_RULE && !task.result) {
    return remark(
      "This judgement has no proof, but the fault is further up. Choose the rule that leads to it.",
    );
  }
  const own = task.candidates.filter(([index]) => rules[index].name === name);
  if (own.some(([, objection]) => !objection)) return settle("right", name);
  button.className = "tried";
  if (name === NO_RULE) return refuse(`A rule does apply: this is ${task.kind}.`);
  if (own.length > 0) return refuse(own[0][1], rules[own[0][0]]);
  const others = rules.filter((rule) => rule.name === name);
  refuse(
    `${name} is for ${[...new Set(others.map((rule) => rule.about))].join(" or ")}, and this is ${task.kind}.`,
    others[0],
  );
}

// Whether the other binding would give this result.
function isRivals(task, text) {
  if (!task.rival) return false;
  if (task.rival === "?") return /error|stuck|unbound|undefined|⊥/i.test(text);
  const expected = new Expectation({ ...task, result: task.rival }, scope, rivalScope);
  return expected.judge(text).verdict === "right";
}

function checkResult(task, text) {
  const judged = expectation(task).judge(text);
  if (judged.verdict === "right") return settle("right");
  if (judged.verdict === "unreadable")
    return remark(`That answer cannot be read, so it is not counted. ${judged.remark}`);
  if (judged.verdict === "incomplete") {
    return remark(
      judged.remark ?? `That is not all. Give ${named(judged.sorts)} too, after a comma.`,
    );
  }
  if (isTyping && task.chosen === "ALLOC" && judged.value?.head === "vec") {
    if (judged.value.parts[0].head === "t") return settle("right");
    return remark("ALLOC allows any type of element. Which one does the rest of the program need?");
  }
  if (isRivals(task, text)) {
    rivalAnswers++;
    const why = isDynamic
      ? "Here binding is dynamic: a closure keeps no environment, and a function's body runs in the caller's."
      : "Here binding is static: a function's body runs in the environment that its closure keeps, not in the caller's.";
    return refuse(`That is what ${rival.binding} binding would give. ${why}`);
  }
  if (judged.isReversed) return refuse("Those are the numbers, but an output has the newest first.");
  const where = task.result.includes(", σ") || task.result.startsWith("σ");
  refuse(
    `That is not the result${where ? `: check ${named(judged.sorts)}` : ""}. ` +
      "Read it off the conclusion of the rule:",
    chosenRule(task),
  );
}

function check(text) {
  const { task, asks } = stepAtHand();
  if (text.trim()) (asks === "rule" ? checkRule : checkResult)(task, text);
}

function ruleHint(task) {
  const fitting = new Set(task.candidates.map(([index]) => rules[index].name));
  for (const button of choices.children)
    button.hidden = !fitting.has(button.textContent) && button.textContent !== NO_RULE;
  const clue = task.rule
    ? task.clue && `Here ${task.clue}.`
    : "Check whether the rule's conditions hold.";
  return `This is ${task.kind}. ${(attempt.hints > 1 && clue) || "Only the rules below are for that kind of phrase."}`;
}

// In `(lt 2 0)`, the result is that of the last premise only by chance.
function handsOnResult(rule) {
  const results = (rule?.premises ?? []).flatMap((premise) => premise.match(/ [⇝:] [^⇝:]*$/) ?? []);
  return !rule?.conclusion || rule.conclusion.endsWith(results.at(-1));
}

function resultHint(task) {
  if (tasks[task.premises.at(-1)]?.result === task.result && handsOnResult(chosenRule(task)))
    return "It is the result of the last premise.";
  if (task.kind.startsWith("a name")) {
    const context = task.before.match(/[ρΓ]\d+/)?.[0] ?? "σ";
    return `Look \`${task.phrase}\` up in \`${context}\`${task.chosen === "ID1" ? ", then its address in the store" : ""}.`;
  }
  const expected = expectation(task);
  const forms = expected.wanted.map((sort) => formOf(sort, task, expected));
  return forms.length > 0
    ? `It has the form ${forms.join(", then ")}.`
    : "Nothing changes: give the store that it starts from.";
}

function formOf(sort, task, expected) {
  if (sort === "output") return "`… · ω`: what is printed here, then the older output ω";
  if (sort === "value") {
    const { kind, tag } = expected.parts.value;
    const written = task.result.match(/^in[A-Z]\w*/);
    if (kind === "closure")
      return `\`${scope.closureForm(tag)}\`, where \`...\` may stand for all but its last part`;
    if (tag === "b") return "`inB(a, n)`, with the first address and the length";
    return written ? `\`${written}(…)\`` : "that the rule below gives to its conclusion";
  }
  const start = task.before.match(sort === "store" ? /σ\d+/ : /[ρΓ]\d+/) ?? "σ0";
  const changed = expected.changes(sort);
  // A name may be defined again with the same value or type.
  const keys = changed.length > 0 ? changed : (task.phrase.match(/\b[a-z]\w*/) ?? []);
  const entries = keys.slice(0, 8).map((key) => `${key} ${isTyping ? ":" : "="} …`);
  return `\`${start}[${[...entries, ...(keys.length > 8 ? ["…"] : [])].join("; ")}]\``;
}

function finish() {
  const [right, helped, revealed] = OUTCOMES.map((how) => done.filter((one) => one === how).length);
  const rivals =
    rivalAnswers > 0 ? ` Answers that ${rival.binding} binding would give: ${rivalAnswers}.` : "";
  const stop = tasks[0].result ? "" : ` The derivation stops short: ${questions.why_it_stops}.`;
  byId("count").replaceChildren(
    ...sentence(
      `Right first time: ${right} of ${right + helped + revealed}. ` +
        `After a mistake or a hint: ${helped}. Revealed: ${revealed}.${rivals}${stop}`,
    ).childNodes,
  );
  desk.hidden = true;
  byId("tree").after(desk, byId("score"));
  byId("score").hidden = false;
  byId("score").focus();
}

function start() {
  [steps, done, rivalAnswers] = [allSteps(), [], 0];
  [desk.hidden, byId("score").hidden] = [false, true];
  feedback.replaceChildren();
  byId("tree").replaceChildren(drawTask(tasks[0], 0));
  ask();
}

function keepProgress() {
  const outcomes = done.filter((how) => OUTCOMES.includes(how));
  const isFresh = outcomes.length + attempt.mistakes + attempt.hints === 0;
  progress.keep(isFresh ? null : { outcomes, ...attempt, rivalAnswers });
}

// Takes the steps again. What was kept may be damaged, or may come after a first answer.
function resume(kept) {
  if (!Array.isArray(kept?.outcomes) || done.some((how) => OUTCOMES.includes(how))) return;
  const counted = (number) => (Number.isInteger(number) && number > 0 ? number : 0);
  rivalAnswers = rival ? counted(kept.rivalAnswers) : 0;
  isReplaying = true;
  for (const how of kept.outcomes) if (stepAtHand() && OUTCOMES.includes(how)) settle(how);
  isReplaying = false;
  if (!stepAtHand()) return;
  attempt = { mistakes: counted(kept.mistakes), hints: counted(kept.hints) };
  if (done.length > 0) say("", "You are back where you left off.");
  showQuestion();
}

// The second click of a double click would fall on the next question.
let lastTap = null;

function isRepeat(event) {
  const isNear = lastTap && Math.hypot(event.x - lastTap.x, event.y - lastTap.y) < 20;
  const isDoubleTap = isNear && event.timeStamp - lastTap.timeStamp < DOUBLE_TAP_MS;
  lastTap = event.pointerType === "touch" ? event : null;
  return event.detail > 1 || isDoubleTap;
}

function onClick(button, action) {
  button.addEventListener("click", (event) => {
    if (isRepeat(event)) return;
    action();
    keepProgress();
  });
}

const ruleNames = [...new Set(rules.map((rule) => rule.name))];
ruleNames.sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
for (const name of [...ruleNames, NO_RULE])
  onClick(choices.appendChild(made("button", "", name)), () => check(name));
onClick(byId("check"), () => check(answer.value));
onClick(byId("hint"), () => {
  const { task, asks } = stepAtHand();
  attempt.hints++;
  if (asks === "rule") say("hint", ruleHint(task));
  else say("hint", resultHint(task), chosenRule(task));
});
onClick(byId("reveal"), () => settle("revealed"));
onClick(byId("restart"), start);
// One slip of the hand should not lose a long exercise.
onClick(byId("start-over"), () => {
  if (byId("start-over").textContent === START_OVER_QUESTION) start();
  else byId("start-over").textContent = START_OVER_QUESTION;
});
// Nor should that second click take the focus from the answer.
document.addEventListener("mousedown", (event) => {
  if (event.detail > 1 && document.activeElement === answer && event.target !== answer)
    event.preventDefault();
});
// No form: a sandboxed frame would refuse to submit one.
answer.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.isComposing) return;
  check(answer.value);
  keepProgress();
});
answer.addEventListener("input", () => {
  const near = startingWith(answer.value);
  showChoices(near.length > 0 ? near : undefined);
});
start();
progress.recall(resume);
