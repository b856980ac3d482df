// Examples in the Testing view: running and debugging them, and accepting their new results.
import * as vscode from "vscode";
import { quoted } from "../../panel/messages";
import { messageOf } from "../plainText";
import { type Judgement, requests } from "../protocol";
import type { Server } from "../server";
import { allTabs, openSource, uriOf } from "../sources";
import { debugTest } from "./debug";
import { messagesOf, report } from "./reports";
import { childrenOf, lineage, type Test, TestTree } from "./tree";

type Mark = Judgement["mark"];

export class TestingView {
  private readonly controller = vscode.tests.createTestController("jeopardy", "Jeopardy");
  private readonly tree: TestTree;
  private readonly runProfile: vscode.TestRunProfile;
  /** The examples whose last run gave a result that is not the recorded one. */
  private readonly acceptable = new WeakSet<vscode.TestItem>();

  constructor(
    private readonly server: Server,
    subscriptions: vscode.ExtensionContext["subscriptions"],
  ) {
    const { controller } = this;
    const { Run, Debug } = vscode.TestRunProfileKind;
    this.tree = new TestTree(controller, server, subscriptions);
    controller.resolveHandler = () => this.tree.update().catch(() => undefined);
    controller.refreshHandler = () => this.tree.refresh();
    this.runProfile = controller.createRunProfile("Run", Run, (request) => this.run(request), true);
    controller.createRunProfile("Debug", Debug, (request) => this.run(request, true), true);
    subscriptions.push(controller);
  }

  /** Records the result of each chosen example, and each new one in a chosen file or function. */
  async accept(chosen: unknown[]): Promise<void> {
    await this.tree.update();
    const tests = chosen
      .flatMap(itemOf)
      .flatMap((item) =>
        this.tree.testsIn(item).filter((it) => it.item === item || this.acceptable.has(it.item)),
      );
    if (tests.length === 0) throw new Error("No example here has a new result. Run the tests first.");
    for (const { item } of tests) await this.record(item);
    const accepted = tests.map(({ item }) => item);
    await this.run(new vscode.TestRunRequest(accepted, [], this.runProfile));
  }

  private async record(item: vscode.TestItem): Promise<void> {
    // The result before this one may have moved its line.
    await this.tree.update();
    for (const { uri, example } of this.tree.testsIn(item)) {
      const document = await openSource(uri);
      const { isDirty: wasDirty, version } = document;
      const hadTab = allTabs().some((it) => uriOf(it)?.toString() === uri.toString());
      const { term, range } = example;
      await this.server.execute("evaluateExamples", { uri: uri.toString(), line: range.start.line, term });
      if (!hadTab && !wasDirty && document.version !== version) await document.save();
    }
  }

  private async run(request: vscode.TestRunRequest, debugging = false): Promise<void> {
    const run = this.controller.createTestRun(request);
    try {
      // With no server, each test says so.
      await this.tree.update().catch(() => undefined);
      const excluded = new Set(request.exclude);
      const isWanted = ({ item }: Test) => !lineage(item).some((it) => excluded.has(it));
      const files = childrenOf(this.controller.items).sort((a, b) => a.label.localeCompare(b.label));
      const plan = (request.include ?? files).map(
        (it) => [it, this.tree.testsIn(it).filter(isWanted)] as const,
      );
      const all = plan.flatMap(([, tests]) => tests);
      for (const { item } of all) run.enqueued(item);
      for (const [chosen, tests] of plan) {
        const marks = new Set<Mark>();
        for (const test of tests) {
          if (run.token.isCancellationRequested) return;
          run.started(test.item);
          // The debugger does not judge, so the example also runs beside it.
          const judging = this.judge(run, test);
          if (debugging) debugging = await debugTest(test, run, all.length === 1);
          marks.add((await judging)());
        }
        if (!chosen.parent && tests.length > 0 && !marks.has("error")) await this.checkFile(run, chosen);
      }
    } finally {
      run.end();
    }
  }

  /** `jeopardy test` fails on an error in a file, even if no example reaches it. */
  private async checkFile(run: vscode.TestRun, file: vscode.TestItem): Promise<void> {
    const uri = vscode.Uri.parse(file.id);
    const judgement = await this.ask(run, uri).catch(() => undefined);
    if (judgement?.mark === "error") run.errored(file, messagesOf(uri, judgement));
  }

  /** Runs the example, and gives what reports it. */
  private async judge(run: vscode.TestRun, test: Test): Promise<() => Mark> {
    const { item, uri, example } = test;
    const start = performance.now();
    try {
      const judgement = await this.ask(run, uri, example.id);
      const milliseconds = performance.now() - start;
      if (judgement.canAccept) this.acceptable.add(item);
      else this.acceptable.delete(item);
      return () => {
        report(run, test, judgement, milliseconds);
        return judgement.mark;
      };
    } catch (error) {
      return () => {
        if (run.token.isCancellationRequested) run.skipped(item);
        else run.errored(item, new vscode.TestMessage(quoted(messageOf(error))));
        return "error";
      };
    }
  }

  private async ask(run: vscode.TestRun, uri: vscode.Uri, id?: string): Promise<Judgement> {
    const judgement = await this.server.request(requests.test, { uri: uri.toString(), id }, run.token);
    this.tree.dependsOn(uri, judgement.imports);
    return judgement;
  }
}

/** An item's menu gives the item, and a message's an object with a `test`. */
function itemOf(argument: unknown): vscode.TestItem[] {
  if (typeof argument !== "object" || argument === null) return [];
  if ("test" in argument) return itemOf(argument.test);
  return "children" in argument ? [argument as vscode.TestItem] : [];
}
