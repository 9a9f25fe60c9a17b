#include "rounds.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { ROUNDS = 15 };

static double seconds_for(const Entrant *entrant, const void *work) {
    clock_t start = clock();
    if (!entrant->accepts(work)) {
        fprintf(stderr, "WRONG: %s does not accept\n", entrant->name);
        exit(1);
    }
    return (double)(clock() - start + 1) / CLOCKS_PER_SEC; // rounded up, so never zero
}

void run_rounds(Entrant *entrants, size_t count, const void *work) {
    for (int round = 0; round < ROUNDS; round++)
        for (Entrant *entrant = entrants; entrant < entrants + count; entrant++) {
            double seconds = seconds_for(entrant, work);
            if (!round || seconds < entrant->seconds)
                entrant->seconds = seconds;
        }
}

void print_race(Entrant *entrants, size_t count, const void *hit, const void *miss) {
    for (size_t i = 0; i < count; i++)
        if (entrants[i].accepts(miss)) {
            fprintf(stderr, "WRONG: %s accepts the miss\n", entrants[i].name);
            exit(1);
        }
    run_rounds(entrants, count, hit);
    for (size_t i = 0; i < count; i++)
        printf("%f %s\n", entrants[i].seconds, entrants[i].name);
}
