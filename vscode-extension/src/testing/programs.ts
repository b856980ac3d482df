// Which files the Testing view covers: the workspace's programs, and those that have a tab.
import * as vscode from "vscode";
import { isSource } from "../client";
import { LIBRARY_SCHEME } from "../protocol";
import { allTabs, uriOf } from "../sources";

const PROGRAMS = "**/*.[jJ][eE][oO]";
/** As `jeopardy test` leaves out hidden names. */
const BELONGS_TO_A_TOOL = /(^|[/\\])(\.|node_modules[/\\])/;

const isProgram = (uri: vscode.Uri) => /\.jeo$/i.test(uri.path);

function isUsers(uri: vscode.Uri): boolean {
  return uri.scheme === "file" && !BELONGS_TO_A_TOOL.test(vscode.workspace.asRelativePath(uri, false));
}

interface Listener {
  edited: (uri: vscode.Uri) => void;
  /** The set of files may have changed, or where this one's text comes from. */
  relist: (uri?: vscode.Uri) => void;
}

export class Programs {
  private onDisk: string[] = [];
  private needsSearch = true;

  constructor(subscriptions: vscode.ExtensionContext["subscriptions"], { edited, relist }: Listener) {
    const { workspace } = vscode;
    const searchAgain = () => {
      this.needsSearch = true;
      relist();
    };
    const changedOnDisk = (uri: vscode.Uri) => {
      // An open document tells of its own changes, and saving it is none.
      const isOpen = () => workspace.textDocuments.some((it) => it.uri.toString() === uri.toString());
      if (isProgram(uri) && !isOpen()) edited(uri);
    };
    // A folder that comes or goes is one event, with none for its files.
    const watcher = workspace.createFileSystemWatcher("**");
    subscriptions.push(
      watcher,
      watcher.onDidChange(changedOnDisk),
      watcher.onDidCreate(async (uri) => {
        changedOnDisk(uri);
        if (!this.needsSearch && isUsers(uri) && (isProgram(uri) || (await isFolder(uri)))) searchAgain();
      }),
      watcher.onDidDelete((uri) => {
        const [file, folder] = [uri.toString(), `${uri.toString()}/`];
        const gone = isUsers(uri) ? this.onDisk.filter((it) => it === file || it.startsWith(folder)) : [];
        for (const each of gone) edited(vscode.Uri.parse(each));
        if (gone.length > 0) searchAgain();
      }),
      workspace.onDidChangeWorkspaceFolders(searchAgain),
      workspace.onDidChangeConfiguration((it) => it.affectsConfiguration("files.exclude") && searchAgain()),
      workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0 && isSource(document)) edited(document.uri);
      }),
      workspace.onDidOpenTextDocument((document) => isSource(document) && relist(document.uri)),
      workspace.onDidCloseTextDocument(({ uri }) => isProgram(uri) && relist(uri)),
      vscode.window.tabGroups.onDidChangeTabs((it) => it.opened.length + it.closed.length > 0 && relist()),
    );
  }

  forget(): void {
    this.needsSearch = true;
  }

  /** Their URIs, the open ones first. */
  async all(): Promise<Set<string>> {
    if (this.needsSearch) {
      this.needsSearch = false;
      this.onDisk = (await vscode.workspace.findFiles(PROGRAMS)).filter(isUsers).map(String);
    }
    // VS Code keeps a document for minutes after its tab has closed.
    const shown = new Set(allTabs().map((tab) => uriOf(tab)?.toString()));
    const open = vscode.workspace.textDocuments
      .filter((it) => isSource(it) && it.uri.scheme !== LIBRARY_SCHEME && shown.has(it.uri.toString()))
      .map((it) => it.uri.toString());
    return new Set([...open, ...this.onDisk]);
  }
}

async function isFolder(uri: vscode.Uri): Promise<boolean> {
  try {
    return ((await vscode.workspace.fs.stat(uri)).type & vscode.FileType.Directory) !== 0;
  } catch {
    return false;
  }
}
