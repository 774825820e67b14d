document.addEventListener("click", (event) => {
  const link = event.target.closest("a");
  if (link && location.protocol === "about:") {
    // Inside a notebook's frame, following the link would load the notebook's own address.
    event.preventDefault();
    document.querySelector(link.getAttribute("href")).scrollIntoView();
  }
  const rule = event.target.closest("button.rule");
  if (rule) rule.setAttribute("aria-expanded", !rule.parentNode.classList.toggle("folded"));
});
