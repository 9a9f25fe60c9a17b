// Writes the moves of a machine that follows a grammar's productions, with as many clauses to a move as fit.
#pragma once

#include "flat/construct.h"
#include "syntax/machine.h"
#include "syntax/names.h"

typedef struct {
    Arena *arena;
    const Grammar *grammar;
    Spec *spec;
    Machine *machine;
    Names names;
    Naming name; // of the states between moves
    Move move;   // the one being put together
} MachineWriter;

// The machine has the grammar's input, counters and conditions. Its first state is the start.
MachineWriter machine_writer(Arena *arena, const Grammar *grammar);
uint32_t writer_state(MachineWriter *writer, Naming name);

void writer_begin(MachineWriter *writer, uint32_t from, const Production *production);
void writer_read(MachineWriter *writer, const Item *symbols, size_t count, uint32_t tape);
// Ends the move in a new state, from which the next one starts.
void writer_break(MachineWriter *writer);
void writer_end(MachineWriter *writer, uint32_t to);

bool writer_is_too_large(const MachineWriter *writer);
// Null after an error.
Spec *writer_finish(Job *job, const MachineWriter *writer);
