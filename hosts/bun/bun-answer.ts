import { memo, UserError } from "../../support/index.js";
import { createWorkspace, transformFile, type HostOptions } from "../project/index.js";

export interface BunJob {
  readonly path: string;
  readonly text: string;
  readonly options: HostOptions;
  /** Whether a build begins with it. */
  readonly isFirst: boolean;
}

export interface BunAnswer {
  readonly code?: string;
  readonly errors: readonly string[];
  readonly warnings: readonly string[];
}

const workspaceFor = memo((options: string) => createWorkspace(JSON.parse(options) as HostOptions));

/** The work of `schemafor/bun`, in Bun's process or in a child. */
export function answerBun({ path, text, options, isFirst }: BunJob): BunAnswer {
  try {
    const workspace = workspaceFor(JSON.stringify(options));
    if (isFirst) workspace.refresh();
    const { rewritten, errors, warnings } = transformFile(workspace, path, text)!;
    return { code: rewritten?.code, errors, warnings };
  } catch (failure) {
    return {
      errors: [failure instanceof UserError ? failure.message : String((failure as Error).stack)],
      warnings: [],
    };
  }
}
