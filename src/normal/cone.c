// The first phase of the simplex method, in whole numbers: each pivot divides exactly by the one before.
#include "normal/cone.h"

enum { MOST_PIVOTS = 200 };

// A row for each dimension, and a last one with their sum, which is to reach zero. The last column is the vector.
typedef struct {
    int64_t *cells;
    size_t rows, columns;
    int64_t divisor;
} Tableau;

static int64_t *row_of(const Tableau *tableau, size_t row) {
    return tableau->cells + row * (tableau->columns + 1);
}

static bool cross(int64_t a, int64_t b, int64_t c, int64_t d, int64_t *difference) {
    return !__builtin_mul_overflow(a, b, &a) && !__builtin_mul_overflow(c, d, &c) &&
           !__builtin_sub_overflow(a, c, difference) && *difference != INT64_MIN;
}

// The row that limits the column most, or NULL.
static const int64_t *leaving_row(const Tableau *tableau, size_t column) {
    const int64_t *best = NULL;
    for (size_t i = 0; i < tableau->rows; i++) {
        const int64_t *row = row_of(tableau, i);
        int64_t order = -1;
        if (row[column] <= 0)
            continue;
        if (best && !cross(row[tableau->columns], best[column], best[tableau->columns], row[column], &order))
            return NULL;
        if (order < 0)
            best = row;
    }
    return best;
}

static bool pivot(Tableau *tableau, size_t column) {
    const int64_t *leaving = leaving_row(tableau, column);
    for (size_t i = 0; leaving && i <= tableau->rows; i++) {
        int64_t *row = row_of(tableau, i), factor = row[column];
        for (size_t j = 0; row != leaving && j <= tableau->columns; j++) {
            if (!cross(row[j], leaving[column], factor, leaving[j], &row[j]))
                return false;
            row[j] /= tableau->divisor;
        }
    }
    tableau->divisor = leaving ? leaving[column] : 1;
    return leaving != NULL;
}

static bool fill(Tableau *tableau, const int64_t *vector, Vectors generators) {
    int64_t *sum = row_of(tableau, tableau->rows);
    for (size_t i = 0; i < tableau->rows; i++)
        for (size_t j = 0; j <= generators.count; j++) {
            int64_t cell = j < generators.count ? generators.items[j][i] : vector[i];
            row_of(tableau, i)[j] = vector[i] < 0 ? -cell : cell;
            if (__builtin_add_overflow(sum[j], row_of(tableau, i)[j], &sum[j]))
                return false;
        }
    return true;
}

bool in_cone(const int64_t *vector, Vectors generators, size_t dimension, uint64_t *work) {
    Arena scratch = {0};
    size_t size = (dimension + 1) * (generators.count + 1);
    Tableau tableau = {NEW_ARRAY(&scratch, int64_t, size), dimension, generators.count, 1};
    const int64_t *sum = row_of(&tableau, dimension);
    bool is_exact = fill(&tableau, vector, generators);
    for (size_t pivots = 0; is_exact && sum[generators.count]; pivots++) {
        size_t column = 0;
        while (column < generators.count && sum[column] <= 0)
            column++;
        *work += 20 + 2 * size;
        is_exact = column < generators.count && pivots < MOST_PIVOTS && pivot(&tableau, column);
    }
    arena_free(&scratch);
    return is_exact;
}
