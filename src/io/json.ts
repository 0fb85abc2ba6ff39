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
