#include "load.h"

#include <stdio.h>
#include <stdlib.h>

enum { PADDING = 64 };

void *load_file(const char *path, size_t *size) {
    FILE *file = fopen(path, "rb");
    long length = file && !fseek(file, 0, SEEK_END) ? ftell(file) : -1;
    void *bytes = length > 0 ? calloc(length + PADDING, 1) : NULL;
    *size = length;
    if (!bytes || fseek(file, 0, SEEK_SET) || fread(bytes, 1, *size, file) != *size) {
        fprintf(stderr, "cannot read %s\n", path);
        exit(2);
    }
    fclose(file);
    return bytes;
}
