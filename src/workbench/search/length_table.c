#include "workbench/search/length_table.h"

#include "workbench/search/empties.h"
#include "workbench/search/pumps.h"
#include "workbench/search/windows.h"

enum { NARROW_CELL = 16, NARROW_FROM_LENGTH = 32 }; // number fields are shorter, and keep all their values

// An entry is a cell with a tally. Entry 0 stands for an absent child.
struct LengthTable {
    const BinaryForm *form;
    Budget *budget;
    Tallies *tallies;
    const Empties *empties;
    const Windows *windows;
    Keys entries;        // (cell, tally), in the order found
    Indexes chains;      // by entry
    Indexes *entries_in; // by cell
    Indexes absent;
    bool is_narrow;
    Interval *point; // scratch
};

static Indexes entries_of(const LengthTable *table, uint32_t variable, uint64_t length) {
    if (variable == NONE)
        return table->absent;
    uint32_t cell = cell_of(&table->windows->cells, variable, length);
    return cell == NONE ? (Indexes){0} : table->entries_in[cell];
}

static uint32_t tally_of(const LengthTable *table, uint32_t entry) {
    return table->entries.keys.items[entry].b;
}

static void add_entry(LengthTable *table, uint32_t cell, uint32_t tally, uint32_t chain) {
    uint32_t entry;
    if (!keys_add(&table->entries, (Key){.a = cell, tally}, &entry))
        return;
    budget_spend(table->budget, 8);
    PUSH(table->budget->arena, table->chains, chain);
    PUSH(table->budget->arena, *(cell == NONE ? &table->absent : &table->entries_in[cell]), entry);
}

// Whether one entry is all that a cell can hold.
static bool holds_one(const LengthTable *table, uint32_t variable, const Interval *window) {
    for (size_t sum = 0; window && sum < table->form->sums.count; sum++)
        if (window[sum].least != window[sum].most)
            return false;
    return !table->form->variables.items[variable].counts || !table->form->pumps.count;
}

static size_t room_in_cell(const LengthTable *table, uint32_t variable, uint32_t cell) {
    if (holds_one(table, variable, table->windows->of_cell[cell]))
        return 1;
    return table->is_narrow && table->form->variables.items[variable].longest >= NARROW_FROM_LENGTH ? NARROW_CELL
                                                                                                    : SIZE_MAX;
}

static void fill_cut(LengthTable *table, const Rewrite *rewrite, uint32_t cell, uint64_t length, uint64_t cut,
                     size_t room) {
    Indexes lefts = entries_of(table, rewrite->left, cut), rights = entries_of(table, rewrite->right, length - cut);
    const Interval *window = table->windows->of_cell[cell];
    for (size_t i = 0;
         rights.count && i < lefts.count && table->entries_in[cell].count < room && !table->budget->stopped; i++)
        EACH (right, rights) {
            uint32_t left = lefts.items[i];
            uint32_t same_span = cut == length ? left : cut ? 0 : *right;
            uint32_t chain = chain_extend(table->tallies, table->chains.items[same_span], 0, rewrite->head);
            uint32_t tally = tally_add(table->tallies, tally_of(table, left), tally_of(table, *right), rewrite->effect,
                                       rewrite->head, window);
            if (chain != NONE && tally != NONE)
                add_entry(table, cell, tally, chain);
        }
}

// After the first round only a child with the whole length can bring anything new.
static void fill_cell(LengthTable *table, uint32_t variable, uint64_t length, bool first_round) {
    const BinaryForm *form = table->form;
    uint32_t cell = cell_of(&table->windows->cells, variable, length);
    if (cell == NONE || (form->variables.items[variable].counts && !table->windows->of_cell[cell]))
        return;
    size_t room = room_in_cell(table, variable, cell);
    EACH_TARGET (number, form->rewrites_of, variable) {
        const Rewrite *rewrite = &form->rewrites.items[*number];
        if (rewrite->length == length)
            add_entry(table, cell, tally_of_leaf(table->tallies, rewrite), 0);
        if (rewrite->left == NONE)
            continue;
        Cuts cuts = rewrite_cuts(form, rewrite, length);
        for (uint64_t cut = cuts.first; cut <= cuts.last; cut = first_round || cut == length ? cut + 1 : length) {
            if (table->entries_in[cell].count >= room || !budget_spend(table->budget, cut % 4 == 0))
                return;
            fill_cut(table, rewrite, cell, length, cut, room);
        }
    }
}

static void fill_component(LengthTable *table, size_t component, uint64_t length) {
    const Components *same_span = &table->form->same_span;
    for (bool first_round = true;; first_round = false) {
        size_t before = table->chains.count;
        EACH_TARGET (member, same_span->members, component)
            fill_cell(table, *member, length, first_round);
        if (!same_span->cyclic[component] || before == table->chains.count)
            return;
    }
}

LengthTable *length_table_new(const BinaryForm *form, uint64_t shortest, uint64_t longest, bool is_narrow,
                              Budget *budget) {
    Arena *arena = budget->arena;
    const Windows *windows = windows_find(form, shortest, longest, budget);
    if (!windows)
        return NULL;
    LengthTable *table = NEW(arena, LengthTable);
    *table = (LengthTable){
        form, budget, tallies_new(form, budget, 0), .windows = windows, .entries.arena = arena, .is_narrow = is_narrow};
    table->empties = empties_find(table->tallies);
    table->entries_in = NEW_ARRAY(arena, Indexes, windows->cells.first_cell[form->variables.count]);
    table->point = NEW_ARRAY(arena, Interval, form->sums.count);
    add_entry(table, NONE, 0, 0);
    EACH (empty, table->empties->all)
        add_entry(table, cell_of(&windows->cells, empty->variable, 0), empty->tally, 0);
    for (uint64_t length = 1; length <= longest && !budget->stopped; length++)
        for (size_t component = 0; component < form->same_span.count; component++)
            fill_component(table, component, length);
    return budget->stopped ? NULL : table;
}

