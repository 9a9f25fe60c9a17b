/* node_stream PIECE COUNT BYTES: feeds the piece so many times, in a workspace of that size. It prints the count of
   nodes after the first piece and at the end, the status and the steps. */
#include "checks.h"

static bool count_node(void *context, const recog_node *node) {
    *(size_t *)context += node != NULL;
    return true;
}

int main(int count, char **arguments) {
    CHECK(count == 4);
    size_t nodes = 0, size = strtoul(arguments[3], NULL, 10);
    recog_options options = {
        .workspace = malloc(size), .workspace_size = size, .on_node = count_node, .context = &nodes};
    recog_stream *stream = recog_begin(&options);
    for (unsigned long fed = 0, pieces = strtoul(arguments[2], NULL, 10); fed < pieces; fed++) {
        recog_feed(stream, arguments[1], strlen(arguments[1]));
        if (!fed)
            printf("%zu ", nodes);
    }
    recog_result result;
    recog_status status = recog_finish(stream, &result);
    printf("%zu %d %llu\n", nodes, status, (unsigned long long)result.steps);
    free(options.workspace);
    return 0;
}
