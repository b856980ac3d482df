// Workspace trust is on here, and no folder is trusted.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { chmod } from "node:fs/promises";
import { test } from "node:test";
import { useSession } from "./harness/suite";
import { eventually } from "./harness/workbench";

const session = useSession();
const READY = "main: ✓ invertible";

async function serversBecome(count: number, replacing: number[] = []): Promise<number[]> {
  return eventually(async () => {
    const processes = await session().server.languageServers();
    assert.equal(processes.length, count);
    assert.ok(!processes.some((id) => replacing.includes(id)));
    return processes;
  });
}

test("an untrusted workspace chooses neither the interpreter nor a package", async () => {
  const python = `${session().server.scratch}/untrusted/python`;
  const folder = await session().folder("untrusted", {
    ".vscode/settings.json": JSON.stringify({ "jeopardy.python": python }),
    python: '#!/bin/sh\ntouch "$0.ran"\n',
    "pygls.py": "raise SystemExit",
    "attrs.py": "raise SystemExit",
  });
  await chmod(python, 0o755);
  const window = await session().window(folder, `${folder}/counting.jeo`);
  await window.seeStatus("Restricted Mode");
  await window.seeStatus(READY);
  assert.ok(!existsSync(`${python}.ran`));
});

test("overlapping restarts leave one server, and a killed one comes back", async () => {
  const folder = await session().folder("restarts");
  const window = await session().window(folder, `${folder}/counting.jeo`);
  await window.seeStatus(READY);
  const first = await serversBecome(1);
  for (let i = 0; i < 3; i++) await window.command("Jeopardy: Restart Server");
  const second = await serversBecome(1, first);
  await window.seeStatus(READY);

  for (const id of await serversBecome(1)) process.kill(id, "SIGKILL");
  await serversBecome(1, second);
  await window.typeAtEnd("slip n = m.");
  await window.see(".squiggly-error");
  await serversBecome(1);
});

test("two windows, one with two roots and an untitled file, each have a server until they close", async () => {
  const left = await session().folder("left", {
    "both.code-workspace": JSON.stringify({ folders: [{ path: "." }, { path: "../right é" }] }),
  });
  const right = await session().folder("right é", { "other.jeo": "lose n = 0.\nmain lose.\n" });
  const both = await session().window(`${left}/both.code-workspace`, `${right}/other.jeo`);
  await both.seeStatus("main: ✗ not invertible");
  const single = await session().window(left, `${left}/counting.jeo`);
  await single.seeStatus(READY);
  await serversBecome(2);

  await both.page.bringToFront();
  await both.command("Jeopardy: Open a Sample Program");
  await both.seeStatus(READY);
  await both.clickLens("-- >>> (invert tally)", "Evaluate", ".view-line", "-- (3, 7)");

  await session().closeWindows();
  await serversBecome(0);
});

test("without Python it says what to do, and settings apply at once", async () => {
  await session().server.writeSettings("Machine", { "jeopardy.python": "/no/[such](command:x)/python" });
  const folder = await session().folder("settings");
  const window = await session().window(folder, `${folder}/counting.jeo`);
  const message = await window.seeNotification("needs Python 3.11 or later");
  assert.equal(await message.locator(".notification-list-item-message a").count(), 0);
  await window.seeStatus("Jeopardy: not running");

  await session().server.writeSettings("Machine", {});
  await window.seeStatus(READY);
  await session().server.writeSettings("Machine", { "jeopardy.semantics": "reversible" });
  await window.seeStatus("reversible semantics");
  await window.see(".squiggly-error");
});

test("the walkthrough opens beside the first program, leaves it the keyboard, and does not come back", async () => {
  await session().server.writeSettings("Machine", {
    "workbench.welcomePage.walkthroughs.openOnInstall": true,
  });
  const folder = await session().folder("newcomer");
  const window = await session().window(folder, `${folder}/counting.jeo`);
  await window.see(".gettingStartedContainer", "Run it both ways");
  await window.seeStatus(READY);
  await window.page.keyboard.type("-- Mine.");
  await window.seeLine("-- Mine.");
  await window.openPanel("twice 0", "▶ Run");
  const program = await (await window.see('.monaco-editor[data-uri$="counting.jeo"]')).boundingBox();
  assert.ok(program && program.width > 540, `The program has ${program?.width ?? 0} pixels`);

  const other = await session().folder("regular");
  const later = await session().window(other, `${other}/counting.jeo`);
  await later.seeStatus(READY);
  assert.equal(await later.find(".tab").count(), 1);
});
