// A file as it was at one moment, followed through edits, renames, and changes made while it was closed.
import * as vscode from "vscode";
import type { Position, Range } from "vscode-languageclient/node";
import { openSource, renamed } from "./sources";
import { difference, type Edit, follow, lineStarts, type Span } from "./spans";

export class FollowedFile {
  uri: vscode.Uri;
  private text: string;
  private readonly firstLineStarts: number[];
  private readonly edits: Edit[] = [];

  constructor(document: vscode.TextDocument, firstText = document.getText()) {
    this.uri = document.uri;
    this.text = firstText;
    this.firstLineStarts = lineStarts(firstText);
    this.catchUp(document);
  }

  get isEdited(): boolean {
    return this.edits.length > 0;
  }

  noteChange({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (document.uri.toString() !== this.uri.toString() || contentChanges.length === 0) return;
    const text = document.getText();
    const told = contentChanges.reduce(
      (before, edit) =>
        before.slice(0, edit.rangeOffset) + edit.text + before.slice(edit.rangeOffset + edit.rangeLength),
      this.text,
    );
    // If these edits do not lead to the text, there were others unseen.
    this.edits.push(...(told === text ? contentChanges : [difference(this.text, text)]));
    this.text = text;
  }

  noteRename(event: vscode.FileRenameEvent): void {
    this.uri = renamed(this.uri, event) ?? this.uri;
  }

  spanAtFirst({ start, end }: Range): Span {
    const offset = ({ line, character }: Position) => (this.firstLineStarts[line] ?? 0) + character;
    return { start: offset(start), end: offset(end) };
  }

  /** Where a span of the first text is now, or nothing if it has been edited. Throws if the file is gone. */
  async find(span: Span): Promise<vscode.Range | undefined> {
    const document = await openSource(this.uri);
    this.catchUp(document);
    const now = follow(span, this.edits);
    return now && new vscode.Range(document.positionAt(now.start), document.positionAt(now.end));
  }

  private catchUp(document: vscode.TextDocument): void {
    const text = document.getText();
    if (text !== this.text) this.edits.push(difference(this.text, text));
    this.text = text;
  }
}
