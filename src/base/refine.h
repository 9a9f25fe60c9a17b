// Groups the nodes of a graph that no walk can tell apart.
#pragma once

#include "base/intern.h"

typedef struct {
    uint32_t from, label, to;
} Arc;
typedef VEC(Arc) Arcs;

// Nodes start in the groups that `group_of` gives, numbered from 0. Groups are split until their members have the
// same labels into the same groups, and are then numbered in the order of their first nodes. Where that takes too
// long, each node is left alone. Returns the number of groups.
size_t refine_groups(uint32_t *group_of, size_t node_count, Arcs arcs);

int compare_words(const uint32_t *left, const uint32_t *right, size_t count);
// Sorts structs that are made of `words` numbers, and drops repeats. Returns how many are left.
size_t sort_unique(void *items, size_t count, size_t words);
#define SORT_UNIQUE(vec) ((vec).count = sort_unique((vec).items, (vec).count, sizeof *(vec).items / sizeof(uint32_t)))
// Among such structs in order, the index of the first whose first number is at least `key`.
size_t lower_bound(const void *items, size_t count, size_t words, uint32_t key);
#define LOWER_BOUND(vec, key) lower_bound((vec).items, (vec).count, sizeof *(vec).items / sizeof(uint32_t), key)
