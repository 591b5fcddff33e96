// Seeded models of the kinds that users type. Each # becomes a parameter.

const OWN = ['#*X*(1 - X/#)', '# - #*X', '-#*X', '-#*X - X^2', 'X*(1 - X)*(X - #)', '#*X', 'X*(# - X) - #'];
const MUTUAL = ['#*X*Y', '#*X*Y', 'X*Y/(# + X)', '#*X*Y/(1 + Y)', '#*Y', 'X*Y^2', '#*X^2*Y/(1 + X^2)', '#*X*Y/(X + Y)'];
const TAME = ['#*X*(1 - X/#)', '# - #*X', '-#*X', 'X*(# - X)'];

/** Further terms of one state, and of two. */
const SPECIAL = {
  kinks: [
    ['X*min(#, 2 - X)', '#*X - X*abs(X - #)', 'max(0, # - X) - #*X'],
    ['Y*min(X, #)', '#*X*max(0, Y - #)', '#*min(X, Y)', 'X*abs(X - Y)'],
  ],
  norms: [['X*(# - sqrt(X^2 + #))'], ['#*X*sqrt(X^2 + Y^2)', '#*X*Y/sqrt(1 + X^2)', '#*sqrt(X^2 + Y^2)']],
  roots: [
    ['#*sqrt(X) - #*X', 'X*(# - sqrt(X))', '#*X^(2/3) - X'],
    ['#*Y*sqrt(X)', '#*X*sqrt(Y)', '#*sqrt(X*Y)', '#*X^(3/2)*Y'],
  ],
  exponents: [
    ['#*X*(1 - (X/#)^n)', '# - X^n', '#/(1 + X^n) - X'],
    ['#*X^n*Y', '#*X*Y^n', '#*Y*X^n/(1 + X^n)'],
  ],
  exponentials: [
    ['#*X*exp(-X) - #*X', '#*X*log(#/X)', '#*exp(-X) - X'],
    ['#*Y*(1 - exp(-X))', '#*X*exp(-#*Y)', '#*X*log(1 + Y)', '#*X*tanh(Y)'],
  ],
};

function tools(random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  let count = 0;
  const parameter = () => (count > 1 && random() < 0.2 ? `p${1 + Math.floor(random() * count)}` : `p${++count}`);
  return { pick, filled: (text) => text.replaceAll('#', parameter) };
}

const spec = (lines, real = '') => `equations: |\n${lines.map((line) => `  ${line}\n`).join('')}real: [${real}]`;

function rational(random) {
  const { pick, filled } = tools(random);
  const states = ['x', 'y', 'z'].slice(0, random() < 0.7 ? 2 : 3);
  const lines = states.map((state) => {
    const partners = states.filter((other) => other !== state && (states.length === 2 || random() < 0.6));
    const terms = partners.map(
      (other) => `${pick([' + ', ' - '])}${pick(MUTUAL.slice(0, states.length === 2 ? 8 : 5)).replaceAll('Y', other)}`,
    );
    return `${state}' = ${filled([pick(OWN), ...terms].join('').replaceAll('X', state))}`;
  });
  return spec(lines, random() < 0.15 ? pick([...states, 'p1']) : '');
}

/** Two states, with one or two terms of the kind among ordinary ones. */
const special =
  ([own, mutual]) =>
  (random) => {
    const { pick, filled } = tools(random);
    const places = [random(), random() < 0.3 ? random() : -1].map((share) => Math.floor(4 * share));
    const line = (state, other, k) => {
      const text = `${pick(places.includes(2 * k) ? own : TAME)}${pick([' + ', ' - '])}${pick(places.includes(2 * k + 1) ? mutual : MUTUAL.slice(0, 5))}`;
      return `${state}' = ${filled(text.replaceAll('X', state).replaceAll('Y', other))}`;
    };
    return spec([line('x', 'y', 0), line('y', 'x', 1)], random() < 0.15 ? pick(['x', 'y']) : '');
  };

function migration(random) {
  const { pick, filled } = tools(random);
  const [there, back] = random() < 0.5 ? ['m', 'm'] : ['m', 'k'];
  const own = (state) =>
    filled(pick(['#*X*(1 - X/#)', '# - (d + #)*X', '-(d + g)*X', '#*X/(1 + X) - (d + g)*X']).replaceAll('X', state));
  const hasPredator = random() < 0.4;
  return spec([
    `x' = ${own('x')} - ${there}*x + ${back}*y`,
    `y' = ${own('y')} + ${there}*x - ${back}*y${hasPredator ? ' - a*y*z' : ''}`,
    ...(hasPredator ? ["z' = c*a*y*z - d*z"] : []),
  ]);
}

/** An infection along a chain of classes, with further flows between any two. */
function compartments(random) {
  const { pick, filled } = tools(random);
  const states = pick([
    ['S', 'I'],
    ['S', 'I', 'R'],
    ['S', 'E', 'I'],
    ['S', 'E', 'I', 'R'],
  ]);
  const isClosed = random() < 0.2;
  const rates = new Map(states.map((state) => [state, isClosed ? '0' : `${state === 'S' ? 'L ' : ''}- m*${state}`]));
  const flow = (from, to, rate) => {
    rates.set(from, `${rates.get(from)} - ${rate}`);
    rates.set(to, `${rates.get(to)} + ${rate}`);
  };
  flow('S', states[1], pick(['b*S*I', 'b*S*I', 'b*S*I/(1 + a*I)', `b*S*I/(${states.join(' + ')})`]));
  for (let k = 1; k + 1 < states.length; k++) flow(states[k], states[k + 1], filled(`#*${states[k]}`));
  for (let extra = pick([1, 1, 2]); extra > 0; extra--) {
    const from = pick(states.slice(1));
    flow(
      from,
      pick(states.filter((state) => state !== from)),
      filled(pick([`#*${from}`, `#*${from}`, `#*${from}/(1 + ${from})`])),
    );
  }
  return spec(states.map((state) => `${state}' = ${rates.get(state)}`));
}

export const RANDOM_MODELS = {
  rational,
  ...Object.fromEntries(Object.entries(SPECIAL).map(([kind, terms]) => [kind, special(terms)])),
  migration,
  compartments,
};
