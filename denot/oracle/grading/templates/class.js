const body = document.querySelector("#class tbody");
const headings = [...document.querySelector("#class thead").rows[1].cells];
const collator = new Intl.Collator(undefined, { numeric: true });

function compared(one, other) {
  if ("value" in one.dataset) return one.dataset.value - other.dataset.value;
  return collator.compare(one.textContent, other.textContent);
}

headings.forEach((heading, column) => {
  heading.addEventListener("click", () => {
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const each of headings) each.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const rows = [...body.rows];
    rows.sort((one, other) => sign * compared(one.cells[column], other.cells[column]));
    body.append(...rows);
  });
});
