import { FLOOR_NOTE, type GenerationJob, JACOBIAN_NOTE, SLOPE_NOTE, commented, headings, lines } from './job.js';
import { type Language, wrap } from './language.js';
import { type CodeBlock, Listing } from './listing.js';
import { FAILURE, FUNCTION_NAMES, PROGRAM_NAMES, settingsOf } from './settings.js';

const MATLAB: Language = {
  reserved: `${PROGRAM_NAMES} ${FUNCTION_NAMES} i j ans Inf inf NaN nan true false zeros isfinite nargin nargout varargin varargout
    break case catch classdef continue else elseif end for function global if otherwise parfor persistent return spmd switch
    try while do until endif endfor endwhile endswitch endfunction endparfor endspmd end_try_catch unwind_protect
    unwind_protect_cleanup end_unwind_protect arguments endarguments endclassdef endenumeration endevents endmethods endproperties`,
  longestName: 63,
  power: { operator: '^' },
  functions: { factorial: 'factorial(floor($0))' },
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
  const args = [usesTime ? listing.time : '~', states.length > 0 ? 'state' : '~', parameters.length > 0 ? 'par' : '~'];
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

const STIFF_CALL = `\
    stops = wanted;
    if exist('OCTAVE_VERSION', 'builtin')
        % Octave allows only 500 steps between two times, so a first run finds where to add more.
        [steps, ~] = ode15s(f, [0, options.UNTIL], initial(:), control);
        stops = union(wanted, steps(1:50:end - 1));
    end
    [times, states] = ode15s(f, stops, initial(:), control);`;

const adaptive = ({ stiff, step }: GenerationJob): string => `\
function [times, states] = solve(par, initial, options)
    % The times and a row of states for each. They end early if the solver cannot go on.
    f = @(t, state) rhs(t, state, par);
    control = odeset('RelTol', options.RTOL, 'AbsTol', options.ATOL, ...${step ? "\n        'MaxStep', options.MAX_STEP, ..." : ''}
        'Jacobian', @(t, state) jacobian(t, state, par)${stiff ? ", 'InitialSlope', f(0, initial(:))" : ''});
    wanted = time_grid(options.UNTIL, options.EVERY);
${stiff ? STIFF_CALL : '    [times, states] = ode45(f, wanted, initial(:), control);  % use ode15s if the model is stiff'}
    rows = ismember(times, wanted);  % a solver may return other times as well
    [times, states] = valid_rows(times(rows), states(rows, :));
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
  const { rhs, jacobian, columns, slopes, states, floored } = listing;
  const vector = (note: string, name: string, result: string, block: CodeBlock): string =>
    modelFunction(listing, note, name, result, block, [
      `    ${result} = zeros(${block.results.length}, 1);`,
      ...block.results.map((text, i) => statement(`${result}(${i + 1}) = ${text};`)),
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
      ...(floored.size > 0 ? [`    % ${SLOPE_NOTE}`, '    jac(~isfinite(jac)) = 0;'] : []),
    ]),
    columns && vector('What is printed.', 'printed', 'values', columns),
    job.method === 'rk4' ? RK4 : adaptive(job),
    job.plot && plot(job),
    listing.called.has('ifelse') && IFELSE,
    HELPERS,
  );
}
