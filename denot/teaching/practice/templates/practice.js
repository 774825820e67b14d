// The exercise: a rule for each judgement on the way up, and a result on the way back down.
/* global Expectation, markNames */

const byId = (id) => document.getElementById(id);
const questions = JSON.parse(byId("questions").textContent);
const { tasks, rules, rival } = questions;
const names = new Map(questions.legend);
const [desk, answer, feedback, choices] = ["desk", "answer", "feedback", "choices"].map(byId);
const NO_RULE = "no rule";
const INDENTED_LEVELS = 14;
const isTyping = tasks[0].arrow.includes(":");
const WANTED = {
  value: isTyping ? ["the type", "t, or t1 * t2 -> t"] : ["the value", "n, or inF(..., rho1)"],
  environment: ["the new environment", "x = v"],
  context: ["the new context", "x : t"],
  store: ["the new store", "a0 = v"],
  output: ["the output, newest first", "n2 . n1"],
};

let steps, position, tally, attempt;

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

function stated(rule) {
  if (!rule?.conclusion) return "";
  const premises = made("div", "", ...rule.premises.map((premise) => made("span", "", premise)));
  return made(
    "div",
    "stated",
    premises,
    made("b", "", rule.name),
    made("div", "", rule.conclusion),
  );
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

const expectation = (task) => new Expectation(task.before, task.result, names);
const chosenRule = (task) =>
  rules[task.candidates.find(([index]) => rules[index].name === task.chosen)?.[0]];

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
  const wanted = expectation(task)
    .parts.filter((part) => part.isNew)
    .map((part) => WANTED[part.sort]);
  const what = wanted.map(([words]) => words).join(", then ") || "the state that it leaves";
  byId("question").textContent = `By ${task.chosen}, what is the result? Give ${what}.`;
  answer.placeholder = wanted.length
    ? `written like ${wanted.map(([, example]) => example).join(", ")}`
    : "a store's name";
}

function ask() {
  document.querySelector("[aria-current]")?.removeAttribute("aria-current");
  if (position === steps.length) return finish();
  const { task, asks } = steps[position];
  drawJudgement(task, "context");
  if (task.mark === "stopped" && asks === "rule") {
    openPremises(task, "a limit stopped the run here");
    position++;
    return ask();
  }
  attempt = { slips: 0, hints: 0 };
  task.line.setAttribute("aria-current", "step");
  task.line.after(desk);
  // The desk keeps the page's width, however far in its judgement is.
  desk.style.marginLeft = `${byId("tree").offsetLeft - task.line.getBoundingClientRect().left}px`;
  drawGiven(task);
  byId("progress").textContent = `Step ${position + 1} of ${steps.length}`;
  answer.value = "";
  choices.hidden = asks !== "rule";
  for (const button of choices.children) Object.assign(button, { className: "", hidden: false });
  if (asks === "rule") {
    byId("question").textContent = "Which rule concludes this judgement?";
    answer.placeholder = "type its name, or pick it below";
  } else askResult(task);
  // On a touch screen, the keyboard would hide the rules.
  if (asks === "result" || !matchMedia("(pointer: coarse)").matches)
    answer.focus({ preventScroll: true });
  if (position > 0) desk.scrollIntoView({ block: "nearest" });
}

function settle(how, name) {
  const { task, asks } = steps[position++];
  tally[how === "right" && attempt.slips + attempt.hints > 0 ? "helped" : how]++;
  const opening = how === "right" ? "Right:" : "Revealed:";
  if (asks === "rule") {
    task.chosen = name;
    openPremises(task, task.rule ? name : "no rule applies");
    say(
      "",
      task.rule ? `${opening} ${name}.` : `${opening} no rule applies. ${questions.why_it_stops}.`,
    );
  } else {
    drawJudgement(task, "result");
    task.line.classList.toggle("revealed", how === "revealed");
    const news = expectation(task).parts.filter(
      (part) => part.isNew && names.has(part.tokens.join()),
    );
    const definitions = news.map(({ tokens: [name] }) => `\`${name} = ${names.get(name)}\``);
    say(
      "",
      `${opening} \`${task.result}\`${definitions.length > 0 ? ", where " : ""}${definitions.join(" and ")}.`,
    );
  }
  ask();
}

function refuse(text, rule) {
  attempt.slips++;
  say("wrong", text, rule);
  if (document.activeElement === answer) answer.select();
}

function checkRule(task, text) {
  const plain = (name) =>
    name
      .toLowerCase()
      .replace(/[\s()_]/g, "")
      .replace(/[’′]/g, "'")
      .replace(/^none$/, "norule");
  const shown = [...choices.children].filter((button) => !button.hidden);
  const button =
    [...choices.children].find((one) => plain(one.textContent) === plain(text)) ??
    (shown.length === 1 ? shown[0] : null);
  if (!button) return say("hint", "No rule of this level has that name: pick one below.");
  const name = button.textContent;
  if (name === NO_RULE && !task.rule) return settle("right", name);
  if (name === NO_RULE && !task.result) {
    return say(
      "hint",
      "This judgement has no proof, but the fault is further up. Choose the rule that leads to it.",
    );
  }
  const own = task.candidates.filter(([index]) => rules[index].name === name);
  if (own.some(([, objection]) => !objection)) return settle("right", name);
  button.className = "tried";
  for (const one of choices.children) one.hidden = false;
  if (name === NO_RULE) return refuse(`A rule does apply: this is ${task.kind}.`);
  if (own.length > 0) return refuse(own[0][1], rules[own[0][0]]);
  const others = rules.filter((rule) => rule.name === name);
  refuse(
    `${name} is for ${others.map((rule) => rule.about).join(" or ")}, and this is ${task.kind}.`,
    others[0],
  );
}

