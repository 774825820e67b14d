// The tabs and the controls. Each control is named for a field of the work.

import { byId, site } from "./site.js";

const controls = [...document.querySelectorAll("main [name]")];
const tabs = [...document.querySelectorAll("[role=tab]")];

// Gives undefined, and shows why, if the control's text is not valid.
function chosen(control) {
  if (control.type === "checkbox") return control.checked;
  if (control.name === "level") return control.value || null;
  if (control.name !== "steps") return control.value;
  const digits = control.value.replace(/[\s,_]/g, "");
  const isValid = /^\d{0,15}$/.test(digits);
  control.setCustomValidity(isValid ? "" : "Expected a whole number, such as 50000.");
  if (!control.reportValidity()) return undefined;
  return digits ? Number(digits) : null;
}

// What the controls show now. A text field reports no change until the visitor leaves it.
export function shownChoices() {
  const shown = controls.filter((control) => !control.closest("label").hidden);
  const fields = shown.map((control) => [control.name, chosen(control)]);
  return fields.some(([, value]) => value === undefined) ? null : Object.fromEntries(fields);
}

export function onChoice(choose) {
  for (const control of controls) {
    control.addEventListener("change", () => {
      const value = chosen(control);
      if (value !== undefined) choose({ [control.name]: value });
    });
  }
  for (const tab of tabs) {
    tab.addEventListener("click", () => choose({ view: tab.value }));
    tab.addEventListener("keydown", ({ key }) => {
      const here = tabs.indexOf(tab);
      const index = { ArrowLeft: here - 1, ArrowRight: here + 1, Home: 0, End: -1 }[key];
      if (index === undefined) return;
      const next = tabs.at(index % tabs.length);
      next.focus();
      next.click();
    });
  }
}

export function drawChoices(work) {
  const view = site.views[work.view];
  for (const control of controls) {
    const { name } = control;
    control.closest("label").hidden = !["language", ...view.choices[work.language]].includes(name);
    control.setCustomValidity("");
    if (control.type === "checkbox") control.checked = work[name];
    else control.value = work[name] ?? "";
    if (name === "steps") control.placeholder = view.steps.toLocaleString("en");
  }
  for (const tab of tabs) {
    const isChosen = tab.value === work.view;
    tab.tabIndex = isChosen ? 0 : -1;
    tab.setAttribute("aria-selected", isChosen);
  }
  byId("panel").setAttribute("aria-labelledby", `tab-${work.view}`);
}
