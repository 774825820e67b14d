// What site.py tells the page about denot, and two helpers for the page's elements.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const site = JSON.parse(byId("site").textContent);
