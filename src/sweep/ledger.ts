// Which points of a sweep are finished, at one bit each, and which are still to be handed out.
import type { ErrorCode } from "../core/errors.js";
import type { Sliced } from "../io/slices.js";
import { type Batch, batchOf, type Fault } from "./batch.js";

/** The points whose number leaves `index` when divided by `count`. */
export interface Shard {
  index: number;
  count: number;
}

export const WHOLE: Shard = { index: 0, count: 1 };

export class Ledger {
  /** These count the shard's points only. */
  readonly total: number;
  done = 0;
  /** How many failed in each way, and the lowest point that did. */
  readonly faults = new Map<ErrorCode, Fault & { count: number }>();
  private readonly bits: Uint8Array;

  constructor(
    readonly points: number,
    private readonly shard = WHOLE,
  ) {
    this.bits = new Uint8Array(Math.ceil(points / 8));
    this.total = Math.max(0, Math.ceil((points - shard.index) / shard.count));
  }

  owns(point: number): boolean {
    return point % this.shard.count === this.shard.index;
  }

  has(point: number): boolean {
    return (this.bits[point >>> 3] & (1 << (point & 7))) !== 0;
  }

  /** Enters a batch, and gives the part of it that is new. */
  enter(batch: Batch): Batch {
    const isNew = batch.points.map((point) => {
      if (this.has(point)) return false;
      this.bits[point >>> 3] |= 1 << (point & 7);
      if (this.owns(point)) this.done++;
      return true;
    });
    const fresh = isNew.every(Boolean) ? batch : batchOf(batch.records().filter((_, i) => isNew[i]));
    for (const fault of fresh.faults) {
      if (!this.owns(fault.point)) continue;
      const known = this.faults.get(fault.code);
      this.faults.set(fault.code, {
        ...(known && known.point < fault.point ? known : fault),
        count: (known?.count ?? 0) + 1,
      });
    }
    return fresh;
  }

  /** Such as "3, 10-19, 25", with at most `most` items. */
  describeMissing(most = 20): string {
    const runs: string[] = [];
    for (let point = 0; point < this.points && runs.length <= most; point++) {
      const isMissing = (): boolean => point < this.points && this.owns(point) && !this.has(point);
      const first = point;
      while (isMissing()) point++;
      if (point > first) runs.push(point - first > 1 ? `${first}-${point - 1}` : `${first}`);
    }
    return runs.length > most ? `${runs.slice(0, most).join(", ")}, ...` : runs.join(", ");
  }
}

export interface Backlog {
  /** At most this many are left. */
  readonly remaining: number;
  /** Up to `count` points; none once all are handed out. */
  take(count: number): Sliced<number[]>;
  /** They are handed out again, first. */
  giveBack(points: readonly number[]): void;
}

/** The points at the turns 0 to `turns` that are `wanted` when their turn comes, of which there are `remaining`. */
export function backlogOf(
  turns: number,
  remaining: number,
  pointAt: (turn: number) => number,
  wanted: (point: number) => boolean,
): Backlog {
  let turn = 0;
  let returned: number[] = [];
  const backlog = {
    remaining,
    *take(count: number): Sliced<number[]> {
      const points: number[] = [];
      while (points.length < count && (returned.length > 0 || turn < turns)) {
        const point = returned.pop() ?? pointAt(turn++);
        if (wanted(point)) points.push(point);
        else if (turn % 65_536 === 0) yield;
      }
      backlog.remaining -= points.length;
      return points;
    },
    giveBack(points: readonly number[]): void {
      returned = returned.concat(points.toReversed());
      backlog.remaining += points.length;
    },
  };
  return backlog;
}

/** How many points to take at a time, so that they last about `milliseconds`. */
export class Pace {
  size = 1;

  constructor(
    private readonly milliseconds: number,
    private largest: number,
  ) {}

  observe(points: number, milliseconds: number): void {
    const fitting = Math.floor((points * this.milliseconds) / Math.max(milliseconds, 1e-3));
    // A few cheap points say little of the next ones, and so the size grows by steps.
    this.size = Math.max(1, Math.min(fitting, Math.max(this.size, 8 * points), this.largest));
  }

  /** Where cheap and costly points alternate, a size that has failed must not be reached again. */
  retreatFrom(points: number): void {
    this.size = 1;
    this.largest = Math.min(this.largest, Math.ceil(points / 4));
  }

  /** Smaller towards the end, so that all `hands` finish together. */
  share(remaining: number, hands: number): number {
    return Math.max(1, Math.min(this.size, Math.ceil(remaining / hands)));
  }
}
