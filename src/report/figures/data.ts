// What the figures are drawn from. Names are a model's ASCII names; a value that is not finite leaves a gap.

export type PlotPoint = readonly [x: number, y: number];
export type PlotRange = readonly [low: number, high: number];
export type Values = ArrayLike<number>;

/** Text with names in it, as in `[{ name: 'E1' }, ' stable']`. A string is always text. */
export type PlotLabel = readonly (string | { readonly name: string })[];

export interface Series {
  readonly name: string;
  readonly values: Values;
}

export interface TimeSeries {
  readonly time: Series;
  readonly series: readonly Series[];
}

/** `type` is as the analysis words it: "stable node", "saddle", "center" and so on. */
export interface MarkedPoint {
  readonly at: readonly number[];
  readonly type: string;
  /** A name such as `E1`, written beside the mark. */
  readonly name?: string;
}

export interface PhasePlane {
  readonly states: readonly [string, string];
  readonly ranges: readonly [PlotRange, PlotRange];
  /** Only their directions are drawn. */
  readonly field: readonly { readonly at: PlotPoint; readonly rate: PlotPoint }[];
  /** For each state, the curves on which it is at rest. */
  readonly nullclines: readonly (readonly (readonly PlotPoint[])[])[];
  /** The one that starts at the scenario's initial values, which stands out. */
  readonly trajectory?: readonly PlotPoint[];
  readonly others: readonly (readonly PlotPoint[])[];
  /** Curves that consist of equilibria. */
  readonly continua?: readonly (readonly PlotPoint[])[];
  readonly equilibria: readonly MarkedPoint[];
}

export interface SpaceCurve {
  readonly series: readonly [Series, Series, Series];
  readonly equilibria: readonly MarkedPoint[];
}

/** The figures against a parameter have one panel for each of `states`, so choose at most four. */
export interface AgainstParameter {
  readonly parameter: string;
  readonly states: readonly string[];
  /** That of the data by default. */
  readonly range?: PlotRange;
  readonly logarithmic?: boolean;
}

/** `point` has one value for each of `states`. `stable` is null where it is not decided. */
export interface PlottedBranchPoint {
  readonly value: number;
  readonly point: readonly number[];
  readonly stable: boolean | null;
}

export interface Extremes {
  readonly value: number;
  readonly least: readonly number[];
  readonly greatest: readonly number[];
}

export interface BifurcationDiagram extends AgainstParameter {
  /** Points in their order along each branch. Include the events, with `stable: null`, for the style to change just there. */
  readonly branches: readonly (readonly PlottedBranchPoint[])[];
  readonly events: readonly { readonly type: string; readonly value: number; readonly point: readonly number[] }[];
  /** Branches of periodic orbits. */
  readonly cycles?: readonly (readonly (Extremes & { readonly stable: boolean | null })[])[];
}

export interface PlottedSweep extends AgainstParameter {
  /** In any order, with any number at one value. */
  readonly equilibria?: readonly PlottedBranchPoint[];
  /** One for each value, in order: the extremes over the last part of a simulation. */
  readonly runs?: readonly Extremes[];
}

export interface StabilityMap {
  /** Each with evenly spaced values, or evenly spaced logarithms. */
  readonly x: Series & { readonly logarithmic?: boolean };
  readonly y: Series & { readonly logarithmic?: boolean };
  readonly regions: readonly PlotLabel[];
  /** At `j*x.values.length + i`, the index of the region that holds (x[i], y[j]). Any other number leaves the cell blank. */
  readonly cells: Values;
}
