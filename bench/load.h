// Reads the input of a benchmark.
#ifndef BENCH_LOAD_H
#define BENCH_LOAD_H

#include <stddef.h>

// The whole file, then the zero bytes that peers want after a text. Exits if it is empty or cannot be read.
void *load_file(const char *path, size_t *size);

#endif
