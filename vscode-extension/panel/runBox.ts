// The box in which a value is typed, checked and run, in one direction.
import type { Boxes, Target } from "./content";
import { element, prose } from "./dom";
import { type Attempt, complaint, type Host } from "./host";

const CHECK_AFTER_MS = 250;

export class RunBox {
  readonly element: HTMLFormElement;
  private readonly value = new Field();
  private readonly given = new Field();
  private readonly problem = element("p", "problem");
  /** What the user has typed and not run, for each function. No suggestion replaces it. */
  private readonly drafts = new Map<string, string>();
  private complaint = "";
  private target: Target | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly host: () => Host,
    private readonly backward: boolean,
  ) {
    const submit = element("button", "primary", backward ? "◀ Run backwards" : "▶ Run");
    const fields = element("div", "fields", this.value.label, this.given.label, submit);
    this.element = element("form", backward ? "backward" : "forward", fields, this.problem);
    this.given.input.placeholder = "optional";
    this.problem.role = "alert";
    this.problem.id = `problem-${this.element.className}`;
    this.value.input.setAttribute("aria-describedby", this.problem.id);

    this.element.addEventListener("input", ({ target }) => {
      if (target === this.value.input) this.drafts.set(this.key, this.value.input.value);
      this.checkSoon();
    });
    this.element.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
      event.preventDefault();
      void this.run();
    });
    submit.addEventListener("click", (event) => {
      // A sandboxed page may not submit a form, even to itself.
      event.preventDefault();
      void this.run();
    });
  }

  show(target: Target, { input, output, given }: Boxes, isJudged: boolean): void {
    const before = this.key;
    this.target = target;
    if (this.key !== before) {
      this.value.input.value = this.drafts.get(this.key) ?? "";
      this.given.input.value = this.given.type.textContent = "";
      this.complain("");
    }
    this.value.name.textContent = this.backward ? "output" : "input";
    this.value.type.textContent = this.backward ? output : input;
    // What may be given is known only with the verdict, and the field must not come and go with each edit.
    if (isJudged || this.key !== before) this.given.label.hidden = !(this.backward && given);
    if (given) this.given.name.textContent = `given ${given}`;
    if (this.drafts.has(this.key)) this.checkSoon();
  }

  /** Fills in `answer`, or else the last value that was run, or a sample that works. */
  async suggest(answer?: string): Promise<void> {
    const { key, target, backward } = this;
    if (!target) return;
    const { value: usual, givenType } = await this.host().request("prepareRun", { ...target, backward });
    const [{ input }, value] = [this.value, answer ?? usual];
    if (key !== this.key) return;
    if (givenType) this.given.type.textContent = givenType;
    if (this.drafts.has(key) || input.value === value) return;
    input.value = value;
    this.complain("");
    if (input.matches(":focus")) input.select();
  }

  focus(): void {
    this.value.input.focus();
    this.value.input.select();
  }

  private get key(): string {
    return JSON.stringify(this.target ?? null);
  }

  private get attempt(): Attempt | undefined {
    const given = this.given.label.hidden ? "" : this.given.input.value.trim();
    const { target, backward } = this;
    return target && { ...target, backward, value: this.value.input.value, ...(given && { given }) };
  }

  private checkSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const { attempt } = this;
      if (attempt?.value.trim()) void this.check(attempt);
      else this.complain("");
    }, CHECK_AFTER_MS);
  }

  /** Says whether it can be run. */
  private async check(attempt: Attempt): Promise<boolean> {
    const problem = await this.host()
      .request("checkValue", attempt)
      .then(({ message }) => message ?? "", complaint);
    if (this.shows(attempt)) this.complain(problem);
    return problem === "";
  }

  private async run(): Promise<void> {
    const { attempt, key } = this;
    clearTimeout(this.timer);
    if (!attempt || !(await this.check(attempt))) return;
    try {
      await this.host().request("run", attempt);
      if (this.drafts.get(key) === attempt.value) this.drafts.delete(key);
    } catch (error) {
      if (this.shows(attempt)) this.complain(complaint(error));
    }
  }

  private shows(attempt: Attempt): boolean {
    return JSON.stringify(attempt) === JSON.stringify(this.attempt);
  }

  private complain(problem: string): void {
    // A screen reader reads out each change.
    if (problem !== this.complaint) this.problem.replaceChildren(...(problem ? prose(problem) : []));
    this.complaint = problem;
    this.value.input.ariaInvalid = String(problem !== "");
  }
}

class Field {
  readonly input = element("textarea", "");
  readonly name = element("span", "");
  readonly type = element("code", "");
  readonly label = element("label", "", element("span", "caption", this.name, this.type), this.input);

  constructor() {
    this.input.rows = 1;
    this.input.spellcheck = false;
    this.input.autocapitalize = "off";
  }
}