function isRivals(task, text) {
  if (!task.rival) return false;
  if (task.rival === "?") return /error|stuck|unbound|undefined|⊥/i.test(text);
  return new Expectation(task.before, task.rival, names, new Map(rival.legend)).accepts(text);
}

function checkResult(task, text) {
  const expected = expectation(task);
  if (expected.accepts(text)) return settle("right");
  if (isRivals(task, text)) {
    tally.rival++;
    const why =
      rival.binding === "dynamic"
        ? "Here binding is static: a function's body runs in the environment that its closure keeps, not in the caller's."
        : "Here binding is dynamic: a function's body runs in the caller's environment.";
    return refuse(`That is what ${rival.binding} binding would give. ${why}`);
  }
  if (expected.hasOutputReversed(text))
    return refuse("Those are the numbers, but an output has the newest first.");
  const lacking = expected.lacks(text).map((sort) => WANTED[sort][0]);
  if (lacking.length > 0)
    return say(
      "hint",
      `That is not all: give ${lacking.join(" and ")} too, with a comma between the parts.`,
    );
  refuse("That is not the result. Read it off the conclusion of the rule:", chosenRule(task));
}

function check(text) {
  const { task, asks } = steps[position];
  if (text.trim()) (asks === "rule" ? checkRule : checkResult)(task, text);
}

function ruleHint(task) {
  const fitting = new Set(task.candidates.map(([index]) => rules[index].name));
  for (const button of choices.children)
    button.hidden = !fitting.has(button.textContent) && button.textContent !== NO_RULE;
  const clue = task.rule
    ? task.clue && `Here ${task.clue}.`
    : "Check whether the rule's conditions hold.";
  return `This is ${task.kind}. ${(attempt.hints > 1 && clue) || "Only the rules below are for that."}`;
}

function resultHint(task) {
  if (tasks[task.premises.at(-1)]?.result === task.result)
    return "It is the result of the last premise.";
  if (task.kind.startsWith("a name")) {
    const context = task.before.match(/[ρΓ]\d+/)?.[0] ?? "σ";
    return `Look \`${task.phrase}\` up in \`${context}\`${task.chosen === "ID1" ? ", then its address in the store" : ""}.`;
  }
  const expected = expectation(task);
  const forms = expected.parts
    .filter((part) => part.isNew)
    .map((part) => {
      if (part.sort === "output") return "`n · ω`: what is echoed here, before the older output";
      if (part.sort === "value") {
        const tag = part.tokens[0].match(/^in[A-Z]+$/);
        if (/^in[FP]/.test(tag))
          return `\`${tag}(..., ρ)\`, where \`...\` may stand for all but its last part`;
        return tag ? `\`${tag}(…)\`` : "that the rule below gives to its conclusion";
      }
      const entries = expected
        .changes(part)
        .slice(0, 8)
        .map((key) => `${key} ${isTyping ? ":" : "="} …`);
      return `\`${part.start[0]}[${entries.join("; ")}]\``;
    });
  return forms.length > 0
    ? `It has the form ${forms.join(", then ")}.`
    : "Nothing changes: give the store that it starts from.";
}

function finish() {
  const total = tally.right + tally.helped + tally.revealed;
  const rivals =
    tally.rival > 0 ? ` Answers that ${rival.binding} binding would give: ${tally.rival}.` : "";
  const stop = tasks[0].result ? "" : ` The derivation stops short: ${questions.why_it_stops}.`;
  byId("count").replaceChildren(
    ...sentence(
      `Right first time: ${tally.right} of ${total}. ` +
        `After a mistake or a hint: ${tally.helped}. Revealed: ${tally.revealed}.${rivals}${stop}`,
    ).childNodes,
  );
  desk.hidden = true;
  byId("tree").after(desk, byId("score"));
  byId("score").hidden = false;
  byId("score").focus();
}

function start() {
  [steps, position, tally] = [allSteps(), 0, { right: 0, helped: 0, revealed: 0, rival: 0 }];
  [desk.hidden, byId("score").hidden] = [false, true];
  feedback.replaceChildren();
  byId("tree").replaceChildren(drawTask(tasks[0], 0));
  ask();
}

for (const name of [...new Set(rules.map((rule) => rule.name))]
  .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
  .concat(NO_RULE)) {
  choices.appendChild(made("button", "", name)).addEventListener("click", () => check(name));
}
// No form: a sandboxed frame would refuse to submit one.
answer.addEventListener(
  "keydown",
  (event) => event.key === "Enter" && !event.isComposing && check(answer.value),
);
answer.addEventListener("input", () => {
  const typed = answer.value.trim().toLowerCase();
  for (const button of choices.children)
    button.hidden = !button.textContent.toLowerCase().startsWith(typed);
});
byId("check").addEventListener("click", () => check(answer.value));
byId("hint").addEventListener("click", () => {
  const { task, asks } = steps[position];
  attempt.hints++;
  if (asks === "rule") say("hint", ruleHint(task));
  else say("hint", resultHint(task), chosenRule(task));
});
byId("reveal").addEventListener("click", () => settle("revealed", steps[position].task.rule));
byId("restart").addEventListener("click", start);
start();
