#include "workbench/lengths.h"

#include "workbench/empties.h"
#include "workbench/pumps.h"
#include "workbench/windows.h"

// An entry is a cell with a tally. Entry 0 stands for an absent child.
struct Lengths {
    const BinaryForm *grammar;
    Budget *budget;
    Tallies *tallies;
    const Empties *empties;
    const Windows *windows;
    Keys entries;        // (cell, tally), in the order found
    Indexes chains;      // by entry
    Indexes *entries_in; // by cell
    Indexes absent;
    Interval *point; // scratch
};

static Indexes entries_of(const Lengths *lengths, uint32_t variable, uint64_t length) {
    if (variable == NONE)
        return lengths->absent;
    uint32_t cell = cell_of(&lengths->windows->cells, variable, length);
    return cell == NONE ? (Indexes){0} : lengths->entries_in[cell];
}

static uint32_t tally_of(const Lengths *lengths, uint32_t entry) {
    return lengths->entries.keys.items[entry].b;
}

static void add_entry(Lengths *lengths, uint32_t cell, uint32_t tally, uint32_t chain) {
    uint32_t entry;
    if (!keys_add(&lengths->entries, (Key){.a = cell, tally}, &entry))
        return;
    budget_spend(lengths->budget, 8);
    PUSH(lengths->budget->arena, lengths->chains, chain);
    PUSH(lengths->budget->arena, *(cell == NONE ? &lengths->absent : &lengths->entries_in[cell]), entry);
}

// Whether one entry is all that a cell can hold.
static bool holds_one(const Lengths *lengths, uint32_t variable, const Interval *window) {
    for (size_t sum = 0; window && sum < lengths->grammar->sums.count; sum++)
        if (window[sum].least != window[sum].most)
            return false;
    return !lengths->grammar->variables.items[variable].counts || !lengths->grammar->pumps.count;
}

static void fill_cut(Lengths *lengths, const Rewrite *rewrite, uint32_t cell, uint64_t length, uint64_t cut) {
    Indexes lefts = entries_of(lengths, rewrite->left, cut), rights = entries_of(lengths, rewrite->right, length - cut);
    const Interval *window = lengths->windows->of_cell[cell];
    for (size_t i = 0; rights.count && i < lefts.count && !lengths->budget->stopped; i++)
        EACH (right, rights) {
            uint32_t left = lefts.items[i];
            uint32_t same_span = cut == length ? left : cut ? 0 : *right;
            uint32_t chain = chain_extend(lengths->tallies, lengths->chains.items[same_span], 0, rewrite->head);
            uint32_t tally = tally_add(lengths->tallies, tally_of(lengths, left), tally_of(lengths, *right),
                                       rewrite->effect, rewrite->head, window);
            if (chain != NONE && tally != NONE)
                add_entry(lengths, cell, tally, chain);
        }
}

// After the first round only a child with the whole length can bring anything new.
static void fill_cell(Lengths *lengths, uint32_t variable, uint64_t length, bool first_round) {
    const BinaryForm *grammar = lengths->grammar;
    uint32_t cell = cell_of(&lengths->windows->cells, variable, length);
    if (cell == NONE || (grammar->variables.items[variable].counts && !lengths->windows->of_cell[cell]))
        return;
    bool one = holds_one(lengths, variable, lengths->windows->of_cell[cell]);
    EACH_TARGET (number, grammar->rewrites_of, variable) {
        const Rewrite *rewrite = &grammar->rewrites.items[*number];
        if (rewrite->length == length)
            add_entry(lengths, cell, 0, 0);
        if (rewrite->left == NONE)
            continue;
        Cuts cuts = rewrite_cuts(grammar, rewrite, length);
        for (uint64_t cut = cuts.first; cut <= cuts.last; cut = first_round || cut == length ? cut + 1 : length) {
            if ((one && lengths->entries_in[cell].count) || !budget_spend(lengths->budget, cut % 4 == 0))
                return;
            fill_cut(lengths, rewrite, cell, length, cut);
        }
    }
}

static void fill_component(Lengths *lengths, size_t component, uint64_t length) {
    const Components *same_span = &lengths->grammar->same_span;
    for (bool first_round = true;; first_round = false) {
        size_t before = lengths->chains.count;
        EACH_TARGET (member, same_span->members, component)
            fill_cell(lengths, *member, length, first_round);
        if (!same_span->cyclic[component] || before == lengths->chains.count)
            return;
    }
}

Lengths *lengths_new(const BinaryForm *grammar, uint64_t shortest, uint64_t longest, Budget *budget) {
    Arena *arena = budget->arena;
    const Windows *windows = windows_find(grammar, shortest, longest, budget);
    if (!windows)
        return NULL;
    Lengths *lengths = NEW(arena, Lengths);
    *lengths = (Lengths){grammar, budget, tallies_new(grammar, budget, 0), .windows = windows, .entries.arena = arena};
    lengths->empties = empties_find(lengths->tallies);
    lengths->entries_in = NEW_ARRAY(arena, Indexes, windows->cells.first_cell[grammar->variables.count]);
    lengths->point = NEW_ARRAY(arena, Interval, grammar->sums.count);
    add_entry(lengths, NONE, 0, 0);
    EACH (empty, lengths->empties->all)
        add_entry(lengths, cell_of(&windows->cells, empty->variable, 0), empty->tally, 0);
    for (uint64_t length = 1; length <= longest && !budget->stopped; length++)
        for (size_t component = 0; component < grammar->same_span.count; component++)
            fill_component(lengths, component, length);
    return budget->stopped ? NULL : lengths;
}

