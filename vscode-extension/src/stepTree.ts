// The calls of one run, as far as they have been fetched, and the way from each back to its text.
import * as vscode from "vscode";
import { FollowedFile } from "./followedFile";
import { requests, type Step } from "./protocol";
import type { Server } from "./server";
import type { Span } from "./spans";

export interface Branch extends Span {
  file: FollowedFile;
}

export interface Call {
  /** Unique across runs, or VS Code would carry one tree's folding over to the next. */
  id: string;
  step: Step;
  branch: Branch | undefined;
  parent: Call | undefined;
  depth: number;
  children: Call[];
  /** The address of its inner calls, until they are all in `children`. */
  more: string | undefined;
}

let callsMade = 0;

export class StepTree {
  roots: Call[] = [];
  private readonly home: FollowedFile;
  /** By the server's URI. */
  private readonly imports = new Map<string, FollowedFile>();
  private readonly fetching = new Map<Call, Promise<void>>();
  private readonly cancellation = new vscode.CancellationTokenSource();

  private constructor(
    private readonly server: Server,
    document: vscode.TextDocument,
  ) {
    this.home = new FollowedFile(document);
  }

  static async of(server: Server, document: vscode.TextDocument, steps: Step[]): Promise<StepTree> {
    const tree = new StepTree(server, document);
    await tree.followImports(steps, {});
    tree.roots = tree.calls(steps, undefined);
    return tree;
  }

  /** Each that has a branch, so that a click still finds it. */
  get files(): FollowedFile[] {
    return [this.home, ...this.imports.values()];
  }

  /** Gives the call all its direct inner calls. If that fails, it can be tried again. */
  complete(call: Call): Promise<void> {
    const fetching = this.fetching.get(call) ?? this.fetch(call).finally(() => this.fetching.delete(call));
    this.fetching.set(call, fetching);
    return fetching;
  }

  dispose(): void {
    this.cancellation.cancel();
  }

  private async fetch(call: Call): Promise<void> {
    const { more } = call;
    if (more === undefined) return;
    const { steps, texts } = await this.server.request(requests.steps, { more }, this.cancellation.token);
    await this.followImports(steps, texts);
    call.children = this.calls(steps, call);
    call.more = undefined;
  }

  private calls(steps: Step[], parent: Call | undefined): Call[] {
    const depth = parent ? parent.depth + 1 : 0;
    return steps.map((step) => {
      const [id, branch] = [String(callsMade++), this.branch(step)];
      const call: Call = { id, step, branch, parent, depth, children: [], more: step.more };
      call.children = this.calls(step.steps, call);
      return call;
    });
  }

  private branch({ location, range }: Step): Branch | undefined {
    const [file, place] = location ? [this.imports.get(location.uri), location.range] : [this.home, range];
    return file && place ? { file, ...file.spanAtFirst(place) } : undefined;
  }

  /** One that has gone since the run is left out. */
  private async followImports(steps: Step[], textsThen: Record<string, string>): Promise<void> {
    const uris = ({ location, steps: inner }: Step): string[] => [
      ...(location ? [location.uri] : []),
      ...inner.flatMap(uris),
    ];
    const follow = async (uri: string) => {
      const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
      if (!this.imports.has(uri)) this.imports.set(uri, new FollowedFile(document, textsThen[uri]));
    };
    const unknown = [...new Set(steps.flatMap(uris))].filter((uri) => !this.imports.has(uri));
    await Promise.allSettled(unknown.map(follow));
  }
}

/** The calls down to the one where the run failed, or where its two answers part. */
export function focusPath(calls: Call[]): Call[] {
  const call = calls.find(({ step }) => step.focus);
  return call ? [call, ...focusPath(call.children)] : [];
}

/** Its nearest callers, from the inside out. */
export function ancestors({ parent }: Call, most: number): Call[] {
  return parent && most > 0 ? [parent, ...ancestors(parent, most - 1)] : [];
}
