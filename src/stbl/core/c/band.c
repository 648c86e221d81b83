/* Symmetric band matrices, and their factors A = L D L'.
 *
 * matrix[j * width + k] is the entry in column j, k rows below the diagonal. A factor has 1/D in the place of the
 * diagonal and L below it, and `width` spare rows at its end, so that no loop needs a special last round.
 * A held unknown gets 1/D = 0, which takes it out of the system without renumbering the others.
 * By Sylvester's law, the count of negative pivots is the count of unstable modes. */
#include "core.h"

/* Columns that are eliminated together in a wide band, so that each later column is read and written less often. */
enum { PANEL = 4, NARROW = 16 };

/* Returns 1/D, and counts an unstable pivot. */
INLINE double pivot(double diagonal, flag is_held, int *unstable) {
    if (is_held) return 0;
    *unstable += !(diagonal > 0);
    return diagonal == 0 ? 0 : 1 / diagonal;
}

INLINE int factor_narrow(int size, const int width, const flag *held, int only_stable, double *factor) {
    int unstable = 0;
    for (int j = 0; j < size && !(only_stable && unstable); j++) {
        double *column = factor + j * width, kept[NARROW];
        const double inverse = pivot(column[0], held[j], &unstable);
        copy(kept, column, width);
        for (int k = 1; k < width; k++) column[k] = kept[k] * inverse;
        column[0] = inverse;
        if (held[j]) continue;
#pragma GCC unroll 16
        for (int k = 1; k < width; k++) add(column + k * width, -kept[k] * inverse, kept + k, width - k);
    }
    return unstable;
}

INLINE void subtract_panel(double *restrict target, const double *restrict panel, int stride, const double *shares,
                           int count) {
    for (int row = 0; row < count; row++)
        target[row] -= shares[0] * panel[row] + shares[1] * panel[stride + row] + shares[2] * panel[2 * stride + row] +
                       shares[3] * panel[3 * stride + row];
}

static int factor_wide(int size, int width, const flag *held, int only_stable, double *factor) {
    const int stride = width + PANEL;
    double *panel = factor + size * width; /* the panel's columns before scaling, by the rows of its first */
    int unstable = 0;
    for (int first = 0; first < size && !(only_stable && unstable); first += PANEL) {
        double inverses[PANEL] = {0}, shares[PANEL];
        fill(panel, PANEL * stride, 0);
        for (int own = 0; own < stride - 1 && first + own < size; own++) {
            double *column = factor + (first + own) * width;
            for (int p = 0; p < PANEL; p++) shares[p] = inverses[p] * panel[p * stride + own];
            subtract_panel(column, panel + own, stride, shares, own < PANEL ? width : stride - 1 - own);
            if (own < PANEL) {
                inverses[own] = pivot(column[0], held[first + own], &unstable);
                copy(panel + own * stride + own, column, width);
                for (int k = 1; k < width; k++) column[k] *= inverses[own];
                column[0] = inverses[own];
            }
        }
    }
    fill(panel, PANEL * stride, 0);
    return unstable;
}

/* Factorises matrix + scale * other. Returns the count of unstable pivots; `only_stable` stops at the first. */
EXPORT int band_factor(int size, int width, const double *matrix, const double *other, double scale, const flag *held,
                       int only_stable, double *factor) {
    copy(factor, matrix, size * width);
    if (scale != 0) add(factor, scale, other, size * width);
    fill(factor + size * width, width * width, 0);
    /* The widths of the two columns are spelt out, for the compiler to unroll. */
    if (width == 8) return factor_narrow(size, 8, held, only_stable, factor);
    if (width == 12) return factor_narrow(size, 12, held, only_stable, factor);
    if (width <= NARROW) return factor_narrow(size, width, held, only_stable, factor);
    return factor_wide(size, width, held, only_stable, factor);
}

INLINE int below(int size, int width, int j) { return (size - j < width ? size - j : width) - 1; }

/* Row by row, with the newest unknown last in each sum, so that a row hardly waits for the one before. */
INLINE void solve_narrow(int size, const int width, const double *factor, const double *right, double *solution) {
    double recent[NARROW] = {0};
    for (int j = 0; j < size; j++) {
        const double *column = factor + j * width, value = right[j] - recent[0];
        solution[j] = value * column[0];
#pragma GCC unroll 16
        for (int k = 1; k < width; k++) recent[k - 1] = recent[k] + column[k] * value;
    }
    fill(recent, NARROW, 0);
    for (int j = size - 1; j >= 0; j--) {
        double value = solution[j];
#pragma GCC unroll 16
        for (int k = width - 1; k > 0; k--) {
            value -= factor[j * width + k] * recent[k - 1];
            recent[k] = recent[k - 1];
        }
        solution[j] = recent[0] = value;
    }
}

EXPORT void band_solve(int size, int width, const double *factor, const double *right, double *solution) {
    if (width == 8) {
        solve_narrow(size, 8, factor, right, solution);
    } else if (width == 12) {
        solve_narrow(size, 12, factor, right, solution);
    } else {
        copy(solution, right, size);
        for (int j = 0; j < size; j++) {
            add(solution + j + 1, -solution[j], factor + j * width + 1, below(size, width, j));
            solution[j] *= factor[j * width];
        }
        for (int j = size - 1; j >= 0; j--)
            solution[j] -= dot(factor + j * width + 1, solution + j + 1, below(size, width, j));
    }
}

INLINE void multiply_narrow(int size, const int width, const double *matrix, const double *vector, double *product) {
    for (int j = 0; j < size; j++) product[j] = matrix[j * width] * vector[j];
    for (int k = 1; k < width; k++) {
        for (int j = 0; j + k < size; j++) product[j] += matrix[j * width + k] * vector[j + k];
        for (int j = 0; j + k < size; j++) product[j + k] += matrix[j * width + k] * vector[j];
    }
}

EXPORT void band_multiply(int size, int width, const double *matrix, const double *vector, double *product) {
    if (width <= NARROW) {
        multiply_narrow(size, width, matrix, vector, product);
        return;
    }
    fill(product, size, 0);
    for (int j = 0; j < size; j++) {
        const int count = below(size, width, j);
        product[j] += dot(matrix + j * width, vector + j, count + 1);
        add(product + j + 1, vector[j], matrix + j * width + 1, count);
    }
}
