import {
  FLOOR_NOTE,
  type GenerationJob,
  HAIR_NOTE,
  JACOBIAN_NOTE,
  LANDMARK_NOTE,
  MARKER_NOTE,
  PIECES_NOTE,
  SLOPE_NOTE,
  commented,
  headings,
  lines,
} from './job.js';
import { type Language, wrap } from './language.js';
import { type CodeBlock, Listing } from './listing.js';
import { FAILURE, FUNCTION_NAMES, PROGRAM_NAMES, settingsOf } from './settings.js';

const R: Language = {
  reserved: `${PROGRAM_NAMES} ${FUNCTION_NAMES} ceiling recursive c t T F time list matrix numeric
    if else repeat while function for in next break TRUE FALSE NULL Inf NaN NA NA_integer_ NA_real_ NA_character_ NA_complex_`,
  longestName: 200,
  time: 'time',
  list: ['c(', ')'],
  power: { operator: '^' },
  functions: { ceil: 'ceiling', factorial: 'factorial(floor($0))' },
  // A comparison with NaN is neither true nor false in R.
  choose: (condition, yes, no) => `(if (isTRUE(${condition})) ${yes} else ${no})`,
};

const statement = (text: string): string => wrap(`  ${text}`);

const vector = (name: string, items: readonly string[]): string =>
  lines(
    `${name} <- c(`,
    items.map((item, i) => `  ${item}${i + 1 < items.length ? ',' : ''}`),
    ')',
  );

function modelFunction(note: string, name: string, { states, parameters, steps }: CodeBlock, results: string[]): string {
  return lines(
    `# ${note}`,
    `${name} <- function(time, state, par = PARAMETERS) {`,
    states.some(({ floored }) => floored) && `  # ${FLOOR_NOTE}`,
    states.map(
      ({ name: x, index, floored }) => `  ${x} <- ${floored ? `max(state[[${index + 1}]], 0)` : `state[[${index + 1}]]`}`,
    ),
    parameters.map((parameter) => `  ${parameter} <- par[["${parameter}"]]`),
    steps.map((step) => statement(`${step.name} <- ${step.text}`)),
    results,
    '}\n',
  );
}

const assignments = (name: string, { results }: CodeBlock): string[] => [
  `  ${name} <- numeric(${results.length})`,
  ...results.map((text, i) => statement(`${name}[${i + 1}] <- ${text}`)),
];

const SOLVE = 'solve_model <- function(par = PARAMETERS, initial = INITIAL, until = UNTIL, every = EVERY) {';

const RK4 = `\
# A matrix of the time and the states, by the classical Runge-Kutta method.
${SOLVE}
  times <- time_grid(until, STEP)
  states <- matrix(initial, length(times), length(initial), byrow = TRUE)
  for (i in seq_len(length(times) - 1)) {
    time <- times[i]
    h <- times[i + 1] - time
    state <- states[i, ]
    k1 <- rhs(time, state, par)[[1]]
    k2 <- rhs(time + h/2, state + h/2*k1, par)[[1]]
    k3 <- rhs(time + h/2, state + h/2*k2, par)[[1]]
    k4 <- rhs(time + h, state + h*k3, par)[[1]]
    states[i + 1, ] <- state + h/6*(k1 + 2*k2 + 2*k3 + k4)
  }
  rows <- c(seq(1, length(times) - 1, by = round(every/STEP)), length(times))
  solution <- cbind(times, states)[rows, ]
  colnames(solution) <- c("time", names(INITIAL))
  solution[is.finite(rowSums(solution)), , drop = FALSE]
}
`;

const MENDED = `\
# ${SLOPE_NOTE}
mended <- function(jac, time, state, par) {
  for (j in which(!is.finite(colSums(jac)))) {
    moved <- replace(state, j, state[[j]] + 1e-8*(abs(state[[j]]) + 1e-8))
    slopes <- (rhs(time, moved, par)[[1]] - rhs(time, state, par)[[1]])/(moved[[j]] - state[[j]])
    jac[, j] <- ifelse(is.finite(jac[, j]), jac[, j], slopes)
  }
  replace(jac, !is.finite(jac), 0)
}
`;

const NEXT_LANDMARK = `\
# ${LANDMARK_NOTE}
next_landmark <- function(start, until, par) {
  now <- markers(start, NULL, par)
  for (i in seq_along(now)) {
    differs <- function(time) !identical(markers(time, NULL, par)[i], now[i])
    low <- start
    high <- until*(1 - 2e-16)
    if (high <= low || !differs(high)) next
    while (low < (middle <- low + (high - low)/2) && middle < high) {
      if (differs(middle)) high <- middle else low <- middle
    }
    until <- high
  }
  until
}
`;

const AT_ONCE = `\
  states <- integrate_model(times, initial, par)`;

const IN_PIECES = `\
  # ${PIECES_NOTE}
  start <- 0
  state <- initial
  states <- rbind(initial)
  while (start < until) {
    landmark <- next_landmark(start, until, par)
    end <- landmark*(1 - 1e-15)  # ${HAIR_NOTE}
    wanted <- pmin(c(times[start < times & times <= landmark], end), end)
    wanted[wanted - start < 1e-13*wanted + 1e-100] <- start
    stops <- unique(c(start, wanted))
    rows <- if (length(stops) > 1) integrate_model(stops, state, par) else rbind(state)
    due <- match(head(wanted, -1), stops)
    states <- rbind(states, rows[due[due <= nrow(rows)], , drop = FALSE])
    if (nrow(rows) < length(stops)) break
    start <- landmark
    state <- rows[nrow(rows), ]
  }`;

