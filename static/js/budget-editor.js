// What the budget editor does on typing, pasting, clicking and keys.

(() => {
  const MOST_UNFOLDED = 3;
  const VALUE_AND_UNIT = /^\s*(\S*\d) +(?![xX] ?10|[eE][-+]?\d)([\p{L}%°℃㎀-㏟].*)$/u;
  const form = document.getElementById("editor");
  const fields = budgetFields;
  fields.bind(form, JSON.parse(form.elements.worksheet.value));
  const live = budgetLive(form);
  const itemOf = (element) => element.closest("[data-item]");
  const changed = (target = form) => target.dispatchEvent(new Event("input", { bubbles: true }));

  form.addEventListener("input", ({ target }) => {
    if (target.name === "name") return;
    if (target.dataset.field) fields.read(target);
    if (target.dataset.field === "kind") fields.rebuild(itemOf(target)).fields.kind.focus();
    live.refresh();
  });
  form.addEventListener("submit", live.pack);

  function foldInputs(isFolded) {
    for (const item of form.lists.inputs.children) fields.fold(item, isFolded);
  }

  const actions = {
    add({ dataset }, item) {
      const added = fields.add(item, dataset.add, dataset.kind ? { kind: dataset.kind } : {});
      const first = added.querySelector(".entries [data-field]");
      ("choose" in dataset || !first ? added.querySelector("[data-field]") : first).focus();
      changed();
    },

    remove(_button, item) {
      const isFilled = ([name, value]) => name !== "kind" && value?.length;
      if (Object.entries(item.data).some(isFilled) && !confirm(form.dataset.remove)) return;
      const around = item.parentElement.parentElement;
      fields.remove(item);
      (around.querySelector(":scope > .adders button") ?? form.fields.model).focus();
      changed();
    },

    fold: (_button, item) => fields.fold(item, !item.matches(".folded")),
    unfold: (summary) => fields.reveal(summary),
    foldAll: ({ dataset }) => foldInputs(Boolean(dataset.foldAll)),

    take(_button, item) {
      item.classList.add("taken");
      item.fields.origin.focus();
    },

    rename(_button, item) {
      const { row } = item.slots.meant;
      if (!row.isConnected) return;
      row.data.name = item.data.name;
      fields.remove(item);
      fields.rebuild(row).fields.value.focus();
      changed();
    },

    view(button) {
      for (const tab of button.parentElement.children) tab.ariaPressed = tab === button;
      live.shown.view = button.dataset.view;
      live.refresh(0);
    },

    output({ dataset }) {
      live.shown.output = dataset.output;
      live.refresh(0);
    },

    goto({ destination, dataset }) {
      const field = destination?.dataset.field ? destination : destination?.querySelector("[data-field]");
      if (!field) return;
      fields.reveal(field);
      field.focus();
      if (dataset.position) {
        // The server counts characters, and a text field UTF-16 units.
        const start = [...field.value].slice(0, Number(dataset.position)).join("").length;
        field.setSelectionRange(start, start + 1);
      }
    },
  };

  form.addEventListener("click", (event) => {
    const control = event.target.closest("button, a, [data-unfold]");
    const action = control && Object.keys(actions).find((name) => name in control.dataset);
    if (!action) return;
    event.preventDefault();
    actions[action](control, itemOf(control));
  });

  function put(field, text) {
    field.value = text;
    fields.reveal(field);
    field.focus();
    changed(field);
  }

  const outcome = form.querySelector("[data-outcome]");
  form.addEventListener("input", () => (outcome.hidden = true));

  const POINT_COLUMNS = { x: "x", y: "y", u_y: "u of y", u_x: "u of x" };
  function pointSlots(item, unit) {
    const headings = Object.values(POINT_COLUMNS).slice(0, item.data.kind === "curve" ? 4 : 2);
    return headings.map((heading, index) => ({ kind: "number", heading, unit: index ? "" : unit }));
  }

  function putPoints(item, rows) {
    const columns = Object.keys(POINT_COLUMNS).map((name, index) => [name, rows.map((row) => row[index] ?? "")]);
    const given = columns.filter(([, cells]) => cells.some(Boolean));
    if (given.length > 2 && item.data.weights !== "relative") put(item.fields.weights, "known");
    for (const [name, cells] of given) put(item.fields[name], cells.join("\n"));
  }

  // Several cells pasted as a value are readings; columns pasted as standards are their points.
  // Whatever else the server makes of a paste, it goes in as it is, and is read with the rest.
  form.addEventListener("paste", async (event) => {
    const [field, text] = [event.target, event.clipboardData.getData("text")];
    const name = field.dataset?.field;
    const isList = name === "value" && /\d[,;] +[-+.\d]/.test(text);
    if (!isList && !(isBlock(text) && ["value", "values", "x"].includes(name))) return;
    event.preventDefault();
    const item = itemOf(field);
    const input = name === "value" ? item : itemOf(item.parentElement);
    const unit = item.data.unit || input.data.unit || "";
    const slots = name === "x" ? pointSlots(item, unit) : [{ kind: "readings", unit }];
    const { rows = [], notes = [], code } = await readPaste(field, text, slots);
    const isRefused = code === "unit_mismatch";
    // Only a header, which the notes name, says in which order the uncertainties stand.
    const isPoint = ([x, y, ...uncertainties]) => x && y && (notes.length || !uncertainties.some(Boolean));
    if (name === "x" && rows.length > 2 && rows.every(isPoint)) {
      putPoints(item, rows);
    } else if (name === "value" && !isRefused) {
      const present = [...item.lists.components.children].find((c) => c.data.kind === "readings");
      put(field, "");
      put((present ?? fields.add(item, "components", { kind: "readings" })).fields.values, text);
    } else if (!isRefused) {
      field.setRangeText(text, field.selectionStart, field.selectionEnd, "end");
      changed(field);
    }
    outcome.className = `notice fixed ${isRefused ? "error" : "warning"}`;
    outcome.textContent = notes.join(" ");
    outcome.hidden = !notes.length || (Boolean(code) && !isRefused);
  });

  // "9.79 µmol/mol" typed as a value is a value and its unit.
  form.addEventListener("change", ({ target }) => {
    if (target.dataset.field !== "value") return;
    const [, number, unit] = target.value.match(VALUE_AND_UNIT) ?? [];
    const unitField = itemOf(target).fields.unit;
    if (!unit || unitField.value) return;
    [target.value, unitField.value] = [number, unit];
    [target, unitField].forEach((field) => changed(field));
  });

  // As in a spreadsheet, Enter moves on and does not submit.
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing || !event.target.matches("input")) return;
    event.preventDefault();
    const all = [...form.querySelectorAll("input, textarea")];
    const stops = all.filter((field) => field.checkVisibility());
    stops[stops.indexOf(event.target) + (event.shiftKey ? -1 : 1)]?.focus();
  });
  document.addEventListener("keydown", (event) => {
    if (event.code !== "KeyS" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    form.requestSubmit();
  });

  foldInputs(form.data.inputs.length > MOST_UNFOLDED);
  if (!form.data.model) form.fields.model.focus();
  live.refresh(0);
})();
