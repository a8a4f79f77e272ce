// The editor's fields, bound to the worksheet. An item (data-item) stands for one object of the
// worksheet; it owns the fields, lists and slots inside it that no nested item owns.
// A field is written only when it is built, so that typing is never disturbed.

const budgetFields = (() => {
  function owned(item, attribute) {
    const found = [...item.querySelectorAll(`[data-${attribute}]`)];
    const own = found.filter((element) => element.closest("[data-item]") === item);
    return Object.fromEntries(own.map((element) => [element.dataset[attribute], element]));
  }

  function bind(item, data) {
    item.data = data;
    item.fields = owned(item, "field");
    item.lists = owned(item, "list");
    item.slots = owned(item, "slot");
    for (const [name, field] of Object.entries(item.fields)) {
      const value = name.split(".").reduce((part, step) => part?.[step], data);
      field[field.type === "checkbox" ? "checked" : "value"] = value ?? "";
      if (value) field.closest("details")?.setAttribute("open", "");
    }
    for (const [name, list] of Object.entries(item.lists)) {
      data[name] ??= [];
      for (const row of data[name]) list.append(build(name, row));
    }
    if (item.slots.name) {
      item.slots.name.textContent = data.name;
      item.setAttribute("aria-label", data.name);
    }
    reflect(item);
    return item;
  }

  // The stylesheet shows and hides fields by these.
  function reflect(item) {
    item.classList.toggle("taken", Boolean(item.data.origin));
    item.classList.toggle("imported", Boolean(item.data.keep));
    item.classList.toggle("in-percent", item.data.scale === "percent" && "scale" in item.fields);
    item.classList.toggle("fixed-k", item.data.coverage === "k");
    if (item.data.kind === "curve") {
      item.classList.toggle("recorded", Boolean(item.data.curve_origin));
      item.classList.toggle("borrowed", Boolean(item.data.curve_origin || item.data.same_as?.trim()));
      item.classList.toggle("by-equation", Boolean(item.data.equation?.trim()));
      item.classList.toggle("with-u", ["known", "relative"].includes(item.data.weights));
    }
    item.slots.figures?.setAttribute("data-title", item.data.title ?? "");
  }

  // An input folds to its value and one line for each component.
  function fold(item, isFolded) {
    item.classList.toggle("folded", isFolded);
    item.slots.name.ariaExpanded = !isFolded;
  }

  function build(list, data) {
    const template = document.getElementById(`new-${list}${data.kind ? `-${data.kind}` : ""}`);
    return bind(document.importNode(template.content.firstElementChild, true), data);
  }

  function rowsAround(item) {
    const list = item.parentElement;
    return list.closest("[data-item]").data[list.dataset.list];
  }

  return {
    bind,
    fold,

    reveal(element) {
      const row = element.closest(".folded");
      if (row) fold(row, false);
      element.closest("details")?.setAttribute("open", "");
    },

    read(field) {
      const item = field.closest("[data-item]");
      const value = field.type === "checkbox" ? field.checked : field.value;
      // A field named "group.inner" belongs to a group, which is there only while it holds anything.
      const [name, inner] = field.dataset.field.split(".");
      item.data[name] = inner ? { ...item.data[name], [inner]: value } : value;
      if (inner && !Object.values(item.data[name]).some(Boolean)) delete item.data[name];
      reflect(item);
    },

    add(owner, list, data) {
      owner.data[list].push(data);
      return owner.lists[list].appendChild(build(list, data));
    },

    remove(item) {
      const rows = rowsAround(item);
      rows.splice(rows.indexOf(item.data), 1);
      item.remove();
    },

    rebuild(item) {
      const fresh = build(item.parentElement.dataset.list, item.data);
      item.replaceWith(fresh);
      return fresh;
    },

    // The field at a path such as inputs.2.components.0.u, or else the nearest thing around it.
    find(root, path) {
      const steps = path.split(".");
      let item = root;
      while (steps.length) {
        if (Object.hasOwn(item.fields, steps.join("."))) return item.fields[steps.join(".")];
        const name = steps.shift();
        if (Object.hasOwn(item.fields, name)) return item.fields[name];
        const next = item.lists[name]?.children?.[steps.shift()];
        if (!next) return item === root ? item.lists[name] : item;
        item = next;
      }
      return item;
    },
  };
})();
