// The report form's choice of agreements, and the grid of results.

const customer = document.getElementById("id_customer");
const agreement = document.getElementById("id_agreement");

function offerAgreements() {
  for (const option of agreement.querySelectorAll("[data-customer]")) {
    option.hidden = option.disabled = option.dataset.customer !== customer.value;
    if (option.disabled && option.selected) agreement.value = "";
  }
}

if (customer && agreement) {
  customer.addEventListener("change", offerAgreements);
  offerAgreements();
}

const grid = document.querySelector("[data-grid]");
const cellsOf = (row) => [...row.querySelectorAll("input")];
const takesReadings = (cell) => cell.classList.contains("is-readings");

// The last row is always an empty one, to type into and to copy from.
function rowAfter(row) {
  if (!row.nextElementSibling) {
    const blank = grid.appendChild(row.cloneNode(true));
    cellsOf(blank).forEach((cell) => (cell.value = ""));
  }
  return row.nextElementSibling;
}

// Lines of tab-separated cells, with a spreadsheet's quoting.
function splitPaste(text) {
  const lines = [[]];
  const cell = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/g;
  for (const [, quoted, bare, end] of text.replace(/\r\n?/g, "\n").replace(/\n+$/, "").matchAll(cell)) {
    lines.at(-1).push((bare ?? quoted.replaceAll('""', '"').replaceAll("\n", " ")).trim());
    if (!end) break;
    if (end === "\n") lines.push([]);
  }
  return lines;
}

// Readings that a spreadsheet holds in several cells go into one. Null where the rest cannot fit.
function fitted(lines, cells) {
  const joined = (texts) => texts.filter(Boolean).join("; ");
  const width = Math.max(...lines.map((line) => line.length));
  if (takesReadings(cells[0])) {
    const oneColumn = width === 1 && !lines.some(([text]) => /[\s;]/.test(text));
    if (oneColumn) return [[joined(lines.flat())]];
    const singleNumbers = !lines.flat().some((text) => /[\s;]/.test(text));
    if (singleNumbers) return lines.map((line) => [joined(line)]);
  }
  return width <= cells.length && !spillsReadings(lines, cells) ? lines : null;
}

// One number where readings belong, and more columns after it: they would land in other inputs.
function spillsReadings(lines, cells) {
  return lines.some((line) =>
    line.some((text, n) => takesReadings(cells[n]) && line[n + 1] && text && !/[\s;,]/.test(text)),
  );
}

function paste(event) {
  const text = event.clipboardData.getData("text/plain");
  if (!/[\t\n\r]/.test(text.trim())) return;
  event.preventDefault();
  let row = event.target.closest("tbody");
  const column = cellsOf(row).indexOf(event.target);
  const lines = fitted(splitPaste(text), cellsOf(row).slice(column));
  document.querySelector("[data-too-wide]").hidden = Boolean(lines);
  for (const line of lines ?? []) {
    const next = rowAfter(row);
    line.forEach((value, n) => (cellsOf(row)[column + n].value = value));
    row = next;
  }
  event.target.dispatchEvent(new Event("input", { bubbles: true }));
}

function move(event) {
  const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step || event.isComposing || !event.target.matches("input")) return;
  event.preventDefault();
  const row = event.target.closest("tbody");
  const target = grid.tBodies[[...grid.tBodies].indexOf(row) + step];
  if (target) cellsOf(target)[cellsOf(row).indexOf(event.target)].select();
}

if (grid) {
  grid.addEventListener("paste", paste);
  grid.addEventListener("keydown", move);
  grid.addEventListener("input", (event) => rowAfter(event.target.closest("tbody")));
  grid.addEventListener("click", (event) => event.target.closest("[data-remove-row]")?.closest("tbody").remove());
}
