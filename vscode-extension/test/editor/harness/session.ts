// A VS Code and a browser, for the tests of one file.
import * as fs from "node:fs/promises";
import * as path from "node:path";
import type { Browser, BrowserContext } from "playwright-core";
import { EXTENSION, ROOT } from "../../paths";
import { launchBrowser } from "./browser";
import { CodeServer } from "./codeServer";
import { PATIENCE_MS, Workbench } from "./workbench";

const PROGRAMS = path.join(EXTENSION, "test/editor/programs");
const SCREENSHOTS = path.join(ROOT, "build/screenshots");

export class Session {
  private constructor(
    readonly server: CodeServer,
    private readonly browser: Browser,
    private readonly context: BrowserContext,
  ) {}

  static async start(flags: string[]): Promise<Session> {
    const browser = await launchBrowser();
    let server: CodeServer | undefined;
    try {
      server = await CodeServer.start(flags);
      const context = await browser.newContext({ viewport: { width: 1280, height: 800 } });
      context.setDefaultTimeout(PATIENCE_MS);
      const login = { form: { password: server.password }, maxRedirects: 0 };
      await context.request.post(`http://${server.address}/login`, login);
      return new Session(server, browser, context);
    } catch (error) {
      await Promise.all([browser.close(), server?.stop()]);
      throw error;
    }
  }

  /** A new folder with the test programs and `files` in it. */
  async folder(name: string, files: Record<string, string> = {}): Promise<string> {
    const folder = path.join(this.server.scratch, name);
    await fs.cp(PROGRAMS, folder, { recursive: true });
    for (const [file, text] of Object.entries(files)) {
      await fs.mkdir(path.dirname(path.join(folder, file)), { recursive: true });
      await fs.writeFile(path.join(folder, file), text);
    }
    return folder;
  }

  /** Opens a window on a folder or a `.code-workspace` file, with `file` showing. */
  async window(place: string, file: string): Promise<Workbench> {
    const { address } = this.server;
    const query = new URLSearchParams({
      [place.endsWith(".code-workspace") ? "workspace" : "folder"]: place,
      payload: JSON.stringify([["openFile", `vscode-remote://${address}${encodeURI(file)}`]]),
    });
    const window = new Workbench(await this.context.newPage());
    await window.page.goto(`http://${address}/?${query.toString()}`);
    await window.see(".tab.active", path.basename(file));
    return window;
  }

  /** Saves what each window shows under build/screenshots. */
  async photograph(name: string): Promise<void> {
    for (const [index, page] of this.context.pages().entries()) {
      const file = `${name.replace(/\W+/g, "-")}${index > 0 ? `-${index + 1}` : ""}.png`;
      await page.screenshot({ path: path.join(SCREENSHOTS, file) });
    }
  }

  async closeWindows(): Promise<void> {
    // Leaving the page, unlike closing it, lets VS Code end the window's extensions.
    for (const page of this.context.pages()) {
      page.on("dialog", (dialog) => void dialog.accept());
      await page.goto("about:blank");
      await page.close();
    }
  }

  async stop(): Promise<void> {
    await this.browser.close();
    await this.server.stop();
  }
}
