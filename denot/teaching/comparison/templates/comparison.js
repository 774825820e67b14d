const sides = [...document.querySelectorAll(".side")];
const slider = document.getElementById("slider");
const divergence = steps.findIndex((step) => step.diverges);
const last = steps.length - 1;
let current = 0;

function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function drawSource(pre, view) {
  const within = (range, offset) => range && range[0] <= offset && offset < range[1];
  const kindAt = (offset) =>
    within(view.binder, offset) ? "binder" : within(view.phrase, offset) ? "phrase" : "";
  const lines = document.createDocumentFragment();
  for (let start = 0, number = 1; start < characters.length; number++) {
    const newline = characters.indexOf("\n", start);
    const end = newline < 0 ? characters.length : newline;
    const line = lines.appendChild(element("span", "", "line"));
    line.dataset.number = number;
    for (let from = start, to = start; from < end; from = to) {
      const kind = kindAt(from);
      while (to < end && kindAt(to) === kind) to++;
      const text = characters.slice(from, to).join("");
      line.append(kind ? element(kind === "phrase" ? "mark" : "span", text, kind) : text);
    }
    start = end + 1;
  }
  const scrolled = pre.scrollTop;
  pre.replaceChildren(lines);
  const mark = pre.querySelector("mark");
  const isInView = !mark || (mark.offsetTop >= scrolled && mark.offsetTop < scrolled + pre.clientHeight - 30);
  pre.scrollTop = isInView ? scrolled : mark.offsetTop - pre.clientHeight / 2;
}

function drawEnvironment(list, view) {
  const items = view.rows.map((row) => {
    const item = element("li", "", row.reached ? "reached" : "");
    item.append(element(row.hidden ? "s" : "span", `${row.name} = ${row.value}`));
    const notes = [row.hidden && "hidden", row.note].filter(Boolean).join("; ");
    if (notes) item.append(" ", element("small", notes));
    return item;
  });
  if (view.more) items.unshift(element("li", "… older bindings"));
  list.replaceChildren(...(items.length ? items : [element("li", "(only the primitives)")]));
}

// An arrow from under the name, down the margin, to the binding that it reaches.
function drawLink(side) {
  const use = side.querySelector("mark"), row = side.querySelector(".reached");
  let path = "";
  if (use && row) {
    const [box, pre, from, to] = [side, side.querySelector("pre"), use, row].map((part) =>
      part.getBoundingClientRect());
    const y = Math.min(Math.max(from.bottom + 2, pre.top), pre.bottom) - box.top;
    const [tipX, tipY] = [to.right - box.left + 1, to.top + to.height / 2 - box.top];
    path = `M${from.left - box.left} ${y}H${box.width - 2}V${tipY}H${tipX}m8 -6l-8 6l8 6`;
  }
  side.querySelector("path").setAttribute("d", path);
}

function remark(step) {
  const cut = step.after_cut ? "Some steps are left out before this one. " : "";
  if (step.diverges) return [`${cut}The runs diverge here. ${why}`, ...moves].join("\n");
  if (current === last) return `${cut}Both runs are over.`;
  if (divergence >= 0 && current > divergence) return `${cut}The runs have diverged: each goes its own way.`;
  const alike = ofBindings ? "every name has reached the same binding in both runs" : "both runs have taken the same steps";
  return `${cut}So far, ${alike}. Use ← and → to step.`;
}

function show(index) {
  current = Math.min(Math.max(index, 0), last);
  const step = steps[current];
  slider.value = current;
  document.getElementById("count").textContent = `Step ${current + 1} of ${last + 1}`;
  document.getElementById("back").setAttribute("aria-disabled", current === 0);
  document.getElementById("next").setAttribute("aria-disabled", current === last);
  document.getElementById("remark").replaceChildren(
    ...remark(step).split("`").map((part, i) => (i % 2 ? element("code", part) : part)));
  document.getElementById("remark").classList.toggle("diverges", step.diverges);
  sides.forEach((side, i) => {
    const view = step.views[i];
    drawSource(side.querySelector("pre"), view);
    side.querySelector(".caption").textContent = view.caption;
    drawEnvironment(side.querySelector(".environment"), view);
    side.querySelector(".output").textContent = view.output || "(none)";
  });
  sides.forEach(drawLink);
}

document.getElementById("back").addEventListener("click", () => show(current - 1));
document.getElementById("next").addEventListener("click", () => show(current + 1));
document.getElementById("jump")?.addEventListener("click", () => show(divergence));
slider.addEventListener("input", () => show(Number(slider.value)));
document.addEventListener("keydown", (event) => {
  const targets = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: last };
  if (divergence >= 0) targets.d = divergence;
  if (!(event.key in targets) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  show(targets[event.key]);
});
window.addEventListener("resize", () => sides.forEach(drawLink));
for (const side of sides) side.querySelector("pre").addEventListener("scroll", () => drawLink(side));
show(0);
