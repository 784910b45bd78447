import { createRegistry, type Registry } from "./prometheus.js";

type Counter = ReturnType<Registry["counter"]>;
type Gauge = ReturnType<Registry["gauge"]>;
type Histogram = ReturnType<Registry["histogram"]>;

export type Metrics = Pick<Registry, "text"> &
  Readonly<
    Record<"reconciles" | "errors" | "adds" | "retries" | "requests" | "reviews", Counter> &
      Record<"maxWorkers" | "workers" | "depth" | "leader", Gauge> &
      Record<"reconcileTime" | "queueTime" | "workTime" | "reviewTime", Histogram>
  >;

/** The names and labels are controller-runtime's, so that its dashboards and alerts work. */
export function createMetrics(): Metrics {
  const { counter, gauge, histogram, text } = createRegistry();
  return {
    text,
    reconciles: counter("controller_runtime_reconcile_total", "Reconciles that have ended, by their result."),
    errors: counter("controller_runtime_reconcile_errors_total", "Reconciles that threw."),
    reconcileTime: histogram("controller_runtime_reconcile_time_seconds", "How long a reconcile took."),
    maxWorkers: gauge("controller_runtime_max_concurrent_reconciles", "How many reconciles may run at once."),
    workers: gauge("controller_runtime_active_workers", "How many reconciles are running."),
    depth: gauge("workqueue_depth", "Objects that are due and wait for a worker."),
    adds: counter("workqueue_adds_total", "Objects that became due."),
    retries: counter("workqueue_retries_total", "Reconciles that were put off, after an error or on request."),
    queueTime: histogram("workqueue_queue_duration_seconds", "How long a due object waited."),
    workTime: histogram("workqueue_work_duration_seconds", "How long the work on an object took."),
    leader: gauge("leader_election_master_status", "1 while this process holds the Lease."),
    requests: counter("rest_client_requests_total", "Requests to the API server."),
    reviews: counter("controller_runtime_webhook_requests_total", "Requests to a webhook, by their HTTP status."),
    reviewTime: histogram("controller_runtime_webhook_latency_seconds", "How long a webhook took."),
  };
}
