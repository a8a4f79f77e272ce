// Sends the worksheet to the server after each change, and shows what follows from it.

function budgetLive(form) {
  const shown = { view: "budget", output: "" };
  const PAUSE = 120;
  const RETRY = 5000;
  let timer, request;

  // Until the answer to the latest change is in, every derived figure is marked as stale.
  function refresh(delay = PAUSE) {
    form.classList.add("stale");
    request?.abort();
    clearTimeout(timer);
    timer = setTimeout(ask, delay);
  }

  // Signing in again in another tab changes the token, and must not cost what was typed here.
  function pack() {
    const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/);
    if (token) form.elements.csrfmiddlewaretoken.value = token[1];
    form.elements.worksheet.value = JSON.stringify(form.data);
  }

  async function ask() {
    pack();
    const body = new FormData(form);
    for (const [name, value] of Object.entries(shown)) body.set(name, value);
    const { signal } = (request = new AbortController());
    let answer;
    try {
      const headers = { "HX-Request": "true" };
      const response = await fetch(form.dataset.preview, { method: "POST", body, headers, signal });
      if (response.ok || response.status === 400) answer = await response.json();
    } catch {
      // Reported below, unless a later change has made the answer needless.
    }
    if (signal.aborted) return;
    document.getElementById("offline").hidden = Boolean(answer);
    form.classList.toggle("failed", !answer?.panel);
    if (!answer) return refresh(RETRY);
    answer.panel ? show(answer) : showErrors(answer.errors);
  }

  function fill(slot, markup) {
    if (slot.markup === markup) return;
    const wasOpen = slot.querySelector("details[open]");
    const output = slot.contains(document.activeElement) && document.activeElement.dataset.output;
    slot.innerHTML = slot.markup = markup;
    if (wasOpen) slot.querySelector("details")?.setAttribute("open", "");
    if (output) slot.querySelector("[aria-current]")?.focus();
  }

  function show(answer) {
    fill(form.slots.equations, answer.equations);
    fill(form.slots.panel, answer.panel);
    form.slots.statement.textContent = answer.statement;
    const rows = ["inputs", "results"].flatMap((list) =>
      answer[list].map((row, index) => [
        form.lists[list].children[index] ?? budgetFields.add(form, list, { name: row.name }),
        row,
      ]),
    );
    for (const [item, row] of rows) showRow(item, row);
    showErrors(answer.errors);
    form.fields.model.ariaInvalid ||= form.slots.equations.querySelector(".fault") && "true";
    // The answer counts rows as they were sent, so none goes before all else is in place.
    for (const link of form.slots.panel.querySelectorAll("[data-goto]")) {
      link.destination = budgetFields.find(form, link.dataset.goto);
    }
    for (const [item, row] of rows) if (row.state === "gone") budgetFields.remove(item);
    const names = answer.inputs.filter((row) => row.state === "used");
    document.getElementById("input-names").replaceChildren(...names.map((row) => new Option(row.name)));
    form.classList.remove("stale");
  }

  function showRow(item, row) {
    item.classList.toggle("unused", row.state !== "used");
    item.classList.toggle("is-thermal", row.thermal);
    item.fields.unit.placeholder = row.unit;
    if (row.ask_temperature) budgetFields.reveal(item.fields.temperature);
    if (!item.lists.components) return;
    item.fields.value.placeholder = row.value ?? "";
    [...item.lists.components.children].forEach((component, index) => {
      const derived = row.components?.[index];
      for (const [name, slot] of Object.entries(component.slots)) {
        if (name.startsWith("size.")) slot.textContent = derived?.sizes[name.slice(5)] ?? "";
        else fill(slot, derived?.[name] ?? "");
      }
    });
    const { meant } = item.slots;
    meant.hidden = !row.meant;
    if (row.meant) {
      meant.firstElementChild.textContent = row.meant.message;
      meant.lastElementChild.textContent = row.meant.button;
      meant.row = form.lists.inputs.children[row.meant.index];
    }
  }

  function showErrors(errors) {
    for (const note of form.querySelectorAll(".field-error")) note.remove();
    for (const field of form.querySelectorAll("[aria-invalid], .needed")) {
      field.classList.remove("needed");
      field.removeAttribute("aria-invalid");
      field.removeAttribute("aria-describedby");
    }
    errors.forEach(({ field, message, missing }, index) => {
      const place = budgetFields.find(form, field);
      if (!place) return;
      // A value that is being retyped is in view, and its row must not jump open.
      if (place !== document.activeElement) budgetFields.reveal(place);
      if (missing) return place.classList.add("needed");
      const note = document.createElement("p");
      Object.assign(note, { id: `error-${index}`, className: "field-error", textContent: message });
      if (place.dataset.field) {
        place.setAttribute("aria-invalid", "true");
        place.setAttribute("aria-describedby", note.id);
      }
      const line = place.closest(".line");
      if (line) line.append(note);
      else if (place.data) (place.querySelector(".body") ?? place).append(note);
      else place.after(note);
    });
  }

  return { shown, refresh, pack };
}
