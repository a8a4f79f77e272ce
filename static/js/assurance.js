// A link marked data-prepared leads to a file that takes seconds to make: show that it is coming.

function fileName(response) {
  const header = response.headers.get("Content-Disposition");
  const encoded = header.match(/filename\*=utf-8''(.+)/i);
  return encoded ? decodeURIComponent(encoded[1]) : header.match(/filename="(.+)"/)[1];
}

document.addEventListener("click", async (event) => {
  const link = event.target.closest("a[data-prepared]");
  if (!link) return;
  event.preventDefault();
  const notice = document.getElementById("preparing");
  if (!notice.hidden) return;
  notice.hidden = false;
  try {
    const response = await fetch(link.href, { redirect: "manual" });
    // A refusal, or the end of the session: the page says which once it is loaded again.
    if (response.type === "opaqueredirect") return location.reload();
    if (!response.ok) throw new Error(response.statusText);
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href, download: fileName(response) }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch {
    location.assign(link.href); // so that the browser shows what went wrong
  } finally {
    notice.hidden = true;
  }
});
