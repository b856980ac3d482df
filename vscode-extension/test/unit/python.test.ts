import assert from "node:assert/strict";
import { test } from "node:test";
import { findPython, type Host } from "../../src/python";

/** `programs` maps each file to the version that it reports, or to "" if it is no Python. */
async function find(
  platform: NodeJS.Platform,
  env: Host["env"],
  programs: Record<string, string>,
  setting = "",
) {
  const host: Host = {
    platform,
    env,
    home: "/home/me",
    exists: (file) => file in programs,
    probe(executable) {
      const [major, minor] = (programs[executable] ?? "").split(".").map(Number);
      return major && minor ? Promise.resolve({ executable, major, minor }) : Promise.reject(new Error());
    },
  };
  return (await findPython(setting, host, () => undefined)).executable;
}

test("the first recent enough Python on PATH is taken", async () => {
  const programs = { "/a/python3": "3.9", "/a/python": "2.7", "/b/python3.12": "3.12", "/c/python3": "3.13" };
  assert.equal(await find("linux", { PATH: "/a:/b:/c" }, programs), "/b/python3.12");
});

test("on macOS, Homebrew's Python is found off PATH, and before Apple's", async () => {
  const programs = { "/usr/bin/python3": "3.11", "/opt/homebrew/bin/python3": "3.13" };
  assert.equal(await find("darwin", { PATH: "/usr/bin:/bin" }, programs), "/opt/homebrew/bin/python3");
});

test("on Windows, the Store's placeholder is passed over for the launcher or an installed Python", async () => {
  const env = { PATH: 'C:\\Store;"C:\\Win dows"', LOCALAPPDATA: "C:\\Local" };
  const installed = "C:\\Local\\Programs\\Python\\Python312\\python.exe";
  const programs = { "C:\\Store\\python.exe": "", [installed]: "3.12" };
  assert.equal(await find("win32", env, programs), installed);
  assert.equal(
    await find("win32", env, { ...programs, "C:\\Win dows\\py.exe": "3.13" }),
    "C:\\Win dows\\py.exe",
  );
});

test("the setting may be a full path, a path from home or a command", async () => {
  const programs = { "/bin/python3": "3.11", "/bin/pypy": "3.11", "/home/me/py": "3.12" };
  assert.equal(await find("linux", { PATH: "/bin" }, programs, "/home/me/py"), "/home/me/py");
  assert.equal(await find("linux", { PATH: "/bin" }, programs, "~/py"), "/home/me/py");
  assert.equal(await find("linux", { PATH: "/bin" }, programs, "pypy"), "/bin/pypy");
});

test("a bad setting is reported, not passed over", async () => {
  const programs = { "/bin/python3": "3.11", "/old": "3.8" };
  await assert.rejects(
    find("linux", { PATH: "/bin" }, programs, "/old"),
    /jeopardy\.python, "\/old", is Python 3\.8/,
  );
  await assert.rejects(
    find("linux", { PATH: "/bin" }, programs, "/none"),
    /"\/none", is neither the full path/,
  );
});

test("nothing is looked up relative to the current folder", async () => {
  const programs = { python3: "3.12", "tools/python3": "3.12" };
  await assert.rejects(find("linux", { PATH: ":.:tools" }, programs), /found none/);
  await assert.rejects(find("linux", {}, programs, "tools/python3"), /neither the full path/);
});

test("with no recent Python, the message says what was found and what to install", async () => {
  await assert.rejects(
    find("darwin", {}, { "/usr/bin/python3": "3.9" }),
    /needs Python 3\.11 or later, and found only Python 3\.9, at \/usr\/bin\/python3\. Install it with `brew/,
  );
  await assert.rejects(find("win32", {}, {}), /found none\. Install it with `winget/);
});
