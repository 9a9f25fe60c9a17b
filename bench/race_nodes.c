// race_nodes FILE: times ways to get at the data of a JSON text in memory. For each it prints "SECONDS NODES BYTES
// NAME", where the bytes are its peak memory without the text.
#include "load.h"
#include "recog.h"
#include "rounds.h"

#include <cjson/cJSON.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Flex's and Bison's own names.
struct yy_buffer_state *yy_scan_buffer(char *text, size_t size);
void yy_delete_buffer(struct yy_buffer_state *buffer);
int yyparse(void);

typedef struct {
    size_t nodes, memory;
} Figures;

typedef struct {
    char *bytes; // with two zeros after them, as Flex wants
    size_t size;
    Figures *figures;
} Text;

static bool bison_accepts(const void *work) {
    const Text *text = work;
    struct yy_buffer_state *buffer = yy_scan_buffer(text->bytes, text->size + 2);
    bool accepts = !yyparse();
    yy_delete_buffer(buffer);
    return accepts;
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

static bool plain_accepts(const void *work) {
    return run_with(work, NULL, false);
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
    // cJSON does not count its memory, so that is how far it raises the peak of the process, before any other has.
    size_t before = resident_peak(), of_cjson = cjson_accepts(&text) ? resident_peak() - before : 0;
    Entrant entrants[] = {{"Flex and Bison, no actions", bison_accepts, 0},
                          {"zgc, no callback", plain_accepts, 0},
                          {"zgc, counting callback", callback_accepts, 0},
                          {"zgc, whole tree", tree_accepts, 0},
                          {"cJSON, whole tree", cjson_accepts, 0}};
    size_t count = sizeof entrants / sizeof *entrants;
    // The allocator tidies up after cJSON only at the next large request, which another entrant would pay for.
    run_rounds(entrants, count - 1, &text);
    run_rounds(entrants + count - 1, 1, &text);
    for (const Entrant *entrant = entrants; entrant < entrants + count; entrant++) {
        figures = (Figures){0, entrant->accepts == cjson_accepts ? of_cjson : 0};
        entrant->accepts(&text);
        printf("%f %zu %zu %s\n", entrant->seconds, figures.nodes, figures.memory, entrant->name);
    }
    free(text.bytes);
    return 0;
}
