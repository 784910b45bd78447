import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import type { Socket } from "node:net";
import { isatty } from "node:tty";
import type { Selection } from "./kubeconfig.js";

/** The `exec` entry of a kubeconfig's user. */
export interface ExecConfig {
  readonly apiVersion?: string;
  readonly command?: string;
  readonly args?: readonly string[] | null;
  readonly env?: readonly { readonly name: string; readonly value: string }[] | null;
  readonly installHint?: string;
  readonly provideClusterInfo?: boolean;
  readonly interactiveMode?: "Never" | "IfAvailable" | "Always";
}

export interface ExecCredential {
  readonly token?: string;
  readonly clientCertificateData?: string;
  readonly clientKeyData?: string;
  readonly expirationTimestamp?: string | null;
}

const MAX_OUTPUT = 1 << 20;
const QUOTED_STDERR = 2000;

/** Gives the plugin's credential, and runs it again only once that has expired. */
export function execPlugin(
  exec: ExecConfig,
  cluster: Selection["cluster"],
  timeoutMs: number,
): () => Promise<ExecCredential> {
  let latest: Promise<ExecCredential> | undefined;
  let expiresAt = Infinity;
  return () => {
    if (latest && Date.now() < expiresAt) return latest;
    expiresAt = Infinity;
    latest = run(exec, cluster, timeoutMs).then(credentialOf);
    latest.then(
      ({ expirationTimestamp: expiry }) => (expiresAt = expiry ? Date.parse(expiry) : Infinity),
      () => (latest = undefined),
    );
    return latest;
  };
}

function run(exec: ExecConfig, cluster: Selection["cluster"], timeoutMs: number): Promise<string> {
  return new Promise((resolve, reject) => {
    const { apiVersion, command } = exec;
    if (!command) throw new Error("the kubeconfig's exec entry has no command. Add one.");
    const interactive = exec.interactiveMode !== "Never" && isatty(0);
    const spec = { ...(exec.provideClusterInfo && { cluster: clusterInfo(cluster) }), interactive };
    const env = {
      ...process.env,
      ...Object.fromEntries((exec.env ?? []).map(({ name, value }) => [name, value])),
      KUBERNETES_EXEC_INFO: JSON.stringify({ apiVersion, kind: "ExecCredential", spec }),
    };
    const child = spawn(command, exec.args ?? [], { env, stdio: [interactive ? "inherit" : "ignore", "pipe", "pipe"] });
    let [output, complaint] = ["", ""];
    const fail = (cause: string): void => {
      clearTimeout(timer);
      // A plugin's own children may keep its pipes open.
      child.kill("SIGKILL");
      child.stdout.destroy();
      child.stderr.destroy();
      reject(new Error(`the exec plugin ${command} ${cause}`));
    };
    const giveUp = (): void =>
      fail(`did not end within ${timeoutMs / 1000} s. Run it by hand, or raise execTimeoutMs.`);
    const timer = timeoutMs < 2 ** 31 ? setTimeout(giveUp, timeoutMs) : undefined;

    child.stdout.setEncoding("utf8").on("data", (text: string) => {
      if ((output += text).length > MAX_OUTPUT) fail("printed more than a credential can be.");
    });
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      // This is where a plugin asks a person to log in.
      process.stderr.write(text);
      complaint = (complaint + text).slice(-QUOTED_STDERR);
    });
    child.on("error", ({ code }: NodeJS.ErrnoException) =>
      fail(`cannot be started (${code}). ${exec.installHint ?? "Install it, or mend the kubeconfig's command."}`),
    );
    // A browser or an agent that the plugin has started may keep its stderr open.
    const succeed = (): void => {
      if (child.exitCode !== 0 || !child.stdout.readableEnded) return;
      clearTimeout(timer);
      (child.stderr as Socket).unref();
      resolve(output);
    };
    child.on("exit", succeed).stdout.on("end", succeed);
    child.on("close", (code, signal) => code !== 0 && fail(`ended with ${signal ?? `code ${code}`}. ${complaint}`));
  });
}

function clusterInfo(cluster: Selection["cluster"]): object {
  const passed = ["server", "tls-server-name", "insecure-skip-tls-verify", "proxy-url", "disable-compression"];
  const file = cluster["certificate-authority"] as string | undefined;
  const extensions = (cluster.extensions ?? []) as { name: string; extension: unknown }[];
  return {
    ...Object.fromEntries(passed.map((key) => [key, cluster[key]])),
    "certificate-authority-data": cluster["certificate-authority-data"] ?? (file && readFileSync(file, "base64")),
    config: extensions.find(({ name }) => name === "client.authentication.k8s.io/exec")?.extension,
  };
}

function credentialOf(output: string): ExecCredential {
  let status: ExecCredential | undefined;
  try {
    status = JSON.parse(output)?.status;
  } catch {
    // The parser's message would quote the credential.
    throw new Error("the exec plugin did not print JSON");
  }
  if (status?.token || status?.clientCertificateData) return status;
  throw new Error(
    "the exec plugin printed neither a token nor a certificate under `status`. Run it by hand to see why.",
  );
}
