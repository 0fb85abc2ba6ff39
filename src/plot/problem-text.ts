// A problem as a report shows it.
import type { PlotOptions } from "./options.js";

const LONGEST_LIST = 200;
const LONGEST_TEXT = 200_000;
const DEEPEST = 16;

/** Plain data, with long lists cut short and marked so. */
function shortened(value: unknown, depth = 0): unknown {
  if (typeof value === "function") return "(a function)";
  if (typeof value !== "object" || value === null) return value;
  if (depth > DEEPEST) return "…";
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const list = value as unknown[];
    const items = Array.from(list.slice(0, LONGEST_LIST), (item) => shortened(item, depth + 1));
    return list.length > LONGEST_LIST ? [...items, `(and ${list.length - LONGEST_LIST} more)`] : items;
  }
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, shortened(item, depth + 1)]));
}

async function asYaml(problem: unknown): Promise<string> {
  const { Document, isScalar, visit } = await import("yaml");
  const document = new Document(shortened(problem));
  visit(document, {
    Seq: (_, list) => {
      list.flow = list.items.every(isScalar);
    },
  });
  return document.toString({ lineWidth: 100 });
}

export async function problemTextOf({ problem, problemText }: PlotOptions): Promise<string | undefined> {
  const text = problemText ?? (problem && (await asYaml(problem)));
  if (text === undefined || text.length <= LONGEST_TEXT) return text;
  return `${text.slice(0, LONGEST_TEXT)}\n(and ${text.length - LONGEST_TEXT} more characters)`;
}
