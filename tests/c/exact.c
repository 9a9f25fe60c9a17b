/* exact ACCEPTED REJECTED: the logspace engine in a block of exactly recog_workspace_size bytes, and in smaller ones.
 */
#include "recog.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static recog_status run_in(const char *text, size_t size, size_t misalignment) {
    char *block = malloc(misalignment + size);
    assert(block);
    recog_options options = {.engine = RECOG_LOGSPACE, .workspace = block + misalignment, .workspace_size = size};
    recog_status status = recog_run(text, strlen(text), &options, NULL);
    free(block);
    return status;
}

int main(int argc, char **argv) {
    assert(argc == 3);
    for (int wanted = RECOG_ACCEPT; wanted <= RECOG_REJECT; wanted++) {
        const char *text = argv[1 + wanted];
        size_t enough = recog_workspace_size(strlen(text));
        assert((int)run_in(text, enough, 1) == wanted);
        for (size_t size = enough / 2; size; size /= 2) {
            recog_status status = run_in(text, size, 0);
            assert((int)status == wanted || status == RECOG_OUT_OF_MEMORY);
        }
    }
    assert(run_in(argv[1], 1, 0) == RECOG_OUT_OF_MEMORY);
    return 0;
}
