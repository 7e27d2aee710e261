// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/cholesky.h"

#include <math.h>

/// Stands in for a pivot that rounding has taken to nothing.
static const double least_pivot = 1e-9;

void sc_cholesky_solve(double *m, int size)
{
    for (int row = 0; row <= size; row++)
        for (int column = 0; column <= row && column < size; column++) {
            double *own = m + row * size, known = 0;
            const double *other = m + column * size;
#pragma omp simd reduction(+ : known)
            for (int k = 0; k < column; k++)
                known += own[k] * other[k];
            const double rest = own[column] - known;
            own[column] = row == column ? sqrt(fmax(rest, least_pivot)) : rest / other[column];
        }
    double *answer = m + size * size;
    for (int row = size - 1; row >= 0; row--) {
        for (int k = row + 1; k < size; k++)
            answer[row] -= m[k * size + row] * answer[k];
        answer[row] /= m[row * size + row];
    }
}
