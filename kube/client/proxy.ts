import { BlockList, isIP } from "node:net";
import { ConfigError } from "./errors.js";

function hostOf({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, "");
}

export function isLoopback(server: URL): boolean {
  return /^(?:localhost|127(?:\.\d+){3}|::1)$/.test(hostOf(server));
}

/** The proxy that the environment sets for a server, by the rules of Go and so of kubectl. */
export function proxyFor(server: URL): string | undefined {
  const read = (name: string): string => process.env[name] || process.env[name.toLowerCase()] || "";
  const variable = server.protocol === "https:" ? "HTTPS_PROXY" : "HTTP_PROXY";
  const proxy = read(variable);
  const exceptions = read("NO_PROXY").toLowerCase().split(",");
  if (!proxy || isLoopback(server) || exceptions.some((entry) => covers(entry.trim(), server))) return undefined;
  const url = proxy.includes("://") ? proxy : `http://${proxy}`;
  // The value may hold a password, so it is not quoted.
  if (!URL.canParse(url)) throw new ConfigError(`${variable} is no URL. Mend it, or list ${server.host} in NO_PROXY.`);
  return url;
}

/** An entry is `*`, a CIDR block, or an address or domain with an optional port. A leading dot means subdomains only. */
function covers(entry: string, server: URL): boolean {
  if (entry === "*") return true;
  const host = hostOf(server);
  const [, name = entry, port] = /^\[(.*)\](?::(\d+))?$/.exec(entry) ?? /^([^:]*):(\d+)$/.exec(entry) ?? [];
  if (name === "" || (port && port !== (server.port || (server.protocol === "https:" ? "443" : "80")))) return false;
  const [address = "", bits] = name.split("/");
  if (!isIP(address))
    return /^\*?\./.test(name) ? host.endsWith(name.replace(/^\*/, "")) : `.${host}`.endsWith(`.${name}`);

  const [family, width] = isIP(address) === 4 ? (["ipv4", 32] as const) : (["ipv6", 128] as const);
  if (isIP(host) !== isIP(address) || (bits !== undefined && !(/^\d+$/.test(bits) && Number(bits) <= width)))
    return false;
  const block = new BlockList();
  block.addSubnet(address, Number(bits ?? width), family);
  return block.check(host, family);
}
