// Reads one symbol at a time, and keeps every way to go on, with its tallies. It is a left-corner parser whose states
// hold no position: two prefixes that can go on in the same ways get the same state, however they were read.
#pragma once

#include "workbench/search/empties.h"
#include "workbench/search/windows.h"

// A rewrite whose left child is read. When `awaited` is too, `head` is complete for the waits in the state `below`.
typedef struct {
    uint32_t awaited, head, below; // no head: the whole input is complete
    uint32_t tally;                // of the left child and the effect
    uint64_t rest;                 // the fewest symbols that must follow `awaited`
} Wait;

// How a variable was completed or a wait was made. `child` is an earlier event.
typedef enum { EVENT_READ, EVENT_EMPTY_LEFT, EVENT_EMPTY_RIGHT, EVENT_RESUME, EVENT_WAIT } EventKind;
typedef struct {
    EventKind kind;
    uint32_t rewrite, child;
    uint32_t other; // an empty, or for the last two kinds a wait; NONE for a unit rewrite
} Event;

typedef struct {
    uint32_t tally, event;
} Ending;

typedef struct {
    const BinaryForm *form;
    Budget *budget;
    Tallies *tallies;
    const Empties *empties;
    const Windows *windows; // may be set, to drop what no member has
    const bool *may_end;    // may be set before a step: the variables that the next symbol can follow

    VEC(Wait) waits;
    Interner states;       // each a sorted array of waits; state 0 is empty
    uint32_t first_state;  // before any symbol
    VEC(Ending) endings;   // of the last step: the ways in which the input could end there
    bool keeps_history;    // else `events` holds only the last step's
    VEC(Event) events;     // in order
    Keys twice;            // the events that came about in a second way
    VEC(Event) second_way; // for each of those

    struct ReaderTables *tables;
} Reader;

Reader *reader_new(const BinaryForm *form, Budget *budget, uint64_t tolerance);
uint32_t reader_step(Reader *reader, uint32_t state, uint32_t symbol);
// The fewest symbols, and one at least, that lead from a state to an ending, counters aside.
uint64_t reader_distance(const Reader *reader, uint32_t state);
// The terminals that a state can read.
Indexes reader_expected(Reader *reader, uint32_t state);
