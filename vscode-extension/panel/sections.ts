// Drawing what the server says of a function.
import type { Command, Content, Counterexample, LastRun, Link, Picture, Verdict } from "./content";
import { button, type Child, element, prose } from "./dom";
import { drawValue } from "./values";

export interface Gestures {
  execute: (command: Command) => void;
  reveal: (link: Link) => void;
  copyResult: () => void;
}

export type Heading = Pick<Content, "name" | "type" | "link">;

export function drawHeading({ name, type, link }: Heading, gestures: Gestures): Child[] {
  return [
    element("h1", "", element("code", "", name), " ", drawLink(link, gestures)),
    type !== null && element("code", "type", type),
  ];
}

export function drawLabel({ label, tone }: Verdict): Child[] {
  return [element("h2", tone, label)];
}

export function drawReasons({ reasons, counterexample, actions }: Verdict, gestures: Gestures): Child[] {
  const items = reasons.map((reason) =>
    element("li", "", ...prose(reason.text), " ", reason.link && drawLink(reason.link, gestures)),
  );
  return [
    counterexample && drawRuns(counterexample, gestures),
    items.length > 0 && element("ul", "reasons", ...items),
    drawActions(actions, gestures),
  ];
}

export function drawLastRun(run: LastRun, gestures: Gestures): Child[] {
  const { label, tone, term, values, link, outdated, actions } = run;
  const canCopy = values.length > 0 && !outdated;
  return [
    element("h2", outdated ? "doubtful" : tone, label),
    element(
      "div",
      outdated ? "run outdated" : "run",
      drawValue(term),
      values.length > 0 && arrow(),
      values.length > 0 && element("div", "answers", ...values.map(drawValue)),
    ),
    run.message !== "" && element("p", "", ...prose(run.message), " ", link && drawLink(link, gestures)),
    drawActions(actions, gestures, canCopy && button("", "Copy", gestures.copyResult)),
  ];
}

export function drawRunning(cancel: Command, gestures: Gestures): Child[] {
  return [element("h2", "", "Running…"), drawActions([cancel], gestures)];
}

function drawRuns({ caption, inputs, outputs, debug }: Counterexample, { execute }: Gestures): HTMLElement {
  const row = (title: string, values: Picture[]) => {
    const heading = element("th", "", title);
    heading.scope = "row";
    return element("tr", "", heading, ...values.map((value) => element("td", "", drawValue(value))));
  };
  const runs = element("tbody", "", row("in", inputs), row("out", outputs));
  const links = debug.map((command) =>
    element(
      "td",
      "",
      button("link", command.title, () => execute(command)),
    ),
  );
  const below = links.length > 0 && element("tfoot", "", element("tr", "", element("td", ""), ...links));
  return element("table", "counterexample", element("caption", "", caption), runs, below);
}

function arrow(): HTMLElement {
  const made = element("div", "arrow", "↓");
  made.role = "img";
  made.ariaLabel = "gives";
  return made;
}

function drawLink(link: Link, { reveal }: Gestures): HTMLElement {
  const made = button("link", link.label, () => reveal(link));
  made.role = "link";
  return made;
}

function drawActions(commands: Command[], { execute }: Gestures, ...more: Child[]): HTMLElement {
  const buttons = commands.map((command) => button("", command.title, () => execute(command)));
  return element("div", "actions", ...buttons, ...more);
}
