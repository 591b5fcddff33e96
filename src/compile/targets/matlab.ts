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

const MATLAB: Language = {
  reserved: `${PROGRAM_NAMES} ${FUNCTION_NAMES} i j ans Inf inf NaN nan true false zeros isfinite isreal imag all whole_factorial nargin nargout varargin varargout
    break case catch classdef continue else elseif end for function global if otherwise parfor persistent return spmd switch
    try while do until endif endfor endwhile endswitch endfunction endparfor endspmd end_try_catch unwind_protect
    unwind_protect_cleanup end_unwind_protect arguments endarguments endclassdef endenumeration endevents endmethods endproperties`,
  longestName: 63,
  power: { operator: '^' },
  functions: { factorial: 'whole_factorial' },
  choose: (condition, yes, no) => `ifelse(${condition}, ${yes}, ${no})`,
};

const statement = (text: string): string => wrap(`    ${text}`, ' ...');

function modelFunction(
  listing: Listing,
  note: string,
  name: string,
  result: string,
  block: CodeBlock,
  results: string[],
): string {
  const { states, parameters, usesTime, steps } = block;
  const used = [usesTime, states.length > 0, parameters.length > 0];
  const args = [listing.time, 'state', 'par'].map((arg, i) => (used[i] || name === 'jacobian' ? arg : '~'));
  return lines(
    `function ${result} = ${name}(${args.join(', ')})`,
    `    % ${note}`,
    states.some(({ floored }) => floored) && `    % ${FLOOR_NOTE}`,
    states.map(({ name: x, index, floored }) => `    ${x} = ${floored ? `max(state(${index + 1}), 0)` : `state(${index + 1})`};`),
    parameters.map((parameter) => `    ${parameter} = par.${parameter};`),
    steps.map((step) => statement(`${step.name} = ${step.text};`)),
    results,
    'end\n',
  );
}

const RK4 = `\
function [times, states] = solve(par, initial, options)
    % The times and a row of states for each, by the classical Runge-Kutta method.
    times = time_grid(options.UNTIL, options.STEP);
    states = zeros(numel(times), numel(initial));
    state = initial(:);
    states(1, :) = state;
    for row = 1:numel(times) - 1
        t = times(row);
        h = times(row + 1) - t;
        k1 = rhs(t, state, par);
        k2 = rhs(t + h/2, state + h/2*k1, par);
        k3 = rhs(t + h/2, state + h/2*k2, par);
        k4 = rhs(t + h, state + h*k3, par);
        state = state + h/6*(k1 + 2*k2 + 2*k3 + k4);
        states(row + 1, :) = state;
    end
    rows = [1:round(options.EVERY/options.STEP):numel(times) - 1, numel(times)];
    [times, states] = valid_rows(times(rows), states(rows, :));
end
`;

const MENDED = `\
function jac = mended(jac, t, state, par)
    % ${SLOPE_NOTE}
    bad = ~isfinite(jac) | imag(jac) ~= 0;
    for j = find(any(bad, 1))
        moved = state;
        moved(j) = state(j) + 1e-8*(abs(state(j)) + 1e-8);
        slopes = (rhs(t, moved, par) - rhs(t, state, par))/(moved(j) - state(j));
        jac(bad(:, j), j) = slopes(bad(:, j));
    end
    jac(~isfinite(jac)) = 0;
end
`;

const NEXT_LANDMARK = `\
function last = next_landmark(start, last, par)
    % ${LANDMARK_NOTE.replace('until', 'last')}
    before = markers(start, [], par);
    for i = 1:numel(before)
        low = start;
        high = last*(1 - 2e-16);
        middle = high;
        while middle > low
            values = markers(middle, [], par);
            if values(i) == before(i) || isnan(values(i)) && isnan(before(i))
                low = middle;
            else
                high = middle;
                last = middle;
            end
            middle = low + (high - low)/2;
            if middle >= high
                break
            end
        end
    end
end
`;

