// The forms of specifications, rules and agreements, and the explorer's sliders.
{
  // A field with data-when="choice a b" applies only while that choice is a or b.
  const showBranches = (scope) => {
    for (const field of scope.querySelectorAll("[data-when]")) {
      const [name, ...values] = field.dataset.when.split(" ");
      const choice = scope.querySelector(
        `select[name="${name}"], select[name$="-${name}"], [name="${name}"]:checked`,
      );
      field.closest(".field").hidden = !values.includes(choice?.value);
    }
  };
  document.querySelectorAll("[data-scope]").forEach(showBranches);
  document.addEventListener("change", ({ target }) => {
    const scope = target.closest("[data-scope]");
    if (scope) showBranches(scope);
    target.closest("form[data-autosubmit]")?.submit();
  });

  const rows = document.getElementById("characteristics");
  if (rows) {
    const count = (name) => rows.closest("form").elements[`form-${name}_FORMS`];
    const renumber = () => {
      [...rows.children].forEach((row, index) => {
        for (const element of row.querySelectorAll("*")) {
          for (const name of ["name", "id", "for", "aria-describedby"]) {
            const old = element.getAttribute(name);
            if (old) element.setAttribute(name, old.replace(/form-[^-]+-/g, `form-${index}-`));
          }
        }
      });
      count("TOTAL").value = rows.children.length;
      count("INITIAL").value = 0;
    };
    const addRow = () => {
      rows.append(document.getElementById("new-characteristic").content.cloneNode(true));
      renumber();
      showBranches(rows.lastElementChild);
      return rows.lastElementChild;
    };
    const cells = (row) => [...row.querySelectorAll(".cells .field:not([hidden]) input")];

    document.addEventListener("click", ({ target }) => {
      if (target.matches("[data-add]")) cells(addRow())[0].focus();
      if (target.matches("[data-remove]")) {
        target.closest(".characteristic").remove();
        renumber();
        document.querySelector("[data-add]").focus();
      }
    });

    // Cells are only dealt out to the fields here. The server reads the numbers.
    rows.addEventListener("paste", (event) => {
      const text = event.clipboardData.getData("text").replace(/[\r\n]+$/, "");
      let row = event.target.closest(".characteristic");
      const column = cells(row).indexOf(event.target);
      if (column < 0 || !/[\t\n]/.test(text)) return;
      event.preventDefault();
      const lines = text.split(/\r?\n/);
      const room = count("MAX_NUM").value - [...rows.children].indexOf(row);
      document.getElementById("too-many").hidden = lines.length <= room;
      if (lines.length > room) return;
      const kind = (of) => of.querySelector('[name$="-form"]');
      const pasted = kind(row).value;
      for (const line of lines) {
        row ??= addRow();
        kind(row).value = pasted;
        showBranches(row);
        const values = line.split("\t");
        cells(row).slice(column, column + values.length).forEach((cell, n) => {
          cell.value = values[n].trim();
        });
        row = row.nextElementSibling;
      }
      event.target.dispatchEvent(new Event("input", { bubbles: true }));
    });
  }

  const scenario = document.getElementById("scenario");
  if (scenario) {
    const sliders = [...scenario.querySelectorAll("[data-slides]")];
    const fieldOf = (slider) => scenario.elements[slider.dataset.slides];
    const follow = () => {
      const span = document.querySelector("[data-low]")?.dataset;
      for (const slider of sliders.filter((one) => !one.matches(":active"))) {
        if (slider.dataset.slides === "value" && span) {
          const step = 10 ** Math.floor(Math.log10((span.high - span.low) / 150));
          const [min, max] = [span.low, span.high].map((end) =>
            (Math.round(end / step) * step).toPrecision(15),
          );
          Object.assign(slider, { min, max, step: step.toPrecision(1) });
        }
        slider.value = fieldOf(slider).value.replace(",", ".").replace("−", "-");
      }
    };
    for (const slider of sliders) {
      slider.addEventListener("input", () => (fieldOf(slider).value = slider.value));
    }
    document.addEventListener("htmx:afterSettle", follow);
    follow();
  }
}
