# NOT COMPUTED. These claims are taken to hold on the strength of the proof that is written here.
proofs:
  diseased-predator:
    e3-exists-corrected: >-
      y > 0 iff x < k, and m*x^2/(a + x^2) increases from 0, so it reaches mu + e1 on (0, k) iff it exceeds that at k
  fear-cooperation:
    e0-exists-corrected: >-
      the right-hand side is defined and zero at the origin for all parameters
    e1-exists: >-
      n = 1 - c1 is positive iff c1 < 1, and then no denominator vanishes
  group-defence:
    e2-exists-corrected: >-
      x2 = mu1*x1/(delta*beta*x1 - mu1), so x1 and x2 are positive iff x1 > mu1/(delta*beta); y is delta*x1/mu1 times the second expression
    e1-stable: >-
      true despite the wrong polynomial: at E1, J11 = -x2/x1 - p1*x1/k and J22 = -x1/x2 - p1*x2/k, so the prey block always has negative trace and J11*J22 > 1; only the first condition matters
  mangrove-migration:
    t2-exists: >-
      x = y*(S1*y - S)/sigma1, so x and y are positive iff y > 0 and S1*y > S
    t3-exists-corrected: >-
      x = y*(S1*y - S)/sigma1 and z = (gamma*x^2 - gamma1)/(x^2 + c1), so these are exactly the signs of the coordinates
  monod-haldane:
    t3-exists: >-
      x = delta/(gamma - phi) and y = alpha*(1 - x)/beta are both positive iff 0 < x < 1, that is gamma > delta + phi

# Values at which a claim fails. The scripts find the equilibria there, and stop if it does not.
counterexamples:
  diseased-predator:
    e3:
      - {a: 2, b: 2, delta: 2, e1: 1, e2: 1, gamma: 2, k: 2, m: 6, mu: 1, n: 1, r: 2}
    e3-exists:
      - {a: 2, b: 1, delta: 1/2, e1: 1, e2: 2, gamma: 2, k: 1, m: 2, mu: 1/2, n: 1/2, r: 1}
    e4-quintic:
      - {a: 2, b: 2, delta: 14/3, e1: 2, e2: 1, gamma: 1, k: 8, m: 8, mu: 1, n: 1, r: 2}
    e4-exists:
      - {a: 2, b: 2, delta: 14/3, e1: 2, e2: 1, gamma: 1, k: 8, m: 8, mu: 1, n: 1, r: 2}
      - {a: 1/5, b: 4, delta: 1/5, e1: 1/4, e2: 4, gamma: 1/5, k: 1, m: 1/2, mu: 1/10, n: 10, r: 1/2}
    e3-jacobian:
      - {a: 2, b: 2, delta: 2, e1: 1, e2: 1, gamma: 2, k: 2, m: 6, mu: 1, n: 1, r: 2}
    e3-charpoly:
      - {a: 2, b: 2, delta: 2, e1: 1, e2: 1, gamma: 2, k: 2, m: 6, mu: 1, n: 1, r: 2}
    e3-stable:
      - {a: 1, b: 1/2, delta: 2, e1: 1, e2: 1, gamma: 1, k: 4, m: 3, mu: 1/2, n: 2, r: 2}
    e4-charpoly:
      - {a: 1/2, b: 2, delta: 4/3, e1: 1, e2: 1/2, gamma: 1/2, k: 4, m: 3, mu: 1, n: 2, r: 2}
    e4-stable:
      - {a: 1/100, b: 1/4, delta: 6201/5000, e1: 3/4, e2: 1/5, gamma: 10, k: 12500/4377, m: 975067/500000, mu: 1/1000, n: 20, r: 50}
  fear-cooperation:
    e0-exists:
      - {H: 2, alpha: 2, beta: 2, c1: 1/2, c2: 2, delta: 2, m: 2}
    e2-quartic:
      - {H: 2, alpha: 1, beta: 1, c1: 1/30, c2: 2, delta: 10, m: 1}
    e2-exists:
      - {H: 2, alpha: 2, beta: 1/2, c1: 1/15, c2: 1, delta: 9, m: 2}
      - {H: 1, alpha: 1/2, beta: 1/10, c1: 1, c2: 1, delta: 10, m: 1/10}
    e0-stable-proof:
      - {H: 1, alpha: 1, beta: 1, c1: 2, c2: 1, delta: 1, m: 2}
    e1-stable-conclusion:
      - {H: 1, alpha: 5, beta: 4, c1: 3/4, c2: 1, delta: 10, m: 1/4}
    e2-charpoly-simulation:
      - {H: 2, alpha: 1, beta: 1, c1: 1/30, c2: 2, delta: 10, m: 1}
    e2-stable-trace:
      - {H: 5, alpha: 10, beta: 5, c1: 3/10, c2: 1/2, delta: 9, m: 1}
    e2-stable-conclusion:
      - {H: 2, alpha: 1, beta: 1, c1: 1/30, c2: 2, delta: 10, m: 1}
  group-defence:
    e2-exists:
      - {beta: 1, delta: 1/2, h: 1, k: 2, mu1: 1, p1: 2}
    e1-charpoly:
      - {beta: 2, delta: 1, h: 2, k: 1, mu1: 2, p1: 1/2}
    e2-stable:
      - {beta: 3/2, delta: 5, h: 3/2, k: 5, mu1: 5, p1: 10}
  mangrove-migration:
    t2-cubic:
      - {K: 4, L: 1, c: 1, c1: 2, e: 1, f: 1, g1: 2, h: 2, q3: 1/2, r: 2, s: 2, sigma1: 1, sigma2: 1}
    t3-polynomial:
      - {K: 5, L: 2, c: 1, c1: 1, e: 2, f: 1, g1: 30, h: 1, q3: 2, r: 2, s: 2, sigma1: 2, sigma2: 1}
    t3-exists:
      - {K: 6, L: 2, c: 1, c1: 2, e: 2, f: 1/2, g1: 9/2, h: 1/2, q3: 1, r: 2, s: 2, sigma1: 3/2, sigma2: 1}
    t3-charpoly-expanded:
      - {K: 5, L: 2, c: 1, c1: 1, e: 2, f: 1, g1: 30, h: 1, q3: 2, r: 2, s: 2, sigma1: 2, sigma2: 1}
