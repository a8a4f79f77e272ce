// The forms of rules and agreements, and the explorer's sliders.
{
  // A field with data-when="choice a b" applies only while that choice is a or b.
  const showBranches = (scope) => {
    for (const field of scope.querySelectorAll("[data-when]")) {
      const [name, ...values] = field.dataset.when.split(" ");
      const choice = scope.querySelector(
        `select[name="${name}"], [name="${name}"]:checked`,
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
      // With a fourth decimal, 1.175 cannot be taken for thousands.
      slider.addEventListener("input", () => (fieldOf(slider).value = slider.value.replace(/^-?[1-9]\d{0,2}\.\d{3}$/, "$&0")));
    }
    document.addEventListener("htmx:afterSettle", follow);
    follow();
  }
}
