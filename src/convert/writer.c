// A move reads at most one literal or class, so a longer run of terminals takes several.
#include "convert/writer.h"

#include "base/limits.h"

MachineWriter machine_writer(Arena *arena, const Grammar *grammar) {
    const Spec *model = grammar->spec;
    MachineWriter writer = {arena, grammar, spec_like(arena, model), NEW(arena, Machine), .names.taken.arena = arena};
    bool is_paired = model->counters.count && (model->kind == KIND_CFGC || model->kind == KIND_ULGC);
    *writer.machine = (Machine){.counter_mode = is_paired ? COUNTERS_MONOTONIC : COUNTERS_INTEGER, .turns = UNBOUNDED};
    writer.spec->machine = writer.machine;
    return writer;
}

uint32_t writer_state(MachineWriter *writer, Naming name) {
    State state = {names_fresh(&writer->names, name.stem, name.suffix), name.span, false};
    PUSH(writer->arena, writer->machine->states, state);
    return (uint32_t)writer->machine->states.count - 1;
}

void writer_begin(MachineWriter *writer, uint32_t from, const Production *production) {
    writer->name = naming_of(writer->grammar, production->head);
    writer->move = (Move){.from = from, .effect = production_effect(production)};
}

void writer_read(MachineWriter *writer, const Item *symbols, size_t count, uint32_t tape) {
    Items items = {(Item *)symbols, count, count};
    for (size_t at = 0; at < count && !writer_is_too_large(writer);) {
        if (writer->move.reads.count)
            writer_break(writer);
        writer->move.reads = take_terminal(writer->arena, writer->spec->input, items, &at);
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
    return writer->spec;
}
