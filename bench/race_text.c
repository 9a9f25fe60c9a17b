// race_text HIT MISS TIMES: times zgc's recognizer and one peer on the file HIT, in memory, so many times in a row.
// Prints "SECONDS NAME" for each. All must reject the file MISS, as one that accepted everything would look fast.
#include "load.h"
#include "recog.h"
#include "rounds.h"
#include "workloads/peer.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    char *bytes;
    size_t size;
    long times;
} Text;

static bool accepts_again(bool (*accepts)(const char *, size_t), const Text *text) {
    bool all = true;
    for (long i = 0; i < text->times; i++)
        all &= accepts(text->bytes, text->size);
    return all;
}

static bool run_accepts(const char *text, size_t length) {
    recog_result result;
    return recog_run(text, length, NULL, &result) == RECOG_ACCEPT;
}

static bool by_peer(const void *work) {
    return accepts_again(peer_accepts, work);
}

static bool by_accepts(const void *work) {
    return accepts_again(recog_accepts, work);
}

static bool by_run(const void *work) {
    return accepts_again(run_accepts, work);
}

int main(int argc, char **argv) {
    if (argc != 4) {
        fputs("usage: race_text HIT MISS TIMES\n", stderr);
        return 2;
    }
    Text hit = {.times = strtol(argv[3], NULL, 10)}, miss = {.times = 1};
    hit.bytes = load_file(argv[1], &hit.size);
    miss.bytes = load_file(argv[2], &miss.size);
    Entrant entrants[] = {{"peer", by_peer, 0}, {"accepts", by_accepts, 0}, {"run", by_run, 0}};
    print_race(entrants, sizeof entrants / sizeof *entrants, &hit, &miss);
    free(hit.bytes);
    free(miss.bytes);
    return 0;
}
