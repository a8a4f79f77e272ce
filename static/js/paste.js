// A paste is split on the server, by the reader that also reads files.

// Whether the text is more than one cell.
function isBlock(text) {
  return /[\t\n\r]/.test(text.trim());
}

// Gives {rows, notes, units}; {code, notes} if it was refused; or {} if there was no answer.
// `slots` are the columns from the pasted cell on, as {kind, heading, unit, key, unit_key}.
async function readPaste(field, text, slots) {
  const { form } = field;
  const body = new URLSearchParams({ text, slots: JSON.stringify(slots) });
  // The cookie's token is the newer one after signing in again in another tab.
  const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1];
  body.set("csrfmiddlewaretoken", token ?? form.elements.csrfmiddlewaretoken.value);

  // Saving waits for the paste. If that needs a look, it is the person who saves again.
  let submit;
  const wait = (event) => {
    event.preventDefault();
    event.stopImmediatePropagation();
    submit = () => form.requestSubmit(event.submitter);
  };
  form.addEventListener("submit", wait, true);
  form.ariaBusy = true;
  try {
    const url = field.closest("[data-paste-url]").dataset.pasteUrl;
    const answer = await (await fetch(url, { method: "POST", body })).json();
    if (submit && answer.rows && !answer.notes.length) {
      setTimeout(() => form.querySelector("[data-outcome].error:not([hidden])") || submit());
    }
    return answer;
  } catch {
    return {};
  } finally {
    form.removeEventListener("submit", wait, true);
    form.ariaBusy = null;
  }
}
