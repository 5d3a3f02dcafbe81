// Folds, sweeps, narrow tables, sorting, filtering and the print button. Every page reads well without them.
"use strict";

for (const button of document.querySelectorAll("[data-print]")) {
  button.hidden = false;
  button.addEventListener("click", () => print());
}

function unfoldTarget() {
  const fold = document.querySelector(":target > .fold");
  if (fold) fold.open = true;
}
addEventListener("hashchange", unfoldTarget);
addEventListener("load", unfoldTarget);

addEventListener("beforeprint", () => {
  const closed = document.querySelectorAll(".fold:not([open])");
  closed.forEach((fold) => (fold.open = true));
  addEventListener("afterprint", () => closed.forEach((fold) => (fold.open = false)), { once: true });
});

// Without scripts a sweep's link jumps to its case. Here the table stays in view.
for (const explorer of document.querySelectorAll(".explorer")) {
  const links = document.querySelectorAll(`a[href^="#${explorer.dataset.table}-"]`);
  for (const link of links) {
    link.addEventListener("click", (event) => {
      event.preventDefault();
      for (const other of links) {
        other.ariaCurrent = other === link;
        explorer.querySelector(other.hash).classList.toggle("shown", other === link);
      }
      explorer.querySelector(link.hash).scrollIntoView({ block: "nearest" });
    });
  }
}

// A table too wide for the screen is stacked: each row a block, and each cell under its column's heading.
const stacker = new ResizeObserver((entries) => requestAnimationFrame(() => {
  for (const { target: box } of entries) {
    box.classList.remove("stacked");
    if (box.scrollWidth <= box.clientWidth + 1) continue;
    for (const cell of box.querySelectorAll("tbody td")) {
      cell.dataset.label = cell.closest("table").tHead?.rows[0].cells[cell.cellIndex]?.textContent ?? "";
    }
    box.classList.add("stacked");
  }
}));
for (const box of document.querySelectorAll(".scroll, .places")) {
  // Merged cells have no one heading to stand under, so such a table scrolls.
  if (box.querySelector("table") && !box.querySelector("[colspan], [rowspan]")) stacker.observe(box);
}

function sortBy(table, heading) {
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const key = (row) => parseFloat(row.cells[heading.cellIndex].dataset.sort);
  // Rows without a figure go last either way.
  const order = (a, b) => isNaN(key(a)) - isNaN(key(b)) || sign * (key(a) - key(b)) || 0;
  table.tBodies[0].append(...[...table.tBodies[0].rows].sort(order));
}

for (const table of document.querySelectorAll("table[data-sortable]")) {
  for (const heading of table.tHead.rows[0].cells) {
    const button = Object.assign(document.createElement("button"), { type: "button" });
    button.append(...heading.childNodes);
    heading.append(button);
    heading.addEventListener("click", () => sortBy(table, heading));
  }
}

for (const form of document.querySelectorAll("form.filter")) {
  const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  form.hidden = false;
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", () => {
    const words = plain(form.elements.words.value).split(/\s+/);
    for (const card of document.querySelectorAll(".cards > li")) {
      const text = plain(card.textContent);
      const ruledOut = form.elements.feasible.checked && "missed" in card.dataset;
      card.hidden = ruledOut || !words.every((word) => text.includes(word));
    }
    for (const list of document.querySelectorAll(".cards")) {
      list.closest("section").hidden = !list.querySelector("li:not([hidden])");
      if (list.closest(".fold")) list.closest(".fold").open = true;
    }
    const output = form.querySelector("output");
    output.value = document.querySelector(".cards > li:not([hidden])") ? "" : output.dataset.none;
  });
}
