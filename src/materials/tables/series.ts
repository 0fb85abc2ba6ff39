/** A list of numbers that grows without burdening the garbage collector. */
export class Series {
  length = 0;
  private store = new Float64Array(64);

  /** Replaces the value at `row` and all after it. */
  put(row: number, value: number): void {
    if (row === this.store.length) {
      // Memory that is never written costs nothing, so large steps save copying.
      const larger = new Float64Array(row * 16);
      larger.set(this.store);
      this.store = larger;
    }
    this.store[row] = value;
    this.length = row + 1;
  }

  first(count: number): Float64Array {
    return this.store.subarray(0, count);
  }
}
