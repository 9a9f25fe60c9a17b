#include "workbench/search/columns.h"

#include "base/limits.h"
#include "workbench/search/tally.h"

typedef struct {
    Columns *columns;
    Budget *budget;
    const int64_t **rows; // of the variables that are folded in; null after an overflow
    bool *is_plain;       // by variable: its row holds only its shortest length
} Folding;

static bool add_variable_to_row(const Folding *folding, int64_t *row, uint32_t variable) {
    const Columns *columns = folding->columns;
    if (variable == NONE)
        return true;
    if (columns->only_rewrite[variable] == NONE)
        return !__builtin_add_overflow(row[columns->choice_of[variable]], 1, &row[columns->choice_of[variable]]);
    if (folding->is_plain[variable])
        return !__builtin_add_overflow(row[columns->length_at], shortest_of(columns->form, variable),
                                       &row[columns->length_at]);
    bool fits = folding->rows[variable] != NULL;
    for (size_t at = 0; fits && at <= columns->length_at; at++)
        fits = !__builtin_add_overflow(row[at], folding->rows[variable][at], &row[at]);
    return fits;
}

static const int64_t *row_of(const Folding *folding, const Rewrite *rewrite) {
    const Columns *columns = folding->columns;
    const BinaryForm *form = columns->form;
    if (!budget_spend(folding->budget, 1 + columns->length_at / 8) || !rewrite->effect)
        return NULL;
    int64_t *row = NEW_ARRAY(folding->budget->arena, int64_t, columns->length_at + 1);
    for (size_t sum = 0; sum < form->sums.count; sum++) {
        row[columns->sums_at + sum] = rewrite->effect[sum];
        row[columns->scopes_at + sum] = rewrite->head != NONE && form->sums.items[sum].scope == rewrite->head;
    }
    row[columns->length_at] = (int64_t)rewrite->length;
    bool fits = add_variable_to_row(folding, row, rewrite->left) && add_variable_to_row(folding, row, rewrite->right);
    return fits ? row : NULL;
}

static Column column_with(const Folding *folding, uint32_t rewrite, uint32_t choice, const int64_t *row) {
    Column column = {rewrite, choice, .row = row};
    for (uint32_t child = 0; row && child < folding->columns->choices.count; child++)
        if (row[child])
            PUSH(folding->budget->arena, column.children, child);
    return column;
}

static void find_choices(Folding *folding, bool shortest_only) {
    Columns *columns = folding->columns;
    const BinaryForm *form = columns->form;
    for (uint32_t i = 0; i < form->variables.count; i++) {
        const Variable *variable = &form->variables.items[i];
        uint32_t alternatives = form->rewrites_of.first[i + 1] - form->rewrites_of.first[i];
        folding->is_plain[i] = shortest_only && !variable->counts;
        bool is_choice = alternatives > 1 && !folding->is_plain[i];
        columns->only_rewrite[i] = is_choice ? NONE : variable->shortest_rewrite;
        columns->choice_of[i] = is_choice ? (uint32_t)columns->choices.count : NONE;
        if (is_choice)
            PUSH(folding->budget->arena, columns->choices, i);
    }
}

static bool needs_row(const Folding *folding, uint32_t variable) {
    Graph rewrites_of = folding->columns->form->rewrites_of;
    return folding->columns->only_rewrite[variable] != NONE && !folding->is_plain[variable] &&
           rewrites_of.first[variable] < rewrites_of.first[variable + 1];
}

