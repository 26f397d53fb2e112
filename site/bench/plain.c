/* The loops of plain.mjs in C, on xoshiro256++ and libm. Usage: plain MODEL PATHS. Prints ruins and seconds. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static uint64_t a = 0x9e3779b97f4a7c15, b = 0xbf58476d1ce4e5b9, c = 0x94d049bb133111eb, d = 1;

static inline uint64_t rotate(uint64_t x, int k) { return x << k | x >> (64 - k); }

static inline double uniform(void) {
  uint64_t word = rotate(a + d, 23) + a, shifted = b << 17;
  c ^= a, d ^= b, b ^= c, a ^= d, c ^= shifted, d = rotate(d, 45);
  return ((double)(word >> 12) + 0.5) * 0x1p-52;
}

static inline double exponential(void) { return -log(uniform()); }

static int yang(void) {
  double sum = 0, u = 0;
  int n = 0;
  for (double t = 10 * exponential(); t <= 10; t += 10 * exponential(), n++) {
    double w = uniform(), discount = exp(-0.02 * t);
    u = n & 1 ? -log1p(w * expm1(-1) / (w + (1 - w) * exp(-u))) : w;
    if ((sum += (pow(u, -1 / (2 + 1e-9)) - 1) * discount) > 500 + 25000 * (1 - discount)) return 1;
  }
  return 0;
}

static int classical(void) {
  for (double sum = 0, t = exponential(); t <= 10; t += exponential())
    if ((sum += exponential()) > 5 + 1.2 * t) return 1;
  return 0;
}

static int lognormal(void) {
  for (double sum = 0, t = -log(uniform() * uniform()) / 2; t <= 10; t -= log(uniform() * uniform()) / 2) {
    double discount = exp(-0.03 * t), normal = sqrt(2 * exponential()) * cos(2 * M_PI * uniform());
    if ((sum += exp(normal) * discount) > 30 + 2 / 0.03 * (1 - discount)) return 1;
  }
  return 0;
}

static int chain(void) {
  const double theta = 2 + 1e-9;
  for (double sum = 0, u = -1, t = exponential(); t <= 10; t += exponential()) {
    double w = uniform(), discount = exp(-0.05 * t);
    u = u < 0 ? w : pow(1 + pow(u, -theta) * (pow(w, -theta / (1 + theta)) - 1), -1 / theta);
    if ((sum += pow(-log(1 - u), 1 / 0.6) * discount) > 40 + 50 * (1 - discount)) return 1;
  }
  return 0;
}

static int mixed(void) {
  double rate = 0.5 + uniform(), reserve = 15;
  for (double t = exponential() / (rate + 3); t <= 5; t += exponential() / (rate + 3)) {
    double loss = uniform() * (rate + 3) < rate ? pow(pow(uniform(), -1 / 1.5) - 1, 1 / 1.4) : -exponential() / 2;
    if ((reserve -= exp(-0.04 * t) * loss) < 0) return 1;
  }
  return 0;
}

static int discrete(void) {
  double sum = 0, discount = 1;
  for (int n = 0; n < 8; n++) {
    double u = uniform(), w = uniform(), k = 1 - 2 * u, v = 2 * w / (1 + k + sqrt((1 + k) * (1 + k) - 4 * k * w));
    discount *= v <= 0.3 ? 0.2 : v <= 0.7 ? 0.6 : 1;
    if ((sum += (-10 * log(1 - u) - 16) * discount) > 50) return 1;
  }
  return 0;
}

int main(int count, char **arguments) {
  int (*const models[])(void) = {yang, classical, lognormal, chain, mixed, discrete};
  if (count != 3 || (unsigned)atoi(arguments[1]) >= sizeof models / sizeof *models) return 2;
  int (*const path)(void) = models[atoi(arguments[1])];
  long ruins = 0;
  clock_t started = clock();
  for (long left = atol(arguments[2]); left > 0; left--) ruins += path();
  printf("%ld %f\n", ruins, (double)(clock() - started) / CLOCKS_PER_SEC);
  return 0;
}
