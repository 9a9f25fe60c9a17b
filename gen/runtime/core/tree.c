#include "runtime/core/tree.h"

#include "runtime/core/memory.h"

/* Takes up to so many of the last tops, and returns the first of them. */
static zg_branch *adopt(struct recog_tree *tree, size_t count, zg_branch *parent) {
    zg_branch *first = NULL;
    for (zg_branch *child; count && (child = tree->tops) != NULL; count--) {
        tree->tops = child->next_sibling;
        child->next_sibling = first;
        child->parent = parent;
        first = child;
    }
    return first;
}

ZG_INTERNAL void zg_add_to_tree(zg_task *task, const recog_node *node) {
    zg_branch *branch = (zg_branch *)zg_take(task, 1, sizeof *branch);
    if (!branch)
        return;
    branch->node = *node;
    branch->first_child = adopt(task->tree, node->children, branch);
    branch->next_sibling = task->tree->tops;
    task->tree->tops = branch;
}

ZG_INTERNAL void zg_finish_tree(zg_task *task) {
    zg_branch *first = adopt(task->tree, SIZE_MAX, NULL);
    task->tree->tops = first;
    task->tree->task = *task;
}

ZG_INTERNAL void zg_free_tree(struct recog_tree *tree) {
    if (!tree)
        return;
    zg_task task = tree->task;
    zg_release_all(&task);
}
