// Says how the unit in each <input data-unit> is read, where that is not obvious.
//
// In a form's field the note stands below the input. In a table there is no room, so the input is
// marked, and its note floats beside it while it has the focus.

(() => {
  const MOST_UNITS = 20; // in one request
  const readings = new Map([["", { text: "" }]]);
  const floating = Object.assign(document.createElement("p"), { className: "unit-note floating", role: "status", hidden: true });
  document.body.append(floating);

  const typed = (input) => input.value.trim().slice(0, 101);

  async function ask(units) {
    const query = new URLSearchParams(units.map((unit) => ["unit", unit]));
    query.set("of", document.querySelector('meta[name="units-of"]')?.content ?? "");
    const answer = await (await fetch(`${document.body.dataset.units}?${query}`)).json();
    units.forEach((unit, index) => readings.set(unit, answer.readings[index]));
  }

  function write(note, { text, caution }) {
    if (note.textContent !== text) note.textContent = text;
    note.classList.toggle("caution", Boolean(caution));
    note.hidden = !text;
  }

  function mark(input) {
    const reading = readings.get(typed(input)) ?? { text: "" };
    if (input.parentElement.matches(".field")) {
      if (!input.nextElementSibling?.matches(".unit-note")) {
        input.after(Object.assign(document.createElement("p"), { className: "unit-note", role: "status" }));
      }
      write(input.nextElementSibling, reading);
    } else {
      input.title = reading.text;
      input.dataset.reading = reading.text && (reading.caution ? "caution" : "note");
    }
  }

  function float() {
    const input = document.activeElement;
    const reading = input?.dataset.reading && readings.get(typed(input));
    write(floating, reading || { text: "" });
    if (!reading) return;
    const box = input.getBoundingClientRect();
    const room = document.documentElement.clientWidth - floating.offsetWidth - 8;
    const fitsBelow = box.bottom + floating.offsetHeight + 8 < innerHeight;
    floating.style.left = `${Math.max(8, Math.min(box.left, room))}px`;
    floating.style.top = `${fitsBelow ? box.bottom + 4 : box.top - floating.offsetHeight - 4}px`;
  }

  async function refresh() {
    const inputs = [...document.querySelectorAll("input[data-unit]")];
    const unread = [...new Set(inputs.map(typed))].filter((unit) => !readings.has(unit));
    try {
      while (unread.length) await ask(unread.splice(0, MOST_UNITS));
    } catch {
      // With no answer there is no note. The next keystroke asks again.
    }
    inputs.filter((input) => input.isConnected).forEach(mark);
    float();
  }

  let timer;
  function soon() {
    clearTimeout(timer);
    timer = setTimeout(refresh, 250);
  }

  for (const name of ["input", "change", "focusin"]) document.addEventListener(name, soon);
  for (const name of ["focusin", "focusout", "scroll"]) document.addEventListener(name, float, true);
  new MutationObserver((changes) => {
    const added = changes.flatMap((change) => [...change.addedNodes]);
    if (added.some((node) => node.matches?.("[data-unit]") || node.querySelector?.("[data-unit]"))) soon();
  }).observe(document.body, { childList: true, subtree: true });
  refresh();
})();
