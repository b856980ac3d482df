// The tree of calls that a run made.
import * as vscode from "vscode";
import type { Position, Range } from "vscode-languageclient/node";
import { notify } from "./messages";
import { plain } from "./plainText";
import type { Step, Target } from "./protocol";
import { runWithProgress } from "./run";
import type { Server } from "./server";
import { type Edit, follow, type Span } from "./spans";
import { describePlace, describeResult, describeStep } from "./wording";

const VIEW = "jeopardy.steps";
const REVEAL = "jeopardy.steps.reveal";
const LONGEST_SUMMARY = 300;

interface Branch extends Span {
  uri: string;
}

interface Node {
  id: string;
  step: Step;
  branch: Branch | undefined;
  parent: Node | undefined;
  children: Node[];
}

interface Trace {
  document: vscode.TextDocument;
  roots: Node[];
  summary: string;
  /** Since the run, of each file that has a branch, so that a click still finds it. */
  edits: Map<string, Edit[]>;
}

export class StepsView implements vscode.TreeDataProvider<Node> {
  private trace: Trace | undefined;
  private nodesMade = 0;
  private readonly changes = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changes.event;
  private readonly view = vscode.window.createTreeView(VIEW, {
    treeDataProvider: this,
    showCollapseAll: true,
  });

  constructor(
    private readonly server: Server,
    subscriptions: vscode.ExtensionContext["subscriptions"],
  ) {
    subscriptions.push(
      this.view,
      vscode.commands.registerCommand(REVEAL, (branch: Branch) => this.revealBranch(branch)),
      vscode.workspace.onDidChangeTextDocument((event) => this.noteEdits(event)),
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (document === this.trace?.document) void this.display(undefined);
      }),
    );
  }

  async show(target: Target): Promise<void> {
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(target.uri));
    const version = document.version;
    const result = await runWithProgress(this.server, { ...target, trace: true });
    if (!result) return;
    const files = await openFiles(result.steps);
    if (document.version !== version)
      throw new Error("The file changed during the run. Ask for its steps again.");
    const summary = describeResult(result);
    const roots = this.nodes(result.steps, undefined, (uri) => (uri ? files.get(uri) : document));
    const first = roots[0];
    if (!first) {
      notify("warning", ["There are no steps to show:", summary]);
      return;
    }
    const short = summary.length > LONGEST_SUMMARY ? `${summary.slice(0, LONGEST_SUMMARY)}…` : summary;
    const edits = new Map([document, ...files.values()].map(({ uri }) => [uri.toString(), []]));
    await this.display({ document, roots, summary: plain(short), edits });
    const focus = deepestFocus(roots);
    await this.view.reveal(focus ?? first, { select: true, expand: focus ? 1 : 2 });
    if (focus?.branch) await this.revealBranch(focus.branch);
  }

  getChildren(node?: Node): Node[] {
    return node?.children ?? this.trace?.roots ?? [];
  }

  getParent(node: Node): Node | undefined {
    return node.parent;
  }

  getTreeItem({ id, step, branch, children }: Node): vscode.TreeItem {
    const { None, Collapsed } = vscode.TreeItemCollapsibleState;
    const label = describeStep(step);
    const item = new vscode.TreeItem(plain(label), children.length > 0 ? Collapsed : None);
    const details = [describePlace(step), step.note].filter(Boolean).join(" · ");
    item.id = id;
    item.description = plain(details);
    item.tooltip = `${label}\n${details}`;
    item.iconPath = icon(step);
    item.command = branch && { title: "Reveal the branch", command: REVEAL, arguments: [branch] };
    return item;
  }

  private nodes(
    steps: Step[],
    parent: Node | undefined,
    documentAt: (uri?: string) => vscode.TextDocument | undefined,
  ): Node[] {
    return steps.map((step) => {
      const range = step.location?.range ?? step.range;
      const document = documentAt(step.location?.uri);
      const branch = range && document ? branchIn(document, range) : undefined;
      // A fresh id keeps VS Code from carrying the last tree's folding over to this one.
      const node: Node = { id: String(this.nodesMade++), step, branch, parent, children: [] };
      node.children = this.nodes(step.steps, node, documentAt);
      return node;
    });
  }

  private async display(trace: Trace | undefined): Promise<void> {
    this.trace = trace;
    this.view.message = trace?.summary;
    this.changes.fire(undefined);
    await vscode.commands.executeCommand("setContext", "jeopardy.hasSteps", trace !== undefined);
  }

  private noteEdits({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const edits = this.trace?.edits.get(document.uri.toString());
    if (!this.trace || !edits || contentChanges.length === 0) return;
    edits.push(...contentChanges);
    this.view.message = `Before the last edits: ${this.trace.summary}`;
  }

  private async revealBranch(branch: Branch): Promise<void> {
    if (!this.trace) return;
    const span = follow(branch, this.trace.edits.get(branch.uri) ?? []);
    if (!span) {
      notify("information", ["That branch has been edited since the run."]);
      return;
    }
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(branch.uri));
    await vscode.window.showTextDocument(document, {
      selection: new vscode.Range(document.positionAt(span.start), document.positionAt(span.end)),
      viewColumn: vscode.window.visibleTextEditors.find((editor) => editor.document === document)?.viewColumn,
      preserveFocus: true,
    });
  }
}

/** The other files in which the steps lie, by the server's URI. One that has gone since is left out. */
async function openFiles(steps: Step[]): Promise<Map<string, vscode.TextDocument>> {
  const uris = ({ location, steps: inner }: Step): string[] => [
    ...(location ? [location.uri] : []),
    ...inner.flatMap(uris),
  ];
  const files = new Map<string, vscode.TextDocument>();
  const open = async (uri: string) =>
    files.set(uri, await vscode.workspace.openTextDocument(vscode.Uri.parse(uri)));
  await Promise.allSettled([...new Set(steps.flatMap(uris))].map(open));
  return files;
}

function branchIn(document: vscode.TextDocument, { start, end }: Range): Branch {
  const offset = (at: Position) => document.offsetAt(new vscode.Position(at.line, at.character));
  return { uri: document.uri.toString(), start: offset(start), end: offset(end) };
}

/** The call where the run failed, or where its two answers part. */
function deepestFocus(nodes: Node[]): Node | undefined {
  const node = nodes.find(({ step }) => step.focus);
  return node && (deepestFocus(node.children) ?? node);
}

function icon({ backward, result, focus }: Step): vscode.ThemeIcon {
  const arrow = backward ? "arrow-left" : "arrow-right";
  if (result === null) return new vscode.ThemeIcon(arrow, new vscode.ThemeColor("list.errorForeground"));
  return new vscode.ThemeIcon(arrow, focus ? new vscode.ThemeColor("list.warningForeground") : undefined);
}
