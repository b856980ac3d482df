// Finds a Python that can run the server.
import { execFile } from "node:child_process";
import { existsSync, lstatSync } from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";

const OLDEST_MINOR = 11;
const NEWEST_MINOR_BY_NAME = 16;
const PROBE_TIMEOUT_MS = 20_000;
// Python 2 can run this too, and so be reported as too old. JSON keeps an accented path intact on any console.
const PROBE =
  "import json, sys; print(json.dumps([sys.executable, sys.version_info[0], sys.version_info[1]]))";

export interface Python {
  executable: string;
  major: number;
  minor: number;
}

/** The machine to search. */
export interface Host {
  platform: NodeJS.Platform;
  env: NodeJS.ProcessEnv;
  home: string;
  exists(file: string): boolean;
  /** Asks `file` what it is. Rejects if it is no Python. */
  probe(file: string): Promise<Python>;
}

export class NoPython extends Error {}

/** `folder` is where probes run: never the workspace, whose `.python-version` would choose the interpreter. */
export function thisMachine(folder: string): Host {
  return {
    platform: process.platform,
    env: process.env,
    home: os.homedir(),
    exists: (file) => existsSync(file) || isStoreAlias(file),
    async probe(file) {
      const options = { cwd: folder, timeout: PROBE_TIMEOUT_MS, windowsHide: true };
      const { stdout } = await promisify(execFile)(file, ["-E", "-S", "-c", PROBE], options);
      const [executable, major, minor] = JSON.parse(stdout) as [string, number, number];
      return { executable, major, minor };
    },
  };
}

/** The Microsoft Store installs Python as a link that cannot be followed, only run. */
function isStoreAlias(file: string): boolean {
  try {
    return lstatSync(file).isSymbolicLink();
  } catch {
    return false;
  }
}

/** The configured Python if `setting` is not empty, or else the first recent enough one on `host`. */
export async function findPython(setting: string, host: Host, log: (line: string) => void): Promise<Python> {
  let tooOld: Python | undefined;
  for (const file of new Set(candidates(setting, host))) {
    if (!host.exists(file)) continue;
    const python = await host.probe(file).catch(() => undefined);
    log(python ? `${file} is Python ${python.major}.${python.minor}` : `${file} does not run as Python`);
    if (python?.major === 3 && python.minor >= OLDEST_MINOR) return python;
    tooOld ??= python;
  }
  throw new NoPython(whatToDo(setting, tooOld, host.platform));
}

function candidates(setting: string, host: Host): string[] {
  const windows = host.platform === "win32";
  const paths = windows ? path.win32 : path.posix;
  const chosen = setting.replace(/^~(?=[/\\])/, () => host.home);
  if (paths.isAbsolute(chosen)) return [chosen];
  // A relative path, in the setting or on PATH, would depend on which folder is open.
  if (chosen !== paths.basename(chosen)) return [];
  const onPath = (host.env.PATH ?? "").split(paths.delimiter).map((folder) => folder.replaceAll('"', ""));
  const folders = [...onPath, ...usualFolders(host)].filter((folder) => paths.isAbsolute(folder));
  if (host.platform === "darwin") {
    // Apple's python3 is too old, and without the developer tools it opens a dialog.
    folders.sort((a, b) => Number(a === "/usr/bin") - Number(b === "/usr/bin"));
  }
  const names = chosen ? [chosen] : windows ? ["python", "python3", "py"] : unixNames();
  const files = names.map((name) => (windows ? name.replace(/(\.exe)?$/i, ".exe") : name));
  return folders.flatMap((folder) => files.map((file) => paths.join(folder, file)));
}

function minors(): number[] {
  return Array.from({ length: NEWEST_MINOR_BY_NAME - OLDEST_MINOR + 1 }, (_, i) => NEWEST_MINOR_BY_NAME - i);
}

function unixNames(): string[] {
  return ["python3", "python", ...minors().map((minor) => `python3.${minor}`)];
}

/** Where installers put Python. An editor started from the desktop often lacks these on its PATH. */
function usualFolders({ platform, env, home }: Host): string[] {
  if (platform === "win32") {
    const roots = [env.LOCALAPPDATA && `${env.LOCALAPPDATA}\\Programs\\Python`, env.ProgramFiles];
    return roots.flatMap((root) => (root ? minors().map((minor) => `${root}\\Python3${minor}`) : []));
  }
  const apple = ["/opt/homebrew/bin", "/Library/Frameworks/Python.framework/Versions/Current/bin"];
  const common = ["/usr/local/bin", `${home}/.local/bin`, `${home}/.pyenv/shims`, "/usr/bin"];
  return platform === "darwin" ? [...apple, ...common] : common;
}

function whatToDo(setting: string, tooOld: Python | undefined, platform: NodeJS.Platform): string {
  const need = `Jeopardy needs Python 3.${OLDEST_MINOR} or later`;
  const old = tooOld && `Python ${tooOld.major}.${tooOld.minor}`;
  if (setting) {
    const fault = old ? `is ${old}` : "is neither the full path of a Python nor one on PATH";
    return `${need}, but the setting jeopardy.python, "${setting}", ${fault}. Correct it, or clear it to have one found.`;
  }
  const found = tooOld ? `only ${old ?? ""}, at ${tooOld.executable}` : "none";
  const installers: Partial<Record<NodeJS.Platform, string>> = {
    win32: "with `winget install Python.Python.3.13`",
    darwin: "with `brew install python`",
  };
  const how = installers[platform] ?? "with your package manager";
  return `${need}, and found ${found}. Install it ${how} or from python.org, or give its path in the setting jeopardy.python.`;
}
