// Every allowance of work and time. Changing one changes how much is found and how long that takes, and never what is true:
// a step that runs out is given up, and the result says so.

/** In units of about one product of two terms (see `Budget`); a million take a few tenths of a second. */
export const WORK = {
  /** Making formulas readable. What runs out is printed in a plainer form. */
  writing: {
    tidy: 60_000, // shortening one product or quotient
    factor: 100_000, // factoring one polynomial for display
    form: 250_000, // trying one form of a family's formula
    constants: 300_000, // writing the Jacobian through the author's constants
    coefficient: 300_000, // a characteristic coefficient in the Jacobian's entries
    correction: 60_000, // the formula in a correction
  },
  /** Single steps of the prover. `EFFORT` below has the allowances for whole questions. */
  proving: {
    expand: 3_000_000, // turning one formula into a fraction
    chart: 150_000, // building one chart
    allCharts: 400_000, // one quantity in all charts
    factorInChart: 40_000, // factoring a quantity in a chart
    samplingCharge: 3000, // what a round of floating samples is charged
    factorEquation: 150_000, // factoring one equation of an elimination
    factorCondition: 200_000, // factoring a condition that is to be printed
    raiseRoots: 100_000, // freeing an inequality of its roots
    parametrise: 150_000, // solving equations so that their solutions can be sampled
    exactSign: 300_000, // one exact sign at a witness
    lightPremises: 750_000, // a first try at a sign, without the long premises
    glance: 100_000, // sampling, to see whether a proof is worth trying
    landmarkSign: 100_000, // the sign of a quantity that is about to become a symbol
    prepareForZ3: 200_000, // using up the equations before z3 is asked
  },
  /** Equilibria and their stability, as formulas. */
  families: {
    total: 60_000_000, // all of it
    generalPolynomial: 300_000, // the characteristic polynomial at any equilibrium
    step: 2_000_000, // a step on the whole model, such as its conservation laws
    allPatterns: 25_000_000, // solving all patterns of zeros
    family: 14_000_000, // solving one pattern, and again presenting one family
    eliminate: 4_000_000, // one triangular decomposition
    otherOrder: 150_000, // one further order of elimination
    combine: 300_000, // adding equations up so that non-linear terms cancel
    substitute: 120_000, // putting the coordinates into one quantity
    substituteHastily: 12_000, // the same, once many such substitutions have failed
    existence: 1_500_000, // simplifying the conditions of existence
    pivot: 100_000, // showing that a divisor does not vanish
    descartes: 300_000, // the sign of one coefficient in Descartes' rule
    reduceToOne: 300_000, // reducing the equations to one in one state
    countRoots: 200_000, // counting that equation's roots at given values
    findEnds: 500_000, // finding ends between which that equation changes sign
    linearise: 8_000_000, // the stability of one family
    expandPolynomial: 600_000, // the characteristic polynomial of one block
    factorPolynomial: 150_000, // its factors
    expandTest: 60_000, // one Hurwitz determinant, written out
    judgeTest: 1_200_000, // the sign of one test, and again all tests against each other
    cheapSign: 30_000, // a sign that is wanted only if it comes cheaply
    allTests: 6_000_000, // all tests of a family; after that, the rest stay as they stand
    reduceTest: 500_000, // stripping a test of its factors of known sign
  },
  /** Equilibria where every parameter has a value. */
  atValues: {
    exact: 30_000_000, // the certified list
    census: 2_000_000, // the list that intervals prove complete
    isolate: 200_000, // the roots along one of its curves
    search: 6_000_000, // the search in floating point
    question: 5_000_000, // one exact sign at a certified point
  },
  /** Reading a model. */
  reading: {
    signs: 1_500_000, // in nodes evaluated: which states of an imported model stay non-negative
  },
  /** In steps of a solver, unless said otherwise. */
  simulation: {
    pilot: 300_000, // states times steps, for the run ahead that learns whether small states must be followed
    standstill: 100_000, // steps too short to move the clock; a state needs about 10,000 to fall from 1 to the least number
    rehearsal: 5_000_000, // a generated program's twin: its steps times the square of its number of states
    secondRun: 200_000, // odex's run for a claim; extrapolation is explicit, so on a stiff model it would creep
  },
  /** R0 and its kin. */
  reproduction: {
    coordinates: 300_000, // writing out the disease-free point
    hypothesis: 400_000, // one hypothesis of the next-generation theorem
    invasion: 500_000, // an invasion number
    forClaims: 30_000_000, // R0 alone, for a claim
  },
  /** How many points a family has, and which are stable. */
  interior: {
    count: 4_000_000, // all the counting of one family
    otherVariable: 200_000, // eliminating down to one other variable
    tally: 1_500_000, // one count
    lemma: 500_000, // one sign at the family's points
    simplify: 400_000, // one list of conditions
    slope: 600_000, // the determinant as a slope
    entry: 100_000, // the sign of one entry of the Jacobian
    entries: 600_000, // all that concerns the entries
  },
  /** Bifurcations as theorems. */
  thresholds: {
    total: 2_000_000, // all of them
    theorem: 200_000, // one theorem
    atReproduction: 1_000_000, // the one at R0 = 1
    step: 60_000, // one sign, one list of hypotheses, or one polynomial
    quadratic: 300_000, // the coefficient a
    hopfValue: 200_000, // the closed form of a Hopf point
  },
  /** Holding the formulas against the numbers. */
  audit: {
    coefficients: 100_000, // reading a polynomial's coefficients off its printed form
    forwards: 150_000, // evaluating the families' formulas, in nodes
    counts: 8000, // the counts of one family, in nodes
    backwards: 60_000, // the equilibria at the seeded values, all together
  },
  /** The command `routh`. */
  routh: {
    total: 60_000_000, // all of it
    table: 10_000_000, // the table
    symbolicTable: 3_000_000, // a table with symbols
    symbolicDeterminants: 3_000_000, // determinants with symbols
    extras: 5_000_000, // what is printed beside them
  },
  /** Sweeps, bifurcations and scaling. */
  parameters: {
    laws: 500_000, // conservation laws
    chains: 3_000_000, // solving once for all points of a sweep
    pointSearch: 500_000, // the search at one point of a sweep
    criticalPoints: 9_000_000, // solving exactly for all events
    criticalTest: 3_000_000, // the same for one test on one face
    branchSample: 1_500_000, // the equilibria from which branches start, at one value
    threshold: 400_000, // the formula of one threshold
    scaling: 30_000_000, // the dimensionless form
    scalingSearch: 1_500_000, // choosing its shortest groups
  },
  /** Checking a derivation. */
  claims: {
    zeroDivisor: 500, // seeing that a divisor as typed is identically 0
    normalForm: 3_000_000, // the coefficients of a claimed bifurcation
    borderline: 200_000, // one identity in an argument where the largest real part is 0
    angle: 20_000, // seeing that an angle is a multiple of pi
    laws: 4_000_000, // conservation laws
    factorPolynomial: 400_000, // the factors of a characteristic polynomial
    determinant: 3_000_000, // the sign of a Hurwitz determinant that is not written out
    crossCheck: 2_000_000, // comparing a package's derivative with ours
  },
};

