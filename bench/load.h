// Reads the input of a benchmark.
#ifndef BENCH_LOAD_H
#define BENCH_LOAD_H

#include <stddef.h>

// The whole file, then the two zero bytes that Flex wants after a buffer. Exits if it is empty or cannot be read.
void *load_file(const char *path, size_t *size);

#endif
