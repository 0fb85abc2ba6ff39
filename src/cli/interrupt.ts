const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/**
 * Lets Ctrl-C or SIGTERM cancel `work`, so that it can tidy up. The process then ends by that same signal, which is
 * what tells a shell to leave its loop too. A second signal ends it at once.
 */
export async function interruptibly<Value>(work: (signal: AbortSignal) => Promise<Value>): Promise<Value> {
  const controller = new AbortController();
  const stopListening = (): void => {
    for (const name of SIGNALS) process.off(name, onSignal);
  };
  const onSignal = (name: NodeJS.Signals): void => {
    stopListening();
    controller.abort(name);
  };
  for (const name of SIGNALS) process.on(name, onSignal);
  try {
    return await work(controller.signal);
  } finally {
    stopListening();
    if (controller.signal.aborted) {
      process.stderr.write("scatterwave: interrupted\n");
      process.kill(process.pid, controller.signal.reason);
    }
  }
}
