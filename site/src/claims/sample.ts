/** A synthetic file: ten years of Pareto(2.2, 3) claims at 60 a year, reported only from 1 up. */
export function sampleClaims(): string {
  let state = 2011;
  const uniform = (): number => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const lines = ["Synthetic sample: these are not real claims", "Date,Loss"];
  const gap = (): number => -Math.log(uniform()) / 60;
  for (let years = gap(); years < 10; years += gap()) {
    const date = new Date(Date.UTC(2015, 0, 1 + Math.floor(years * 365.25))).toISOString().slice(0, 10);
    lines.push(`${date},${(4 * uniform() ** (-1 / 2.2) - 3).toFixed(4)}`);
  }
  return `${lines.join("\n")}\n`;
}
