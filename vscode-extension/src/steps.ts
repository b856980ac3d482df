// The tree of calls that a run made.
import * as vscode from "vscode";
import { quoted } from "../panel/messages";
import type { Position, Range } from "vscode-languageclient/node";
import { FollowedFile } from "./followedFile";
import { notify } from "./messages";
import { messageOf, plain } from "./plainText";
import type { Step, Target } from "./protocol";
import { runWithProgress } from "./run";
import type { Server } from "./server";
import { openSource, showSource } from "./sources";
import type { Span } from "./spans";
import { describePlace, describeResult, describeStep } from "./wording";

const VIEW = "jeopardy.steps";
const REVEAL = "jeopardy.steps.reveal";
const LONGEST_SUMMARY = 300;

interface Branch extends Span {
  file: FollowedFile;
}

interface Node {
  id: string;
  step: Step;
  branch: Branch | undefined;
  parent: Node | undefined;
  children: Node[];
}

interface Trace {
  roots: Node[];
  /** Those that are unfolded at first. */
  unfolded: Set<Node>;
  summary: string;
  /** Each that has a branch, so that a click still finds it. */
  files: FollowedFile[];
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
      vscode.workspace.onDidChangeTextDocument((event) => {
        for (const file of this.trace?.files ?? []) file.noteChange(event);
        this.showSummary();
      }),
      vscode.workspace.onDidRenameFiles((event) => {
        for (const file of this.trace?.files ?? []) file.noteRename(event);
      }),
    );
  }

  async show(target: Target): Promise<void> {
    const document = await openSource(vscode.Uri.parse(target.uri));
    const version = document.version;
    const result = await runWithProgress(this.server, { ...target, trace: true });
    if (!result) return;
    const others = await openFiles(result.steps);
    if (document.version !== version)
      throw new Error("The file changed during the run. Ask for its steps again.");
    const summary = describeResult(result);
    const files = new Map([document, ...others.values()].map((it) => [it, new FollowedFile(it)]));
    const roots = this.nodes(result.steps, undefined, ({ location, range }) => {
      const [home, place] = location ? [others.get(location.uri), location.range] : [document, range];
      const file = home && files.get(home);
      return file && place ? { file, ...spanIn(home, place) } : undefined;
    });
    const first = roots[0];
    if (!first) {
      notify("warning", ["There are no steps to show:", summary]);
      return;
    }
    const short = summary.length > LONGEST_SUMMARY ? `${summary.slice(0, LONGEST_SUMMARY)}…` : summary;
    const path = focusPath(roots);
    const focus = path.at(-1);
    // The items say that they are unfolded: a view that was hidden forgets what `reveal` unfolds.
    const unfolded = new Set(focus ? path : [first, ...first.children]);
    // For the same reason it is shown before it is filled, and only then is a step selected.
    await vscode.commands.executeCommand("setContext", "jeopardy.hasSteps", true);
    await vscode.commands.executeCommand(`${VIEW}.focus`, { preserveFocus: true });
    this.trace = { roots, unfolded, summary: plain(short), files: [...files.values()] };
    this.showSummary();
    this.changes.fire(undefined);
    await this.view.reveal(focus ?? first, { select: true });
    if (focus?.branch) await this.revealBranch(focus.branch);
  }

  getChildren(node?: Node): Node[] {
    return node?.children ?? this.trace?.roots ?? [];
  }

  getParent(node: Node): Node | undefined {
    return node.parent;
  }

  getTreeItem(node: Node): vscode.TreeItem {
    const { id, step, branch, children } = node;
    const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
    const folding = children.length === 0 ? None : this.trace?.unfolded.has(node) ? Expanded : Collapsed;
    const label = describeStep(step);
    const item = new vscode.TreeItem(plain(label), folding);
    const details = [describePlace(step), step.note && quoted(step.note)].filter(Boolean).join(" · ");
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
    branchOf: (step: Step) => Branch | undefined,
  ): Node[] {
    return steps.map((step) => {
      // A fresh id keeps VS Code from carrying the last tree's folding over to this one.
      const node: Node = { id: String(this.nodesMade++), step, branch: branchOf(step), parent, children: [] };
      node.children = this.nodes(step.steps, node, branchOf);
      return node;
    });
  }

  private showSummary(): void {
    if (!this.trace) return;
    const { files, summary } = this.trace;
    const message = files.some(({ isEdited }) => isEdited) ? `Before the last edits: ${summary}` : summary;
    if (this.view.message !== message) this.view.message = message;
  }

  private async revealBranch({ file, ...span }: Branch): Promise<void> {
    try {
      const selection = await file.find(span);
      this.showSummary();
      if (selection) await showSource(file.uri, { selection, preserveFocus: true });
      else notify("information", ["That branch has been edited since the run."]);
    } catch (error) {
      notify("warning", [messageOf(error)]);
    }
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

function spanIn(document: vscode.TextDocument, { start, end }: Range): Span {
  const offset = (at: Position) => document.offsetAt(new vscode.Position(at.line, at.character));
  return { start: offset(start), end: offset(end) };
}

/** The calls down to the one where the run failed, or where its two answers part. */
function focusPath(nodes: Node[]): Node[] {
  const node = nodes.find(({ step }) => step.focus);
  return node ? [node, ...focusPath(node.children)] : [];
}

function icon({ backward, result, focus }: Step): vscode.ThemeIcon {
  const arrow = backward ? "arrow-left" : "arrow-right";
  if (result === null) return new vscode.ThemeIcon(arrow, new vscode.ThemeColor("list.errorForeground"));
  return new vscode.ThemeIcon(arrow, focus ? new vscode.ThemeColor("list.warningForeground") : undefined);
}
