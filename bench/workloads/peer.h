// What a peer of race_text.c provides. The text has zero bytes after it, as from load_file.
#ifndef BENCH_PEER_H
#define BENCH_PEER_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C"
#endif
    bool
    peer_accepts(const char *text, size_t length);

#endif
