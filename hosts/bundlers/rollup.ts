import type { HostOptions } from "../project/index.js";
import { unplugin } from "./unplugin.js";

/** The plugin for Rollup. */
function schemafor(options?: HostOptions): { name: string } {
  return unplugin.rollup(options) as { name: string };
}

export = Object.assign(schemafor, { default: schemafor });
