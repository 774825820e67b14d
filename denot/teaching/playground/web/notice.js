// The band under the header, for what concerns the page rather than the program.

import { byId } from "./site.js";

const band = byId("notice");

export function notify(message, link = "") {
  band.hidden = !message;
  band.classList.toggle("fault", !link);
  band.querySelector("p").textContent = message;
  Object.assign(byId("link"), { value: link, hidden: !link });
}

export async function offerLink(link) {
  notify("This link holds the program and the view. Copy it:", link);
  byId("link").select();
  // Over plain HTTP there is no clipboard, and the selected field has to do.
  const copying = navigator.clipboard?.writeText(link);
  await copying?.then(
    () => notify("Copied. This link holds the program and the view:", link),
    () => {},
  );
}

export function withdrawLink() {
  if (!byId("link").hidden) notify("");
}

byId("dismiss").addEventListener("click", () => {
  notify("");
  byId("share").focus();
});
