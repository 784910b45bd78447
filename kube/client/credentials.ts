import type { Agent, OutgoingHttpHeaders } from "node:http";
import type { RequestOptions } from "node:https";
import type { KubeConfig } from "./client-node.js";
import { ConfigError } from "./errors.js";

export interface Identity {
  readonly config: KubeConfig;
  readonly headers?: OutgoingHttpHeaders;
}

export interface Access {
  readonly agent: Agent;
  readonly headers: OutgoingHttpHeaders;
  /** Differs when the credentials do. */
  readonly fingerprint: string;
  readonly secrets: readonly string[];
}

export interface Credentials {
  current(): Promise<Access>;
  /** Reads the kubeconfig and runs its plugin anew, unless that has happened since `refused` was given out. */
  renew(refused: Access): Promise<Access>;
  /** For client-node's own connections. */
  kubeConfig(): KubeConfig;
  close(): void;
}

/** client-node reads files and may run a plugin each time that it is asked, so its answer is kept for a while. */
const KEPT_MS = 10_000;

export function createCredentials(first: Identity, reload: () => Promise<Identity>): Credentials {
  let identity = first;
  let latest: { readonly access: Promise<Access>; readonly until: number } | undefined;
  let agent: { readonly value: Agent; readonly tls: string } | undefined;
  const agents = new Set<Agent>();

  async function obtain(): Promise<Access> {
    const options: RequestOptions = {};
    try {
      await identity.config.applyToHTTPSOptions(options);
    } catch (failure) {
      // A JSON parser quotes its input, which here is a provider's credential.
      const cause =
        failure instanceof SyntaxError ? "the provider did not print JSON" : (failure as Error).message.trim();
      throw new ConfigError(`Cannot get credentials: ${cause}`);
    }
    const { ca, cert, key, servername, rejectUnauthorized, auth } = options;
    const tls = [ca, cert, key, servername, rejectUnauthorized].join("\n");
    if (agent?.tls !== tls) {
      // Version 2 hands out its first agent for ever, so the certificates are set again here.
      const value = Object.assign(options.agent as Agent & { options?: object }, { keepAlive: true });
      Object.assign((value.options ??= {}), { keepAlive: true }, cert && { cert, key }, ca && { ca });
      // client-node leaves the key there, where it would hide the timeout of each request.
      Reflect.deleteProperty(value.options, "timeout");
      agents.add(value);
      agent = { value, tls };
    }
    const { Authorization: bearer, ...others } = (options.headers ?? {}) as Record<string, string>;
    const authorization = bearer?.trim() ?? (auth ? `Basic ${Buffer.from(auth).toString("base64")}` : undefined);
    const headers = { ...identity.headers, ...others, ...(authorization && { Authorization: authorization }) };
    return {
      agent: agent.value,
      headers,
      fingerprint: tls + authorization,
      secrets: authorization?.split(" ").slice(1) ?? [],
    };
  }

  function keep(access: Promise<Access>): Promise<Access> {
    const kept = (latest = { access, until: Date.now() + KEPT_MS });
    access.catch(() => latest === kept && (latest = undefined));
    return access;
  }

  const current = (): Promise<Access> => (latest && Date.now() < latest.until ? latest.access : keep(obtain()));
  return {
    current,
    async renew(refused) {
      const asked = current();
      if ((await asked).fingerprint !== refused.fingerprint || latest?.access !== asked) return current();
      return keep(reload().then((fresh) => ((identity = fresh), obtain())));
    },
    kubeConfig: () => identity.config,
    close: () => agents.forEach((one) => one.destroy()),
  };
}
