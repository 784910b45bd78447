import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { isRecord } from "../../runtime/core/index.js";
import { ConfigError } from "./errors.js";

/** A file's path, or a kubeconfig that is already parsed. */
export type KubeconfigSource = string | object;

type Entry = Record<string, unknown>;

/** One context of the merged kubeconfigs, with absolute paths. */
export interface Selection {
  readonly context: string;
  readonly cluster: Entry & { readonly server: string };
  readonly user: Entry;
  readonly namespace: string | undefined;
}

const PATH_KEYS = ["certificate-authority", "client-certificate", "client-key", "tokenFile", "token-file"];

/** Merges as client-go does: the first source to name an entry, or to set the current context, wins. */
export async function selectContext(
  sources: readonly KubeconfigSource[],
  wanted: string | undefined,
): Promise<Selection | undefined> {
  const sections = {
    cluster: new Map<unknown, Entry>(),
    user: new Map<unknown, Entry>(),
    context: new Map<unknown, Entry>(),
  };
  let current = wanted;
  for (const source of sources) {
    const config = typeof source === "string" ? await readKubeconfig(source) : (source as Entry);
    const folder = typeof source === "string" ? dirname(source) : ".";
    current ||= config["current-context"] as string | undefined;
    for (const [section, entries] of Object.entries(sections)) {
      for (const item of [config[`${section}s`]].flat().filter(isRecord)) {
        if (!entries.has(item.name))
          entries.set(item.name, withAbsolutePaths(isRecord(item[section]) ? item[section] : {}, folder));
      }
    }
  }
  if (!current && sections.context.size + sections.cluster.size === 0) return undefined;

  const context = sections.context.get(current);
  const names = [...sections.context.keys()].join(", ") || "none";
  if (!current)
    throw new ConfigError(`The kubeconfig has no current context. Pass the option \`context\`; it has: ${names}.`);
  if (!context) throw new ConfigError(`The kubeconfig has no context "${current}". It has: ${names}.`);
  const cluster = sections.cluster.get(context.cluster);
  if (typeof cluster?.server !== "string" || !/^https?:\/\//.test(cluster.server) || !URL.canParse(cluster.server)) {
    throw new ConfigError(`The context "${current}" has no cluster with an http(s) server. Mend the kubeconfig.`);
  }
  const user = sections.user.get(context.user) ?? {};
  return {
    context: current,
    cluster: cluster as Selection["cluster"],
    user,
    namespace: (context.namespace as string) || undefined,
  };
}

async function readKubeconfig(file: string): Promise<Entry> {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (failure) {
    const { code } = failure as NodeJS.ErrnoException;
    if (code === "ENOENT") return {};
    throw new ConfigError(`Cannot read the kubeconfig ${file} (${code}). Check the path and its permissions.`);
  }
  // PowerShell's `>` writes UTF-16.
  const text = new TextDecoder(bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8").decode(bytes);
  const document = (await import("yaml")).parseDocument(text, { uniqueKeys: false, merge: true });
  // The parser's own message quotes the line, which may hold a secret.
  const [error] = document.errors;
  if (error)
    throw new ConfigError(
      `${file}(${error.linePos?.[0].line ?? 1}): the kubeconfig is not valid YAML (${error.code}). Mend it.`,
    );
  const config: unknown = document.toJS() ?? {};
  if (!isRecord(config)) throw new ConfigError(`${file} is no kubeconfig: it must be a YAML mapping.`);
  return config;
}

function withAbsolutePaths(entry: Entry, folder: string): Entry {
  const copy = Object.fromEntries(Object.entries(entry).filter(([, value]) => value !== null && value !== ""));
  for (const key of PATH_KEYS) if (typeof copy[key] === "string") copy[key] = resolve(folder, copy[key]);
  // A bare command is looked for on the PATH.
  const { exec } = copy;
  if (isRecord(exec) && /[/\\]/.test(String(exec.command)))
    copy.exec = { ...exec, command: resolve(folder, exec.command as string) };
  return copy;
}