typedef struct {
    uint32_t variable, entry;
    uint64_t length;
} Task;

typedef struct {
    LengthTable *table;
    uint64_t *random;
    Arena *arena;
    VEC(Task) tasks;
    bool may_wander; // whether a child with the whole length may be an entry that was found after its parent
} Drawing;

static bool draw_children(Drawing *drawing, Task task, const Rewrite *rewrite, uint64_t cut) {
    LengthTable *table = drawing->table;
    Indexes lefts = entries_of(table, rewrite->left, cut);
    Indexes rights = entries_of(table, rewrite->right, task.length - cut);
    uint64_t pairs = (uint64_t)lefts.count * rights.count, first = pairs ? random_below(drawing->random, pairs) : 0;
    for (uint64_t i = 0; i < pairs && !table->budget->stopped; i++) {
        uint64_t pair = (first + i) % pairs;
        uint32_t left = lefts.items[pair / rights.count], right = rights.items[pair % rights.count];
        uint32_t same_span = cut == task.length ? left : cut ? 0 : right;
        uint32_t tally = tally_add(table->tallies, tally_of(table, left), tally_of(table, right), rewrite->effect,
                                   rewrite->head, table->point);
        if (tally != tally_of(table, task.entry) || (same_span >= task.entry && !drawing->may_wander))
            continue;
        if (rewrite->right != NONE)
            PUSH(drawing->arena, drawing->tasks, (Task){rewrite->right, right, task.length - cut});
        PUSH(drawing->arena, drawing->tasks, (Task){rewrite->left, left, cut});
        return true;
    }
    return false;
}

// An optional child beside a needed one is mostly kept short, or samples would be little but white space.
static bool draw_cut(Drawing *drawing, Task task, const Rewrite *rewrite) {
    const BinaryForm *form = drawing->table->form;
    Cuts cuts = rewrite_cuts(form, rewrite, task.length);
    if (cuts.first > cuts.last)
        return false;
    bool left_is_optional = !shortest_of(form, rewrite->left);
    bool lopsided = left_is_optional != !shortest_of(form, rewrite->right) && random_below(drawing->random, 3);
    uint64_t count = cuts.last - cuts.first + 1, first = random_below(drawing->random, lopsided ? 2 : count);
    for (uint64_t i = 0; i < count && budget_spend(drawing->table->budget, 1); i++) {
        uint64_t offset = (first + i) % count;
        if (draw_children(drawing, task, rewrite, left_is_optional ? cuts.first + offset : cuts.last - offset))
            return true;
    }
    return false;
}

static uint32_t draw_rewrite(Drawing *drawing, Task task) {
    LengthTable *table = drawing->table;
    Graph rewrites_of = table->form->rewrites_of;
    const int64_t *sums = tally_sums(table->tallies, tally_of(table, task.entry));
    for (size_t sum = 0; sum < table->form->sums.count; sum++)
        table->point[sum] = (Interval){sums[sum], sums[sum]};
    drawing->may_wander = random_below(drawing->random, 4);
    size_t count = rewrites_of.first[task.variable + 1] - rewrites_of.first[task.variable];
    for (size_t i = random_below(drawing->random, count); !table->budget->stopped; i++) {
        uint32_t number = rewrites_of.targets[rewrites_of.first[task.variable] + i % count];
        const Rewrite *rewrite = &table->form->rewrites.items[number];
        if (rewrite->left == NONE ? rewrite->length == task.length : draw_cut(drawing, task, rewrite))
            return number;
    }
    return NONE;
}

// What reads nothing matters only for its marks.
static void draw_marks(Drawing *drawing, Task task, Derivation *derivation) {
    LengthTable *table = drawing->table;
    Derivation marks = {0};
    if (!table->form->has_marks)
        return;
    Key key = {.a = task.variable, tally_of(table, task.entry)};
    empties_derive(table->empties, keys_find(&table->empties->known, key), NULL, &marks);
    EACH (number, marks)
        PUSH(drawing->arena, *derivation, *number);
}

static Answer draw_root(Drawing *drawing, uint64_t length) {
    LengthTable *table = drawing->table;
    Indexes roots = entries_of(table, table->form->start, length);
    size_t first = roots.count ? random_below(drawing->random, roots.count) : 0;
    bool is_sure = !table->form->pumps_cross_scopes && !table->is_narrow;
    for (size_t i = 0; i < roots.count && !table->budget->stopped; i++) {
        uint32_t entry = roots.items[(first + i) % roots.count];
        Answer answer = pumps_accept(table->tallies, tally_of(table, entry));
        if (answer == ANSWER_YES) {
            PUSH(drawing->arena, drawing->tasks, (Task){table->form->start, entry, length});
            return answer;
        }
        is_sure &= answer == ANSWER_NO;
    }
    return is_sure ? ANSWER_NO : ANSWER_UNDECIDED;
}

Answer length_table_draw(LengthTable *table, uint64_t length, uint64_t *random, Arena *arena, Derivation *derivation) {
    Drawing drawing = {table, random, .arena = arena};
    Answer answer = draw_root(&drawing, length);
    while (drawing.tasks.count && budget_spend(table->budget, 1)) {
        Task task = drawing.tasks.items[--drawing.tasks.count];
        uint32_t number = task.length ? draw_rewrite(&drawing, task) : NONE;
        if (!task.length)
            draw_marks(&drawing, task, derivation);
        else if (number != NONE && table->form->rewrites.items[number].terminal != NONE)
            PUSH(arena, *derivation, number);
    }
    return table->budget->stopped ? ANSWER_UNDECIDED : answer;
}
