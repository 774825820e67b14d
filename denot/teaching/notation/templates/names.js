// Pointing at a short name such as ρ3, or focusing it, shows in place what it stands for.
/* exported markNames */

const SHORT_NAME = /([ρσωΓ]\d+|φ[₀-₉]*)/;
const inPlace = document.body.appendChild(document.createElement("div"));
Object.assign(inPlace, { id: "in-place", hidden: true }).setAttribute("role", "tooltip");
const legendOf = new WeakMap();
let pointedAt = null;

function markNames(root, legend) {
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  const texts = [];
  while (walker.nextNode()) texts.push(walker.currentNode);
  for (const text of texts.filter((node) => SHORT_NAME.test(node.data))) {
    text.replaceWith(
      ...text.data.split(SHORT_NAME).map((part) => {
        if (!legend.has(part)) return part;
        const name = Object.assign(document.createElement("span"), {
          className: "name",
          tabIndex: 0,
        });
        const number = Object.assign(document.createElement("sub"), { textContent: part.slice(1) });
        name.append(part[0], /\d/.test(part) ? number : part.slice(1));
        legendOf.set(name, legend);
        return name;
      }),
    );
  }
}

function showInPlace(name) {
  pointedAt?.removeAttribute("aria-describedby");
  pointedAt = name;
  inPlace.hidden = !name;
  if (!name) return;
  name.setAttribute("aria-describedby", inPlace.id);
  inPlace.textContent = `${name.textContent} = ${legendOf.get(name).get(name.textContent)}`;
  const { left, top, bottom } = name.getBoundingClientRect();
  const { clientWidth, clientHeight } = document.documentElement;
  const fitsBelow = bottom + 6 + inPlace.offsetHeight <= clientHeight;
  inPlace.style.left = `${Math.max(Math.min(left, clientWidth - inPlace.offsetWidth - 8), 8)}px`;
  inPlace.style.top = `${fitsBelow ? bottom + 6 : top - 6 - inPlace.offsetHeight}px`;
}

const nameOf = (target) => target?.closest?.(".name") ?? null;
document.addEventListener("pointerover", (event) =>
  showInPlace(nameOf(event.target) ?? nameOf(document.activeElement)),
);
document.addEventListener("focusin", (event) => showInPlace(nameOf(event.target)));
document.addEventListener("focusout", () => showInPlace(null));
document.addEventListener("keydown", (event) => event.key === "Escape" && showInPlace(null));
document.addEventListener("scroll", () => showInPlace(pointedAt), true);

for (const part of document.querySelectorAll("[data-legend]")) {
  markNames(part, new Map(JSON.parse(part.dataset.legend)));
}
