// Shows one article at a time: the one that the address names, or else the first.
function article(id) {
  const found = document.getElementById(id);
  if (found?.tagName !== "SCRIPT") return found;
  found.outerHTML = found.textContent;
  return document.getElementById(id);
}

function show() {
  const [asked] = location.hash.match(/d\d+/) ?? [];
  const current = article(asked) ?? article(document.querySelector("main > article, main > script")?.id);
  if (!current) return;
  for (const other of document.querySelectorAll("article")) other.classList.toggle("away", other !== current);
  for (const link of document.querySelectorAll(".overview a")) link.closest("tr").setAttribute("aria-current", link.hash === `#${current.id}`);
  current.querySelectorAll(".subjects").forEach(buildList);
  if (asked) document.getElementById(location.hash.slice(1))?.scrollIntoView();
}

addEventListener("hashchange", show);
document.querySelector(".overview tbody")?.addEventListener("click", ({ target }) => {
  if (!target.closest("a")) target.closest("tr").querySelector("a").click();
});
addEventListener("beforeprint", () => {
  document.querySelectorAll(".subjects").forEach(buildList);
  for (const fold of document.querySelectorAll("details")) fold.open = true;
});
show();
