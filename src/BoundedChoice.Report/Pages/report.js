// Shows one article at a time: the one that the address names, or else the first.
const PRINTED_WIDTH = 680;

function article(id) {
  const found = document.getElementById(id);
  if (found?.tagName !== "SCRIPT") return found;
  found.outerHTML = found.textContent;
  return document.getElementById(id);
}

function show() {
  const [, asked, section, state] = location.hash.match(/^#(d\d+)(-\d+)?(?:&(.*))?$/) ?? [];
  const current = article(asked) ?? article(document.querySelector("main > article, main > script")?.id);
  if (!current) return;
  for (const other of document.querySelectorAll("article")) other.classList.toggle("away", other !== current);
  for (const link of document.querySelectorAll(".overview a")) link.closest("tr").setAttribute("aria-current", link.hash === `#${current.id}`);
  for (const list of current.querySelectorAll(".subjects")) {
    buildList(list);
    if (!section) list.show(new URLSearchParams(state));
  }
  if (state !== undefined) (current.querySelector(".opened")?.previousSibling ?? current.querySelector(".subjects"))?.scrollIntoView();
  else if (asked) document.getElementById(location.hash.slice(1))?.scrollIntoView();
}

// A table goes to the clipboard for a spreadsheet and for a word processor.
function copyBeside(button) {
  const source = button.parentElement.previousElementSibling;
  const table = source.closest("table") ?? source.querySelector("table");
  if (!table) return copy(button, { "text/plain": source.textContent });
  const lines = [...table.rows].map(row => [...row.cells].map(cell => cell.innerText.replace(/\s+/g, " ")).join("\t"));
  return copy(button, { "text/plain": lines.join("\n"), "text/html": table.outerHTML });
}

addEventListener("hashchange", show);
addEventListener("click", ({ target }) => {
  if (target.matches(".take button")) copyBeside(target);
  else if (target.closest(".overview tbody") && !target.closest("a")) target.closest("tr").querySelector("a").click();
});
addEventListener("beforeprint", () => {
  document.querySelectorAll(".subjects").forEach(buildList);
  for (const fold of document.querySelectorAll("details")) fold.open = true;

  // A table that is wider than the paper is printed smaller. Only one that is laid out can be measured.
  const away = [...document.querySelectorAll("article.away")];
  for (const each of away) each.classList.remove("away");
  for (const table of document.querySelectorAll(".scroll > table")) {
    table.style.width = "min-content";
    table.style.setProperty("--printed", Math.min(1, PRINTED_WIDTH / table.offsetWidth));
    table.style.width = "";
  }
  for (const each of away) each.classList.add("away");
});
show();
