/**
 * Wraps `task` so that its runs never overlap. Calls that arrive while a run is waiting for its turn share
 * that run: it starts after all of them, so it sees whatever they changed.
 */
export function serialise(task: () => Promise<void>): () => Promise<void> {
  let last = Promise.resolve();
  let waiting = false;
  const begin = () => {
    waiting = false;
    return task();
  };
  return () => {
    if (!waiting) {
      waiting = true;
      last = last.then(begin, begin);
    }
    return last;
  };
}
