// The Testing view's items: files, their functions, and their examples.
import * as vscode from "vscode";
import { State } from "vscode-languageclient/node";
import { plain } from "../plainText";
import { type Example, requests } from "../protocol";
import { serialise } from "../serialise";
import type { Server } from "../server";
import { Programs } from "./programs";

const PAUSE_MS = 400;
const FILES_AT_ONCE = 100;
const LONGEST_LABEL = 100;

export interface Test {
  item: vscode.TestItem;
  uri: vscode.Uri;
  example: Example;
}

export function childrenOf(items: vscode.TestItemCollection): vscode.TestItem[] {
  return [...items].map(([, item]) => item);
}

/** The item, and then those that hold it. */
export function lineage(item: vscode.TestItem): vscode.TestItem[] {
  return [item, ...(item.parent ? lineage(item.parent) : [])];
}

export function rangeOf({ start, end }: Example["range"]): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

export class TestTree {
  private readonly programs: Programs;
  private readonly tests = new WeakMap<vscode.TestItem, Test>();
  /** The files that have been listed since they last changed. */
  private readonly current = new Set<string>();
  /** For each file that has results, the other files that they depend on. */
  private readonly imports = new Map<string, Set<string>>();
  private timer: NodeJS.Timeout | undefined;

  /** Brings the items up to date with every change so far. */
  readonly update = serialise(() => this.list());

  constructor(
    private readonly controller: vscode.TestController,
    private readonly server: Server,
    subscriptions: vscode.ExtensionContext["subscriptions"],
  ) {
    this.programs = new Programs(subscriptions, {
      edited: (uri) => this.edited(uri.toString()),
      relist: (uri) => this.relist(uri?.toString()),
    });
    subscriptions.push(
      server.onState((state) => state === State.Running && this.relist()),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration("jeopardy.semantics")) controller.invalidateTestResults();
      }),
      { dispose: () => clearTimeout(this.timer) },
    );
  }

  refresh(): Promise<void> {
    this.programs.forget();
    this.current.clear();
    return this.update();
  }

  /** The examples at or below an item, in the order of the view. */
  testsIn(item: vscode.TestItem): Test[] {
    const own = this.tests.get(item);
    if (own) return [own];
    const tests = childrenOf(item.children).flatMap((child) => this.testsIn(child));
    return tests.sort((a, b) => a.example.range.start.line - b.example.range.start.line);
  }

  /** A file's results turn outdated when it changes, or one of these does. */
  dependsOn(file: vscode.Uri, imports: string[]): void {
    this.imports.set(file.toString(), new Set(imports.map((uri) => vscode.Uri.parse(uri).toString())));
  }

  private edited(uri: string): void {
    const importers = [...this.imports].filter(([, imports]) => imports.has(uri)).map(([file]) => file);
    const outdated = [uri, ...importers].flatMap((file) => this.controller.items.get(file) ?? []);
    if (outdated.length > 0) this.controller.invalidateTestResults(outdated);
    this.relist(uri);
  }

  /** Once typing has paused. */
  private relist(uri?: string): void {
    if (uri) this.current.delete(uri);
    clearTimeout(this.timer);
    // A server that is not running says so itself, and the list is made when it starts.
    this.timer = setTimeout(() => void this.update().catch(() => undefined), PAUSE_MS);
  }

  private async list(): Promise<void> {
    const programs = await this.programs.all();
    for (const uri of [...this.current, ...childrenOf(this.controller.items).map(({ id }) => id)]) {
      if (programs.has(uri)) continue;
      this.current.delete(uri);
      this.imports.delete(uri);
      this.controller.items.delete(uri);
    }
    const wanted = [...programs].filter((uri) => !this.current.has(uri));
    while (wanted.length > 0) {
      const uris = wanted.splice(0, FILES_AT_ONCE);
      // Before asking, so that an edit in the meantime has the file listed again.
      for (const uri of uris) this.current.add(uri);
      try {
        const lists = await this.server.request(requests.examples, { uris });
        uris.forEach((uri, index) => this.show(vscode.Uri.parse(uri), lists[index] ?? []));
      } catch (error) {
        for (const uri of uris) this.current.delete(uri);
        throw error;
      }
    }
  }

  private show(uri: vscode.Uri, examples: Example[]): void {
    const { items } = this.controller;
    if (examples.length === 0) {
      items.delete(uri.toString());
      return;
    }
    const child = (among: vscode.TestItemCollection, id: string, label: string) =>
      among.get(id) ?? this.controller.createTestItem(id, plain(label), uri);
    const file = child(items, uri.toString(), vscode.workspace.asRelativePath(uri));
    const children = new Map<vscode.TestItem, vscode.TestItem[]>();
    const functions = new Map<string, vscode.TestItem>();
    const place = (parent: vscode.TestItem, item: vscode.TestItem, { range }: Example) => {
      item.sortText = String(range.start.line).padStart(9, "0");
      if (!children.get(parent)?.push(item)) children.set(parent, [item]);
    };

    for (const example of examples) {
      const { id, term, function: name } = example;
      // A function's item has no range: its gutter button would take the place of a breakpoint.
      const parent = name === null ? file : (functions.get(name) ?? child(file.children, name, name));
      if (name !== null && !functions.has(name)) {
        functions.set(name, parent);
        place(file, parent, example);
      }
      const label = term.length > LONGEST_LABEL ? `${term.slice(0, LONGEST_LABEL)}…` : term;
      // Quoted, as VS Code refuses an id with a NUL in it.
      const item = child(parent.children, JSON.stringify(id), label);
      // From the line's start, or "Run Test at Cursor" on the `>>>` would run the example above.
      item.range = rangeOf({ ...example.range, start: { ...example.range.start, character: 0 } });
      this.tests.set(item, { item, uri, example });
      place(parent, item, example);
    }
    for (const [parent, own] of children) parent.children.replace(own);
    if (!items.get(file.id)) items.add(file);
  }
}
