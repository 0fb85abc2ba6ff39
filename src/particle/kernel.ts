// The TypeScript side of native/addon/particle.cpp.
import { MemoryError } from "../core/memory.js";
import type { Run } from "../core/options.js";
import type { Tolerance } from "../core/result.js";
import type { ResultSize } from "../core/result-room.js";
import { equalAreaRadius, equalVolumeRadius } from "../geometry/measures.js";
import { inSlices, listed } from "../io/slices.js";
import type { KernelInputs } from "../native/addon.js";
import { runKernel } from "../native/index.js";
import type { Body } from "./body.js";
import { OUTPUTS, type Sample } from "./layout.js";
import { refusal } from "./memory.js";
import type { Particle } from "./parse.js";
import type { ParticleMethod } from "./result.js";
import { resultSize } from "./result-size.js";
import { INTEGRANDS, type MethodSpec, PRECISIONS } from "./schema.js";

const AUTOMATIC = -1;
const SHAPES = ["spheroid", "cylinder", "profile", "layers"];
const REPORT = [
  "error",
  "obstacle",
  "order",
  "outputOrder",
  "besselOrder",
  "nodes",
  "azimuthalOrder",
  "parts",
  "extendedOrders",
] as const;
const KERNEL_OUTPUTS = OUTPUTS.length - 1;
const NO_MATRICES = new Float64Array();
const NO_ERRORS = Array.from(new Float64Array(OUTPUTS.length));

/** What stopped a search short of the tolerance, by the kernel's number. */
export const OBSTACLES = ["none", "rounding", "order", "fixed", "series"] as const;
export type Obstacle = (typeof OBSTACLES)[number];

/** One body at the problem's wavelength number `at`. */
export interface Member {
  body: Body;
  at: number;
}

export interface Outcome {
  /** Absent if no digit is known. */
  sample?: Sample;
  /** What would explain a missed tolerance; `context` says where in an ensemble. */
  obstacle: Obstacle | "quadrature" | "table" | "digits";
  context?: string;
  /** Of one solve: its numbers in the order of REPORT start at `start`. */
  resolution?: { reports: Float64Array; start: number };
}

type BatchOutputs = Record<"values" | "lengths" | "errors" | "dispersions" | "reports" | "matrices", Float64Array>;

function describeMethod(method: MethodSpec, used: (field: (typeof REPORT)[number]) => number): ParticleMethod {
  const precision = PRECISIONS[Math.max(0, used("parts") - 1)];
  if (method.name === "mie") return { name: "mie", precision, order: used("order") };
  return {
    name: "ebcm",
    integrands: method.integrands ?? "stable",
    precision,
    order: used("order"),
    besselOrder: used("besselOrder"),
    nodes: used("nodes"),
    azimuthalOrder: used("azimuthalOrder"),
    extendedOrders: used("extendedOrders"),
  };
}

/** Solves members of one problem, and remembers the highest resolution that any of them took. */
export class Kernel {
  /** If set, the T-matrices of the one batch that this kernel solves: empty until they are known. */
  matrices?: Float64Array;
  /** What the caller keeps while this kernel works, and which leaves it less memory. */
  resultSize: ResultSize;
  /** The bytes left over beside one member's solve, if that is known. */
  spareMemory = Number.POSITIVE_INFINITY;
  private threads: number;
  private readonly highest = REPORT.map(() => 0);

  constructor(
    readonly particle: Particle,
    readonly method: MethodSpec,
    readonly run: Run,
  ) {
    const { request, wavelengths, coatings, sizes, aspectRatios } = particle;
    const tables = [sizes?.rows, aspectRatios?.rows, request.inputs.axisWeights as Float64Array];
    const rows = tables.reduce((sum, table) => sum + (table?.length ?? 0), 0);
    this.resultSize = resultSize(request.layout, wavelengths.length, 1 + coatings.length, rows);
    this.threads = run.threads;
  }

  /** A sphere's lengths are the outer radii of its layers. */
  private lengthsOf(body: Body): readonly number[] {
    if (this.method.name !== "mie") return body.lengths;
    const radii = [body.lengths[0] * body.scale];
    for (const { thickness } of this.particle.coatings) radii.push(radii[radii.length - 1] + thickness);
    return radii;
  }

  private areaOf(body: Body): number {
    const toRadius =
      this.particle.request.layout.outputs.efficiency === "equalArea" ? equalAreaRadius : equalVolumeRadius;
    return (
      Math.PI *
      (this.method.name === "mie" ? (this.lengthsOf(body).at(-1) as number) : toRadius(body.measures) * body.scale) ** 2
    );
  }