const STIFF_CALL = `\
    if exist('OCTAVE_VERSION', 'builtin')
        % Octave allows only 500 steps between two times, so a first run finds where to add more.
        [steps, ~] = ode15s(f, times([1, end]), initial(:), control);
        stops = union(stops, steps(1:50:end - 1));
    end
    [reached, states] = ode15s(f, stops, initial(:), control);`;

const AT_ONCE = `\
    states = integrate(times, initial, par, options);`;

const IN_PIECES = `\
    % ${PIECES_NOTE}
    start = 0;
    state = initial(:)';
    states = state;
    while start < options.UNTIL
        landmark = next_landmark(start, options.UNTIL, par);
        last = landmark*(1 - 1e-15);  % ${HAIR_NOTE}
        wanted = min([times(start < times & times <= landmark); last], last);
        wanted(wanted - start < 1e-13*wanted + 1e-100) = start;
        stops = unique([start; wanted]);
        rows = state;
        if numel(stops) > 1
            rows = integrate(stops, state, par, options);
        end
        [~, due] = ismember(wanted(1:end - 1), stops);
        states = [states; rows(due(due <= size(rows, 1)), :)];
        if size(rows, 1) < numel(stops)
            break
        end
        start = landmark;
        state = rows(end, :);
    end`;

const adaptive = ({ stiff, step, markers }: GenerationJob): string => `\
function [times, states] = solve(par, initial, options)
    % The times and a row of states for each. They end early if the solver cannot go on.
    times = time_grid(options.UNTIL, options.EVERY);
${markers.length > 0 ? IN_PIECES : AT_ONCE}
    times = times(1:size(states, 1));
end

function states = integrate(times, initial, par, options)
    % From the first of the times, a row of states for each that the solver reaches.
    f = @(t, state) rhs(${markers.length > 0 ? 'min(t, times(end))' : 't'}, state, par);
    control = odeset('RelTol', options.RTOL, 'AbsTol', options.ATOL, ...${step ? "\n        'MaxStep', options.MAX_STEP, ..." : ''}
        'Jacobian', @(t, state) jacobian(t, state, par)${stiff ? ", 'InitialSlope', f(times(1), initial(:))" : ''});
    stops = union(times, mean(times(1:2)));  % given only two times, a solver would choose its own
${stiff ? STIFF_CALL : '    [reached, states] = ode45(f, stops, initial(:), control);  % use ode15s if the model is stiff'}
    rows = ismember(reached, times);
    [~, states] = valid_rows(reached(rows), states(rows, :));
end
`;

const HELPERS = `\
function times = time_grid(last, spacing)
    times = [spacing*(0:max(1, ceil(last/spacing - 1e-6)) - 1), last]';
end

function [times, states] = valid_rows(times, states)
    % The rows before the first that is not finite and real.
    valid = cumprod(double(all(isfinite(states) & imag(states) == 0, 2))) == 1;
    times = times(valid);
    states = real(states(valid, :));
end
`;

const IFELSE = `\
function value = ifelse(condition, value, fallback)
    if ~condition
        value = fallback;
    end
end
`;

const FACTORIAL = `\
function value = whole_factorial(x)
    value = round(gamma(floor(x) + 1));
end
`;

/** MATLAB goes on in complex numbers. A solver takes a step back only if no rate has a value. */
const realOnly = (result: string, whole: boolean): string[] => [
  `    if ~isreal(${result})  % a root or a logarithm outside its domain`,
  `        ${result}(${whole ? ':' : `imag(${result}) ~= 0`}) = NaN;`,
  '    end',
];

function plot({ name, columns, model }: GenerationJob): string {
  const phase = (columns ?? model.states).length > 1;
  return lines(
    'function draw(times, rows, names)',
    "    figure('Position', [100, 100, 1000, 400], 'Visible', 'off');",
    phase && '    subplot(1, 2, 1);',
    '    plot(times, rows);',
    `    xlabel('${model.time}', 'Interpreter', 'none');`,
    "    legend(names, 'Interpreter', 'none');",
    phase && [
      '    subplot(1, 2, 2);',
      "    plot(rows(:, 1), rows(:, 2), '-', rows(1, 1), rows(1, 2), 'o');",
      "    xlabel(names{1}, 'Interpreter', 'none');",
      "    ylabel(names{2}, 'Interpreter', 'none');",
    ],
    `    print('-dpng', '${name}-plot.png');`,
    "    if ispc || ismac || ~isempty(getenv('DISPLAY'))  % without a screen, Octave would draw in text",
    "        set(gcf, 'Visible', 'on');",
    '    end',
    'end\n',
  );
}