function adaptive({ method, stiff, step, markers, atol, atols }: GenerationJob): string {
  const solver = { dopri5: 'ode45', dop853: 'ode45', rosenbrock: 'radau' }[method as string] ?? 'lsoda';
  const jacobian = solver === 'ode45' ? '' : ' jacfunc = jacobian, jactype = "fullusr",';
  // Without a least step, lsoda answers a blow-up with an error and no rows.
  const least = solver === 'lsoda' && !stiff && atols.every((each) => each >= atol) ? ', hmin = 1e-17*diff(range(times))' : '';
  const last = solver === 'radau' ? '' : ' tcrit = max(times),';
  return `\
# From the first of the times, a row of states for each that the solver reaches.
integrate_model <- function(times, initial, par) {
  # The solvers print their complaints, which would end up among the rows.
  complaints <- utils::capture.output(
    solution <- deSolve::ode(
      initial, times, rhs, par, method = "${solver}",${jacobian}
     ${last} rtol = RTOL, atol = ATOL, maxsteps = 1e6${least}${step ? ', hmax = MAX_STEP' : ''}
    )
  )
  if (length(complaints) > 0) message(paste(complaints, collapse = "\\n"))
  solution[solution[, 1] %in% times & is.finite(cumsum(rowSums(solution))), -1, drop = FALSE]
}

# A matrix of the time and the states. It ends early if the solver cannot go on.
${SOLVE}
  times <- time_grid(until, every)
${markers.length > 0 ? IN_PIECES : AT_ONCE}
  rownames(states) <- NULL
  cbind(time = head(times, nrow(states)), states)
}
`;
}

function plot({ columns, model }: GenerationJob): string {
  const phase = (columns ?? model.states).length > 1;
  return lines(
    'draw <- function(rows) {',
    `  old <- graphics::par(mfrow = c(1, ${phase ? 2 : 1}))`,
    '  on.exit(graphics::par(old))',
    `  matplot(rows[, 1], rows[, -1], type = "l", lty = 1, col = seq_along(NAMES), xlab = "${model.time}", ylab = "")`,
    '  legend("bottom", legend = NAMES, lty = 1, col = seq_along(NAMES), horiz = TRUE, bty = "n",',
    '         inset = c(0, 1), xpd = TRUE)',
    phase && ['  plot(rows[, 2], rows[, 3], type = "l", xlab = NAMES[1], ylab = NAMES[2])', '  points(rows[1, 2], rows[1, 3])'],
    '}\n',
  );
}

export function r(job: GenerationJob): string {
  const listing = new Listing(job, R);
  const { rhs, jacobian, columns, markers, slopes, states } = listing;
  const header = listing.header(
    `Run it: Rscript ${job.name}.R > ${job.name}.csv`,
    'Or source() it, and call rhs, jacobian or solve_model.',
  );
  return lines(
    commented('#', header),
    '',
    vector(
      'PARAMETERS',
      listing.parameters.map(({ name, value }) => `${name} = ${value}`),
    ),
    vector(
      'INITIAL',
      listing.initial.map((value, i) => `${states[i]} = ${value}`),
    ),
    settingsOf(listing).map(([name, value, note]) => `${name} <- ${value}  # ${note}`),
    wrap(
      `NAMES <- c(${headings(job)
        .slice(1)
        .map((name) => `"${name}"`)
        .join(', ')})`,
    ),
    '',
    modelFunction('The right-hand side, in a list as deSolve wants it.', 'rhs', rhs, [
      ...assignments('rate', rhs),
      '  list(rate)',
    ]),
    modelFunction(JACOBIAN_NOTE, 'jacobian', jacobian, [
      `  jac <- matrix(0, ${states.length}, ${states.length})`,
      ...slopes.map(({ row, column }, i) => statement(`jac[${row + 1}, ${column + 1}] <- ${jacobian.results[i]}`)),
      ...job.floored.map((j) => `  if (isTRUE(state[[${j + 1}]] < 0)) jac[, ${j + 1}] <- 0`),
      '  if (all(is.finite(jac))) jac else mended(jac, time, state, par)',
    ]),
    MENDED,
    markers && [modelFunction(MARKER_NOTE, 'markers', markers, [...assignments('values', markers), '  values']), NEXT_LANDMARK],
    columns && modelFunction('What is printed.', 'columns', columns, [...assignments('values', columns), '  values']),
    'time_grid <- function(until, spacing) {\n  c(spacing*(seq_len(max(1, ceiling(until/spacing - 1e-6))) - 1), until)\n}\n',
    job.method === 'rk4' ? RK4 : adaptive(job),
    job.plot && plot(job),
    'main <- function() {',
    '  rows <- solve_model()',
    columns && '  rows <- t(apply(rows, 1, function(row) c(row[1], columns(row[1], row[-1]))))',
    `  writeLines(paste(c("${headings(job)[0]}", NAMES), collapse = ","))`,
    '  formats <- c("%.15g", rep("%.17g", length(NAMES)))',
    '  writeLines(apply(rows, 1, function(row) paste(sprintf(formats, row), collapse = ",")))',
    job.plot && [`  png("${job.name}-plot.png", width = 2000, height = 900, res = 200)`, '  draw(rows)', '  dev.off()'],
    `\
  last <- rows[nrow(rows), 1]
  if (last < UNTIL) {
    message("stopped after t = ", last, ": ${FAILURE}")
    quit(status = 3)
  }
}

if (sys.nframe() == 0 && !interactive()) main()
`,
  );
}
