import type { RequestOptions } from "node:https";
import { ConfigError } from "./errors.js";
import { execPlugin, type ExecConfig, type ExecCredential } from "./exec-plugin.js";
import type { Selection } from "./kubeconfig.js";
import { proxyFor } from "./proxy.js";

// The little of @kubernetes/client-node that is used, and that its versions 1.4 and 2 have in common.

export interface KubeConfig {
  loadFromString(text: string): void;
  loadFromCluster(): void;
  getCurrentCluster(): { readonly server: string; proxyUrl?: string };
  getContextObject(name: string): { readonly namespace?: string };
  getCurrentContext(): string;
  applyToHTTPSOptions(options: RequestOptions): Promise<void>;
}

/** A WebSocket of the package `ws`. */
export interface Socket {
  readonly readyState: number;
  readonly protocol: string;
  send(data: Uint8Array, sent?: (failure?: Error) => void): void;
  once(event: "close", listener: (code: number) => void): unknown;
  pause(): void;
  resume(): void;
  close(): void;
  terminate(): void;
}

interface SocketOpener {
  connect(path: string, onText: null, onBinary: (channel: number, data: Buffer) => boolean): Promise<Socket>;
}

export interface ClientNode {
  readonly KubeConfig: new () => KubeConfig;
  readonly Exec: new (config: KubeConfig) => { readonly handler: SocketOpener };
}

export async function loadClientNode(): Promise<ClientNode> {
  try {
    return (await import("@kubernetes/client-node")) as unknown as ClientNode;
  } catch (cause) {
    const isMissing = /MODULE_NOT_FOUND/.test((cause as NodeJS.ErrnoException).code ?? "");
    const problem = isMissing ? "is not installed" : "does not load (its version 2 needs Node 22)";
    throw new ConfigError(
      `@kubernetes/client-node, which handles credentials, ${problem}. Run: npm install @kubernetes/client-node@1.4`,
      { cause },
    );
  }
}

/** Hands client-node one context, respelt where it would otherwise ignore or refuse what kubectl accepts. */
export function kubeConfigOf(
  { KubeConfig }: ClientNode,
  { cluster, user }: Selection,
  execTimeoutMs: number,
): KubeConfig {
  const { tokenFile, "token-file": olderTokenFile, exec, ...rest } = user;
  const file = tokenFile ?? olderTokenFile;
  const config = new KubeConfig();
  config.loadFromString(
    JSON.stringify({
      "current-context": "selected",
      clusters: [
        {
          name: "selected",
          cluster: { ...cluster, ...(cluster.server.startsWith("http:") && { "insecure-skip-tls-verify": true }) },
        },
      ],
      contexts: [{ name: "selected", context: { cluster: "selected", user: "selected" } }],
      users: [
        {
          name: "selected",
          user: {
            ...rest,
            ...(file !== undefined && {
              token: undefined,
              "auth-provider": { name: "tokenFile", config: { tokenFile: file } },
            }),
          },
        },
      ],
    }),
  );
  if (exec) addCredential(config, execPlugin(exec as ExecConfig, cluster, execTimeoutMs));
  return withProxy(config);
}

/** client-node would run the plugin itself, but hides its prompts and waits for ever. */
function addCredential(config: KubeConfig, obtain: () => Promise<ExecCredential>): void {
  const apply = config.applyToHTTPSOptions.bind(config);
  config.applyToHTTPSOptions = async (options) => {
    const { token, clientCertificateData: cert, clientKeyData: key } = await obtain();
    if (token) options.headers = { ...options.headers, Authorization: `Bearer ${token}` };
    await apply(Object.assign(options, cert && { cert, key }));
  };
}

/** client-node knows the kubeconfig's `proxy-url`, but not the environment's. */
export function withProxy(config: KubeConfig): KubeConfig {
  const cluster = config.getCurrentCluster();
  cluster.proxyUrl ||= proxyFor(new URL(cluster.server));
  return config;
}

/** client-node passes on `as` alone. Leaving out the groups would act with other rights than the kubeconfig says. */
export function impersonationHeaders({ user }: Selection): Record<string, string | string[]> {
  const extra = Object.entries((user["as-user-extra"] ?? {}) as Record<string, string[]>);
  return {
    ...(Array.isArray(user["as-groups"]) && { "Impersonate-Group": user["as-groups"] as string[] }),
    ...(typeof user["as-uid"] === "string" && { "Impersonate-Uid": user["as-uid"] }),
    ...Object.fromEntries(extra.map(([key, values]) => [`Impersonate-Extra-${encodeURIComponent(key)}`, values])),
  };
}
