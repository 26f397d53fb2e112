export interface Meaning {
  name: string;
  text: string;
  example: string;
}

/** By the word as it stands in a text. */
export const GLOSSARY: Record<string, Meaning> = {
  ℛ: {
    name: "Regular variation",
    text: "The tail falls like a power: F̄(tx)/F̄(x) tends to t^(−α) as x grows. F̄(x) is the chance of a claim above x.",
    example: "under a Pareto distribution of shape 2, a claim twice as large is in the end a quarter as likely.",
  },
  "ℛ₋∞": {
    name: "Rapid variation",
    text: "The tail falls faster than any power: F̄(tx)/F̄(x) tends to 0 for every t above 1.",
    example: "the exponential and lognormal distributions, but not Pareto.",
  },
  ERV: {
    name: "Extended regular variation",
    text: "Far out, F̄(tx)/F̄(x) stays between two powers, t^(−β) and t^(−α). It is a little wider than regular variation.",
    example: "a Pareto distribution of shape 2 has α = β = 2.",
  },
  𝒞: {
    name: "Consistent variation",
    text: "Far out, raising an amount by a tiny percentage changes the chance of exceeding it by only a tiny percentage.",
    example:
      "a Pareto tail of shape 2 loses 2% when the amount rises by 1%. A lognormal tail in the end loses nearly all.",
  },
  ℒ: {
    name: "Long tail",
    text: "A fixed amount more makes no difference far out: F̄(x + 1)/F̄(x) tends to 1.",
    example:
      "a Pareto claim above a million is almost surely above a million and one. An exponential one of mean 1 is so only 37% of the time.",
  },
  "ℒ(γ)": {
    name: "Exponential-like tail",
    text: "Far out, each further unit multiplies the tail by e^(−γ).",
    example: "a gamma distribution with rate γ.",
  },
  𝒟: {
    name: "Dominated variation",
    text: "Doubling an amount never divides the tail by more than a fixed factor.",
    example:
      "for a Pareto distribution of shape 2 the factor is 4. The lognormal and exponential distributions have none.",
  },
  𝒮: {
    name: "Subexponential",
    text: "A large total comes from one large claim: P(X₁ + X₂ > x) is in the end twice P(X₁ > x).",
    example: "Pareto, lognormal, and Weibull with a shape below 1. Exponential and gamma are not.",
  },
  𝒜: {
    name: "The class 𝒜",
    text: "Subexponential, and falling at least like some power: for some t, F̄(tx)/F̄(x) stays below 1 by a margin.",
    example: "Pareto and lognormal, but not a tail as slow as 1/ln x.",
  },
  END: {
    name: "Extended negative dependence",
    text: "The chance that several claims are all large, or all small, is at most a fixed multiple of what independence gives, however many they are.",
    example: "independent claims, or pairs joined by a Frank copula with a negative θ.",
  },
  WLOD: {
    name: "Wide lower orthant dependence",
    text: "The chance that n inter-arrival times are all short is at most g(n) times what independence gives. The factor may grow with n.",
    example: "independent times have g(n) = 1.",
  },
  "(1.7)": {
    name: "Condition (1.7) of Wang, Ding, Wu and Pan",
    text: "The factor g(n) of WLOD grows more slowly than any exponential, so that claims do not come in long bursts.",
    example: "g(n) = n² obeys it, and g(n) = 1.1ⁿ does not.",
  },
  "Assumption A": {
    name: "Assumption A, of Geluk and Tang",
    text: "Given that one claim exceeds y, the chance that another exceeds x tends to 0 as both x and y grow.",
    example: "it holds under a Frank copula. Under a Gumbel copula one huge claim brings another, and it fails.",
  },
  "J⁺": {
    name: "The upper Matuszewska index",
    text: "The steepest power at which the tail falls, far out.",
    example: "a Pareto distribution's is its shape.",
  },
  "J⁻": {
    name: "The lower Matuszewska index",
    text: "The gentlest power at which the tail falls, far out.",
    example: "a Pareto distribution's is its shape.",
  },
  L_F: {
    name: "The constant L_F",
    text: "The least share of the tail that is left, far out, after a very small step up.",
    example: "it is 1 for Pareto claims, and 1/2 where the tail halves at each of its steps.",
  },
  "equilibrium distribution": {
    name: "The equilibrium distribution",
    text: "Its density is F̄(x) over the mean claim. It is the distribution of the amount by which the surplus undercuts its last low.",
    example: "for Pareto claims of shape 3 it is Pareto with shape 2.",
  },
  "Kendall's τ": {
    name: "Kendall's τ",
    text: "The chance that two pairs are in the same order, less the chance that they are not.",
    example: "it is 0 for independence, and 1 if each value fixes the other and rises with it.",
  },
  "tail dependence": {
    name: "Tail dependence",
    text: "The chance that one value is extreme, given that the other is as extreme.",
    example: "a Gumbel copula with θ = 2 has 0.59 for large values. A Frank copula has 0.",
  },
  "Adjustment coefficient": {
    name: "The adjustment coefficient",
    text: "The rate R at which the probability of ruin falls as the capital grows. It needs a light tail, and a premium above the expected claims.",
    example: "exponential claims of mean 1 with a loading of 25% have R = 0.2.",
  },
  "Lundberg's bound": {
    name: "Lundberg's bound",
    text: "The probability of ruin is at most e^(−R·capital), for any horizon.",
    example: "R = 0.2 and a capital of 10 give at most 0.135.",
  },
  asymptote: {
    name: "An asymptote",
    text: "A formula whose ratio to the ruin probability tends to 1 as the capital grows. At a given capital it may be far off.",
    example: "Yang's is 9.4 times too high at a capital of 500, and twice at 5000.",
  },
};
