/** A string among the children becomes a text node: the page never parses markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string | false | undefined)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children.filter((child) => child !== undefined && child !== false));
  return made;
}

export function button(label: string, hint: string, act: () => unknown): HTMLButtonElement {
  const made = element("button", "", label);
  made.title = hint;
  made.addEventListener("click", act);
  return made;
}

/** Unlike `disabled`, this lets a button keep the focus. */
export function enable(control: HTMLElement, enabled: boolean): void {
  control.setAttribute("aria-disabled", String(!enabled));
}
