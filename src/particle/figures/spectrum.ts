// Cross sections, and the single numbers derived from them, against wavelength.
import type { Axis, Figure, LineFigure } from "../../core/figure.js";
import { QUANTITIES } from "../present.js";
import type { CrossSections, RadarVariables } from "../result.js";
import { type Abscissa, abscissaOf, column, type Reader, spansMoreThan } from "./columns.js";
import {
  CROSS_SECTIONS,
  describeWave,
  doubtOf,
  lengthSymbol,
  lightOf,
  noteOf,
  type Point,
  type Result,
  type Subject,
  UNCHECKED,
  wavesShown,
} from "./subject.js";

interface Panel {
  title: string;
  note?: string;
  y: Axis;
  /** By the name in the legend. */
  readers: Record<string, Reader>;
  /** The first series is a power, which may span many decades. */
  power?: boolean;
}

const AVERAGED = "averaged over orientations";

function crossSectionAxis(result: Result): Axis {
  return { label: "Cross section", unit: `${lengthSymbol(result)}²`, includes: [0] };
}

function crossSectionReaders(of: (point: Point) => CrossSections<number | null> | undefined): Panel["readers"] {
  return Object.fromEntries(QUANTITIES.map((key) => [CROSS_SECTIONS[key], (point: Point) => of(point)?.[key]]));
}

function crossSectionPanels(subject: Subject): Panel[] {
  const { waves, omission } = wavesShown(subject);
  const common = { y: crossSectionAxis(subject.result), power: true };
  return [
    { ...common, title: `Cross sections, ${AVERAGED}`, readers: crossSectionReaders(({ average }) => average) },
    ...waves.map((j) => ({
      ...common,
      title: `Cross sections for wave ${j}`,
      note: noteOf(describeWave(subject, j), omission),
      readers: crossSectionReaders(({ fixed }) => fixed[j]),
    })),
  ];
}

function radarPanels(): Panel[] {
  const panel = (title: string, y: Axis, keys: Record<string, keyof RadarVariables>): Panel => ({
    title,
    y,
    readers: Object.fromEntries(Object.entries(keys).map(([name, key]) => [name, ({ radar }: Point) => radar?.[key]])),
  });
  const attenuations = { H: "aH", V: "aV", "H − V": "aDP" } as const;
  return [
    panel("Reflectivity factor", { label: "Z", unit: "dBZ" }, { H: "zH", V: "zV" }),
    panel("Differential reflectivity", { label: "ZDR", unit: "dB", includes: [0, 0.01] }, { ZDR: "zDR" }),
    panel("Specific differential phase", { label: "KDP", unit: "°/km", includes: [0] }, { KDP: "kDP" }),
    panel("Specific attenuation", { label: "A", unit: "dB/km", includes: [0] }, attenuations),
    panel("Linear depolarisation ratio", { label: "LDR", unit: "dB" }, { LDR: "ldr" }),
    panel("Co-polar correlation", { label: "ρHV", includes: [0.999, 1] }, { ρHV: "rhoHV" }),
    panel("Backscatter differential phase", { label: "δ", unit: "°", includes: [0, 0.01] }, { δ: "delta" }),
  ];
}

function lidarPanels(result: Result): Panel[] {
  return [
    {
      title: "Lidar backscatter",
      y: { label: "Backscatter", unit: `${lengthSymbol(result)}²/sr`, includes: [0] },
      readers: { Backscatter: ({ lidar }) => lidar?.backscatter },
      power: true,
    },
    {
      title: "Lidar ratio",
      y: { label: "Extinction over backscatter", unit: "sr", includes: [0] },
      readers: { "Lidar ratio": ({ lidar }) => lidar?.ratio },
    },
    {
      title: "Lidar depolarisation",
      y: { label: "Linear depolarisation ratio", includes: [0, 0.01] },
      readers: { Depolarisation: ({ lidar }) => lidar?.depolarization },
    },
  ];
}