typedef struct {
    uint32_t variable, entry;
    uint64_t length;
} Task;

typedef struct {
    Lengths *lengths;
    uint64_t *random;
    Arena *arena;
    VEC(Task) tasks;
    bool may_wander; // whether a child with the whole length may be an entry that was found after its parent
} Drawing;

static bool draw_children(Drawing *drawing, Task task, const Rewrite *rewrite, uint64_t cut) {
    Lengths *lengths = drawing->lengths;
    Indexes lefts = entries_of(lengths, rewrite->left, cut);
    Indexes rights = entries_of(lengths, rewrite->right, task.length - cut);
    uint64_t pairs = (uint64_t)lefts.count * rights.count, first = pairs ? random_below(drawing->random, pairs) : 0;
    for (uint64_t i = 0; i < pairs && !lengths->budget->stopped; i++) {
        uint64_t pair = (first + i) % pairs;
        uint32_t left = lefts.items[pair / rights.count], right = rights.items[pair % rights.count];
        uint32_t same_span = cut == task.length ? left : cut ? 0 : right;
        uint32_t tally = tally_add(lengths->tallies, tally_of(lengths, left), tally_of(lengths, right), rewrite->effect,
                                   rewrite->head, lengths->point);
        if (tally != tally_of(lengths, task.entry) || (same_span >= task.entry && !drawing->may_wander))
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
    const BinaryForm *grammar = drawing->lengths->grammar;
    Cuts cuts = rewrite_cuts(grammar, rewrite, task.length);
    if (cuts.first > cuts.last)
        return false;
    bool left_is_optional = !shortest_of(grammar, rewrite->left);
    bool lopsided = left_is_optional != !shortest_of(grammar, rewrite->right) && random_below(drawing->random, 3);
    uint64_t count = cuts.last - cuts.first + 1, first = random_below(drawing->random, lopsided ? 2 : count);
    for (uint64_t i = 0; i < count && budget_spend(drawing->lengths->budget, 1); i++) {
        uint64_t offset = (first + i) % count;
        if (draw_children(drawing, task, rewrite, left_is_optional ? cuts.first + offset : cuts.last - offset))
            return true;
    }
    return false;
}

static uint32_t draw_rewrite(Drawing *drawing, Task task) {
    Lengths *lengths = drawing->lengths;
    Graph rewrites_of = lengths->grammar->rewrites_of;
    const int64_t *sums = tally_sums(lengths->tallies, tally_of(lengths, task.entry));
    for (size_t sum = 0; sum < lengths->grammar->sums.count; sum++)
        lengths->point[sum] = (Interval){sums[sum], sums[sum]};
    drawing->may_wander = random_below(drawing->random, 4);
    size_t count = rewrites_of.first[task.variable + 1] - rewrites_of.first[task.variable];
    for (size_t i = random_below(drawing->random, count); !lengths->budget->stopped; i++) {
        uint32_t number = rewrites_of.targets[rewrites_of.first[task.variable] + i % count];
        const Rewrite *rewrite = &lengths->grammar->rewrites.items[number];
        if (rewrite->left == NONE ? rewrite->length == task.length : draw_cut(drawing, task, rewrite))
            return number;
    }
    return NONE;
}

// What reads nothing matters only for its marks.
static void draw_marks(Drawing *drawing, Task task, Derivation *derivation) {
    Lengths *lengths = drawing->lengths;
    Derivation marks = {0};
    if (!lengths->grammar->has_marks)
        return;
    Key key = {.a = task.variable, tally_of(lengths, task.entry)};
    empties_derive(lengths->empties, keys_find(&lengths->empties->known, key), NULL, &marks);
    EACH (number, marks)
        PUSH(drawing->arena, *derivation, *number);
}

static Answer draw_root(Drawing *drawing, uint64_t length) {
    Lengths *lengths = drawing->lengths;
    Indexes roots = entries_of(lengths, lengths->grammar->start, length);
    size_t first = roots.count ? random_below(drawing->random, roots.count) : 0;
    bool is_sure = !lengths->grammar->pumps_cross_scopes;
    for (size_t i = 0; i < roots.count && !lengths->budget->stopped; i++) {
        uint32_t entry = roots.items[(first + i) % roots.count];
        Answer answer = pumps_accept(lengths->tallies, tally_of(lengths, entry));
        if (answer == ANSWER_YES) {
            PUSH(drawing->arena, drawing->tasks, (Task){lengths->grammar->start, entry, length});
            return answer;
        }
        is_sure &= answer == ANSWER_NO;
    }
    return is_sure ? ANSWER_NO : ANSWER_UNDECIDED;
}

Answer lengths_draw(Lengths *lengths, uint64_t length, uint64_t *random, Arena *arena, Derivation *derivation) {
    Drawing drawing = {lengths, random, .arena = arena};
    Answer answer = draw_root(&drawing, length);
    while (drawing.tasks.count && budget_spend(lengths->budget, 1)) {
        Task task = drawing.tasks.items[--drawing.tasks.count];
        uint32_t number = task.length ? draw_rewrite(&drawing, task) : NONE;
        if (!task.length)
            draw_marks(&drawing, task, derivation);
        else if (number != NONE && lengths->grammar->rewrites.items[number].terminal != NONE)
            PUSH(arena, *derivation, number);
    }
    return lengths->budget->stopped ? ANSWER_UNDECIDED : answer;
}
