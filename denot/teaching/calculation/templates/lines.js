// A folded side calculation keeps its first line and its last.

function refold(calculation) {
  const lines = [...calculation.children];
  const depthAt = (index) => Number(lines[index].dataset.depth);
  for (let start = 0; start < lines.length; start++) {
    lines[start].hidden = false;
    if (!lines[start].querySelector('[aria-expanded="false"]')) continue;
    const depth = depthAt(start);
    const isInside = (index) =>
      index < lines.length &&
      (depthAt(index) > depth || (depthAt(index) === depth && !lines[index].matches(".starts")));
    for (; isInside(start + 1) && isInside(start + 2); start++) lines[start + 1].hidden = true;
  }
}

document.addEventListener("click", (event) => {
  const one = event.target.closest(".sign button");
  const all = event.target.closest("#fold-all");
  if (!one && !all) return;
  const opens = one
    ? one.getAttribute("aria-expanded") === "false"
    : all.getAttribute("aria-pressed") === "true";
  all?.setAttribute("aria-pressed", !opens);
  for (const button of one ? [one] : document.querySelectorAll(".sign button")) {
    button.setAttribute("aria-expanded", opens);
  }
  document.querySelectorAll(".calculation").forEach(refold);
});
