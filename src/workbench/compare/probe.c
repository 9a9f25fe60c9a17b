#include "workbench/compare/probe.h"

#include "syntax/machine.h"
#include "workbench/compare/shrink.h"
#include "workbench/cover/alternatives.h"
#include "workbench/cover/routes.h"
#include "workbench/cover/solved.h"

#include <string.h>

// Tries for each alternative. One that the other spec lacks is most likely where they differ.
enum { TRIES_IF_EDITED = 4000, TRIES_OTHERWISE = 100, TRIES_FOR_SHORTER = 200 };
// Shrinking can get stuck, so a few more words are shrunk even if they are longer than the best.
enum { SHRINKINGS = 8 };
// An alternative is solved for if its first tries give no new member, or the early ones only a few.
enum { FIRST_TRIES = 3, EARLY_TRIES = 32, FEW_MEMBERS = 4, SOLVED_MEMBERS = 36 };
// One draw, one solving and one shrinking may take these parts of all the steps.
enum { DRAW_PARTS = 16, SOLVE_PARTS = 10, SHRINK_PARTS = 8 };

typedef struct {
    unsigned side;
    Indexes rewrites;
    unsigned members; // new ones, so far
    bool is_solved;
} Target;
typedef VEC(Target) Targets;

typedef struct {
    const Referee *referee;
    Budget *budget;
    uint64_t allowance;
    Alternatives alternatives[2];
    const Routes *routes[2];
    Interner tried[2];
    uint64_t random;
    uint64_t longest;
    Difference *difference;
    bool has_found;
    unsigned shrinkings;
} Prober;

