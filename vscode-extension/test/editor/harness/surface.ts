import type { Locator } from "playwright-core";

/** Something that a test looks at. */
export abstract class Surface {
  abstract find(selector: string, text?: string | RegExp): Locator;

  /** Waits until something that matches `selector` shows `text`. */
  async see(selector: string, text?: string | RegExp): Promise<Locator> {
    const found = this.find(selector, text).first();
    await found.waitFor();
    return found;
  }

  async seeNo(selector: string, text?: string | RegExp): Promise<void> {
    await this.find(selector, text).first().waitFor({ state: "detached" });
  }
}
