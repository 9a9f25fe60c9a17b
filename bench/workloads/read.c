// Reads a file and looks at none of it: the time that no recognizer can beat.
#include <stdio.h>

int main(int argc, char **argv) {
    static char buffer[1 << 16];
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    if (!file)
        return 2;
    while (fread(buffer, 1, sizeof buffer, file) == sizeof buffer)
        continue;
    int failed = ferror(file);
    return fclose(file) || failed ? 2 : 0;
}