static size_t letters_up_to(const SymbolClasses *alphabet, uint32_t symbol) {
    size_t low = 0, high = alphabet->letters.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (alphabet->letters.items[middle].symbols.first <= symbol)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

// Evenly among the stretches that the specs tell apart, so that one symbol taken out of a large class is met.
static uint32_t random_symbol_of(Prober *prober, SymbolSet set) {
    const SymbolClasses *alphabet = &prober->referee->alphabet;
    Range range = set.items[random_below(&prober->random, set.count)];
    if (prober->referee->specs[0]->input == INPUT_TOKENS || range.first == range.last)
        return range.first + (uint32_t)random_below(&prober->random, range.last - range.first + 1);
    size_t first = letters_up_to(alphabet, range.first), last = letters_up_to(alphabet, range.last);
    size_t pick = first + random_below(&prober->random, last - first + 1);
    return pick == first ? range.first : alphabet->letters.items[pick - 1].symbols.first;
}

static Budget lend_part(Prober *prober, unsigned parts, Arena *arena) {
    Budget part = budget_lend(prober->budget, 1, arena);
    prober->budget->steps = part.steps - least_of(part.steps, prober->allowance / parts);
    part.steps -= prober->budget->steps;
    return part;
}

static bool is_better(const Prober *prober, Word word) {
    return prober->has_found ? word.count < prober->difference->word.count : word.count <= prober->longest;
}

static bool is_new_difference(Prober *prober, Target *target, Word word) {
    if ((prober->shrinkings >= SHRINKINGS && !is_better(prober, word) && prober->has_found) ||
        !intern_is_new(&prober->tried[target->side], word.items, word.count * sizeof(uint32_t)))
        return false;
    target->members++;
    return only_accepts(prober->referee, target->side, word, prober->budget) == ANSWER_YES;
}

// `nodes` is the word's tree, or null.
static void shrink_and_keep(Prober *prober, unsigned side, Word word, Nodes *nodes) {
    Arena scratch = {0};
    Budget attempt = lend_part(prober, SHRINK_PARTS, &scratch);
    if (nodes) {
        shrink_tree(prober->referee, side, prober->alternatives[side].form, nodes, &attempt);
        word = word_of_nodes(&scratch, *nodes);
    }
    shrink_word(prober->referee, side, &word, &attempt);
    prober->shrinkings++;
    if (is_better(prober, word)) {
        word.items = arena_copy(prober->budget->arena, word.items, word.count * sizeof(uint32_t));
        word.capacity = word.count;
        *prober->difference = (Difference){side, word, prober->difference->clear};
        prober->has_found = true;
    }
    budget_settle(prober->budget, &attempt);
}

static void try_by_chance(Prober *prober, Target *target, unsigned number) {
    const BinaryForm *form = prober->alternatives[target->side].form;
    Arena scratch = {0};
    Budget attempt = lend_part(prober, DRAW_PARTS, &scratch);
    Derivation derivation = {0};
    uint64_t slack = slack_for_try(number, &prober->random);
    if (routes_draw(prober->routes[target->side], target->rewrites, slack, &prober->random, &attempt, &derivation)) {
        Nodes nodes = {0};
        nodes_append(&scratch, &nodes, form, derivation);
        EACH (node, nodes)
            if (number && node->symbol != NONE)
                node->symbol =
                    random_symbol_of(prober, form->terminals.items[form->rewrites.items[node->rewrite].terminal]);
        Word word = word_of_nodes(&scratch, nodes);
        if (is_new_difference(prober, target, word))
            shrink_and_keep(prober, target->side, word, &nodes);
    }
    budget_settle(prober->budget, &attempt);
}

// Puts what the alternative reads in a place where it does not belong. A keyword that is dropped may still be read
// where it stood, as a name, and shows only where other names stand.
static void try_out_of_place(Prober *prober, const Target *target) {
    const Alternatives *alternatives = &prober->alternatives[target->side];
    const BinaryForm *form = alternatives->form;
    const Rewrite *rewrite = &form->rewrites.items[target->rewrites.items[0]];
    Indexes others = alternatives->all.items[random_below(&prober->random, alternatives->all.count)].rewrites;
    Arena scratch = {0};
    Budget attempt = lend_part(prober, DRAW_PARTS, &scratch);
    Derivation host = {0}, guest = {0};
    if (others.count && routes_draw(prober->routes[target->side], others, 0, &prober->random, &attempt, &host) &&
        (rewrite->left == NONE || derive_shortest(form, rewrite->left, &attempt, &guest)) &&
        (rewrite->right == NONE || derive_shortest(form, rewrite->right, &attempt, &guest))) {
        Nodes nodes = {0}, graft = {0};
        nodes_append(&scratch, &nodes, form, host);
        nodes_append(&scratch, &graft, form, guest);
        Nodes part = nodes_below(form, nodes, random_below(&prober->random, nodes.count));
        Word word = word_of_nodes(&scratch, nodes_replacing(&scratch, nodes, part, graft));
        word = in_other_symbols(&scratch, prober->referee, target->side, word);
        Target other = {.side = !target->side};
        if (is_new_difference(prober, &other, word))
            shrink_and_keep(prober, other.side, word, NULL);
    }
    budget_settle(prober->budget, &attempt);
}

static void try_by_solving(Prober *prober, Target *target) {
    const BinaryForm *form = prober->alternatives[target->side].form;
    Arena scratch = {0};
    Budget attempt = lend_part(prober, SOLVE_PARTS, &scratch);
    Shapes shapes = {0};
    target->is_solved = true;
    Answer answer = solve_through(form, target->rewrites, SOLVED_MEMBERS, &prober->random, &attempt, &shapes);
    for (size_t i = 0; shapes.count && i < SOLVED_MEMBERS; i++) {
        Word word = {0};
        EACH (terminal, shapes.items[i % shapes.count]) {
            SymbolSet set = form->terminals.items[*terminal];
            if (set.items[0].first < FIRST_MOVE_TAG)
                PUSH(&scratch, word, i ? random_symbol_of(prober, set) : plainest_symbol(set));
        }
        word_unfold(&word);
        if (is_new_difference(prober, target, word))
            shrink_and_keep(prober, target->side, word, NULL);
    }
    budget_settle(prober->budget, &attempt);
    if (answer == ANSWER_UNDECIDED) // isl may have overdrawn
        budget_spend(prober->budget, prober->allowance / SOLVE_PARTS);
}

static bool needs_solving(const Prober *prober, const Target *target, unsigned tries) {
    return !target->is_solved && prober->alternatives[target->side].form->goals.count &&
           ((tries == FIRST_TRIES && !target->members) || (tries == EARLY_TRIES && target->members < FEW_MEMBERS));
}

static void try_target(Prober *prober, Target *target, unsigned number) {
    try_by_chance(prober, target, number);
    if (!prober->has_found && needs_solving(prober, target, number + 1))
        try_by_solving(prober, target);
    if (!prober->has_found && number >= TRIES_OTHERWISE && prober->referee->specs[target->side]->word)
        try_out_of_place(prober, target);
    for (unsigned more = 0; prober->has_found && more < TRIES_FOR_SHORTER; more++)
        try_by_chance(prober, target, more);
}

// In rounds, so that each has had its first tries before any has its last.
static void try_all(Prober *prober, Targets targets, unsigned tries, uint64_t reserve) {
    for (unsigned number = 0; number < tries; number++)
        EACH (target, targets) {
            if (prober->has_found || prober->budget->steps <= reserve || !budget_spend(prober->budget, 1))
                return;
            try_target(prober, target, number);
        }
}

// A machine with no grammar, or whose grammar derives its sweeps, only judges the strings of the other side.
static void open_side(Prober *prober, unsigned side) {
    const Spec *spec = prober->referee->specs[side];
    Job quiet = {.arena = prober->budget->arena};
    prober->tried[side].arena = quiet.arena;
    if (!(spec->machine && spec->machine->head_reversals.count) && !reason_to_simulate(spec) &&
        alternatives_of(&quiet, spec, &prober->alternatives[side]))
        prober->routes[side] = routes_new(quiet.arena, prober->alternatives[side].form);
}

static void add_targets(Prober *prober, unsigned side, Targets *edited, Targets *all) {
    Arena *arena = prober->budget->arena;
    Interner labels = {.arena = arena};
    EACH (other, prober->alternatives[!side].all)
        intern(&labels, other->whole, strlen(other->whole));
    EACH (alternative, prober->alternatives[side].all) {
        if (!alternative->rewrites.count)
            continue;
        Target target = {.side = side, alternative->rewrites};
        PUSH(arena, *all, target);
        if (intern_find(&labels, alternative->whole, strlen(alternative->whole)) == NONE)
            PUSH(arena, *edited, target);
    }
}

bool probe_for_difference(const Referee *referee, uint64_t longest, Budget *budget, Difference *difference) {
    if (!referee->recognizers[0] || !referee->recognizers[1] || budget->stopped)
        return false;
    Prober prober = {referee, budget, budget->steps, .longest = longest, .difference = difference};
    Targets edited = {0}, all = {0};
    for (unsigned side = 0; side < 2; side++)
        open_side(&prober, side);
    for (unsigned side = 0; side < 2; side++)
        add_targets(&prober, side, &edited, &all);
    try_all(&prober, edited, TRIES_IF_EDITED, budget->steps / 2);
    try_all(&prober, all, TRIES_OTHERWISE, 0);
    return prober.has_found;
}
