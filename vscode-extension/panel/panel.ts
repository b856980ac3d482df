// `<jeopardy-panel>`: a function's type, verdict and runs. It knows the server's requests, and no editor.
import type { Command, Content, LastRun, Place, Verdict } from "./content";
import { element, prose, Section } from "./dom";
import { complaint, type Host } from "./host";
import styles from "./panel.css";
import { RunBox } from "./runBox";
import {
  drawHeading,
  drawLabel,
  drawLastRun,
  drawReasons,
  drawRunning,
  type Gestures,
  type Heading,
} from "./sections";
import { fitTrees } from "./values";

export type Part = "verdict" | "forward" | "backward" | "result";

const LONGEST_SUGGESTION = 2000;
const CHECKING: Verdict = {
  label: "checking…",
  tone: "doubtful",
  reasons: [],
  counterexample: null,
  actions: [],
};

/** Set `host`, then call `follow` whenever the cursor, the text, a verdict or a run has changed. */
export class JeopardyPanel extends HTMLElement {
  host!: Host;
  private place: Place | undefined;
  private content: Content | undefined;
  /** Counts the questions asked, as only the answer to the last may be drawn. */
  private asked = 0;
  /** What the boxes' suggestions were made for. */
  private suggested = "";
  private wanted: Part | undefined;

  private readonly gestures: Gestures = {
    execute: (command) => this.attempt(this.host.execute(command)),
    reveal: ({ location }) => this.attempt(this.host.reveal(location)),
    copyResult: () => this.attempt(this.copyResult()),
  };
  private readonly notice = new Section<string>("notice", prose);
  private readonly heading = new Section<Heading>("heading", (it) => drawHeading(it, this.gestures));
  private readonly label = new Section<Verdict>("verdict label", drawLabel);
  private readonly verdict = new Section<Verdict>("verdict", (it) => drawReasons(it, this.gestures));
  private readonly note = new Section<string>("note", prose);
  private readonly running = new Section<Command>("running", (it) => drawRunning(it, this.gestures));
  private readonly result = new Section<LastRun>("result", (it) => drawLastRun(it, this.gestures));
  private readonly forward = new RunBox(() => this.host, false);
  private readonly backward = new RunBox(() => this.host, true);
  private readonly boxes = element("section", "boxes", this.forward.element, this.backward.element);

  constructor() {
    super();
    const root = this.attachShadow({ mode: "open" });
    // Unlike a `style` element, this needs nothing from the page's content security policy.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(styles);
    root.adoptedStyleSheets = [sheet];
    const outcome = element("div", "", this.running.element, this.result.element);
    outcome.ariaLive = "polite";
    this.notice.element.role = "status";
    this.boxes.hidden = true;
    root.append(
      this.notice.element,
      element("header", "", this.heading.element, this.label.element),
      element(
        "main",
        "",
        element("div", "", this.verdict.element),
        element("div", "", this.note.element, this.boxes, outcome),
      ),
    );
    // In the next frame, as the panel's own height may change.
    new ResizeObserver(() => requestAnimationFrame(() => this.fit())).observe(this);
    this.addEventListener("keydown", ({ key }) => {
      if (key === "Escape") this.attempt(this.host.leave());
    });
  }

  /** With `part`, the keyboard goes there. */
  follow(place: Place, part?: Part): void {
    // Between two functions, the panel stays with the one that it shows.
    const shown = this.content?.target.uri === place.uri ? this.content.target.function : undefined;
    this.place = { function: shown, ...place };
    this.wanted = part ?? (place.position ? undefined : this.wanted);
    const asked = ++this.asked;
    this.load(asked).catch((error: unknown) => {
      if (asked === this.asked) this.draw(undefined, complaint(error));
    });
  }

  /** Shows `notice` in place of a function. */
  clear(notice: string): void {
    this.asked++;
    this.place = undefined;
    this.draw(undefined, notice);
  }

  private async load(asked: number): Promise<void> {
    for (const wait of [false, true]) {
      if (!this.place) return;
      const content = await this.host.request("panel", { ...this.place, wait });
      if (asked !== this.asked) return;
      this.draw(content ?? undefined, content ? "" : "This file has no functions yet.");
      if (!content) return;
      this.place.function = content.target.function;
      this.suggest(content, this.wanted);
      this.focusPart();
      if (content.verdict) return;
    }
  }

  private draw(content: Content | undefined, notice: string): void {
    const isSame = JSON.stringify(content?.target) === JSON.stringify(this.content?.target);
    this.content = content;
    this.notice.show(notice || null);
    this.heading.show(content ? { name: content.name, type: content.type, link: content.link } : null);
    // While the user types, the last verdict fades rather than flickers.
    const isPending = content?.verdict === null;
    for (const section of [this.label, this.verdict]) {
      if (!(isPending && isSame)) section.show(content ? (content.verdict ?? CHECKING) : null);
      section.element.ariaBusy = String(isPending);
    }
    this.note.show(content?.note ? content.note : null);
    this.boxes.hidden = !content?.boxes;
    if (content?.boxes) {
      this.forward.show(content.target, content.boxes, !isPending);
      this.backward.show(content.target, content.boxes, !isPending);
    }
    const outcomes = [
      [this.running, this.running.show(content?.cancel ?? null)],
      [this.result, this.result.show(content?.cancel ? null : (content?.lastRun ?? null))],
    ] as const;
    this.fit();
    if (!isSame) this.scrollIntoView({ block: "start" });
    else if (this.matches(":focus-within")) {
      for (const [section, changed] of outcomes)
        if (changed) section.element.scrollIntoView({ block: "nearest" });
    }
  }

  private fit(): void {
    for (const section of [this.verdict, this.result]) fitTrees(section.element);
  }

  /** A sample costs a search, so it is not sought again on every keystroke. */
  private suggest({ target, boxes, lastRun }: Content, wanted: Part | undefined): void {
    const key = JSON.stringify([target, boxes, lastRun?.term, lastRun?.outdated]);
    if (!boxes || (key === this.suggested && !wanted)) return;
    this.suggested = key;
    // Beside a run's value, an unrelated one in the other box would look like its answer.
    const answer =
      lastRun?.tone === "good" && !lastRun.outdated ? lastRun.values[0]?.pieces[0]?.text : undefined;
    const fill = (backward: boolean) => {
      const isAnswer = backward !== lastRun?.backward && (answer?.length ?? 0) <= LONGEST_SUGGESTION;
      return (backward ? this.backward : this.forward).suggest(isAnswer ? answer : undefined);
    };
    // In turn, or the server would start a second worker. A box does well enough without a suggestion.
    fill(wanted === "backward")
      .then(() => fill(wanted !== "backward"))
      .catch(() => (this.suggested = ""));
  }

  private focusPart(): void {
    const { wanted } = this;
    this.wanted = undefined;
    if ((wanted === "forward" || wanted === "backward") && !this.boxes.hidden) this[wanted].focus();
    else if (wanted === "result" && !this.result.element.hidden) this.result.element.focus();
    else if (wanted) this.heading.element.focus();
  }

  private async copyResult(): Promise<void> {
    const result = this.content && (await this.host.request("result", this.content.target));
    if (result) await this.host.copy(result.values.join("\n"));
  }

  private attempt(work: Promise<void>): void {
    work.catch((error: unknown) => this.notice.show(complaint(error) || null));
  }
}

customElements.define("jeopardy-panel", JeopardyPanel);
