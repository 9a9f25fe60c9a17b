// From an ultralinear grammar to a paired machine, which follows a leftmost derivation. Each section is read from its
// own pair of tapes. The branches that still wait are few enough to be held in the state. The pattern is the smallest
// tree of pairs that has room for every derivation.
#include "base/limits.h"
#include "convert/forms.h"
#include "convert/writer.h"

#include <string.h>

typedef struct {
    uint32_t parent, position;
} Pair;

// A nonterminal to derive on a pair, and the task that comes after it, or NONE.
typedef struct {
    uint32_t nonterminal, pair, next;
} Task;

typedef struct {
    MachineWriter writer;
    Interner pairs, tasks; // a pair is numbered after its parent and the pairs to its left
    Indexes state_of;      // by task
    uint32_t accept;
} Pairing;

static uint32_t task_for(Pairing *pairing, Task task) {
    uint32_t id = intern(&pairing->tasks, &task, sizeof task);
    if (id == pairing->state_of.count) {
        uint32_t state = writer_state(&pairing->writer, naming_of(pairing->writer.grammar, task.nonterminal));
        PUSH(pairing->writer.arena, pairing->state_of, state);
    }
    return id;
}

static uint32_t child_pair(Pairing *pairing, uint32_t parent, size_t position) {
    return intern(&pairing->pairs, &(Pair){parent, (uint32_t)position}, sizeof(Pair));
}

static uint32_t start_branches(Pairing *pairing, Task task, Items branches) {
    for (size_t i = 0; i < branches.count; i++)
        child_pair(pairing, task.pair, i);
    uint32_t next = task.next;
    for (size_t i = branches.count; i--;)
        next = task_for(pairing, (Task){branches.items[i].nonterminal, child_pair(pairing, task.pair, i), next});
    return next;
}

// Until the pairs are put in order, pair p has the tapes 2p + 1 and 2p + 2.
static uint32_t read_section(Pairing *pairing, Task task, Items items) {
    size_t core = 0;
    while (core < items.count && items.items[core].kind == ITEM_SYMBOL)
        core++;
    writer_read(&pairing->writer, items.items, core, 2 * task.pair + 1);
    if (core == items.count)
        return task.next;
    Items reversed = {0};
    for (size_t i = items.count - 1; i > core; i--)
        PUSH(pairing->writer.arena, reversed, items.items[i]);
    writer_read(&pairing->writer, reversed.items, reversed.count, 2 * task.pair + 2);
    return task_for(pairing, (Task){items.items[core].nonterminal, task.pair, task.next});
}

static bool has_too_many_tapes(const Pairing *pairing) {
    return 2 * pairing->pairs.keys.count > LIMIT_TAPES;
}

static void add_moves(Pairing *pairing, uint32_t id) {
    MachineWriter *writer = &pairing->writer;
    Task task = *(const Task *)interned(&pairing->tasks, id);
    EACH_TARGET (index, writer->grammar->productions_of, task.nonterminal) {
        const Production *production = &writer->grammar->productions.items[*index];
        writer_begin(writer, pairing->state_of.items[id], production);
        Items parts = production_parts(production);
        uint32_t next =
            count_names(parts) > 1 ? start_branches(pairing, task, parts) : read_section(pairing, task, parts);
        writer_end(writer, next == NONE ? pairing->accept : pairing->state_of.items[next]);
    }
}

// Writes the pattern, and renumbers the tapes by the order in which their pairs open.
static void lay_out_pairs(const Pairing *pairing) {
    Arena *arena = pairing->writer.arena;
    size_t count = pairing->pairs.keys.count;
    struct {
        uint32_t inside, placed; // how many pairs are within it, and how many of them have their place
        uint32_t rank, opens;    // among the pairs, and among the brackets
    } *layout = arena_alloc(arena, count, sizeof *layout);
    for (uint32_t pair = (uint32_t)count - 1; pair; pair--)
        layout[((const Pair *)interned(&pairing->pairs, pair))->parent].inside += 1 + layout[pair].inside;
    char *pattern = memset(arena_alloc(arena, 2 * count + 1, 1), ']', 2 * count);
    pattern[0] = '[';
    for (uint32_t pair = 1; pair < count; pair++) {
        uint32_t parent = ((const Pair *)interned(&pairing->pairs, pair))->parent;
        layout[pair].rank = layout[parent].rank + 1 + layout[parent].placed;
        layout[pair].opens = layout[parent].opens + 1 + 2 * layout[parent].placed;
        layout[parent].placed += 1 + layout[pair].inside;
        pattern[layout[pair].opens] = '[';
    }
    pairing->writer.machine->pattern = pattern;
    EACH (move, pairing->writer.machine->moves)
        if (move->tape)
            move->tape = 2 * layout[(move->tape - 1) / 2].rank + 1 + (move->tape - 1) % 2;
}

const Spec *as_paired_machine(Job *job, const Spec *ultralinear) {
    Arena *arena = job->arena;
    const Grammar *sections = grammar_in_sections(job, ultralinear);
    if (!sections)
        return NULL;
    Pairing pairing = {machine_writer(arena, sections), .pairs.arena = arena, .tasks.arena = arena};
    MachineWriter *writer = &pairing.writer;
    task_for(&pairing, (Task){sections->start, child_pair(&pairing, NONE, 0), NONE});
    pairing.accept = writer_state(writer, (Naming){.stem = "accept"});
    writer->machine->states.items[pairing.accept].accepts = true;
    for (uint32_t id = 0; id < pairing.state_of.count && !writer_is_too_large(writer); id++) {
        add_moves(&pairing, id);
        if (has_too_many_tapes(&pairing) || pairing.state_of.count > LIMIT_MACHINE_MOVES) {
            report_error(job, writer->name.span, "at '%s' the machine grows past the limit of %d tapes or %d moves",
                         writer->name.stem, LIMIT_TAPES, LIMIT_MACHINE_MOVES);
            return NULL;
        }
    }
    lay_out_pairs(&pairing);
    return writer_finish(job, writer);
}