function optionalPanels(result: Result): Panel[] {
  // A wavelength with no result has none of the optional outputs.
  const { efficiency, lidar, radar } = result.spectrum.find(({ average }) => average.extinction !== null) ?? {};
  const panels = [...(lidar ? lidarPanels(result) : []), ...(radar ? radarPanels() : [])];
  if (efficiency) {
    panels.unshift({
      title: `Efficiencies, ${AVERAGED}`,
      note: `cross sections over ${efficiency.reference === "equalVolume" ? "that of the equal-volume sphere" : "the mean shadow"}`,
      y: { label: "Efficiency", includes: [0] },
      readers: crossSectionReaders((point) => point.efficiency?.average),
      power: true,
    });
  }
  return panels.filter(({ readers }) =>
    Object.values(readers).some((read) => result.spectrum.some((point) => typeof read(point) === "number")),
  );
}

/** Absorption is a difference: within the error of extinction it is noise, which a logarithmic axis would magnify. */
function hideNoise({ spectrum }: Result, extinction: Float64Array, absorption: Float64Array): void {
  spectrum.forEach(({ error }, i) => {
    if (absorption[i] < Math.max(error ?? 0, 1e-14) * extinction[i]) absorption[i] = 0;
  });
}

async function linesOf(subject: Subject, { axis, ...shared }: Abscissa, panel: Panel): Promise<LineFigure> {
  const { result } = subject;
  const columns = new Map<string, Float64Array>();
  for (const [label, read] of Object.entries(panel.readers)) columns.set(label, await column(subject, read));
  const [first] = columns.values();
  const logarithmic = panel.power && spansMoreThan(first, 1000);
  const absorption = columns.get(CROSS_SECTIONS.absorption);
  if (logarithmic && absorption) hideNoise(result, first, absorption);
  const hidden = logarithmic && absorption?.includes(0);
  const note = noteOf(
    panel.note,
    result.converged === null && UNCHECKED,
    hidden && "absorption is left out where it is negative or below the error",
  );
  const series = [...columns].map(([label, y]) => ({ label, ...shared, y }));
  return { type: "lines", title: panel.title, note, x: axis, y: { ...panel.y, logarithmic }, series };
}

/** One wavelength has no spectrum: its waves stand side by side instead. */
function atOneWavelength(subject: Subject): Figure[] {
  const { result } = subject;
  const [point] = result.spectrum;
  const [light, note] = [lightOf(result, point), doubtOf(point)];
  const bars = (title: string, y: Axis, groups: string[], readers: Panel["readers"][]): Figure => ({
    type: "bars",
    title,
    note,
    y,
    groups,
    series: Object.keys(readers[0]).map((label) => ({ label, y: readers.map((own) => own[label](point) ?? null) })),
  });
  const { waves, omission } = wavesShown(subject);
  const asBars = omission ? [] : waves;
  const y = crossSectionAxis(result);
  const readers = [point.average, ...asBars.map((j) => point.fixed[j])].map((own) => crossSectionReaders(() => own));
  const figures = [bars(`Cross sections at ${light}`, y, ["Averaged", ...asBars.map((j) => `Wave ${j}`)], readers)];
  if (omission) {
    const series = QUANTITIES.map((key) => ({
      label: CROSS_SECTIONS[key],
      x: [...point.fixed.keys()],
      y: point.fixed.map((sections) => sections[key]),
    }));
    const x = { label: "Number of the wave in incidence", step: 1 };
    figures.push({ type: "lines", title: `Cross sections for each wave at ${light}`, note, x, y, series });
  }
  return [...figures, ...optionalPanels(result).map((panel) => bars(panel.title, panel.y, [light], [panel.readers]))];
}

export async function spectrumFigures(subject: Subject): Promise<Figure[]> {
  const { result } = subject;
  if (result.spectrum.length === 1) return atOneWavelength(subject);
  const abscissa = await abscissaOf(subject);
  const figures: Figure[] = [];
  for (const panel of [...crossSectionPanels(subject), ...optionalPanels(result)])
    figures.push(await linesOf(subject, abscissa, panel));
  return figures;
}
