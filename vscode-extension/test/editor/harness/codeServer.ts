// A real VS Code, served on loopback from a throwaway profile, with the built .vsix installed.
import { type ChildProcess, execFile, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs/promises";
import * as os from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import { ROOT } from "../../paths";

const LAUNCHER = path.join(ROOT, "scripts/browser-vscode/code-server.sh");
const VSIX = path.join(ROOT, "dist/jeopardy.vsix");

const QUIET_SETTINGS = {
  "chat.disableAIFeatures": true,
  "files.autoSave": "off",
  "files.hotExit": "off",
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "window.autoDetectColorScheme": false,
  "workbench.reduceMotion": "on",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
};

const QUIET_MACHINE = { "workbench.welcomePage.walkthroughs.openOnInstall": false };

export class CodeServer {
  address = "";
  password = "";
  private process: ChildProcess | undefined;

  private constructor(readonly scratch: string) {}

  static async start(flags: string[]): Promise<CodeServer> {
    const server = new CodeServer(await fs.mkdtemp(path.join(os.tmpdir(), "jeopardy-")));
    try {
      await server.writeSettings("User", {});
      await server.writeSettings("Machine", {});
      await promisify(execFile)(LAUNCHER, [server.profile, "--install-extension", VSIX]);
      await server.listen(flags);
      return server;
    } catch (error) {
      await server.stop();
      throw error;
    }
  }

  private get profile(): string {
    return path.join(this.scratch, "profile");
  }

  async writeSettings(scope: "User" | "Machine", settings: object): Promise<void> {
    const folder = path.join(this.profile, "data", scope);
    const all = { ...(scope === "User" ? QUIET_SETTINGS : QUIET_MACHINE), ...settings };
    await fs.mkdir(folder, { recursive: true });
    await fs.writeFile(path.join(folder, "settings.json"), JSON.stringify(all));
  }

  /** The processes of the language server that this VS Code has started, workers aside. */
  async languageServers(): Promise<number[]> {
    const { stdout } = await promisify(execFile)("ps", ["-A", "-ww", "-o", "pid=,args="]);
    const lines = stdout
      .split("\n")
      .filter((line) => line.includes(this.profile) && line.includes("launch.py"));
    return lines.map((line) => parseInt(line));
  }

  async stop(): Promise<void> {
    if (this.process?.pid && this.process.exitCode === null) {
      const exited = once(this.process, "exit");
      process.kill(-this.process.pid, "SIGKILL");
      await exited;
    }
    await fs.rm(this.scratch, { recursive: true, force: true, maxRetries: 5 });
  }

  private async listen(flags: string[]): Promise<void> {
    // In a process group of its own, so that `stop` ends all that it starts.
    const child = spawn(LAUNCHER, [this.profile, "--bind-addr", "127.0.0.1:0", ...flags], {
      detached: true,
    });
    this.process = child;
    process.once("SIGINT", () => void this.stop().finally(() => process.exit(130)));
    this.address = await new Promise((resolve, reject) => {
      let log = "";
      const read = (chunk: Buffer) => {
        log += chunk.toString();
        const address = /listening on http:\/\/(127\.0\.0\.1:\d+)\//.exec(log)?.[1];
        if (address) resolve(address);
      };
      child.stdout.on("data", read);
      child.stderr.on("data", read);
      child.on("exit", () => reject(new Error(`code-server stopped:\n${log}`)));
    });
    const config = await fs.readFile(path.join(this.profile, "config.yaml"), "utf8");
    this.password = /^password: *['"]?(\w+)/m.exec(config)?.[1] ?? "";
  }
}
