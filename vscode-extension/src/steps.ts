// The view of the calls that a run made.
import * as vscode from "vscode";
import { notify } from "./messages";
import { messageOf, plain } from "./plainText";
import type { Step, Target } from "./protocol";
import { runWithProgress } from "./run";
import type { Server } from "./server";
import { openSource, showSource } from "./sources";
import { ancestors, type Branch, type Call, focusPath, StepTree } from "./stepTree";
import { describeGap, describeNote, describePlace, describeResult, describeStep } from "./wording";

const VIEW = "jeopardy.steps";
const CLICK = "jeopardy.steps.click";
const LONGEST_SUMMARY = 300;
/** Any more, and indentation would push the calls out of sight. The view then starts further down. */
const LEVELS_SHOWN = 40;

/** A row that is no call, and does something when it is clicked. */
interface Link {
  parent: Call | undefined;
  icon: string;
  label: string;
  detail?: string;
  follow: () => Promise<void> | void;
}

type Row = Call | Link;

interface Shown {
  tree: StepTree;
  summary: string;
  /** Those that are unfolded when they are first drawn. */
  unfolded: Set<Call>;
  /** The call at which the view starts, if its callers are hidden. */
  top?: Call | undefined;
}

export class StepsView implements vscode.TreeDataProvider<Row> {
  private shown: Shown | undefined;
  private readonly changes = new vscode.EventEmitter<Row | undefined>();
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
      vscode.commands.registerCommand(CLICK, (row: Row) => this.click(row)),
      vscode.workspace.onDidChangeTextDocument((event) => {
        for (const file of this.shown?.tree.files ?? []) file.noteChange(event);
        this.showSummary();
      }),
      vscode.workspace.onDidRenameFiles((event) => {
        for (const file of this.shown?.tree.files ?? []) file.noteRename(event);
      }),
    );
  }

  async show(target: Target): Promise<void> {
    const document = await openSource(vscode.Uri.parse(target.uri));
    const version = document.version;
    const result = await runWithProgress(this.server, { ...target, trace: true });
    if (!result) return;
    const tree = await StepTree.of(this.server, document, result.steps);
    if (document.version !== version)
      throw new Error("The file changed during the run. Ask for its steps again.");
    const summary = describeResult(result);
    const first = tree.roots[0];
    if (!first) {
      notify("warning", ["There are no steps to show:", summary]);
      return;
    }
    const short = summary.length > LONGEST_SUMMARY ? `${summary.slice(0, LONGEST_SUMMARY)}…` : summary;
    const path = focusPath(tree.roots);
    const focus = path.at(-1);
    // The items say that they are unfolded: a view that was hidden forgets what `reveal` unfolds.
    const opening = focus ? path : [first, ...first.children];
    const unfolded = new Set(opening.filter(({ children }) => children.length > 0));
    // For the same reason it is shown before it is filled, and only then is a step selected.
    await vscode.commands.executeCommand("setContext", "jeopardy.hasSteps", true);
    await vscode.commands.executeCommand(`${VIEW}.focus`, { preserveFocus: true });
    this.shown?.tree.dispose();
    this.shown = { tree, unfolded, summary: plain(short) };
    await this.redraw(this.shown, undefined, focus ?? first, false);
    if (focus) await this.click(focus);
  }

  async getChildren(row?: Row): Promise<Row[]> {
    const { shown } = this;
    if (!shown || (row && "follow" in row)) return [];
    if (!row) return shown.top ? [this.linkUp(shown, shown.top), shown.top] : shown.tree.roots;
    if (isTooDeep(row.depth + 1, shown.top)) return [this.linkDown(shown, row)];
    // The way down to a failure stays as it is until the user asks for its middle.
    if (row.more !== undefined && row.step.focus && row.children.length > 0) {
      const rest = row.children.filter(({ step }) => step.focus);
      return [...row.children.filter(({ step }) => !step.focus), this.linkInto(shown, row), ...rest];
    }
    try {
      await shown.tree.complete(row);
      this.showSummary();
      return row.children;
    } catch (error) {
      const follow = () => this.changes.fire(row);
      return [...row.children, { parent: row, icon: "warning", label: messageOf(error), follow }];
    }
  }

  getParent(row: Row): Row | undefined {
    return row === this.shown?.top ? undefined : row.parent;
  }

  getTreeItem(row: Row): vscode.TreeItem {
    const isLink = "follow" in row;
    const label = isLink ? row.label : describeStep(row.step);
    const parts = isLink ? [row.detail] : [describePlace(row.step), describeNote(row.step)];
    const details = parts.filter(Boolean).join(" · ");
    const item = new vscode.TreeItem(plain(label));
    item.description = plain(details);
    item.tooltip = `${label}\n${details}`;
    item.iconPath = isLink ? new vscode.ThemeIcon(row.icon) : icon(row.step);
    if (isLink || row.branch) item.command = { title: label, command: CLICK, arguments: [row] };
    if (isLink) return item;
    const { Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
    item.id = row.id;
    if (row.children.length > 0 || row.more !== undefined)
      item.collapsibleState = this.shown?.unfolded.has(row) ? Expanded : Collapsed;
    return item;
  }

  private linkUp(shown: Shown, top: Call): Link {
    const follow = () => {
      const callers = ancestors(top, LEVELS_SHOWN - 1);
      for (const caller of callers) shown.unfolded.add(caller);
      shown.unfolded.delete(top);
      return this.redraw(shown, callers.at(-1), top);
    };
    const detail = `${top.depth.toLocaleString("en")} above`;
    return { parent: undefined, icon: "fold-up", label: "Show the callers", detail, follow };
  }

  private linkDown(shown: Shown, call: Call): Link {
    const follow = () => {
      shown.unfolded.add(call);
      return this.redraw(shown, call, call);
    };
    return { parent: call, icon: "fold-down", label: "Go deeper", follow };
  }

  private linkInto(shown: Shown, call: Call): Link {
    const follow = async () => {
      await vscode.window.withProgress({ location: { viewId: VIEW } }, () => shown.tree.complete(call));
      const path = focusPath(call.children);
      for (const each of [call, ...path]) if (each.children.length > 0) shown.unfolded.add(each);
      const top = isTooDeep(call.depth + path.length, shown.top) ? call : shown.top;
      await this.redraw(shown, top, path[0] ?? call);
    };
    return { parent: call, icon: "unfold", label: "Show more calls", detail: describeGap(call.step), follow };
  }

  /** A link that was followed is gone, and would take the keyboard's place in the tree with it. */
  private async redraw(shown: Shown, top: Call | undefined, selected: Call, focus = true): Promise<void> {
    if (shown !== this.shown) return;
    shown.top = top?.parent && top;
    this.showSummary();
    this.changes.fire(undefined);
    await this.view.reveal(selected, { select: true, focus });
  }

  private showSummary(): void {
    if (!this.shown) return;
    const { tree, summary } = this.shown;
    const isEdited = tree.files.some((file) => file.isEdited);
    const message = isEdited ? `Before the last edits: ${summary}` : summary;
    if (this.view.message !== message) this.view.message = message;
  }

  private async click(row: Row): Promise<void> {
    const { shown } = this;
    try {
      if ("follow" in row) await row.follow();
      else if (row.branch) await this.revealBranch(row.branch);
    } catch (error) {
      // The steps of another run cancel what was being fetched for these.
      if (shown === this.shown) notify("warning", [messageOf(error)]);
    }
  }

  private async revealBranch({ file, ...span }: Branch): Promise<void> {
    const selection = await file.find(span);
    this.showSummary();
    if (selection) await showSource(file.uri, { selection, preserveFocus: true });
    else notify("information", ["That branch has been edited since the run."]);
  }
}

function isTooDeep(depth: number, top: Call | undefined): boolean {
  return depth - (top?.depth ?? 0) >= LEVELS_SHOWN;
}

function icon({ backward, result, focus }: Step): vscode.ThemeIcon {
  const arrow = backward ? "arrow-left" : "arrow-right";
  if (result === null) return new vscode.ThemeIcon(arrow, new vscode.ThemeColor("list.errorForeground"));
  return new vscode.ThemeIcon(arrow, focus ? new vscode.ThemeColor("list.warningForeground") : undefined);
}
