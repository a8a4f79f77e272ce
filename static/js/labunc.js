// What every page does. Behaviour hangs on data attributes, since inline scripts are forbidden.

document.addEventListener("click", (event) => {
  const menu = event.target.closest(".menu-button");
  menu?.setAttribute("aria-expanded", menu.getAttribute("aria-expanded") !== "true");

  const copy = event.target.closest("[data-copy]");
  if (copy) {
    const field = copy.parentElement.querySelector("input");
    field.select();
    navigator.clipboard?.writeText(field.value).then(() => (copy.textContent = copy.dataset.copy));
  }
});

// A form with data-guard warns before its unsaved changes are left behind.
let unsaved = Boolean(document.querySelector("form[data-guard] .errorlist"));
document.addEventListener("input", (event) => {
  unsaved ||= Boolean(event.target.closest("form[data-guard]"));
});
window.addEventListener("beforeunload", (event) => unsaved && event.preventDefault());

document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
  if (event.target.matches("[data-guard]")) unsaved = false;
});

document.addEventListener("change", (event) => event.target.closest("form[data-resubmit]")?.requestSubmit());

// Figures that could not be brought up to date must not pass for current ones.
document.addEventListener("htmx:afterRequest", ({ detail }) => {
  const aborted = !detail.xhr.status && !detail.error;
  if (!aborted) document.getElementById("offline").hidden = Boolean(detail.successful);
});

document.querySelector('[aria-invalid="true"]')?.focus();

// Typing counts as being there, although it may send the server nothing for a long time.
let lastSign = Date.now();
document.addEventListener("input", () => {
  if (!document.body.dataset.alive || Date.now() - lastSign < 60_000) return;
  lastSign = Date.now();
  fetch(document.body.dataset.alive);
});

// A wrong password reloads the page; what was written beside it is put back.
for (const note of document.querySelectorAll("form:has(.signing) textarea")) {
  const key = `${location.pathname} ${note.name}`;
  note.value ||= sessionStorage.getItem(key) ?? "";
  sessionStorage.removeItem(key);
  note.form.addEventListener("submit", () => sessionStorage.setItem(key, note.value));
}