/** What `decide` may do for one question. */
export interface Effort {
  /** For one tactic, by its weight. At 0, the tactic is left out. */
  readonly work: { readonly light: number; readonly heavy: number; readonly splitting: number };
  /** How many times over a tactic may hand a simpler question back. */
  readonly depth: number;
  /** Whether counterexamples are looked for. Without that, a false statement is just unknown. */
  readonly searches?: boolean;
  /** The most terms in a question that goes beyond the light tactics. Those of the goal count twice. */
  readonly reach?: { readonly withEquations: number; readonly inequalities: number; readonly withKernels: number };
}

const PROOF = { work: { light: 2_250_000, heavy: 5_000_000, splitting: Infinity }, depth: 5 };

export const EFFORT = {
  /** For a step of a larger proof, which has other ways to go. */
  evident: { work: { light: 2_250_000, heavy: 0, splitting: 0 }, depth: 1 },
  /** For the hundreds of questions of one analysis: every tactic, but none for long. */
  brief: {
    work: { light: 2_250_000, heavy: 40_000, splitting: 300_000 },
    depth: 4,
    reach: { withEquations: 14, inequalities: 32, withKernels: 80 },
  },
  proof: PROOF,
  /** For a claim. */
  full: { ...PROOF, searches: true },
} as const satisfies Record<string, Effort>;

/**
 * The order of the moves in a triangular decomposition, lowest first. An ordinary linear step scores by how much it
 * lengthens the equations, from 0 to `linear`.
 */
export const MOVE_PRIORITY = {
  forced: -3, // an equation in one unknown, which loses nothing; one that makes two unknowns proportional is next
  inversion: 1e6, // undoing a function, in an equation with several unknowns
  linear: 8e6,
  postponed: 9e6, // solving for an unknown that should stay to the last. From here on, a move is no rival to a linear step
  root: 1e7, // leaving an unknown as the root of its only equation, plus the degree
  transcendentalRoot: 1e7 + 1e3,
  pseudoDivision: 1e8, // times the degree
} as const;

/** The clock is only the last resort behind the count of work. */
export const SECONDS = {
  analysis: 25, // a whole `analyze` or `bifurcate`, unless --timeout says otherwise
  claim: 30, // one claim, likewise
  listing: 20, // the certified list of equilibria, and again the search
  z3: 10, // one question to z3
  package: 2, // one request to algebrite or mathjs
  crossCheck: 10, // a report's second derivation of the Jacobian
  nerdamer: 1, // one request for roots
} as const;

/** The part of the remaining time that the first of two steps may take. */
export const SHARE = {
  formulas: 0.6, // the formulas in `analyze`, so that the numbers still get some
  certifying: 0.7, // the certified list, so that the search still gets some
  criticalPoints: 0.5, // the exact events, so that the branches still get some
} as const;
