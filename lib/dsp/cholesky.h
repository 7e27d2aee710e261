// SPDX-License-Identifier: GPL-3.0-or-later
// Solves the normal equations of a least-squares fit, by Cholesky's method.
#pragma once

/// `m` has `size` + 1 rows of `size` columns: a symmetric positive matrix, of which only the lower
/// triangle is read, and then the right-hand side, which becomes the answer. The rest is spoilt.
void sc_cholesky_solve(double *m, int size);
