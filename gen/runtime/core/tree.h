/* A whole tree of nodes. It lies in the memory of the task that built it, and goes with that. */
#pragma once

#include "runtime/core/task.h"

/* The caller gets the address of `node`, which is that of the branch. */
typedef struct zg_branch {
    recog_node node;
    struct zg_branch *parent, *first_child, *next_sibling;
} zg_branch;

struct recog_tree {
    zg_branch *tops; /* those with no parent; while it grows, the last comes first */
    const char *text;
    zg_task task;
};

ZG_INTERNAL void zg_add_to_tree(zg_task *task, const recog_node *node);
ZG_INTERNAL void zg_finish_tree(zg_task *task); /* it takes the task's memory over */
ZG_INTERNAL void zg_free_tree(struct recog_tree *tree);