export function matlab(job: GenerationJob): string {
  const listing = new Listing(job, MATLAB);
  const { rhs, jacobian, columns, markers, slopes, states } = listing;
  const vector = (note: string, name: string, result: string, block: CodeBlock): string =>
    modelFunction(listing, note, name, result, block, [
      `    ${result} = zeros(${block.results.length}, 1);`,
      ...block.results.map((text, i) => statement(`${result}(${i + 1}) = ${text};`)),
      ...(listing.mayLeaveReals ? realOnly(result, name === 'rhs') : []),
    ]);
  const header = listing.header(
    `Save it as ${job.name}.m, and in MATLAB or Octave type ${job.name} to print the solution.`,
    `Or let m = ${job.name}(), which runs nothing, and call m.rhs(t, state, m.par), m.jacobian(t, state, m.par)` +
      ' or m.solve(m.par, m.initial, m.options).',
  );
  return lines(
    `function exported = ${job.name}()`,
    commented('%', header),
    '',
    listing.parameters.length === 0 && '    par = struct();',
    listing.parameters.map(({ name, value }) => `    par.${name} = ${value};`),
    ['    initial = [', ...listing.initial.map((value, i) => `        ${value}  % ${states[i]}`), '    ];'],
    settingsOf(listing).map(([name, value, note]) => `    options.${name} = ${value};  % ${note}`),
    statement(
      `names = {${headings(job)
        .slice(1)
        .map((name) => `'${name}'`)
        .join(', ')}};`,
    ),
    `
    if nargout > 0
        exported = struct('par', par, 'initial', initial, 'options', options, ...
            'rhs', @rhs, 'jacobian', @jacobian, 'solve', @solve);
        return
    end
    [times, ${columns ? 'states' : 'rows'}] = solve(par, initial, options);`,
    columns &&
      `\
    rows = zeros(numel(times), numel(names));
    for row = 1:numel(times)
        rows(row, :) = printed(times(row), states(row, :), par);
    end`,
    `    fprintf('${headings(job)[0]},%s\\n', strjoin(names, ','));`,
    "    fprintf(['%.15g', repmat(',%.17g', 1, numel(names)), '\\n'], [times, rows]');",
    job.plot && '    draw(times, rows, names);',
    '    if times(end) < options.UNTIL',
    `        error('stopped after t = %g: ${FAILURE}', times(end));`,
    '    end',
    'end\n',
    vector('The right-hand side.', 'rhs', 'rate', rhs),
    modelFunction(listing, JACOBIAN_NOTE, 'jacobian', 'jac', jacobian, [
      `    jac = zeros(${states.length});`,
      ...slopes.map(({ row, column }, i) => statement(`jac(${row + 1}, ${column + 1}) = ${jacobian.results[i]};`)),
      ...job.floored.flatMap((j) => [`    if state(${j + 1}) < 0`, `        jac(:, ${j + 1}) = 0;`, '    end']),
      '    if ~isreal(jac) || ~all(isfinite(jac(:)))',
      `        jac = mended(jac, ${listing.time}, state, par);`,
      '    end',
    ]),
    MENDED,
    markers && [vector(MARKER_NOTE, 'markers', 'values', markers), NEXT_LANDMARK],
    columns && vector('What is printed.', 'printed', 'values', columns),
    job.method === 'rk4' ? RK4 : adaptive(job),
    job.plot && plot(job),
    listing.called.has('ifelse') && IFELSE,
    listing.called.has('factorial') && FACTORIAL,
    HELPERS,
  );
}
