import type { HostOptions } from "../project/index.js";
import { unplugin } from "./unplugin.js";

/** The plugin for esbuild. */
function schemafor(options?: HostOptions): { name: string; setup(build: unknown): void } {
  return unplugin.esbuild(options);
}

export = Object.assign(schemafor, { default: schemafor });
