// Keeps the fields, switches and tabs in step with the state. A control's `name` is its key there.

import { element } from "../dom";
import { edit, go, KEYS, link, type State, state, watch } from "../state";

type Control = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

const isOfType = (control: Control, type: string): control is HTMLInputElement => control.type === type;

/** Makes `anchor` lead to the present state with `changes`, in a new tab too. */
function leadTo(anchor: HTMLAnchorElement, changes: Partial<State>): void {
  for (const event of ["focus", "pointerenter"]) anchor.addEventListener(event, () => (anchor.href = link(changes)));
  anchor.addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go(changes);
    scrollTo(0, 0);
  });
}

export function linkTo(changes: Partial<State>, ...children: (Node | string)[]): HTMLAnchorElement {
  const anchor = element("a", "", ...children);
  anchor.href = "#";
  leadTo(anchor, changes);
  return anchor;
}

export function bindControls(): void {
  for (const key of KEYS) {
    for (const control of document.querySelectorAll<Control>(`main [name=${key}]`)) {
      control.addEventListener("input", () =>
        edit({ [key]: isOfType(control, "checkbox") ? control.checked : control.value }),
      );
      watch([key], () => {
        const value = state[key];
        if (isOfType(control, "checkbox")) control.checked = value === true;
        else if (isOfType(control, "radio")) control.checked = value === control.value;
        else if (control.value !== value) control.value = String(value);
      });
    }
  }
  for (const tab of document.querySelectorAll<HTMLAnchorElement>("nav a")) {
    const view = tab.dataset.view ?? "";
    leadTo(tab, { view });
    watch(["view"], () => tab.setAttribute("aria-current", state.view === view ? "page" : "false"));
  }
  watch(["view", "task"], () => Object.assign(document.body.dataset, { view: state.view, task: state.task }));
}
