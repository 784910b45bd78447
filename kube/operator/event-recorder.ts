import { randomBytes } from "node:crypto";
import { hostname } from "node:os";
import { Api, ApiError, unlessAborted, type Client } from "../client/index.js";
import { resource, type KubernetesObject } from "../resources/index.js";

export interface EventReporter {
  /** Such as `example.com/backup-operator`. */
  readonly controller: string;
  /** The default is the host name, which in a cluster is the Pod's. */
  readonly instance?: string;
}

export interface EventDetails {
  /** The default is `Normal`. */
  readonly type?: "Normal" | "Warning";
  /** Why, in a word such as `VolumeFull`. */
  readonly reason: string;
  /** What was done or tried, in a word such as `Resize`. */
  readonly action: string;
  /** For people. It is cut to the server's limit of 1 kB. */
  readonly note?: string;
  readonly related?: KubernetesObject;
}

export interface EventRecorder {
  /**
   * An event that repeats within six minutes raises the count of the first, and makes no new one. It is an
   * `events.k8s.io/v1` Event. It is dropped if its namespace is being deleted or is gone. Any other refusal rejects.
   * That of an object with no namespace goes to `default`, as with client-go.
   */
  publish(regarding: KubernetesObject, event: EventDetails, options?: { readonly signal?: AbortSignal }): Promise<void>;
}

interface EventObject extends KubernetesObject {
  eventTime?: string;
  series?: { count: number; lastObservedTime: string };
}

interface Series {
  readonly name: string;
  readonly count: number;
}

const SERIES_WINDOW_MS = 6 * 60_000;
const MOST_SERIES = 4096;

/** Publishes the Events that `kubectl describe` shows. */
export function eventRecorder(client: Client, { controller, instance = hostname() }: EventReporter): EventRecorder {
  const events = resource<EventObject>({ apiVersion: "events.k8s.io/v1", kind: "Event", plural: "events" });
  /** The least recent comes first. */
  const recent = new Map<string, { at: number; series: Promise<Series | undefined> }>();

  return {
    async publish(regarding, { type = "Normal", reason, action, note, related }, { signal } = {}) {
      const { name = "", namespace = "default" } = regarding.metadata ?? {};
      const api = Api.namespaced(client, events, namespace);
      const content = {
        type,
        reason,
        action,
        note: note && cutToBytes(note, 1024),
        regarding: referenceTo(regarding),
        related: related && referenceTo(related),
        reportingController: controller,
        reportingInstance: cutToBytes(instance, 128),
      };

      async function send(series: Series | undefined): Promise<Series> {
        // The server accepts only six decimals.
        const now = new Date().toISOString().replace("Z", "000Z");
        if (series) {
          const count = series.count + 1;
          try {
            await api.patch(series.name, { merge: { series: { count, lastObservedTime: now } } }, { signal });
            return { name: series.name, count };
          } catch (error) {
            const hasExpired = error instanceof ApiError && error.code === 404;
            if (!hasExpired) throw error;
          }
        }
        const metadata = { name: eventNameFor(name), namespace };
        await api.create(
          { apiVersion: events.apiVersion, kind: events.kind, metadata, eventTime: now, ...content },
          { signal },
        );
        return { name: metadata.name, count: 1 };
      }

      const at = Date.now();
      for (const [key, entry] of recent) {
        if (at - entry.at < SERIES_WINDOW_MS && recent.size < MOST_SERIES) break;
        recent.delete(key);
      }
      const key = JSON.stringify(content);
      // Repeats wait for each other, so that none patches an Event that is still being created.
      const earlier = recent.get(key)?.series ?? Promise.resolve(undefined);
      const sent = earlier.then(send);
      recent.delete(key);
      recent.set(key, { at, series: sent.catch(() => earlier) });
      // The earlier one may have another signal, or none.
      await unlessAborted(sent, signal).catch((error: unknown) => {
        // A cleanup that failed over its Event would keep its finalizer, and so the namespace, for ever.
        if (!isNamespaceEnding(error)) throw error;
      });
    },
  };
}

function isNamespaceEnding(error: unknown): boolean {
  if (!(error instanceof ApiError)) return false;
  const { kind, causes = [] } = error.status.details ?? {};
  return error.code === 404 ? kind === "namespaces" : causes.some(({ reason }) => reason === "NamespaceTerminating");
}

function referenceTo({ apiVersion, kind, metadata: { name, namespace, uid } = {} }: KubernetesObject): object {
  if (!apiVersion || !kind || !name) throw new TypeError("An Event's object needs an apiVersion, a kind and a name.");
  return { apiVersion, kind, name, namespace, uid };
}

/** Some kinds allow names, such as `system:node`, that an Event may not have. */
function eventNameFor(objectName: string): string {
  const words = objectName
    .slice(0, 200)
    .toLowerCase()
    .match(/[a-z\d]+/g) ?? ["event"];
  return `${words.join("-")}.${randomBytes(8).toString("hex")}`;
}

function cutToBytes(text: string, limit: number): string {
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(limit)).read);
}
