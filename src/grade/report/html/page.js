// @ts-check
// Sorts and filters the grid. Without this the page still shows everything.
"use strict";

const body = /** @type {HTMLTableSectionElement} */ (document.querySelector("tbody"));
const filter = /** @type {HTMLInputElement} */ (document.querySelector("#filter"));
const rows = Array.from(body.rows);
const headings = Array.from(document.querySelectorAll("thead tr:first-child th"));

/**
 * Lets "Nguyen Duc" find "Nguyễn Đức".
 * @param {string | null} text
 */
function plain(text) {
  return (text ?? "").toLowerCase().normalize("NFD").replace(/\p{M}/gu, "").replace(/đ/g, "d");
}

/** @param {number} column */
function sortBy(column) {
  const isAscending = headings[column]?.getAttribute("aria-sort") !== "ascending";
  /** @param {HTMLTableRowElement} row */
  const text = (row) => row.cells[column]?.textContent ?? "";
  const isNumeric = rows.every((row) => !Number.isNaN(Number(text(row))));
  rows.sort((one, other) => {
    const order = isNumeric ? Number(text(one)) - Number(text(other)) : text(one).localeCompare(text(other), "vi");
    return isAscending ? order : -order;
  });
  body.append(...rows);
  headings.forEach((heading) => heading.removeAttribute("aria-sort"));
  headings[column]?.setAttribute("aria-sort", isAscending ? "ascending" : "descending");
}

headings.forEach((heading, column) => heading.addEventListener("click", () => sortBy(column)));

for (const row of rows) {
  row.addEventListener("click", () => (location.hash = row.querySelector("a")?.hash ?? ""));
}

filter.addEventListener("input", () => {
  for (const row of rows) {
    const words = `${row.firstElementChild?.textContent} ${row.lastElementChild?.textContent}`;
    row.hidden = !plain(words).includes(plain(filter.value));
  }
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") location.hash = "closed";
});
