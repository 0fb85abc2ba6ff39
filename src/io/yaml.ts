// YAML 1.2, and so JSON, as plain data. Import this file dynamically: the `yaml` package is slow to load.

import {
  Composer,
  type CST,
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  type Node,
  Parser,
  type YAMLError,
  type YAMLMap,
} from "yaml";
import { InputError } from "../core/errors.js";
import { show } from "../core/schema.js";
import { printable } from "./text.js";

const DEEPEST_NESTING = 64;
/** The parser keeps every token, so this bounds its memory. */
const MOST_TOKENS = 1_000_000;
/** A block of text is one token, however many lines it has. */
const MOST_LINES = 2_000_000;
/** Counted with every alias expanded. */
const MOST_VALUES = 2_000_000;

export interface YamlFile {
  value: unknown;
  /** The line of the key or the item at `keys`, or of its nearest parent. In a `|` block, the line of that `row` (from 0). */
  lineOf(keys: readonly (string | number)[], row?: number): number;
}

type Refusal = (offset: number, reason: string) => InputError;

function indexLines(text: string, refuse: Refusal, lines: LineCounter): void {
  let start = 0;
  do {
    if (lines.addNewLine(start) > MOST_LINES) throw refuse(start, `more than ${MOST_LINES} lines; keep fewer`);
    start = text.indexOf("\n", start) + 1;
  } while (start > 0 && start < text.length);
}

/** Text copied from a web page has no-break spaces. From a line's first quote on, they are kept as written. */
function withPlainSpaces(text: string): string {
  return text.includes("\u00a0") ? text.replace(/^[^"'\n]+/gm, (start) => start.replaceAll("\u00a0", " ")) : text;
}

/** Feeds the parser one token at a time, to stop a bomb before it is built. */
function* boundedTokens(text: string, refuse: Refusal): Generator<CST.Token> {
  const parser = new Parser();
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      yield token;
      if (token.type === "error") return;
    }
    // The stack also holds the document and the current scalar.
    if (parser.stack.length > DEEPEST_NESTING + 2) {
      throw refuse(parser.offset, `nested more than ${DEEPEST_NESTING} deep; check the brackets and the indentation`);
    }
    if (++count > MOST_TOKENS) {
      throw refuse(parser.offset, `more than ${MOST_TOKENS} tokens; write a long list as { from, to, count }`);
    }
  }
  yield* parser.end();
}

function explain({ code, message }: YAMLError): string {
  switch (code) {
    case "TAB_AS_INDENT":
      return "a tab is used to indent; use spaces";
    case "BLOCK_AS_IMPLICIT_KEY":
    case "MULTILINE_IMPLICIT_KEY":
      return 'not valid YAML; check the indentation here and on the next line, and write each entry as "key: value"';
    case "TAG_RESOLVE_FAILED":
      return 'a tag ("!") is not understood; remove it, or put the text in quotes';
    default:
      return `not valid YAML or JSON: ${printable(message.split("\n", 1)[0].slice(0, 160))}`;
  }
}

function compose(text: string, refuse: Refusal): Document.Parsed {
  // Keys are compared in `plainData`: the package's own check takes quadratic time.
  const composer = new Composer({ schema: "core", resolveKnownTags: false, uniqueKeys: false, logLevel: "silent" });
  const [document, ...others] = composer.compose(boundedTokens(text, refuse), true, text.length);
  const fault = document.errors[0] ?? document.warnings.find(({ code }) => code === "TAG_RESOLVE_FAILED");
  if (fault) throw refuse(fault.pos[0], explain(fault));
  const second = others.find(({ contents }) => !isScalar(contents) || contents.value !== null);
  if (second) throw refuse(second.range[0], "a second document starts here; keep one in each file");
  return document;
}

/** Converts in one pass, refusing repeated keys, circular aliases and aliases that multiply. */
function plainData(root: unknown, refuse: Refusal): unknown {
  const anchors = new Map<string, { value: unknown; size: number }>();
  const refuseAt = (node: Node, reason: string): InputError => refuse(node.range?.[0] ?? 0, reason);
  let size = 0;

  function record(map: YAMLMap): Record<string, unknown> {
    const entries = new Map<string, unknown>();
    for (const { key, value } of map.items) {
      const place = isNode(key) ? key : map;
      const name = convert(key);
      if (typeof name === "object") throw refuseAt(place, "a key must be a plain name; check the brackets and colons");
      if (entries.has(String(name))) throw refuseAt(place, `the key ${show(name)} is given twice; keep one`);
      entries.set(String(name), convert(value));
    }
    return Object.fromEntries(entries);
  }

  function convert(node: unknown): unknown {
    if (!isNode(node)) return null;
    if (isAlias(node)) {
      const anchor = anchors.get(node.source);
      if (!anchor?.size) throw refuseAt(node, `no anchor ${show(node.source)} ends before this alias; define it above`);
      size += anchor.size;
      if (size > MOST_VALUES) throw refuseAt(node, `aliases expand to more than ${MOST_VALUES} values; use fewer`);
      return anchor.value;
    }
    const before = size++;
    // Its size stays zero until the node ends, which exposes an alias inside it.
    const converted = { value: undefined as unknown, size: 0 };
    if (node.anchor) anchors.set(node.anchor, converted);
    converted.value = isSeq(node) ? node.items.map(convert) : isMap(node) ? record(node) : node.value;
    converted.size = size - before;
    return converted.value;
  }

  return convert(root);
}

/** Like `parseYaml`, and can tell the line of each value. */
export function parseYamlWithLines(text: string, file: string, path: string): YamlFile {
  const lines = new LineCounter();
  const lineAt = (offset: number): number => lines.linePos(offset).line;
  // A fault found at the very end belongs to the last line that has text.
  const refuse: Refusal = (offset, reason) =>
    new InputError(path, `${file}, line ${lineAt(Math.min(offset, text.trimEnd().length))}: ${reason}`);
  indexLines(text, refuse, lines);
  const document = compose(withPlainSpaces(text), refuse);

  function lineOf(keys: readonly (string | number)[], row?: number): number {
    const parent = document.getIn(keys.slice(0, -1), true);
    const pair = isMap(parent) ? parent.items.find(({ key }) => isScalar(key) && key.value === keys.at(-1)) : undefined;
    const node = (row === undefined && pair?.key) || document.getIn(keys, true);
    if (!isNode(node) || !node.range) return keys.length > 0 ? lineOf(keys.slice(0, -1)) : 1;
    const inBlock = row !== undefined && isScalar(node) && node.type === "BLOCK_LITERAL";
    return lineAt(node.range[0]) + (inBlock ? row + 1 : 0);
  }

  return { value: plainData(document.contents, refuse), lineOf };
}

/** The data in `text`, or an InputError at `path` that names `file` and the line. */
export function parseYaml(text: string, file: string, path: string): unknown {
  return parseYamlWithLines(text, file, path).value;
}
