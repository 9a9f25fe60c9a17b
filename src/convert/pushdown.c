// From a grammar to a machine that calls its rules: it pushes where to go on, and pops that in the state `return`.
// An ultralinear grammar is first cut into sections, so that the stack rises and falls once for each of their leaves.
#include "base/limits.h"
#include "convert/forms.h"
#include "convert/writer.h"
#include "syntax/ultralinear.h"

typedef struct {
    MachineWriter writer;
    uint32_t *entry; // by nonterminal
    uint32_t done;
    // A production that ends with a nonterminal from this one on jumps there. To jump always would make the machine's
    // own grammar quadratic.
    uint32_t first_jump;
    Names symbol_names;
} Caller;

static void add_call(Caller *caller, uint32_t callee) {
    MachineWriter *writer = &caller->writer;
    Indexes symbol = {0};
    PUSH(writer->arena, symbol, (uint32_t)writer->machine->stack_symbols.count);
    PUSH(writer->arena, writer->machine->stack_symbols, names_fresh(&caller->symbol_names, "in", writer->name.stem));
    if (writer->move.pop.count)
        writer_break(writer);
    writer->move.push = symbol;
    writer_end(writer, caller->entry[callee]);
    writer->move = (Move){.from = caller->done, .pop = symbol};
}

static void add_production(Caller *caller, const Production *production) {
    MachineWriter *writer = &caller->writer;
    const Item *items = production->items.items;
    size_t count = production_parts(production).count, read = 0;
    writer_begin(writer, caller->entry[production->head], production);
    for (size_t at = 0; at < count && !writer_is_too_large(writer); at++) {
        uint32_t callee = items[at].nonterminal;
        if (callee == NONE)
            continue;
        writer_read(writer, items + read, at - read, 0);
        read = at + 1;
        if (read == count && (callee >= caller->first_jump || callee == production->head)) {
            writer_end(writer, caller->entry[callee]);
            return;
        }
        add_call(caller, callee);
    }
    writer_read(writer, items + read, count - read, 0);
    writer_end(writer, caller->done);
}

static Spec *machine_for(Job *job, const Grammar *grammar, uint32_t first_jump) {
    Arena *arena = job->arena;
    Caller caller = {machine_writer(arena, grammar), .first_jump = first_jump, .symbol_names.taken.arena = arena};
    MachineWriter *writer = &caller.writer;
    caller.entry = NEW_ARRAY(arena, uint32_t, grammar->nonterminals.count);
    for (uint32_t i = 0; i < grammar->nonterminals.count; i++)
        caller.entry[i] = writer_state(writer, naming_of(grammar, i));
    writer->machine->start = caller.entry[grammar->start];
    uint32_t last = caller.done = writer_state(writer, (Naming){.stem = "return"});
    for (size_t i = 0; i < grammar->productions.count && !writer_is_too_large(writer); i++)
        add_production(&caller, &grammar->productions.items[grammar->productions_of.targets[i]]);
    if (writer->machine->stack_symbols.count) {
        last = writer_state(writer, (Naming){.stem = "accept"});
        writer->move = (Move){.from = caller.done, .needs_bottom = true};
        writer_end(writer, last);
    }
    writer->machine->states.items[last].accepts = true;
    return writer_finish(job, writer);
}

// Null, with nothing reported, if the machine or its bound would be too large.
static Spec *finite_turn_machine(Arena *arena, const Spec *grammar) {
    Job quiet = {.arena = arena};
    const Grammar *sections = grammar_in_sections(&quiet, grammar);
    Spec *spec = sections ? machine_for(&quiet, sections, 0) : NULL;
    uint64_t leaves = spec ? measure_branching(arena, sections)[sections->start].leaves : UNBOUNDED;
    if (leaves > LIMIT_NUMBER / 2)
        return NULL;
    spec->machine->turns = spec->machine->stack_symbols.count ? 2 * leaves - 1 : 0;
    return spec;
}

const Spec *as_pushdown_machine(Job *job, const Spec *grammar) {
    bool is_ultralinear = rule_without_level(job->arena, grammar) == NONE;
    const Spec *spec = is_ultralinear ? finite_turn_machine(job->arena, grammar) : NULL;
    if (spec)
        return spec;
    Grammar *flat = simplified_grammar(job, grammar);
    if (!flat)
        return NULL;
    uint32_t first_loop = (uint32_t)flat->nonterminals.count;
    loop_on_the_right(job->arena, flat, false);
    spec = machine_for(job, flat, first_loop);
    if (spec && is_ultralinear)
        report_warning(job, grammar->rules.items[grammar->start].span,
                       "the machine has no %%turns: a finite-turn one would pass the limit of %d moves or 2^63 turns",
                       LIMIT_MACHINE_MOVES);
    return spec;
}