  inputs(members: readonly Member[], tolerance: Tolerance): KernelInputs {
    const { particle, method } = this;
    const ebcm = method.name === "ebcm" ? method : undefined;
    const layers = [particle, ...particle.coatings];
    const first = members[0].body;
    const shared = members.every(({ body }) => body === first || (ebcm && body.lengths === first.lengths));
    const lengths = shared ? this.lengthsOf(first) : members.flatMap(({ body }) => this.lengthsOf(body));
    const [scales, wavelengths, medium] = [0, 1, 2].map(() => new Float64Array(members.length));
    const indices = new Float64Array(2 * members.length * layers.length);
    let next = 0;
    members.forEach(({ body, at }, i) => {
      scales[i] = ebcm ? body.scale : 1;
      wavelengths[i] = particle.wavelengths[at];
      medium[i] = particle.mediumIndices[at];
      for (const layer of layers) {
        indices[next++] = layer.indices[at].re;
        indices[next++] = layer.indices[at].im;
      }
    });
    return {
      shape: SHAPES.indexOf(ebcm ? particle.family.form : "layers"),
      lengthsEach: this.lengthsOf(first).length,
      lengths: new Float64Array(lengths),
      scales,
      wavelengths,
      medium,
      indices,
      tolerance: tolerance === "none" ? 0 : tolerance,
      integrands: INTEGRANDS.indexOf(ebcm?.integrands ?? "stable"),
      parts: method.precision && method.precision !== "auto" ? 1 + PRECISIONS.indexOf(method.precision) : AUTOMATIC,
      order: method.order ?? AUTOMATIC,
      besselOrder: ebcm?.besselOrder ?? AUTOMATIC,
      nodes: ebcm?.nodes ?? AUTOMATIC,
      azimuthalOrder: ebcm?.azimuthalOrder ?? AUTOMATIC,
    };
  }

  /** How many members to solve at a time: enough to hide the cost of a call, too few to hold up the event loop. */
  get batchSize(): number {
    const { request, coatings } = this.particle;
    const numbers =
      request.layout.length + 2 * coatings.length + (request.layout.outputs.scatteringMatrix?.expansion ? 600 : 0);
    const fitting = 1 + Math.floor(this.spareMemory / (1000 + 16 * numbers));
    return Math.min(fitting, Math.max(4 * this.run.threads, Math.min(4096, Math.floor(65_536 / numbers))));
  }

  batchInputs(members: readonly Member[], tolerance: Tolerance): KernelInputs {
    const { layout, inputs } = this.particle.request;
    return {
      ...inputs,
      ...this.inputs(members, tolerance),
      keepsMatrices: Number(!!this.matrices),
      matrices: this.matrices ?? NO_MATRICES,
      lead: layout.starts[1],
    };
  }

  /** A search that outgrows its memory on several threads starts again on one. */
  private async runBatch(
    members: readonly Member[],
    tolerance: Tolerance,
    onAdvance?: (done: number) => void,
  ): Promise<BatchOutputs> {
    const inputs = this.batchInputs(members, tolerance);
    let reported = 0;
    const advance = (done: number): void => {
      if (done > reported) onAdvance?.(done);
      reported = Math.max(reported, done);
    };
    for (;;) {
      const run = {
        signal: this.run.signal,
        threads: this.threads,
        maxMemory: this.run.maxMemory - this.resultSize.total,
      };
      try {
        return await runKernel("particleBatch", inputs, run, onAdvance && advance);
      } catch (error) {
        if (!(error instanceof MemoryError)) throw error;
        if (error.foreseen || run.threads === 1) {
          throw await refusal(this, members, tolerance, error.need, error.foreseen);
        }
        this.threads = 1;
      }
    }
  }

  async solve(
    members: readonly Member[],
    tolerance: Tolerance,
    onAdvance?: (done: number) => void,
  ): Promise<Outcome[]> {
    const { values, lengths, errors, dispersions, reports, matrices } = await this.runBatch(
      members,
      tolerance,
      onAdvance,
    );
    const lead = this.particle.request.layout.starts[1];
    if (this.matrices?.length === 0) this.matrices = matrices;

    let end = 0;
    const outcomeOf = (i: number): Outcome => {
      const start = end;
      end += lead;
      const sampleErrors = NO_ERRORS.slice();
      for (let output = i * KERNEL_OUTPUTS; output < (i + 1) * KERNEL_OUTPUTS; output++) {
        end += lengths[output];
        sampleErrors[1 + output - i * KERNEL_OUTPUTS] = errors[output];
      }
      const report = i * REPORT.length;
      for (let field = 0; field < REPORT.length; field++)
        this.highest[field] = Math.max(this.highest[field], reports[report + field]);
      const obstacle = OBSTACLES[reports[report + 1]];
      const resolution = { reports, start: report };
      if (!(reports[report] < 1)) return { obstacle, resolution };
      if (lead > 0) values[start] = this.areaOf(members[i].body);
      if (!Number.isFinite(values[start])) return { obstacle, resolution };
      const sample = { values: values.subarray(start, end), errors: sampleErrors, dispersion: dispersions[i] };
      return { sample, obstacle, resolution };
    };
    return inSlices(listed(members.length, 500, outcomeOf), this.run.signal);
  }

  used(field: (typeof REPORT)[number]): number {
    return this.highest[REPORT.indexOf(field)];
  }

  methodUsed(): ParticleMethod {
    return describeMethod(this.method, (field) => this.used(field));
  }
}

/** The highest resolution that any of these solves took. */
export function methodOf(method: MethodSpec, outcomes: readonly Outcome[]): ParticleMethod {
  return describeMethod(method, (field) => {
    const offset = REPORT.indexOf(field);
    let highest = 0;
    for (const { resolution } of outcomes)
      if (resolution) highest = Math.max(highest, resolution.reports[resolution.start + offset]);
    return highest;
  });
}
