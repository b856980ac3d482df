// `jeopardy debug`, under the client that Microsoft publishes for testing debug adapters.
import { DebugClient } from "@vscode/debugadapter-testsupport";
import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { after, test, type TestContext } from "node:test";
import { ROOT } from "../paths";

const SCRIPTS = process.platform === "win32" ? "Scripts" : "bin";
const JEOPARDY = path.resolve(ROOT, process.env.VENV ?? ".venv", SCRIPTS, "jeopardy");
const PATIENCE = { timeout: 120_000 };
const THREAD = { threadId: 1 };

const folder = mkdtempSync(path.join(tmpdir(), "jeopardy-"));
const program = path.join(folder, "twice.jeo");
writeFileSync(program, "twice 0 = 0.\ntwice [suc n] = [suc [suc (twice n)]].\nspin n = spin [suc n].\n");
after(() => rmSync(folder, { recursive: true }));

async function start(context: TestContext): Promise<DebugClient> {
  const client = new DebugClient(JEOPARDY, "debug", "jeopardy", undefined, true);
  client.defaultTimeout = PATIENCE.timeout;
  await client.start();
  context.after(() => client.stop());
  return client;
}

async function variables(client: DebugClient): Promise<Record<string, string>> {
  const [frame] = (await client.stackTraceRequest(THREAD)).body.stackFrames;
  assert.ok(frame);
  const [scope] = (await client.scopesRequest({ frameId: frame.id })).body.scopes;
  assert.ok(scope);
  const { body } = await client.variablesRequest({ variablesReference: scope.variablesReference });
  return Object.fromEntries(body.variables.map(({ name, value }) => [name, value]));
}

test("a backward run stops at a breakpoint, steps both ways, and prints its result", PATIENCE, async (t) => {
  const client = await start(t);
  await client.hitBreakpoint({ program, term: "(invert twice) 4" }, { path: program, line: 1 });
  const atBreakpoint = await variables(client);
  await Promise.all([client.stepOutRequest(THREAD), client.assertStoppedLocation("step", { line: 2 })]);
  assert.notDeepEqual(await variables(client), atBreakpoint);
  await Promise.all([client.stepBackRequest(THREAD), client.assertStoppedLocation("step", { line: 1 })]);
  assert.deepEqual(await variables(client), atBreakpoint);
  await Promise.all([
    client.continueRequest(THREAD),
    client.assertOutput("stdout", "2\n"),
    client.waitForEvent("terminated"),
  ]);
});

test("a run with no answer stops as at an exception", PATIENCE, async (t) => {
  const client = await start(t);
  await Promise.all([
    client.configurationSequence(),
    client.launch({ program, term: "(invert twice) 3" }),
    client.assertStoppedLocation("exception", { path: program }),
  ]);
  assert.match((await client.exceptionInfoRequest(THREAD)).body.description ?? "", /`twice`/);
});

test("an endless run stops on entry, and can be paused and ended", PATIENCE, async (t) => {
  const client = await start(t);
  await Promise.all([
    client.configurationSequence(),
    client.launch({ program, term: "spin 0", stopOnEntry: true, timeLimit: 1000 }),
    client.assertStoppedLocation("entry", { path: program, line: 3 }),
  ]);
  await client.continueRequest(THREAD);
  await Promise.all([client.pauseRequest(THREAD), client.assertStoppedLocation("pause", { line: 3 })]);
  await Promise.all([client.terminateRequest({}), client.waitForEvent("terminated")]);
});

test("a bad term fails the launch", PATIENCE, async (t) => {
  const client = await start(t);
  await assert.rejects(client.launch({ program, term: "thrice 1" }), /`thrice`/);
});
