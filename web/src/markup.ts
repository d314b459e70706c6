// Elements from the engine's markup. The engine escapes all text; besides, only what it is known to write is let in.

import type { Markup } from "./engine/protocol";

const TAGS = new Set(
  `caption code details div figcaption figure br li ol p span summary table tbody td th tr svg path text
   math mfrac mi mn mo mover mroot mrow mspace msqrt msub msubsup msup mtable mtd mtext mtr munder munderover`.split(
    /\s+/,
  ),
);
const ATTRIBUTES = new Set(
  `class style role aria-label viewBox width height d x y text-anchor
   displaystyle form linethickness lspace mathvariant rspace stretchy`.split(/\s+/),
);

export function fromMarkup(markup: Markup): DocumentFragment {
  // Nothing runs or loads in a parsed document.
  const { body } = new DOMParser().parseFromString(`<!DOCTYPE html><body>${markup}`, "text/html");
  for (const found of body.querySelectorAll("*")) {
    if (!TAGS.has(found.localName)) found.replaceWith(found.textContent);
    for (const name of found.getAttributeNames()) if (!ATTRIBUTES.has(name)) found.removeAttribute(name);
  }
  const fragment = document.createDocumentFragment();
  while (body.firstChild) fragment.append(body.firstChild);
  return fragment;
}
