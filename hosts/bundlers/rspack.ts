import type { HostOptions } from "../project/index.js";
import { unplugin } from "./unplugin.js";

/** The plugin for Rspack. */
function schemafor(options?: HostOptions): { apply(compiler: unknown): void } {
  return unplugin.rspack(options) as { apply(compiler: unknown): void };
}

export = Object.assign(schemafor, { default: schemafor });
