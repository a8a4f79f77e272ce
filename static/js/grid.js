// The grid of templates/forms/grid.html. Each row is a tbody: its cells, then its messages.

const FIELD = "tbody input:not([type=hidden]), tbody select";
const rowsOf = (grid) => [...grid.querySelectorAll("tbody")];
const fieldsOf = (row) => [...row.querySelectorAll(FIELD)];
const inSight = (row) => fieldsOf(row).filter((field) => field.checkVisibility());
const isFixed = (grid) => "fixed" in grid.dataset;
const isEmpty = (row) => fieldsOf(row).every((field) => !field.value);
const sameColumn = (row, field) => row && fieldsOf(row).find(({ name }) => name === field.name);
const keyed = (row, key) => key && row.querySelector(`[name$=".${key}"]`);
const rowAbove = (row) => (row.previousElementSibling.matches("tbody") ? row.previousElementSibling : null);
const changed = (element) => element.dispatchEvent(new Event("input", { bubbles: true }));

function focus(field) {
  field?.focus();
  field?.select?.();
}

function blankRow(grid) {
  const row = rowsOf(grid).at(-1).cloneNode(true);
  row.removeAttribute("id");
  fieldsOf(row).forEach((field) => (field.value = ""));
  return row;
}

// The last row is always an empty one, to type into.
function tidy(grid) {
  if (isFixed(grid)) return;
  const last = rowsOf(grid).at(-1);
  if (!isEmpty(last)) last.after(blankRow(grid));
  rowsOf(grid).forEach((row, index) => {
    const [cell, number] = [row.querySelector(".row-number"), String(Number(grid.dataset.first) + index)];
    if (cell.textContent !== number) cell.textContent = number;
  });
}

// A choice is found by its label too. One that is not offered stays, for the server to name.
function write(field, text) {
  if (field.options) {
    const isMeant = ({ value, label }) => [value, label].some((name) => name.toLowerCase() === text.toLowerCase());
    text = ([...field.options].find(isMeant) ?? field.appendChild(new Option(text))).value;
  }
  field.value = text;
}

function tell(grid, level, text, undo) {
  const outcome = grid.querySelector("[data-outcome]");
  outcome.className = `notice ${level}`;
  outcome.firstElementChild.textContent = text;
  outcome.hidden = false;
  grid.querySelector("[data-undo]").hidden = !undo;
  grid.undo = undo;
}

const wordsOf = (grid) => grid.querySelector("[data-outcome]").dataset;

function remove(grid, row) {
  const next = row.nextElementSibling;
  if (!next) return;
  row.remove();
  changed(grid);
  tell(grid, "info", wordsOf(grid).removed, () => next.before(row));
}

async function paste(event, grid, field) {
  const text = event.clipboardData.getData("text/plain");
  if (!isBlock(text)) return;
  event.preventDefault();
  const first = field.closest("tbody");
  const columns = inSight(first).slice(inSight(first).indexOf(field));
  const slots = columns.map((column) => {
    const { dataset } = grid.querySelector("thead tr").cells[column.closest("td").cellIndex];
    const unit = dataset.in || keyed(first, dataset.fills)?.value || "";
    return { kind: dataset.takes, heading: dataset.heading, unit, key: dataset.key, unit_key: dataset.fills };
  });
  const { rows, notes, units } = await readPaste(field, text, slots);
  const words = wordsOf(grid);
  if (!rows) return tell(grid, "error", notes?.join(" ") ?? words.failed);
  const start = rowsOf(grid).indexOf(first);
  const most = isFixed(grid) ? rowsOf(grid).length : Number(grid.dataset.mostRows);
  if (start < 0 || start + rows.length > most) return tell(grid, "error", words.tooMany);

  const blank = blankRow(grid);
  const missing = isFixed(grid) ? 0 : start + rows.length + 1 - rowsOf(grid).length;
  const added = Array.from({ length: missing }, () => blank.cloneNode(true));
  grid.querySelector("table").append(...added);
  const before = new Map();
  rowsOf(grid).slice(start, start + rows.length).forEach((row, index) => {
    rows[index].forEach((cell, column) => {
      const target = sameColumn(row, columns[column]);
      before.set(target, target.value);
      write(target, cell);
    });
    for (const [key, unit] of Object.entries(units)) {
      const target = keyed(row, key);
      if (target.value || isEmpty(row)) continue;
      if (!before.has(target)) before.set(target, "");
      target.value = unit;
      if (target.closest(".folded")) grid.querySelector("[data-unfold-columns]").checked = true;
    }
  });
  changed(field);
  tell(grid, notes.length ? "warning" : "info", [`${words.pasted} ${rows.length}.`, ...notes].join(" "), () => {
    before.forEach((value, target) => (target.value = value));
    added.filter(isEmpty).forEach((row) => row.remove());
  });
}

function press(event, grid, field) {
  if (event.isComposing) return;
  const row = field.closest("tbody");
  const [above, below] = [rowAbove(row), row.nextElementSibling];
  const beside = (step) => inSight(row)[inSight(row).indexOf(field) + step];
  // Sideways, the caret first crosses the text.
  const caretAt = (place) => field.options || (field.selectionStart === place && field.selectionEnd === place);
  const keys = {
    Enter: () => focus(sameColumn(below, field)),
    ArrowDown: () => focus(sameColumn(below, field)),
    "Shift+Enter": () => focus(sameColumn(above, field)),
    ArrowUp: () => focus(sameColumn(above, field)),
    ArrowLeft: caretAt(0) && (() => focus(beside(-1))),
    ArrowRight: caretAt(field.value.length) && (() => focus(beside(1))),
    "Ctrl+KeyD"() {
      if (above) write(field, sameColumn(above, field).value);
      changed(field);
    },
    "Ctrl+Enter"() {
      if (isFixed(grid)) return;
      row.before(blankRow(grid));
      tidy(grid);
      focus(sameColumn(rowAbove(row), field));
    },
    "Alt+Delete"() {
      if (isFixed(grid)) return;
      remove(grid, row);
      focus(sameColumn(below, field));
    },
  };
  const held = [(event.ctrlKey || event.metaKey) && "Ctrl", event.altKey && "Alt", event.shiftKey && "Shift"];
  // By its place, a letter is the same on a Korean keyboard.
  const key = event.code.startsWith("Key") ? event.code : event.key;
  const action = keys[[...held, key].filter(Boolean).join("+")];
  if (!action) return;
  event.preventDefault();
  action();
}

for (const [type, handle] of [["paste", paste], ["keydown", press]]) {
  document.addEventListener(type, (event) => {
    const grid = event.target.closest?.(".sheet");
    if (grid && event.target.matches(FIELD)) handle(event, grid, event.target);
  });
}

document.addEventListener("input", ({ target }) => {
  const grid = target.closest(".sheet");
  if (!grid) return;
  if (target.matches("[data-unfold-columns]:checked")) {
    grid.querySelector("th.folded").scrollIntoView({ block: "nearest", inline: "center" });
  }
  tidy(grid);
  grid.querySelector("[data-outcome]").hidden = true; // undoing would now lose what was typed
});

document.addEventListener("click", ({ target }) => {
  const grid = target.closest(".sheet");
  if (grid && target.matches("[data-remove-row]")) remove(grid, target.closest("tbody"));
  if (grid && target.matches("[data-undo]")) {
    grid.undo();
    changed(grid);
  }
});
