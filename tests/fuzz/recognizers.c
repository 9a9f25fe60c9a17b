// A libFuzzer target for one generated recognizer: all engines and all ways to cut the input must give one answer,
// and with CAPTURES the same nodes.
// The last two bytes choose where the pieces end, and how scarce memory is.
#include "../c/checks.h"

enum { STEPS = 8000, SETTINGS = 2, SMALLEST_FOR_REPLAY = 400 };

static void check_agrees(recog_status *known, recog_status status) {
    if (!is_decided(*known))
        *known = status;
    CHECK(!is_decided(status) || status == *known);
}

static recog_status run_in_workspace(Input input, recog_engine engine, size_t size) {
    char *block = malloc(size + 1);
    CHECK(block);
    recog_options options = {.engine = engine, .step_limit = STEPS, .workspace = block + 1, .workspace_size = size};
    recog_status status = run_whole(input, options).status;
    free(block);
    return status;
}

#ifdef CAPTURES
static bool mix_node(void *context, const recog_node *node) {
    uint64_t *digest = context;
    const uint64_t words[] = {node->rule, node->alternative, node->start,
                              node->end,  node->children,    (uint64_t)node->number};
    CHECK(node->start <= node->end);
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        *digest = (*digest ^ words[i]) * UINT64_C(0x100000001B3);
    return true;
}

static void mix_tree(uint64_t *digest, const recog_node *node) {
    for (; node; node = recog_next_sibling(node)) {
        mix_tree(digest, recog_first_child(node));
        mix_node(digest, node);
    }
}

static void check_nodes(recog_status *known, Input input, size_t cuts) {
    uint64_t digests[3] = {0};
    recog_options options = {.step_limit = STEPS, .on_node = mix_node, .context = &digests[0]};
    recog_status statuses[3] = {run_whole(input, options).status};
    options.context = &digests[1];
    statuses[1] = run_in_pieces(input, options, cuts % 64, 1 + cuts / 64 * 13).status;
    recog_tree *tree;
    statuses[2] = recog_parse(input.text, input.length, &(recog_options){.step_limit = STEPS}, NULL, &tree);
    mix_tree(&digests[2], recog_root(tree));
    recog_free_tree(tree);
    for (size_t i = 0; i < 3; i++) {
        check_agrees(known, statuses[i]);
        CHECK(statuses[0] != RECOG_ACCEPT || statuses[i] != RECOG_ACCEPT || digests[i] == digests[0]);
    }
}
#endif

// What it takes for a message must be in the language, and an input that is in it has one.
static void check_prefix(recog_status known, Input input) {
    Outcome prefix = run_whole(input, (recog_options){.step_limit = STEPS, .prefix = true});
    CHECK(prefix.status != RECOG_REJECT || known != RECOG_ACCEPT || !input.length);
    if (prefix.status == RECOG_ACCEPT)
        CHECK(run_whole((Input){input.text, prefix.result.position}, (recog_options){.step_limit = STEPS}).status !=
              RECOG_REJECT);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < SETTINGS)
        return 0;
    size_t length = size - SETTINGS, cuts = data[length], memory = data[length + 1];
    char *text = malloc(length + !length);
    CHECK(text);
    Input input = {memcpy(text, data, length), length};

    recog_options options = {.engine = RECOG_STREAM, .step_limit = STEPS};
    Outcome whole = run_whole(input, options), pieces = run_in_pieces(input, options, cuts % 64, 1 + cuts / 64 * 13);
    if (is_decided(whole.status) && is_decided(pieces.status))
        check_same_outcome(whole, pieces);
    recog_status known = whole.status;
    options.engine = RECOG_CHART;
    check_agrees(&known, run_whole(input, options).status);
    check_agrees(&known, run_in_workspace(input, RECOG_AUTO, memory * 41));
    recog_status logspace = run_in_workspace(input, RECOG_LOGSPACE, recog_workspace_size(length) + memory % 2 * 4096);
    CHECK(logspace != RECOG_OUT_OF_MEMORY);
    check_agrees(&known, logspace);
    check_agrees(&known, run_in_workspace(input, RECOG_LOGSPACE, SMALLEST_FOR_REPLAY + 6 * memory));
    check_agrees(&known, run_in_pieces(input, (recog_options){.step_limit = STEPS}, cuts % 64, 1).status);
    if (is_decided(whole.status)) // so this call, which has no limit, is short
        CHECK(recog_accepts(input.text, length) == (known == RECOG_ACCEPT));
    check_prefix(known, input);
#ifdef CAPTURES
    check_nodes(&known, input, cuts);
#endif
    free(text);
    return 0;
}