// Children first. Variables with one rewrite form no cycle, or they would derive nothing.
static void fold_variables(Folding *folding) {
    const BinaryForm *form = folding->columns->form;
    Arena *arena = folding->budget->arena;
    Edges edges = {0};
    for (uint32_t variable = 0; variable < form->variables.count; variable++)
        if (needs_row(folding, variable)) {
            const Rewrite *rewrite = &form->rewrites.items[folding->columns->only_rewrite[variable]];
            if (rewrite->left != NONE)
                PUSH(arena, edges, (Edge){variable, rewrite->left});
            if (rewrite->right != NONE)
                PUSH(arena, edges, (Edge){variable, rewrite->right});
        }
    Components order = graph_components(arena, graph_from_edges(arena, form->variables.count, edges));
    for (size_t component = 0; component < order.count; component++)
        EACH_TARGET (variable, order.members, component)
            if (needs_row(folding, *variable))
                folding->rows[*variable] =
                    row_of(folding, &form->rewrites.items[folding->columns->only_rewrite[*variable]]);
}

static void add_columns(Folding *folding) {
    Columns *columns = folding->columns;
    const BinaryForm *form = columns->form;
    Arena *arena = folding->budget->arena;
    Edges owners = {0};
    for (uint32_t choice = 0; choice < columns->choices.count; choice++)
        EACH_TARGET (number, form->rewrites_of, columns->choices.items[choice]) {
            const int64_t *row = row_of(folding, &form->rewrites.items[*number]);
            columns->is_partial |= !row;
            if (!row)
                continue;
            PUSH(arena, owners, (Edge){choice, (uint32_t)columns->all.count});
            PUSH(arena, columns->all, column_with(folding, *number, choice, row));
        }
    columns->of_choice = graph_from_edges(arena, columns->choices.count, owners);
}

static bool is_next_rung(const Columns *columns, const Column *foot, uint32_t rung) {
    for (size_t at = 0; at <= columns->length_at; at++) {
        bool is_sum = at >= columns->sums_at && at < columns->scopes_at;
        __int128 step = is_sum ? (__int128)foot[1].row[at] - foot->row[at] : 0;
        if (foot[rung].row[at] != foot->row[at] + rung * step || step != (int64_t)step)
            return false;
    }
    return foot[rung].choice == foot->choice;
}

static void find_ladders(Columns *columns) {
    enum { FEWEST_RUNGS = 10 };
    for (size_t i = 0; i < columns->all.count; i += columns->all.items[i].rungs) {
        Column *foot = &columns->all.items[i];
        uint32_t rungs = 1;
        while (i + rungs < columns->all.count && is_next_rung(columns, foot, rungs))
            rungs++;
        foot->rungs = rungs < FEWEST_RUNGS ? 1 : rungs;
        foot->unknown = (uint32_t)columns->unknown_count;
        columns->unknown_count += 1 + (foot->rungs > 1);
    }
}

static bool has_few_unknowns(size_t count, Budget *budget) {
    return count <= LIMIT_FLOW_UNKNOWNS || budget_stop(budget, "more than 2,000 alternatives bear on the answer");
}

const Columns *columns_of(const BinaryForm *form, bool shortest_only, Budget *budget) {
    Arena *arena = budget->arena;
    size_t count = form->variables.count;
    Columns *columns = NEW(arena, Columns);
    *columns = (Columns){form, NEW_ARRAY(arena, uint32_t, count), .choice_of = NEW_ARRAY(arena, uint32_t, count)};
    Folding folding = {columns, budget, NEW_ARRAY(arena, const int64_t *, count), NEW_ARRAY(arena, bool, count)};
    find_choices(&folding, shortest_only);
    if (!has_few_unknowns(columns->choices.count, budget) || !budget_spend(budget, count))
        return NULL;
    columns->sums_at = columns->choices.count;
    columns->scopes_at = columns->sums_at + form->sums.count;
    columns->length_at = columns->scopes_at + form->sums.count;
    fold_variables(&folding);
    add_columns(&folding);
    find_ladders(columns);
    Rewrite root = {NONE, form->start, NONE, NONE, 0, form->no_effect, NONE};
    columns->root = column_with(&folding, NONE, NONE, row_of(&folding, &root));
    if (!columns->root.row)
        budget_overflow(budget);
    return has_few_unknowns(columns->unknown_count, budget) && !budget->stopped ? columns : NULL;
}
