// What a lecturer would write for each model of core/testdata/bench.json. Each returns the number of ruins.
// Shapes are off by 1e-9 so that the engine takes no shortcut for a square or its root.

export const exponential = () => -Math.log(Math.random());

export const PLAIN = {
  "Yang's Table 1"(paths) {
    const shape = 2 + 1e-9;
    const decay = Math.expm1(-1);
    let ruins = 0;
    for (let i = 0; i < paths; i++) {
      for (let t = 10 * exponential(), sum = 0, n = 0, u = 0; t <= 10; t += 10 * exponential(), n++) {
        const w = Math.random();
        u = n & 1 ? -Math.log1p((w * decay) / (w + (1 - w) * Math.exp(-u))) : w;
        const discount = Math.exp(-0.02 * t);
        sum += (u ** (-1 / shape) - 1) * discount;
        if (sum > 500 + 25000 * (1 - discount)) {
          ruins++;
          break;
        }
      }
    }
    return ruins;
  },
  "exponential, ruin common"(paths) {
    let ruins = 0;
    for (let i = 0; i < paths; i++) {
      for (let t = exponential(), sum = 0; t <= 10; t += exponential()) {
        sum += exponential();
        if (sum > 5 + 1.2 * t) {
          ruins++;
          break;
        }
      }
    }
    return ruins;
  },
  "lognormal, Erlang gaps"(paths) {
    const gap = () => -Math.log(Math.random() * Math.random()) / 2;
    let ruins = 0;
    for (let i = 0; i < paths; i++) {
      for (let t = gap(), sum = 0; t <= 10; t += gap()) {
        const discount = Math.exp(-0.03 * t);
        sum += Math.exp(Math.sqrt(-2 * Math.log(Math.random())) * Math.cos(2 * Math.PI * Math.random())) * discount;
        if (sum > 30 + (2 / 0.03) * (1 - discount)) {
          ruins++;
          break;
        }
      }
    }
    return ruins;
  },
  "Weibull, Clayton chain"(paths) {
    const theta = 2 + 1e-9;
    let ruins = 0;
    for (let i = 0; i < paths; i++) {
      for (let t = exponential(), sum = 0, u = -1; t <= 10; t += exponential()) {
        const w = Math.random();
        u = u < 0 ? w : (1 + u ** -theta * (w ** (-theta / (1 + theta)) - 1)) ** (-1 / theta);
        const discount = Math.exp(-0.05 * t);
        sum += (-Math.log(1 - u)) ** (1 / 0.6) * discount;
        if (sum > 40 + 50 * (1 - discount)) {
          ruins++;
          break;
        }
      }
    }
    return ruins;
  },
  "Burr, mixed Poisson, random premiums"(paths) {
    let ruins = 0;
    for (let i = 0; i < paths; i++) {
      const rate = 0.5 + Math.random();
      for (let t = exponential() / (rate + 3), reserve = 15; t <= 5; t += exponential() / (rate + 3)) {
        const claim = Math.random() * (rate + 3) < rate;
        reserve -=
          Math.exp(-0.04 * t) * (claim ? (Math.random() ** (-1 / 1.5) - 1) ** (1 / 1.4) : Math.log(Math.random()) / 2);
        if (reserve < 0) {
          ruins++;
          break;
        }
      }
    }
    return ruins;
  },
  "discrete time, FGM"(paths) {
    let ruins = 0;
    for (let i = 0; i < paths; i++) {
      for (let n = 0, sum = 0, discount = 1; n < 8; n++) {
        const [u, w] = [Math.random(), Math.random()];
        const a = 1 - 2 * u;
        const v = (2 * w) / (1 + a + Math.sqrt((1 + a) * (1 + a) - 4 * a * w));
        discount *= v <= 0.3 ? 0.2 : v <= 0.7 ? 0.6 : 1;
        sum += (-10 * Math.log(1 - u) - 16) * discount;
        if (sum > 50) {
          ruins++;
          break;
        }
      }
    }
    return ruins;
  },
};
