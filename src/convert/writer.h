// Writes the moves of a machine that follows a draft's productions, with as many clauses to a move as fit.
#pragma once

#include "machine/draft.h"
#include "machine/names.h"
#include "syntax/machine.h"

typedef struct {
    Arena *arena;
    const Draft *draft;
    Spec *spec;
    Machine *machine;
    Names names;
    DraftName name; // of the states between moves
    Move move;      // the one being put together
} MachineWriter;

// The machine has the grammar's input, counters and conditions. Its first state is the start.
MachineWriter machine_writer(Arena *arena, const Draft *draft, const Spec *grammar);
uint32_t writer_state(MachineWriter *writer, DraftName name);

void writer_begin(MachineWriter *writer, uint32_t from, const DraftProduction *production);
void writer_read(MachineWriter *writer, const uint32_t *terminals, size_t count, uint32_t tape);
// Ends the move in a new state, from which the next one starts.
void writer_break(MachineWriter *writer);
void writer_end(MachineWriter *writer, uint32_t to);

bool writer_is_too_large(const MachineWriter *writer);
// Null after an error.
Spec *writer_finish(Job *job, const MachineWriter *writer);
