/* What the kernels share. They are freestanding: no C library, no allocation, no state between calls.
 * Python checks every array before its pointer comes here. Arrays are row-major, in N and mm. */
#ifndef STBL_CORE_H
#define STBL_CORE_H

#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT __attribute__((visibility("default")))
#endif
#define INLINE static inline __attribute__((always_inline))

#define PI 3.14159265358979323846
#define UNBOUNDED __builtin_inf()

typedef unsigned char flag;

INLINE double root(double x) { return __builtin_sqrt(x); }
INLINE double magnitude(double x) { return __builtin_fabs(x); }
INLINE double lesser(double a, double b) { return a < b ? a : b; }
INLINE double greater(double a, double b) { return a > b ? a : b; }
INLINE double clamp(double x, double low, double high) { return lesser(greater(x, low), high); }

INLINE void fill(double *values, int count, double value) {
    for (int i = 0; i < count; i++) values[i] = value;
}

INLINE void copy(double *restrict to, const double *restrict from, int count) {
    for (int i = 0; i < count; i++) to[i] = from[i];
}

/* to += scale * from */
INLINE void add(double *restrict to, double scale, const double *restrict from, int count) {
    for (int i = 0; i < count; i++) to[i] += scale * from[i];
}

/* Four running sums, so that the compiler may use vector instructions without reordering anything. */
INLINE double dot(const double *a, const double *b, int count) {
    double sums[4] = {0, 0, 0, 0};
    int i = 0;
    for (; i + 4 <= count; i += 4)
        for (int lane = 0; lane < 4; lane++) sums[lane] += a[i + lane] * b[i + lane];
    for (; i < count; i++) sums[0] += a[i] * b[i];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

/* The four cubics of a value and a slope at each end, or their first or second derivative, at a share of a length. */
INLINE void hermite(double at, double length, int order, double shapes[4]) {
    const double rest = 1 - at;
    if (order == 0) {
        shapes[0] = rest * rest * (1 + 2 * at);
        shapes[1] = length * at * rest * rest;
        shapes[2] = 1 - shapes[0];
        shapes[3] = -length * at * at * rest;
    } else if (order == 1) {
        shapes[0] = -6 * at * rest / length;
        shapes[1] = rest * (1 - 3 * at);
        shapes[2] = -shapes[0];
        shapes[3] = at * (3 * at - 2);
    } else {
        shapes[0] = (12 * at - 6) / (length * length);
        shapes[1] = (6 * at - 4) / length;
        shapes[2] = -shapes[0];
        shapes[3] = (6 * at - 2) / length;
    }
}

/* trigonometry.c */
EXPORT void sine_cosine(double angle, double *both);
EXPORT double angle_of(double rise, double run);

/* band.c */
EXPORT int band_factor(int size, int width, const double *matrix, const double *other, double scale, const flag *held,
                       int only_stable, double *factor);
EXPORT void band_solve(int size, int width, const double *factor, const double *right, double *solution);
EXPORT void band_multiply(int size, int width, const double *matrix, const double *vector, double *product);

#endif
