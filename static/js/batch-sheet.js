// The data sheet: sends each row that changes, and writes its result beside it.

const PAUSE = 200;
const RETRY = 3000;
const form = document.getElementById("data-sheet");
const rows = new Map(
  [...(form?.querySelectorAll(".sheet tbody") ?? [])].map((row) => [row.querySelector('[name$=".key"]').value, row]),
);
const fieldsOf = (row) => [...row.querySelectorAll("input, select")];
const contentOf = (row) => JSON.stringify(fieldsOf(row).map((field) => field.value));
// What the server has of each row. A paste or an undo changes rows that get no event of their own.
const sent = new Map([...rows.values()].map((row) => [row, contentOf(row)]));
const changedRows = () => [...rows.values()].filter((row) => sent.get(row) !== contentOf(row));
let timer;
let request = null;
let isSaving = false;

function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

function show(results) {
  for (const [key, { value = "", U = "", verdict, words, messages }] of Object.entries(results)) {
    const row = rows.get(key);
    if (!row) continue;
    const put = (column, content) => row.querySelector(`td[data-for="${column}"]`)?.replaceChildren(content);
    put("value", value);
    put("U", U);
    put("verdict", verdict ? element("span", { className: `verdict ${verdict}` }, words) : "");
    row.querySelector(".messages")?.remove();
    const lines = messages.map(({ level, title, text }) => {
      const line = element("p", {}, element("b", {}, title), " ", text);
      line.dataset.level = level;
      return line;
    });
    const colSpan = row.rows[0].cells.length;
    if (lines.length) row.append(element("tr", { className: "messages" }, element("td", { colSpan }, ...lines)));
  }
}

// Where as left is as found, its rows are not asked for.
function hideUnadjusted() {
  for (const choice of form.querySelectorAll('select[name$=".unadjusted"]')) {
    const [item] = choice.closest("tbody").querySelector('[name$=".key"]').value.split("|");
    for (const [key, row] of rows) if (key.startsWith(`${item}|after|`)) row.hidden = Boolean(choice.value);
  }
  for (const grid of form.querySelectorAll(".sheet")) grid.closest(".card").hidden = !grid.querySelector("tbody:not([hidden])");
}

function bodyOf(changed) {
  const body = new URLSearchParams();
  const common = form.querySelectorAll(":scope > input, .fields input");
  for (const field of [...common, ...changed.flatMap(fieldsOf)]) body.append(field.name, field.value);
  return body;
}

// One request at a time, so that an older answer never overtakes a newer one.
async function send() {
  const changed = changedRows();
  if (request || isSaving || !changed.length) return;
  const contents = changed.map(contentOf);
  let results;
  try {
    request = fetch(form.dataset.live, { method: "POST", body: bodyOf(changed), headers: { "HX-Request": "true" } });
    const answer = await request;
    if (answer.ok) results = await answer.json();
  } catch {
    // It is told below, and tried again.
  }
  request = null;
  document.getElementById("offline").hidden = Boolean(results);
  if (results) {
    changed.forEach((row, index) => sent.set(row, contents[index]));
    show(results);
    form.querySelector("[data-status]").textContent = form.dataset.kept;
  }
  markWaiting();
  timer = setTimeout(send, results ? 0 : RETRY);
}

// A figure that no longer belongs to its readings must not pass for theirs.
function markWaiting() {
  for (const row of rows.values()) row.classList.toggle("waiting", sent.get(row) !== contentOf(row));
}

if (form) {
  show(JSON.parse(document.getElementById("sheet-results").textContent));
  hideUnadjusted();
  form.addEventListener("input", () => {
    markWaiting();
    hideUnadjusted();
    clearTimeout(timer);
    timer = setTimeout(send, PAUSE);
  });
  form.addEventListener("submit", (event) => {
    isSaving = true;
    if (!request) return;
    // Arriving after the save, those rows would be kept as unsaved.
    event.preventDefault();
    const saveNow = () => setTimeout(() => form.requestSubmit(event.submitter));
    request.then(saveNow, saveNow);
  });
  window.addEventListener("pageshow", () => (isSaving = false));
  window.addEventListener("pagehide", () => {
    if (!isSaving && changedRows().length) navigator.sendBeacon(form.dataset.live, bodyOf(changedRows()));
  });
  window.addEventListener("beforeunload", (event) => {
    if (!isSaving && !document.getElementById("offline").hidden) event.preventDefault();
  });
}
