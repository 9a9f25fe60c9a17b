// race_nodes FILE: times ways to get at the data of a JSON text in memory. For each it prints "SECONDS NODES BYTES
// NAME", where the bytes are its peak memory without the text.
#include "load.h"
#include "recog.h"
#include "rounds.h"
#include "workloads/peer.h"

#include <cjson/cJSON.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    size_t nodes, memory;
} Figures;

typedef struct {
    char *bytes;
    size_t size;
    Figures *figures;
} Text;

static bool simdjson_accepts(const void *work) {
    const Text *text = work;
    return peer_accepts(text->bytes, text->size);
}

static bool count_node(void *context, const recog_node *node) {
    ((Figures *)context)->nodes += node->end > node->start;
    return true;
}

static bool run_with(const Text *text, bool (*on_node)(void *, const recog_node *), bool builds_tree) {
    recog_options options = {.context = text->figures, .on_node = on_node};
    recog_result result;
    recog_tree *tree = NULL;
    recog_status status = builds_tree ? recog_parse(text->bytes, text->size, &options, &result, &tree)
                                      : recog_run(text->bytes, text->size, &options, &result);
    recog_free_tree(tree);
    text->figures->memory = result.peak_memory;
    return status == RECOG_ACCEPT;
}

static bool callback_accepts(const void *work) {
    return run_with(work, count_node, false);
}

static bool tree_accepts(const void *work) {
    return run_with(work, NULL, true);
}

static bool cjson_accepts(const void *work) {
    const Text *text = work;
    cJSON *tree = cJSON_ParseWithLength(text->bytes, text->size);
    cJSON_Delete(tree);
    return tree != NULL;
}

// Not from getrusage, whose peak starts at that of the parent process.
static size_t resident_peak(void) {
    static const char label[] = "VmHWM:";
    char line[256];
    size_t kib = 0;
    FILE *status = fopen("/proc/self/status", "r");
    while (status && !kib && fgets(line, sizeof line, status))
        if (!strncmp(line, label, strlen(label)))
            kib = strtoul(line + strlen(label), NULL, 10);
    if (!kib) {
        fprintf(stderr, "cannot read the peak of memory from /proc/self/status\n");
        exit(2);
    }
    fclose(status);
    return kib * 1024;
}

int main(int argc, char **argv) {
    Figures figures = {0};
    Text text = {NULL, 0, &figures};
    text.bytes = load_file(argc == 2 ? argv[1] : "", &text.size);
    // The peers do not count their memory, so that is how far each raises the peak of the process. simdjson keeps its
    // own.
    size_t at_first = resident_peak(), of_simdjson = simdjson_accepts(&text) ? resident_peak() - at_first : 0;
    size_t of_cjson = cjson_accepts(&text) ? resident_peak() - at_first - of_simdjson : 0;
    Entrant entrants[] = {{"simdjson, its tape", simdjson_accepts, 0},
                          {"zgc, a callback for each node", callback_accepts, 0},
                          {"zgc, a tree", tree_accepts, 0},
                          {"cJSON, a tree", cjson_accepts, 0}};
    size_t count = sizeof entrants / sizeof *entrants;
    // The allocator tidies up after cJSON only at the next large request, which another entrant would pay for.
    run_rounds(entrants, count - 1, &text);
    run_rounds(entrants + count - 1, 1, &text);
    for (const Entrant *entrant = entrants; entrant < entrants + count; entrant++) {
        figures = (Figures){0, entrant->accepts == cjson_accepts ? of_cjson : of_simdjson};
        entrant->accepts(&text);
        printf("%f %zu %zu %s\n", entrant->seconds, figures.nodes, figures.memory, entrant->name);
    }
    free(text.bytes);
    return 0;
}
