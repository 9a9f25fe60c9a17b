// A machine's run, from a derivation. Before the machine is lowered to a grammar, each move is made to read a
// tag of its own, which the searches take for a mark. The tags in a derivation then spell the run.
#pragma once

#include "syntax/machine.h"
#include "workbench/explain/amounts.h"
#include "workbench/search/word.h"

const Spec *machine_with_tags(Arena *arena, const Spec *spec);

typedef struct {
    Indexes moves;
    Amounts totals;
} Run;

const Run *run_of_moves(Arena *arena, const Spec *spec, Indexes moves);
const Run *run_of(Arena *arena, const Spec *spec, const BinaryForm *tagged, Derivation derivation);

// Where a machine stands after some moves.
typedef struct {
    uint32_t state;
    size_t position; // the number of symbols read; or the place of a two-way head, which is 0 on %begin
    Indexes stack;   // its top is last
    Amounts counters;
} Configuration;

Configuration configuration_at_start(Arena *arena, const Spec *spec);
void configuration_move(Arena *arena, Configuration *configuration, const Machine *machine, const Move *move);
