import { after, afterEach, before } from "node:test";
import { Session } from "./session";

/** Starts one session for this file's tests. Each leaves a screenshot, and its windows are then closed. */
export function useSession(...flags: string[]): () => Session {
  let session: Session | undefined;
  before(async () => {
    session = await Session.start(flags);
  });
  afterEach(async ({ name }) => {
    await session?.photograph(name);
    await session?.closeWindows();
  });
  after(() => session?.stop());
  return () => {
    if (!session) throw new Error("VS Code did not start");
    return session;
  };
}
