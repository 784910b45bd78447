import { createWorkspace } from "../project/index.js";

/** Whether `node --watch` runs this process. */
export const isWatched = (): boolean => Boolean(process.env.WATCH_REPORT_DEPENDENCIES);

export const workspace = createWorkspace({ tsconfig: process.env.SCHEMAFOR_TSCONFIG }, isWatched);
