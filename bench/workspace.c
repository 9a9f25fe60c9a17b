// Prints the workspace that a recognizer asks for at each length given, and then its constant for any length.
#include "recog.h"

#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++)
        printf("%zu\n", recog_workspace_size(strtoul(argv[i], NULL, 10)));
    printf("%zu\n", (size_t)RECOG_WORKSPACE_MAX);
    return 0;
}
