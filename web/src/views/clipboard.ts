// Buttons that copy.

import { byId, element } from "../dom";

export function copyOnClick(button: HTMLElement, content: () => string): void {
  const notice = byId("copied", HTMLElement);
  const copy = async (text: string) => {
    try {
      await navigator.clipboard.writeText(text);
      notice.replaceChildren("Copied.");
    } catch {
      // A page that is served over plain HTTP has no clipboard.
      const field = element("textarea", "", text);
      field.readOnly = true;
      field.setAttribute("aria-label", "Text to copy");
      notice.replaceChildren("The browser keeps the clipboard from this page. Copy it from here:", field);
      field.focus();
      field.select();
    }
  };
  button.addEventListener("click", () => void copy(content()));
}
