export interface Span {
  start: number;
  end: number;
}

/** The part of VS Code's change event that says what was replaced. */
export interface Edit {
  rangeOffset: number;
  rangeLength: number;
  text: string;
}

export function lineStarts(text: string): number[] {
  return [0, ...[...text.matchAll(/\r\n?|\n/g)].map((end) => end.index + end[0].length)];
}

/** Where the text of `span` is after `edits`, or nothing if one of them cut into an end of it. */
export function follow({ start, end }: Span, edits: readonly Edit[]): Span | undefined {
  for (const { rangeOffset: from, rangeLength, text } of edits) {
    const to = from + rangeLength;
    const growth = text.length - rangeLength;
    if (from >= end) continue;
    if (to <= start) start += growth;
    else if (from <= start || to > end) return undefined;
    end += growth;
  }
  return { start, end };
}

/** The one smallest edit that makes `after` of `before`. */
export function difference(before: string, after: string): Edit {
  const most = Math.min(before.length, after.length);
  let head = 0;
  while (head < most && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return {
    rangeOffset: head,
    rangeLength: before.length - head - tail,
    text: after.slice(head, after.length - tail),
  };
}
