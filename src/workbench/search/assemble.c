// Turns counts of alternatives into a tree. It expands the leftmost variable by any alternative that is left, unless
// that would cut off others from all the variables that are still open.
#include "workbench/search/columns.h"
#include "workbench/search/empties.h"

typedef struct {
    const Columns *columns;
    Budget *budget;
    bool word_only;
    uint64_t *left;      // uses, by column
    uint64_t *remaining; // uses, by choice
    uint64_t *open;      // occurrences not yet expanded, by choice
    uint32_t *visited, visit, *queue;
} Assembly;

static bool is_left_out(const Assembly *assembly, uint32_t variable) {
    return assembly->word_only && !assembly->columns->form->variables.items[variable].shows;
}

static bool is_idle_turn(const Assembly *assembly, const Column *column) {
    const Columns *columns = assembly->columns;
    EACH (child, column->children)
        if (!is_left_out(assembly, columns->choices.items[*child]) && column->row[*child] != (*child == column->choice))
            return false;
    return assembly->word_only && column->row[column->choice] && !column->row[columns->length_at];
}

static void open_children(Assembly *assembly, const Column *column, int64_t sign) {
    EACH (child, column->children)
        assembly->open[*child] += (uint64_t)(sign * column->row[*child]);
}

static bool can_reach(Assembly *assembly, uint32_t wanted) {
    const Columns *columns = assembly->columns;
    size_t count = 0;
    assembly->visit++;
    for (uint32_t choice = 0; choice < columns->choices.count; choice++)
        if (assembly->open[choice]) {
            assembly->visited[choice] = assembly->visit;
            assembly->queue[count++] = choice;
        }
    for (size_t i = 0; i < count; i++)
        EACH_TARGET (column, columns->of_choice, assembly->queue[i])
            EACH (child, columns->all.items[*column].children)
                if (assembly->left[*column] && assembly->visited[*child] != assembly->visit) {
                    assembly->visited[*child] = assembly->visit;
                    assembly->queue[count++] = *child;
                }
    budget_spend(assembly->budget, columns->all.count / 8);
    return assembly->visited[wanted] == assembly->visit;
}

static bool try_column(Assembly *assembly, uint32_t number) {
    const Column *column = &assembly->columns->all.items[number];
    if (!assembly->left[number])
        return false;
    assembly->left[number]--;
    open_children(assembly, column, 1);
    if (assembly->open[column->choice] || !assembly->remaining[column->choice] || can_reach(assembly, column->choice))
        return true;
    assembly->left[number]++;
    open_children(assembly, column, -1);
    return false;
}

// Starts at an alternative drawn in proportion to the uses that are left.
static uint32_t choose_rewrite(Assembly *assembly, uint32_t choice, uint64_t *random) {
    Graph of_choice = assembly->columns->of_choice;
    const uint32_t *alternatives = of_choice.targets + of_choice.first[choice];
    size_t count = of_choice.first[choice + 1] - of_choice.first[choice], first = 0;
    uint64_t draw = random_below(random, assembly->remaining[choice]--);
    for (; draw >= assembly->left[alternatives[first]]; first++)
        draw -= assembly->left[alternatives[first]];
    assembly->open[choice]--;
    size_t tried = first;
    while (!try_column(assembly, alternatives[tried])) // some tree uses what is left, so some alternative will do
        tried = (tried + 1) % count;
    return assembly->columns->all.items[alternatives[tried]].rewrite;
}

bool columns_assemble(const Columns *columns, const int64_t *uses, bool word_only, uint64_t *random, Budget *budget,
                      Derivation *derivation) {
    Arena scratch = {0};
    size_t choices = columns->choices.count;
    Assembly assembly = {columns,
                         budget,
                         word_only,
                         .left = NEW_ARRAY(&scratch, uint64_t, columns->all.count),
                         .remaining = NEW_ARRAY(&scratch, uint64_t, choices),
                         .open = NEW_ARRAY(&scratch, uint64_t, choices),
                         .visited = NEW_ARRAY(&scratch, uint32_t, choices),
                         .queue = NEW_ARRAY(&scratch, uint32_t, choices)};
    for (size_t i = 0; i < columns->all.count; i++) {
        const Column *column = &columns->all.items[i];
        assembly.left[i] = is_idle_turn(&assembly, column) ? 0 : (uint64_t)uses[i];
        assembly.remaining[column->choice] = saturating_add(assembly.remaining[column->choice], assembly.left[i]);
    }
    open_children(&assembly, &columns->root, 1);
    Indexes pending = {0};
    PUSH(&scratch, pending, columns->form->start);
    while (pending.count && !budget->stopped) {
        uint32_t variable = pending.items[--pending.count];
        if (variable == NONE || is_left_out(&assembly, variable))
            continue;
        uint32_t number = columns->only_rewrite[variable];
        if (number == NONE)
            number = choose_rewrite(&assembly, columns->choice_of[variable], random);
        derivation_push(budget, derivation, number);
        if (columns->form->rewrites.items[number].right != NONE)
            PUSH(&scratch, pending, columns->form->rewrites.items[number].right);
        PUSH(&scratch, pending, columns->form->rewrites.items[number].left);
    }
    arena_free(&scratch);
    return !budget->stopped;
}
