// Building elements. A string only ever becomes a text node, so nothing in a program can be markup.
import { splitCode } from "./messages";

export type Child = Node | string | false | null | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children.filter(isPresent));
  return made;
}

export function button(className: string, label: string, onClick: () => void): HTMLButtonElement {
  const made = element("button", className, label);
  made.type = "button";
  made.addEventListener("click", onClick);
  return made;
}

export function prose(message: string): (Node | string)[] {
  return splitCode(message).map((text, index) => (index % 2 ? element("code", "", text) : text));
}

/** A part of the panel that is redrawn only when its data changes, which keeps selections and scrolling. */
export class Section<Data> {
  readonly element: HTMLElement;
  private drawn = "";

  constructor(
    className: string,
    private readonly draw: (data: Data) => Child[],
  ) {
    this.element = element("section", className);
    this.element.tabIndex = -1;
    this.element.hidden = true;
  }

  /** Says whether that changed anything. */
  show(data: Data | null): boolean {
    const key = JSON.stringify(data);
    if (key === this.drawn) return false;
    this.drawn = key;
    const focused = this.element.querySelector(":focus");
    this.element.hidden = data === null;
    this.element.replaceChildren(...(data === null ? [] : this.draw(data).filter(isPresent)));
    if (focused) {
      const buttons = [...this.element.querySelectorAll("button")];
      (buttons.find((it) => it.textContent === focused.textContent) ?? this.element).focus();
    }
    return true;
  }
}

function isPresent(child: Child): child is Node | string {
  return child !== false && child !== null && child !== undefined;
}
