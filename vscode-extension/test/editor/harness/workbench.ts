// One VS Code window, driven as a person drives it. Every method waits for what it needs to appear.
import { setTimeout as pause } from "node:timers/promises";
import type { Locator, Page } from "playwright-core";
import { type Box, Panel } from "./panel";
import { Surface } from "./surface";

/** Generous, because a busy machine is slow. It costs nothing while the tests pass. */
export const PATIENCE_MS = 90_000;
const ATTEMPT = { timeout: 5000 };

/** Repeats `attempt` until it stops throwing. */
export async function eventually<T>(attempt: () => Promise<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await pause(100);
    }
  }
}

export class Workbench extends Surface {
  readonly panel: Panel;

  constructor(readonly page: Page) {
    super();
    this.panel = new Panel(page);
  }

  seeLine(text: string | RegExp): Promise<Locator> {
    return this.see(".editor-instance .view-line", text);
  }

  seeLens(title: string | RegExp): Promise<Locator> {
    return this.see(".codelens-decoration a", title);
  }

  seeStatus(text: string | RegExp): Promise<Locator> {
    return this.see(".statusbar-item", text);
  }

  seeNotification(text: string | RegExp): Promise<Locator> {
    return this.see(".notification-list-item", text);
  }

  /** Clicks a lens in the row directly above the line that starts with `line`, until `effect` shows. */
  clickLens(line: string, title: string | RegExp, effect: string, text?: string | RegExp): Promise<void> {
    return this.clickUntil(() => this.lensAbove(line, title), this.find(effect, text));
  }

  /** Clicks a lens above `line`, until the panel is about the function that the line starts with. */
  async openPanel(line: string, title: string | RegExp): Promise<Panel> {
    const heading = this.panel.find("h1 code", new RegExp(`^${line.split(" ")[0] ?? ""}( |$)`));
    await this.clickUntil(() => this.lensAbove(line, title), heading);
    return this.panel;
  }

  async run(line: string, box: Box, value: string): Promise<void> {
    await (await this.openPanel(line, box === "forward" ? "▶" : "◀")).run(box, value);
  }

  /** Clicks a lens beside the only result on show, until `effect` shows. */
  clickResultLens(title: string | RegExp, effect: string, text: string): Promise<void> {
    return this.clickUntil(() => this.seeLens(title), this.find(effect, text));
  }

  /** Rests the mouse on `word` in the line that holds `line`, until the hover shows `text`. */
  async hover(line: string, word: string, text: string | RegExp): Promise<Locator> {
    const hover = this.find(".monaco-hover, .debug-hover-widget", text).first();
    await eventually(async () => {
      const { x, y } = await this.locate(line, word);
      await this.page.mouse.move(0, 0);
      await this.page.mouse.move(x, y, { steps: 5 });
      await hover.waitFor(ATTEMPT);
    });
    return hover;
  }

  async clickWord(line: string, word: string): Promise<void> {
    const { x, y } = await this.locate(line, word);
    await this.page.mouse.click(x, y);
  }

  async command(title: string): Promise<void> {
    await this.pick(`>${title}`, title);
  }

  async open(file: string): Promise<void> {
    await this.pick(file, file);
    await this.see(".tab.active", file);
  }

  async inputBox(): Promise<Locator> {
    return this.see(".quick-input-widget input");
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async typeAtEnd(text: string): Promise<void> {
    await this.focusText();
    await this.press(process.platform === "darwin" ? "Meta+ArrowDown" : "Control+End");
    await this.page.keyboard.type(text);
  }

  /** Pastes `text` over the first editor's. */
  async replaceAll(text: string): Promise<void> {
    await this.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await this.focusText();
    await this.page.evaluate((pasted) => navigator.clipboard.writeText(pasted), text);
    await this.press("ControlOrMeta+a", "ControlOrMeta+v");
  }

  find(selector: string, text?: string | RegExp): Locator {
    // The editor draws spaces as no-break spaces, which a string matches and a pattern would not.
    const hasText =
      text instanceof RegExp ? new RegExp(text.source.replaceAll(" ", "\\s"), text.flags) : text;
    return this.page.locator(selector).filter({ visible: true, hasText });
  }

  /** Clicks a line of the first editor. One that is partly scrolled away could not be clicked. */
  private async focusText(): Promise<void> {
    const lines = this.find(".editor-instance .view-line");
    await eventually(async () => {
      const index = await lines.evaluateAll((all) =>
        all.findIndex((line) => {
          const [own, editor] = [line, line.closest(".monaco-editor")].map((it) =>
            it?.getBoundingClientRect(),
          );
          return own && editor && own.top >= editor.top && own.bottom <= editor.bottom;
        }),
      );
      await lines.nth(index).click(ATTEMPT);
    });
  }

  private async clickUntil(lens: () => Promise<Locator>, effect: Locator): Promise<void> {
    // VS Code redraws a row when its lenses change, and a click that meets a redraw is lost.
    await eventually(async () => {
      if ((await effect.count()) > 0) return;
      await (await lens()).click(ATTEMPT);
      await effect.first().waitFor(ATTEMPT);
    });
  }

  private async pick(query: string, label: string): Promise<void> {
    await eventually(async () => {
      await this.press("F1");
      await this.find(".quick-input-widget input").fill(query, ATTEMPT);
      const exactly = this.page.getByText(label, { exact: true });
      await this.find(".quick-input-list .monaco-list-row").filter({ has: exactly }).first().click(ATTEMPT);
    });
  }

  private async lensAbove(line: string, title: string | RegExp): Promise<Locator> {
    const { y } = await this.locate(line, line);
    for (const lens of await this.find(".codelens-decoration a", title).all()) {
      const box = await lens.boundingBox(ATTEMPT);
      if (box && box.y < y && y < box.y + 2.5 * box.height) return lens;
    }
    throw new Error(`No lens ${String(title)} above "${line}"`);
  }

  /** The middle of the first character of `word`. */
  private async locate(line: string, word: string): Promise<{ x: number; y: number }> {
    return (await this.seeLine(line)).evaluate((element, sought) => {
      let offset = element.textContent.replaceAll("\u00a0", " ").indexOf(sought);
      const texts = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
      while (offset >= 0 && texts.nextNode()) {
        const text = texts.currentNode as Text;
        if (offset < text.length) {
          const range = new Range();
          range.setStart(text, offset);
          range.setEnd(text, offset + 1);
          const { x, y, width, height } = range.getBoundingClientRect();
          return { x: x + width / 2, y: y + height / 2 };
        }
        offset -= text.length;
      }
      throw new Error(`"${sought}" is not in "${element.textContent}"`);
    }, word);
  }
}
