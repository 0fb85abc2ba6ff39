// The TypeScript side of native/addon/particle.cpp.
import type { Run } from "../core/options.js";
import type { Tolerance } from "../core/result.js";
import { equalAreaRadius, equalVolumeRadius } from "../geometry/measures.js";
import type { KernelInputs } from "../native/addon.js";
import { runKernel } from "../native/index.js";
import type { Body } from "./body.js";
import { OUTPUTS, type Sample } from "./layout.js";
import type { Particle } from "./parse.js";
import type { ParticleMethod } from "./result.js";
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

function allFinite(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return true;
}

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
  private readonly highest = REPORT.map(() => 0);

  constructor(
    readonly particle: Particle,
    readonly method: MethodSpec,
    readonly run: Run,
  ) {}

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
      memory: this.run.maxMemory,
    };
  }

  /** How many members to solve at a time: enough to hide the cost of a call, too few to hold up the event loop. */
  get batchSize(): number {
    const { request, coatings } = this.particle;
    const numbers =
      request.layout.length + 2 * coatings.length + (request.layout.outputs.scatteringMatrix?.expansion ? 600 : 0);
    return Math.max(4 * this.run.threads, Math.min(4096, Math.floor(65_536 / numbers)));
  }

  async solve(
    members: readonly Member[],
    tolerance: Tolerance,
    onAdvance?: (done: number) => void,
  ): Promise<Outcome[]> {
    const { layout, inputs } = this.particle.request;
    const { values, lengths, errors, dispersions, reports, matrices } = await runKernel<
      "values" | "lengths" | "errors" | "dispersions" | "reports" | "matrices"
    >(
      "particleBatch",
      {
        ...inputs,
        ...this.inputs(members, tolerance),
        keepsMatrices: Number(!!this.matrices),
        matrices: this.matrices ?? new Float64Array(),
      },
      this.run,
      onAdvance,
    );
    if (this.matrices?.length === 0) this.matrices = matrices;

    let end = 0;
    return members.map(({ body }, i): Outcome => {
      const start = end;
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
      let own = values.subarray(start, end);
      if (layout.outputs.efficiency) {
        own = new Float64Array(1 + own.length);
        own[0] = this.areaOf(body);
        own.set(values.subarray(start, end), 1);
      }
      return allFinite(own)
        ? { sample: { values: own, errors: sampleErrors, dispersion: dispersions[i] }, obstacle, resolution }
        : { obstacle, resolution };
    });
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
