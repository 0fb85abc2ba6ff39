// Standard output, for results of any size.

const PIECE_LENGTH = 1 << 16;

/** JSON.stringify(result) in pieces, since a long spectrum can exceed the longest string that Node allows. */
export function* jsonPieces(result: object): Generator<string> {
  let piece = "{";
  const entries = Object.entries(result).filter(([, value]) => value !== undefined);
  for (const [position, [key, value]] of entries.entries()) {
    piece += `${position > 0 ? "," : ""}${JSON.stringify(key)}:`;
    if (!Array.isArray(value)) {
      piece += JSON.stringify(value);
      continue;
    }
    piece += "[";
    for (const [i, item] of value.entries()) {
      piece += `${i > 0 ? "," : ""}${JSON.stringify(item ?? null)}`;
      if (piece.length < PIECE_LENGTH) continue;
      yield piece;
      piece = "";
    }
    piece += "]";
  }
  yield `${piece}}\n`;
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
