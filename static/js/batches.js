// Files may be dropped anywhere on a page that has a form with data-drop.

const chooser = document.querySelector("form[data-drop] input[type=file]");
const hasFiles = (event) => chooser && event.dataTransfer.types.includes("Files");

document.addEventListener("dragover", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  chooser.form.classList.add("dropping");
});

document.addEventListener("dragleave", () => chooser?.form.classList.remove("dropping"));

document.addEventListener("drop", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  chooser.form.classList.remove("dropping");
  const together = new DataTransfer();
  for (const file of [...chooser.files, ...event.dataTransfer.files]) together.items.add(file);
  chooser.files = together.files;
  chooser.dispatchEvent(new Event("change", { bubbles: true }));
});
