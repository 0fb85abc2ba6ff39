// A curve in a few lines of a terminal.
import { brief } from "../core/schema.js";

const WIDTH = 60;
const HEIGHT = 7;
const MARGIN = 12;

export interface TextAxis {
  label: string;
  values: readonly number[];
  logarithmic: boolean;
}

/** Each value's place from 0 to `cells` − 1, and the values at the two ends. */
function scaled({ values, logarithmic }: TextAxis, cells: number): { places: number[]; low: number; high: number } {
  const finite = values.filter(Number.isFinite);
  const [low, high] = [Math.min(...finite), Math.max(...finite)];
  const map = logarithmic ? Math.log : Number;
  const places = values.map((value) => ((cells - 1) * (map(value) - map(low))) / (map(high) - map(low) || 1));
  return { places, low, high };
}

/** Points are joined in the order given. */
export function textPlot(x: TextAxis, y: TextAxis): string[] {
  const across = scaled(x, WIDTH);
  const up = scaled(y, HEIGHT);
  const rows = Array.from({ length: HEIGHT }, () => Array<string>(WIDTH).fill(" "));
  across.places.forEach((column, i) => {
    const [right, rise] = [across.places[i + 1] - column, up.places[i + 1] - up.places[i]];
    // After the last point, and beside one without a value, this is NaN and nothing is drawn.
    const steps = Math.ceil(Math.max(right, Math.abs(rise), 1));
    for (let step = 0; step <= steps; step++) {
      const share = step / steps;
      rows[Math.round(up.places[i] + share * rise)][Math.round(column + share * right)] = "*";
    }
  });
  const titleOf = ({ label, logarithmic }: TextAxis): string => (logarithmic ? `${label} (log)` : label);
  const labels = { 0: brief(up.low, 4), [HEIGHT >> 1]: titleOf(y), [HEIGHT - 1]: brief(up.high, 4) };
  const [left, right] = [across.low, across.high].map((value) => String(brief(value, 5)));
  const middle = titleOf(x).padStart((WIDTH + titleOf(x).length) / 2 - left.length);
  return [
    ...rows.map((row, i) => `${String(labels[i] ?? "").padStart(MARGIN - 1)} |${row.join("").trimEnd()}`).reverse(),
    `${" ".repeat(MARGIN)}+${"-".repeat(WIDTH)}`,
    `${" ".repeat(MARGIN + 1)}${(left + middle).padEnd(WIDTH - right.length)}${right}`,
  ];
}
