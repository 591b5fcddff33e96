# What test/answers/ is asked. `vary` lists ranges to search for bifurcations, and `stiff` asks for an implicit integrator.
classics:
  brusselator: {vary: ['B=0.5:4']}
  closed-sir: {}
  goodwin: {vary: ['b=0.2:1.5']}
  harvested-logistic: {vary: ['h=0.1:2']}
  hastings-powell: {vary: ['b1=1.5:3']}
  lorenz: {vary: ['rho=0.5:30']}
  lotka-volterra: {}
  pole-at-origin: {}
  robertson: {stiff: true}
  rosenzweig-macarthur: {vary: ['K=0.5:6']}
  seir: {vary: ['beta=0.00001:0.001']}
  seirs: {}
  three-strategies: {}

papers:
  alves-hilker: {vary: ['alpha=0.1:5']}
  diseased-predator: {}
  fear-cooperation: {vary: ['c1=0.01:1.2', 'alpha=0.1:30']}
  fear-cooperation-dimensional: {}
  group-defence: {}
  group-defence-as-printed: {}
  group-defence-dimensional: {}
  mangrove-migration: {}
  monod-haldane: {vary: ['gamma=0.205:0.3']}
  monod-haldane-dimensional: {}
  pal-2018: {}
  pal-2019a: {}
  pal-2019b: {}
  textbook-example: {}

routh:
  stable: s^3 + 6*s^2 + 11*s + 6
  negative leading coefficient: -s^3 - 6*s^2 - 11*s - 6
  a whole row of zeros: s^3 + 2*s^2 + 4*s + 8
  a zero in the first column: s^4 + s^3 + 3*s^2 + 3*s + 2
  repeated roots on the axis: s^5 + s^4 + 8*s^3 + 8*s^2 + 16*s + 16
  roots at zero: s^4 + s^3 - 6*s^2
  symmetric roots off the axis: s^4 - 16
  a pair just right of the axis: (s^2-0.000000000001*s+9)*(s+2)
  decimals: s^3+1.249*s^2+0.606*s+0.222
  both special cases at once: s^6 + s^5 + 4*s^4 + 4*s^3 + 5*s^2 + 3*s + 2

