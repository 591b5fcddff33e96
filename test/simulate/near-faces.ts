// Models whose solutions come close to a face or a pole, with their true end states. Those of uptake are the closed forms
// for small K. The others are from SciPy's DOP853 at rtol 1e-12, in logarithms or logits of the states that get small.

export const UPTAKE = [
  {
    name: 'Monod uptake, K = 1e-7',
    equations: "S' = -12*B*S/(1e-7 + S)\nB' = 6*B*S/(1e-7 + S) - 0.01*B",
    initial: { S: 100, B: 1 },
    until: 10,
    end: [0.0, 46.3745845],
  },
  {
    name: 'Monod uptake, K = 1e-18',
    equations: "S' = -12*B*S/(1e-18 + S)\nB' = 6*B*S/(1e-18 + S) - 0.01*B",
    initial: { S: 100, B: 1 },
    until: 10,
    end: [0.0, 46.3745845],
  },
  {
    name: 'Hill uptake',
    equations: "S' = -12*B*S^2/(1e-16 + S^2)\nB' = 6*B*S^2/(1e-16 + S^2) - 0.01*B",
    initial: { S: 100, B: 1 },
    until: 10,
    end: [0.0, 46.3745845],
  },
  {
    name: 'Hill uptake with a fractional power',
    equations: "S' = -12*B*S^2.5/(1e-20 + S^2.5)\nB' = 6*B*S^2.5/(1e-20 + S^2.5) - 0.01*B",
    initial: { S: 100, B: 1 },
    until: 10,
    end: [0.0, 46.3745845],
  },
  {
    name: 'Holling type II',
    equations: "x' = x*(1 - x) - 2*x*y/(1e-9 + x)\ny' = x*y/(1e-9 + x) - 0.2*y",
    initial: { x: 1, y: 0.1 },
    until: 10,
    end: [0.0, 0.138582136],
  },
];

export const STIFF = [
  {
    name: 'a chemostat, K = 1e-8',
    equations: "S' = 0.3*(10 - S) - 2*B*S/(1e-8 + S)\nB' = B*S/(1e-8 + S) - 0.3*B",
    initial: { S: 10, B: 0.1 },
    until: 12,
    end: [3e-8 / (2 * 5.00273237 - 3), 5.00273237],
  },
  {
    name: 'a chemostat, K = 1e-13',
    equations: "S' = 0.3*(10 - S) - 2*B*S/(1e-13 + S)\nB' = B*S/(1e-13 + S) - 0.3*B",
    initial: { S: 10, B: 0.1 },
    until: 12,
    end: [3e-13 / (2 * 5.00273237 - 3), 5.00273237],
  },
];

