// A move reads at most one literal or class, so a longer run of terminals takes several.
#include "convert/writer.h"

#include "base/limits.h"

MachineWriter machine_writer(Arena *arena, const Draft *draft, const Spec *grammar) {
    MachineWriter writer = {arena, draft, spec_like(arena, grammar), NEW(arena, Machine), .names.taken.arena = arena};
    bool is_paired = grammar->counters.count && (grammar->kind == KIND_CFGC || grammar->kind == KIND_ULGC);
    *writer.machine = (Machine){.counter_mode = is_paired ? COUNTERS_MONOTONIC : COUNTERS_INTEGER, .turns = UNBOUNDED};
    writer.spec->machine = writer.machine;
    return writer;
}

uint32_t writer_state(MachineWriter *writer, DraftName name) {
    State state = {names_fresh(&writer->names, name.stem, name.suffix), name.span, false};
    PUSH(writer->arena, writer->machine->states, state);
    return (uint32_t)writer->machine->states.count - 1;
}

void writer_begin(MachineWriter *writer, uint32_t from, const DraftProduction *production) {
    writer->name = writer->draft->names.items[production->head];
    writer->move = (Move){.from = from, .effect = labeled_effect(writer->draft->labels, production->effect)};
}

void writer_read(MachineWriter *writer, const uint32_t *terminals, size_t count, uint32_t tape) {
    Indexes items = {(uint32_t *)terminals, count, count};
    for (size_t at = 0; at < count && !writer_is_too_large(writer);) {
        if (writer->move.reads.count)
            writer_break(writer);
        writer->move.reads = draft_take_terminal(writer->draft, writer->spec->input, items, &at);
        writer->move.tape = tape;
    }
}

void writer_break(MachineWriter *writer) {
    uint32_t between = writer_state(writer, writer->name);
    writer_end(writer, between);
    writer->move = (Move){.from = between};
}

void writer_end(MachineWriter *writer, uint32_t to) {
    writer->move.to = to;
    if (!writer_is_too_large(writer))
        PUSH(writer->arena, writer->machine->moves, writer->move);
}

bool writer_is_too_large(const MachineWriter *writer) {
    return writer->machine->moves.count > LIMIT_MACHINE_MOVES;
}

Spec *writer_finish(Job *job, const MachineWriter *writer) {
    if (writer_is_too_large(writer)) {
        report_error(job, writer->name.span, "at '%s' the machine grows past the limit of %d moves", writer->name.stem,
                     LIMIT_MACHINE_MOVES);
        return NULL;
    }
    return draft_check_effects(job, writer->draft) ? writer->spec : NULL;
}
