// The panel, inside its webview.
import type { FrameLocator, Locator, Page } from "playwright-core";
import { Surface } from "./surface";

export type Box = "forward" | "backward";

export class Panel extends Surface {
  private readonly frame: FrameLocator;

  constructor(page: Page) {
    super();
    this.frame = page
      .frameLocator('iframe.webview[src*="purpose=webviewView"]')
      .frameLocator("#active-frame");
  }

  find(selector: string, text?: string | RegExp): Locator {
    return this.frame.locator(selector).filter({ visible: true, hasText: text });
  }

  async click(title: string): Promise<void> {
    await this.find("button", title).first().click();
  }

  async run(box: Box, value: string): Promise<void> {
    const input = await this.see(`.${box} textarea`);
    await input.fill(value);
    await input.press("Enter");
  }
}