export const TROUGHS = [
  {
    name: 'SIR with births',
    equations: "S' = (1000 - S)/27000 - 0.0006*S*I\nI' = 0.0006*S*I - (0.12 + 1/27000)*I",
    initial: { S: 999, I: 1 },
    until: 20000,
    end: [154.263833, 4.26706745e-13],
  },
  {
    name: 'SIRS',
    equations: "S' = 0.001*(1 - S - I) - S*I\nI' = S*I - 0.3*I",
    initial: { S: 0.999, I: 0.001 },
    until: 1500,
    end: [0.279997161, 0.000312261446],
  },
  {
    name: 'SEIR',
    equations: "S' = 0.0002*(1 - S) - 1.2*S*I\nE' = 1.2*S*I - 0.5*E\nI' = 0.5*E - 0.25*I",
    initial: { S: 0.999, E: 0.0005, I: 0.0005 },
    until: 4000,
    end: [0.308889382, 4.34068157e-7, 6.71555787e-7],
  },
  {
    name: 'host and vector',
    equations: "S' = 0.0003*(1 - S) - 0.9*S*V\nI' = 0.9*S*V - 0.2*I\nV' = 0.8*I*(1 - V) - 0.6*V",
    initial: { S: 0.99, I: 0.01, V: 0.01 },
    until: 3000,
    end: [0.194924871, 0.000481758799, 0.000616837968],
  },
  {
    name: 'a seasonal epidemic',
    equations: "S' = 0.02*(1 - S) - 300*(1 + 0.2*cos(6.283185*t))*S*I\nI' = 300*(1 + 0.2*cos(6.283185*t))*S*I - 50*I",
    initial: { S: 0.5, I: 0.001 },
    until: 30,
    end: [0.0825802247, 2.90312326e-13],
  },
  {
    name: 'an epidemic with a trickle of imports',
    equations: "S' = 0.001*(1 - S - I) - S*I\nI' = S*I - 0.3*I + 1e-20",
    initial: { S: 0.999, I: 0.001 },
    until: 1500,
    end: [0.282738595, 0.000291476925],
  },
  {
    name: 'a lockdown that ends',
    equations: "S' = -(1 - heav(t - 5)*heav(200 - t))*S*I\nI' = (1 - heav(t - 5)*heav(200 - t))*S*I - 0.4*I",
    initial: { S: 1, I: 0.001 },
    until: 400,
    end: [0.114338001, 6.91461475e-8],
  },
  {
    name: 'a mutant that starts from zero',
    equations: "x' = x*(1 - x - y)\ny' = y*(1.5 - x - y) + 1e-18*x",
    initial: { x: 1, y: 0 },
    until: 85,
    end: [0.20732094, 1.18901859],
  },
  {
    name: 'a rare invader',
    equations: "x' = x*(1 - x - y)\ny' = y*(1.5 - x - y)",
    initial: { x: 1, y: 1e-25 },
    until: 118,
    end: [0.263102025, 1.10534696],
  },
  {
    name: 'Lotka-Volterra',
    equations: "x' = x*(1 - y)\ny' = y*(x - 1)",
    initial: { x: 60, y: 1 },
    until: 150,
    end: [7.9281236e-19, 2.43790932e-7],
  },
  {
    name: 'Rosenzweig-MacArthur',
    equations: "x' = x*(1 - x/30) - x*y/(1 + x)\ny' = 0.5*x*y/(1 + x) - 0.1*y",
    initial: { x: 5, y: 1 },
    until: 500,
    end: [6.05194429e-26, 1.71711871e-7],
  },
  {
    name: 'May-Leonard',
    equations: "x' = x*(1 - x - 0.6*y - 1.8*z)\ny' = y*(1 - 1.8*x - y - 0.6*z)\nz' = z*(1 - 0.6*x - 1.8*y - z)",
    initial: { x: 0.5, y: 0.3, z: 0.1 },
    until: 900,
    end: [0.372874718, 0.551508409, 4.10750778e-149],
  },
  {
    name: 'a slow passage through a pitchfork',
    equations: "x' = m*x - x^3\nm' = 0.01",
    initial: { x: -0.5, m: -1 },
    until: 205,
    end: [-1.02225271, 1.05],
  },
];

export const SHARES = [
  {
    name: 'rock, paper, scissors',
    equations:
      "m = x*(z - 2*y - 1) + y*(x - 2*z - 1) + z*(y - 2*x - 1)\nx' = x*(z - 2*y - 1 - m)\ny' = y*(x - 2*z - 1 - m)\nz' = z*(y - 2*x - 1 - m)",
    initial: { x: 0.5, y: 0.3, z: 0.2 },
    until: 100,
    end: [2.38366222e-5, 8.28249315e-34, 0.999976163],
  },
  {
    name: 'hawk and dove',
    equations: "m = x*(-3*x - y) + y*(-2*x - 2*y)\nx' = x*(-3*x - y - m)\ny' = y*(-2*x - 2*y - m)",
    initial: { x: 0.1, y: 0.9 },
    until: 60,
    end: [0.5, 0.5],
  },
  {
    name: 'hawk and dove, with another state between them',
    equations: "m = x*(-3*x - y) + y*(-2*x - 2*y)\nx' = x*(-3*x - y - m)\nu' = x - u\ny' = y*(-2*x - 2*y - m)",
    initial: { x: 0.1, u: 3, y: 0.9 },
    until: 60,
    end: [0.5, 0.5, 0.5],
  },
  {
    name: 'a share that comes within 1e-13 of 1',
    equations: "x' = 30*x*(1 - x)*cos(t)",
    initial: { x: 0.5 },
    until: 6.3,
    end: [0.623496783],
  },
  {
    name: 'matching pennies',
    equations: "x' = x*(1 - x)*(2*y - 1)\ny' = 40*y*(1 - y)*(1 - 2*x)",
    initial: { x: 0.9, y: 0.5 },
    until: 30,
    end: [0.295074369, 6.99276331e-16],
  },
];

export const DIFFERENCES = [
  {
    name: "Ivlev's response",
    equations: "x' = x*(1 - x/30) - y*(1 - exp(-x))\ny' = 0.5*y*(1 - exp(-x)) - 0.1*y",
    initial: { x: 5, y: 1 },
    until: 300,
    end: [1.153898e-18, 19.9284297],
  },
  {
    name: 'the total quasi-steady state',
    equations: "w = S - 1e-13 - 300\nF = (w + sqrt(w^2 + 4e-13*S))/2\nS' = -300*F/(1e-13 + F)",
    initial: { S: 120 },
    until: 2,
    end: [16.240234],
  },
];
