import * as path from "node:path";

/** The tests run compiled, from out/test. */
export const EXTENSION = path.resolve(__dirname, "../..");
export const ROOT = path.dirname(EXTENSION);
