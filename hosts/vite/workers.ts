/** Vite bundles each web worker by itself, with only the plugins in `worker.plugins`. This is the config that adds ours. */
export function workerConfig<Context>(transform: {
  filter: object;
  handler(this: Context, code: string, id: string): unknown;
}): object {
  function plugins(): object[] {
    let isListed = false;
    const plugin = {
      name: "schemafor:worker",
      enforce: "pre",
      // A config that lists the plugin there itself must not have its calls compiled twice.
      configResolved(config: { plugins: readonly { name: string }[] }): void {
        isListed = config.plugins.some(({ name }) => name === "schemafor");
      },
      transform: {
        filter: transform.filter,
        handler(this: Context, code: string, id: string): unknown {
          return isListed ? undefined : transform.handler.call(this, code, id);
        },
      },
    };
    return [plugin];
  }
  return { worker: { plugins } };
}
