import type { HostOptions } from "../project/index.js";
import { unplugin } from "./unplugin.js";

/** The plugin for webpack. */
function schemafor(options?: HostOptions): { apply(compiler: unknown): void } {
  return unplugin.webpack(options);
}

export = Object.assign(schemafor, { default: schemafor });
