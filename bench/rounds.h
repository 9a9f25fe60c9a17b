// Times several programs on the same work, in one process.
#ifndef BENCH_ROUNDS_H
#define BENCH_ROUNDS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *name;
    bool (*accepts)(const void *work);
    double seconds; // the processor time of its fastest round
} Entrant;

// The entrants take turns, so that a busy moment of the machine is shared. Exits if one does not accept.
void run_rounds(Entrant *entrants, size_t count, const void *work);
// The same on the hit, once all have rejected the miss. Prints "SECONDS NAME" for each.
void print_race(Entrant *entrants, size_t count, const void *hit, const void *miss);

#endif
