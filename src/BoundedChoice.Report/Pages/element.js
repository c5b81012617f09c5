"use strict";
// A user's text only ever enters a page through text nodes.
function element(tag, attributes, ...children) {
  const drawing = ["svg", "path", "rect", "text"].includes(tag);
  const node = drawing ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}

// Puts one thing on the clipboard, in each of some formats, and has its button say so.
async function copy(button, formats) {
  const items = Object.entries(formats).map(([type, text]) => [type, new Blob([text], { type })]);
  const label = (button.dataset.text ??= button.textContent);
  button.textContent = await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(items))]).then(() => "Copied", () => "The browser would not copy it");
  setTimeout(() => (button.textContent = label), 2000);
}

