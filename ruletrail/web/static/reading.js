// Copies a provision's citation. Without this, its link leads to the provision's own page, which has it.
"use strict";

on("click", "[data-cite]", async (event, link) => {
  if (!navigator.clipboard || !isPlain(event)) return;
  event.preventDefault();
  try {
    await navigator.clipboard.writeText(`${link.dataset.cite}, ${link.href}`);
  } catch {
    return location.assign(link.href);
  }
  for (const other of all(".cite.copied")) other.classList.remove("copied");
  link.classList.add("copied");
  announce(`Copied: ${link.dataset.cite}`);
});
