// The tree of calls that a run made.
import * as vscode from "vscode";
import { notify } from "./messages";
import { plain } from "./plainText";
import type { Step, Target } from "./protocol";
import { runWithProgress } from "./run";
import type { Server } from "./server";
import { type Edit, follow, type Span } from "./spans";
import { describeResult, describeStep } from "./wording";

const VIEW = "jeopardy.steps";
const REVEAL = "jeopardy.steps.reveal";
const LONGEST_SUMMARY = 300;

interface Node {
  id: string;
  step: Step;
  branch: Span | undefined;
  parent: Node | undefined;
  children: Node[];
}

interface Trace {
  document: vscode.TextDocument;
  roots: Node[];
  summary: string;
  /** Since the run, so that a click still finds its branch. */
  edits: Edit[];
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
      vscode.commands.registerCommand(REVEAL, (branch: Span) => this.revealBranch(branch)),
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
    if (document.version !== version)
      throw new Error("The file changed during the run. Ask for its steps again.");
    const summary = describeResult(result);
    const roots = this.nodes(result.steps, undefined, document);
    const first = roots[0];
    if (!first) {
      notify("warning", ["There are no steps to show:", summary]);
      return;
    }
    const short = summary.length > LONGEST_SUMMARY ? `${summary.slice(0, LONGEST_SUMMARY)}…` : summary;
    await this.display({ document, roots, summary: plain(short), edits: [] });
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
    const line = step.range && `line ${step.range.start.line + 1}`;
    const details = [line, step.note].filter(Boolean).join(" · ");
    item.id = id;
    item.description = plain(details);
    item.tooltip = `${label}\n${details}`;
    item.iconPath = icon(step);
    item.command = branch && { title: "Reveal the branch", command: REVEAL, arguments: [branch] };
    return item;
  }

  private nodes(steps: Step[], parent: Node | undefined, document: vscode.TextDocument): Node[] {
    const offset = (at: { line: number; character: number }) =>
      document.offsetAt(new vscode.Position(at.line, at.character));
    return steps.map((step) => {
      const branch = step.range
        ? { start: offset(step.range.start), end: offset(step.range.end) }
        : undefined;
      // A fresh id keeps VS Code from carrying the last tree's folding over to this one.
      const node: Node = { id: String(this.nodesMade++), step, branch, parent, children: [] };
      node.children = this.nodes(step.steps, node, document);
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
    if (document !== this.trace?.document || contentChanges.length === 0) return;
    this.trace.edits.push(...contentChanges);
    this.view.message = `Before the last edits: ${this.trace.summary}`;
  }

  private async revealBranch(branch: Span): Promise<void> {
    if (!this.trace) return;
    const { document, edits } = this.trace;
    const span = follow(branch, edits);
    if (!span) {
      notify("information", ["That branch has been edited since the run."]);
      return;
    }
    await vscode.window.showTextDocument(document, {
      selection: new vscode.Range(document.positionAt(span.start), document.positionAt(span.end)),
      viewColumn: vscode.window.visibleTextEditors.find((editor) => editor.document === document)?.viewColumn,
      preserveFocus: true,
    });
  }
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
