// What the server gives the panel to show. Texts, messages and notes have code between backticks.

export interface Position {
  line: number;
  character: number;
}

export interface Location {
  uri: string;
  range: { start: Position; end: Position };
}

export interface Command {
  title: string;
  command: string;
  arguments?: unknown[];
}

/** A function in a document, or its `main`. */
export interface Target {
  uri: string;
  function: string;
}

/** The function at `position`, or else the one that is named. */
export interface Place {
  uri: string;
  position?: Position;
  function?: string;
}

export interface Link {
  label: string;
  location: Location;
}

export interface TreeNode {
  label: string;
  differs: boolean;
  children: TreeNode[];
}

export interface Picture {
  pieces: { text: string; differs: boolean }[];
  omitted: number;
  tree: TreeNode | null;
}

export type Tone = "good" | "bad" | "doubtful";

export interface Counterexample {
  caption: string;
  inputs: Picture[];
  outputs: Picture[];
  /** One for each run, or none if the function cannot run. */
  debug: Command[];
}

export interface Verdict {
  label: string;
  tone: Tone;
  reasons: { text: string; link: Link | null }[];
  counterexample: Counterexample | null;
  actions: Command[];
}

export interface Boxes {
  input: string;
  output: string;
  /** The parts of the input that a backward run may be supplied with. */
  given: string | null;
}

export interface LastRun {
  label: string;
  tone: Tone;
  term: Picture;
  values: Picture[];
  message: string;
  link: Link | null;
  backward: boolean;
  outdated: boolean;
  actions: Command[];
}

export interface Content {
  target: Target;
  name: string;
  type: string | null;
  link: Link;
  /** Null while it is being worked out. */
  verdict: Verdict | null;
  /** Null if the function cannot run. */
  boxes: Boxes | null;
  note: string;
  /** Cancels the run that is under way, if there is one. */
  cancel: Command | null;
  lastRun: LastRun | null;
}
