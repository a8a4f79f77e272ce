// The table of points has a column for an input only while the points are to supply it.

const suppliers = [...document.querySelectorAll('select[name="inputs.supplier"]')];

function showColumns() {
  for (const cell of document.querySelectorAll(".sheet [data-for]")) {
    const [index, supplier] = cell.dataset.for.split(" ");
    cell.hidden = suppliers[index]?.value !== supplier;
  }
}

document.querySelector(".suppliers")?.addEventListener("input", showColumns);
showColumns();