bifurcations:
  strong Allee effect:
    spec: |
      equations: |
        x' = x*(x - A)*(1 - x) - x*y
        y' = e*y*(x - m)
      parameters: {A: 0.2, e: 1, m: 0.5}
    vary: m=0.05:1.5
  Bazykin:
    spec: |
      equations: |
        x' = x - x*y/(1 + a*x) - eps*x^2
        y' = -g*y + x*y/(1 + a*x) - d*y^2
      parameters: {a: 0.3, eps: 0.01, g: 1, d: 0.1}
    vary: d=0.001:1
  Monod-Haldane:
    spec: |
      equations: |
        x' = r*x*(1 - x/K) - x*y/(a + x^2)
        y' = y*(mu*x/(a + x^2) - D)
      parameters: {r: 1, K: 2, a: 1, mu: 1, D: 0.4}
    vary: D=0.01:0.6
  backward bifurcation:
    spec: |
      equations: |
        S' = A - d*S - b*S*I/(1 + k*I)
        I' = b*S*I/(1 + k*I) - (d + g + e)*I - r*I/(1 + a*I)
        R' = g*I + r*I/(1 + a*I) - d*R
      parameters: {A: 16, d: 0.1, b: 0.01, k: 0.01, g: 0.12, e: 0.2, r: 2, a: 2}
    vary: b=0.0001:10
  isola:
    spec: |
      equations: |
        u' = (1 - u)*f - u*v^2
        v' = (b - v)*f + u*v^2 - k*v
      parameters: {f: 0.02, b: 0, k: 0.05}
    vary: f=0.0001:100
  Ivlev:
    spec: |
      equations: |
        x' = r*x*(1 - x/K) - y*(1 - exp(-a*x))
        y' = y*(c*(1 - exp(-a*x)) - d)
      parameters: {r: 1, K: 3, a: 1.5, c: 1, d: 0.5}
    vary: K=0.01:1000
  Holling-Tanner:
    spec: |
      equations: |
        x' = x*(1 - x) - a*x*y/(x + b)
        y' = s*y*(1 - y/x)
      parameters: {a: 1, b: 0.1, s: 0.1}
    vary: a=0.01:50
  two close Hopf points:
    spec: |
      equations: |
        x' = -x + a*y + x^2*y
        y' = b - a*y - x^2*y
      parameters: {a: 0.12499999, b: 0.5}
    vary: b=0.01:100
  nonlinear incidence:
    spec: |
      equations: |
        I' = k*I^2/(1 + al*I^2)*(N - I - R) - (d + mu)*I
        R' = mu*I - (d + v)*R
      parameters: {k: 1, al: 0.1, N: 8, d: 0.1, mu: 2, v: 0.4}
    vary: N=1:40
  eco-epidemic:
    spec: |
      equations: |
        S' = r*S*(1 - (S + I)/K) - l*S*I
        I' = l*S*I - m*I*Y/(a + I) - mu*I
        Y' = th*I*Y/(a + I) - d*Y
      parameters: {r: 3, K: 45, l: 0.015, m: 0.2, a: 15, mu: 0.24, th: 0.4, d: 0.09}
    vary: l=0.001:1
  food chain:
    spec: |
      equations: |
        x' = x*(1 - x) - a1*x*y/(1 + b1*x)
        y' = a1*x*y/(1 + b1*x) - a2*y*z/(1 + b2*y) - d1*y
        z' = a2*y*z/(1 + b2*y) - d2*z
      parameters: {a1: 5, b1: 3, a2: 0.1, b2: 2, d1: 0.4, d2: 0.01}
    vary: d1=0.05:1.5
  vaccination:
    spec: |
      equations: |
        S' = L - b*S*I - (mu + ph)*S + g*I + th*V
        I' = b*S*I + s*b*V*I - (mu + g)*I
        V' = ph*S - s*b*V*I - (mu + th)*V
      parameters: {L: 0.02, b: 50, mu: 0.02, ph: 2, g: 12, th: 0.05, s: 0.08}
    vary: b=1:500
  virus and immunity:
    spec: |
      equations: |
        x' = l - d*x + r*x*(1 - x/T) - b*x*v
        y' = b*x*v - a*y - p*y*z
        v' = k*y - u*v - q*v*w
        z' = c*y*z - h*z
        w' = g*v*w - f*w
      parameters: {l: 1, d: 0.1, r: 2, T: 100, b: 0.01, a: 0.5, p: 1, k: 5, u: 3, q: 1, c: 0.01, h: 0.2, g: 0.01, f: 0.4}
    vary: b=0.0001:1
  media:
    spec: |
      equations: |
        S' = b*S*(1 - S/K) - mu*exp(-m*I)*S*I
        E' = mu*exp(-m*I)*S*I - (c + d)*E
        I' = c*E - g*I
      parameters: {b: 0.5, K: 50, mu: 0.02, m: 0.01, c: 0.3, d: 0.02, g: 0.1}
    vary: mu=0.0005:0.5
  Hill exponent:
    spec: |
      equations: |
        x' = 1/(1 + z^n) - b*x
        y' = x - b*y
        z' = y - b*z
      parameters: {n: 10, b: 0.4}
    vary: n=1:30
  herd:
    spec: |
      equations: |
        x' = x*(1 - x) - sqrt(x)*y
        y' = -s*y + c*sqrt(x)*y
      parameters: {s: 0.5, c: 0.7}
    vary: s=0.05:1
  budworm:
    spec: |
      equations: |
        x' = r*x*(1 - x/K) - x^2/(1 + x^2)
      parameters: {r: 0.5, K: 5.2}
    vary: r=0.001:100
  fear and Allee effect:
    spec: |
      equations: |
        x' = r*x*(1 - x/K)*(x - th)/(1 + f*y) - a*x*y/(1 + h*x)
        y' = c*a*x*y/(1 + h*x) - m*y - q*y/(1 + y)
      parameters: {r: 1, K: 4, th: 0.3, f: 0.5, a: 1, h: 0.2, c: 0.6, m: 0.3, q: 1}
    vary: q=0.01:3
  two prey:
    spec: |
      equations: |
        x' = x*(1 - x - al*y) - a*x*z/(1 + h*x + k*y)
        y' = r*y*(1 - y - be*x) - b*y*z/(1 + h*x + k*y)
        z' = z*(e*(a*x + b*y)/(1 + h*x + k*y) - d)
      parameters: {al: 0.8, a: 3, h: 2, k: 1, r: 0.7, be: 1.4, b: 1, e: 0.5, d: 0.2}
    vary: d=0.02:0.7
  SEIR with treatment:
    spec: |
      equations: |
        S' = A - b*S*I/(1 + al*I) - mu*S + w*R
        E' = b*S*I/(1 + al*I) - (mu + s)*E
        I' = s*E - (mu + g)*I - c*I/(k + I)
        R' = g*I + c*I/(k + I) - (mu + w)*R
      parameters: {A: 10, b: 0.01, al: 0.01, mu: 0.1, w: 0.01, s: 1.2, g: 0.4, c: 6, k: 0.5}
    vary: b=0.001:1
  tiny isola:
    spec: |
      equations: |
        x' = eps - (x - 2)^2 - (p - 3)^2
        y' = 1 - y
      parameters: {eps: 0.000001, p: 1}
    vary: p=0.1:100
