/* token_nodes NUMBER...: prints the nodes of that array of tokens, and the length of its shortest prefix. */
#include "checks.h"

static bool print_node(void *context, const recog_node *node) {
    (void)context;
    return printf("%s:%zu-%zu ", recog_rule_name(node->rule), node->start, node->end) > 0;
}

int main(int count, char **arguments) {
    recog_token tokens[16];
    size_t length = 0, size;
    CHECK(count <= 16);
    for (; (int)length + 1 < count; length++)
        tokens[length] = (recog_token)strtol(arguments[length + 1], NULL, 10);
    recog_options options = {.on_node = print_node};
    CHECK(recog_run_tokens(tokens, length, &options, NULL) == RECOG_ACCEPT);
    recog_tree *tree;
    recog_result result;
    CHECK(recog_parse_tokens(tokens, length, &(recog_options){.prefix = true}, &result, &tree) == RECOG_ACCEPT);
    CHECK(!recog_node_text(tree, recog_root(tree), &size) && size == result.position);
    printf("| %zu\n", result.position);
    recog_free_tree(tree);
    CHECK(!recog_rule_name(RECOG_RULES_COUNT));
    return 0;
}
