// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/restore/karhunen_loeve.h"

#include <math.h>
#include <stdlib.h>

typedef double matrix[SC_MOST_BLOCK][SC_MOST_BLOCK];

/// Of neighbouring pixels. So near to 1, a flat block has only its first coefficient.
static const double likeness = 0.9999;

static void rotate(double *a, double *b, double c, double s)
{
    const double first = *a;
    *a = c * first - s * *b;
    *b = s * first + c * *b;
}

/// Jacobi's method: makes `m` diagonal, and turns the rows of `vectors` along with it.
static void diagonalise(matrix m, matrix vectors, int size)
{
    for (int sweep = 0; sweep < 8; sweep++)
        for (int p = 0; p < size; p++)
            for (int q = p + 1; q < size; q++) {
                if (m[p][q] * m[p][q] < 1e-18 * m[p][p] * m[q][q])
                    continue;
                const double angle = atan(2 * m[p][q] / (m[q][q] - m[p][p])) / 2;
                const double c = cos(angle), s = sin(angle);
                for (int i = 0; i < size; i++)
                    rotate(&m[i][p], &m[i][q], c, s);
                for (int i = 0; i < size; i++) {
                    rotate(&m[p][i], &m[q][i], c, s);
                    rotate(&vectors[p][i], &vectors[q][i], c, s);
                }
            }
}

/// Rows that turn a picture into uncorrelated values, and the covariance of the noise in those.
static void whiten(matrix vectors, matrix noise, int size, bool fm)
{
    for (int u = 0; u < size; u++) {
        const double scale = u > 0 ? 1 / sqrt(1 - likeness * likeness) : 1;
        vectors[u][u] = scale;
        if (u > 0)
            vectors[u][u - 1] = -likeness * scale;
    }
    for (int u = 0; u < size; u++)
        for (int v = 0; v < size; v++)
            for (int x = u > 0 ? u - 1 : 0; x <= u; x++)
                for (int y = v > 0 ? v - 1 : 0; y <= v; y++)
                    noise[u][v] += vectors[u][x] * vectors[v][y] *
                                   (x == y                  ? 2
                                    : abs(x - y) == 1 && fm ? -1
                                                            : 0);
}

void sc_klt_basis_init(sc_klt_basis *basis, int size, bool fm)
{
    matrix vectors = {{0}}, noise = {{0}};
    whiten(vectors, noise, size, fm);
    diagonalise(noise, vectors, size);
    basis->size = size;
    for (int i = 0; i < size; i++) {
        int u = 0;
        double length = 0;
        for (int k = 0; k < size; k++) {
            u += noise[k][k] < noise[i][i] || (noise[k][k] == noise[i][i] && k < i);
            length += vectors[i][k] * vectors[i][k];
        }
        length = sqrt(length);
        for (int x = 0; x < size; x++) {
            double shape = 0;
            for (int k = 0; k < size; k++)
                shape += pow(likeness, abs(x - k)) * vectors[i][k];
            basis->analysis[u][x] = (float)(vectors[i][x] / length);
            basis->synthesis[u][x] = (float)(shape * length);
        }
    }
}

float sc_klt_basis_noise(const sc_klt_basis *basis, int u, const float *covariance)
{
    float sum = 0;
    for (int x = 0; x < basis->size; x++)
        for (int k = 0; k < basis->size; k++)
            sum += basis->analysis[u][x] * basis->analysis[u][k] * covariance[abs(x - k)];
    return sum;
}
