// Sources and initial data, checked.
import { InputError } from "../core/errors.js";
import type { Run } from "../core/options.js";
import type { Region } from "../elements/layout.js";
import { type Dimension, frameOf } from "../geometry/placed.js";
import type { ShapeSpec } from "../geometry/solid-schema.js";
import type { InitialSpec, SourceSpec, TransientSpec } from "./schema.js";
import { type Waveform, waveformOf } from "./waveform.js";

/** A source, or the initial data. */
export interface Driver {
  path: string;
  spec: SourceSpec | InitialSpec;
  /** Where it acts. A vibration with none has its whole wall. */
  region?: Region;
  /** Of a vibration: the number of its body. */
  wall?: number | "baffle";
  waveform?: Waveform;
  /** Whether a function of the user's gives it. */
  isArbitrary: boolean;
}

function wallOf(
  { body }: { body?: number | "baffle" },
  { domain, bodies }: TransientSpec,
  path: string,
): number | "baffle" {
  const wall = body ?? (bodies.length === 0 && domain.baffle ? "baffle" : 0);
  if (wall === "baffle" ? domain.baffle : bodies[wall]?.boundary) return wall;
  throw new InputError(
    `${path}.body`,
    wall === "baffle"
      ? "there is none; add domain: { baffle: true }"
      : `bodies[${wall}] is no obstacle; name a body that has a boundary`,
  );
}

function checkStrength(source: SourceSpec, path: string, { physics }: TransientSpec): void {
  if (source.type === "nonlinear") return;
  const { amplitude, value } = source;
  if (!value && typeof amplitude === (physics === "acoustic" ? "object" : "number"))
    throw new InputError(
      `${path}.amplitude`,
      `expected ${physics === "acoustic" ? "a number" : "a vector [x, y, z]"} for physics: ${physics}`,
    );
  if (value && source.type === "vibration" && physics === "electromagnetic")
    throw new InputError(`${path}.value`, "E on a conductor needs its integral in time; give amplitude and waveform");
}

function checkSignal(source: SourceSpec, path: string): void {
  const [key, given] = source.type === "nonlinear" ? ["powers", source.powers] : ["waveform", source.waveform];
  if (!given === !source.value)
    throw new InputError(
      `${path}.${key}`,
      given ? "value is given too; remove one" : "missing; give it, or in the API a function as value",
    );
  if (source.type === "nonlinear") {
    if (source.gradient && given) throw new InputError(`${path}.gradient`, "serves a function as value; remove it");
  } else if (source.value && source.amplitude !== 1) {
    throw new InputError(`${path}.amplitude`, "value is the whole source; remove it");
  } else if (!source.value === !!source.frequency) {
    throw new InputError(
      `${path}.frequency`,
      source.value
        ? "missing; give the highest frequency that matters in value"
        : "the waveform has its own; remove it",
    );
  }
}

function initialOf(spec: InitialSpec, dimension: Dimension): Driver {
  const frame = frameOf(spec, dimension, "initial");
  if (spec.type === "gaussian")
    return {
      path: "initial",
      spec,
      isArbitrary: false,
      region: { path: "initial", frame, shape: { type: "gaussian", width: spec.width } },
    };
  if (!spec.value && !spec.rate) throw new InputError("initial.value", "missing; give value, rate or both");
  const shape: ShapeSpec = { type: dimension === 2 ? "circle" : "sphere", radius: spec.radius };
  return { path: "initial", spec, isArbitrary: true, region: { path: "initial", frame, shape } };
}

export async function driversOf(
  spec: TransientSpec,
  regions: readonly Region[],
  dimension: Dimension,
  run: Run,
): Promise<Driver[]> {
  const drivers: Driver[] = spec.initial ? [initialOf(spec.initial, dimension)] : [];
  for (const [i, source] of spec.sources.entries()) {
    const path = `sources[${i}]`;
    checkSignal(source, path);
    checkStrength(source, path, spec);
    const signal = source.type === "nonlinear" ? undefined : source;
    drivers.push({
      path,
      spec: source,
      region: regions.find((region) => region.path === path),
      wall: source.type === "vibration" ? wallOf(source, spec, path) : undefined,
      waveform: signal?.waveform && (await waveformOf(signal.waveform, `${path}.waveform`, run)),
      isArbitrary: Boolean(source.value) || typeof signal?.amplitude === "function",
    });
  }
  const open = drivers.find(({ wall, region }) => wall === "baffle" && !region);
  if (open)
    throw new InputError(
      `${open.path}.shape`,
      "missing; give the shape that cuts the piston out of the baffle, such as a sphere",
    );
  return drivers;
}
