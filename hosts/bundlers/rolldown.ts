import type { HostOptions } from "../project/index.js";
import { unplugin } from "./unplugin.js";

/** The plugin for Rolldown and tsdown. */
function schemafor(options?: HostOptions): { name: string } {
  return unplugin.rolldown(options) as { name: string };
}

export = Object.assign(schemafor, { default: schemafor });
