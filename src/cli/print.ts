// Standard output, for results of any size, and warnings.

/** One line on standard error. A mistyped flag may be echoed, and so the password of any URL is hidden. */
export function notify(message: string): void {
  process.stderr.write(`scatterwave: ${message.replace(/:\/\/.*@/g, "://***@")}\n`);
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) notify(`warning: ${warning}`);
}

/** Waits for each piece to be taken. A reader that leaves early, as `head` does, is no error. */
export async function print(pieces: Iterable<string>, signal?: AbortSignal): Promise<void> {
  for (const piece of pieces) {
    signal?.throwIfAborted();
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) => {
      process.stdout.write(piece, done);
    });
    if (error?.code === "EPIPE") return;
    if (error) throw new Error(`cannot write to standard output (${error.message})`, { cause: error });
  }
}
