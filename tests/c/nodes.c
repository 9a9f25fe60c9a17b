/* nodes [words] [faults]: holds a recognizer with captures to its API, on the inputs that standard input has as lines
   of hex. For each it prints the status and the nodes, as rule:alternative:start:end:children:number. With `words` the
   symbols are tokens. With `faults` it also fails each allocation, refuses each node, and tries small workspaces. */
#include "checks.h"

enum { MOST_NODES = 1 << 15, LONGEST_INPUT = 1 << 13, STEPS = 1000000, SHORT_INPUT = 24 };
enum { WHOLE, IN_BYTES, AS_TREE, WAYS };

/* The heap comes first, so that one context serves the allocator too. */
typedef struct {
    Heap heap;
    size_t count, refused; /* the latter counts from 1 */
    Outcome outcome;
    recog_node nodes[MOST_NODES];
} Run;

static bool collect(void *context, const recog_node *node) {
    Run *run = context;
    CHECK(!run->refused || run->count < run->refused);
    CHECK(node->start <= node->end && recog_rule_name(node->rule));
    run->nodes[run->count++ % MOST_NODES] = *node;
    return run->count != run->refused;
}

static bool are_equal(const recog_node *a, const recog_node *b) {
    return a->rule == b->rule && a->alternative == b->alternative && a->start == b->start && a->end == b->end &&
           a->children == b->children && a->number == b->number;
}

static const recog_node *first_leaf(const recog_node *node) {
    while (recog_first_child(node))
        node = recog_first_child(node);
    return node;
}

/* A walk with children first must give what the callback got. */
static void check_tree(const Run *run, const recog_tree *tree, Input input) {
    size_t count = 0, length;
    for (const recog_node *node = first_leaf(recog_root(tree)); node; count++) {
        size_t children = 0;
        for (const recog_node *child = recog_first_child(node); child; child = recog_next_sibling(child), children++)
            CHECK(recog_parent(child) == node && child->start >= node->start && child->end <= node->end);
        CHECK(children == node->children && (run->count > MOST_NODES || are_equal(node, &run->nodes[count])));
        CHECK(recog_node_text(tree, node, &length) == input.text + node->start && length == node->end - node->start);
        node = recog_next_sibling(node) ? first_leaf(recog_next_sibling(node)) : recog_parent(node);
    }
    CHECK(count == run->count);
}

static void run_way(Run *run, Input input, int way, recog_options options) {
    options.on_node = collect;
    options.allocate = allocate;
    options.release = release;
    options.context = run;
    options.step_limit = STEPS;
    run->count = run->heap.calls = 0;
    if (way == AS_TREE) {
        recog_tree *tree;
        run->outcome.status = recog_parse(input.text, input.length, &options, &run->outcome.result, &tree);
        CHECK(!tree == (run->outcome.status != RECOG_ACCEPT));
        if (tree)
            check_tree(run, tree, input);
        recog_free_tree(tree);
    } else {
        run->outcome = way == WHOLE ? run_whole(input, options)
                                    : run_in_pieces(input, options, way == IN_BYTES ? 1 : (size_t)way - 1,
                                                    way == IN_BYTES ? 1 : 7);
    }
    CHECK(!run->heap.live);
}

/* No node is taken back, so a run that stops early has the first of the other's. */
static void check_same_nodes(const Run *a, const Run *b) {
    bool are_whole = a->outcome.status == RECOG_ACCEPT && b->outcome.status == RECOG_ACCEPT;
    CHECK(!are_whole || a->count == b->count);
    for (size_t i = 0; i < a->count && i < b->count && a->count <= MOST_NODES && b->count <= MOST_NODES; i++)
        CHECK(are_equal(&a->nodes[i], &b->nodes[i]));
}

static void check_same_run(const Run *a, const Run *b) {
    check_same_nodes(a, b);
    if (is_decided(a->outcome.status) && is_decided(b->outcome.status))
        CHECK(a->outcome.status == b->outcome.status);
}

static void check_ways(const Run *whole, Run *other, Input input) {
    recog_status plain = run_whole(input, (recog_options){.step_limit = STEPS}).status;
    CHECK(plain == whole->outcome.status || !is_decided(plain) || !is_decided(whole->outcome.status));
    for (int way = IN_BYTES; way < WAYS + 2; way++) {
        run_way(other, input, way, (recog_options){0});
        check_same_run(whole, other);
    }
    for (recog_engine engine = RECOG_LOGSPACE; engine <= RECOG_CHART; engine++) {
        run_way(other, input, WHOLE, (recog_options){.engine = engine});
        CHECK(other->outcome.status == RECOG_TOO_LARGE && other->outcome.result.reason == RECOG_REASON_NO_ENGINE);
    }
}

/* The shortest prefix is found by trying each. The start of an accepted input is never wrong. */
static void check_prefixes(Run *shortest, Run *other, Input input, bool is_accepted, bool has_words) {
    Input start = {input.text, 0};
    for (shortest->outcome.status = RECOG_REJECT;
         shortest->outcome.status == RECOG_REJECT && start.length < input.length;) {
        Outcome cut = run_whole(start, (recog_options){.prefix = true, .step_limit = STEPS});
        CHECK(cut.status != RECOG_ACCEPT || has_words);
        CHECK(!is_accepted || cut.status != RECOG_REJECT || cut.result.reason == RECOG_REASON_INCOMPLETE);
        start.length++;
        if (!has_words || start.length == input.length || input.text[start.length] == ' ')
            run_way(shortest, start, WHOLE, (recog_options){0});
    }
    for (int way = WHOLE; way < WAYS && is_decided(shortest->outcome.status); way++) {
        run_way(other, input, way, (recog_options){.prefix = true});
        CHECK(other->outcome.status == shortest->outcome.status || !is_decided(other->outcome.status));
        if (other->outcome.status == RECOG_ACCEPT) {
            CHECK(other->outcome.result.position == start.length);
            check_same_nodes(shortest, other);
        }
    }
}

static void check_faults(const Run *whole, Run *other, Input input, int way) {
    for (size_t failure = 1; failure == 1 || other->heap.calls >= failure - 1; failure++) {
        other->heap = (Heap){.first_failure = failure, .last_failure = failure};
        run_way(other, input, way, (recog_options){0});
        check_same_run(whole, other);
    }
    CHECK(other->outcome.status == whole->outcome.status);
    other->heap = (Heap){0};
    for (other->refused = 1; whole->outcome.status == RECOG_ACCEPT && other->refused <= whole->count;
         other->refused++) {
        run_way(other, input, way, (recog_options){0});
        CHECK(other->outcome.status == RECOG_REJECT && other->outcome.result.reason == RECOG_REASON_REFUSED);
        CHECK(other->count == other->refused && other->outcome.result.position == whole->nodes[other->count - 1].start);
    }
    other->refused = 0;
    for (size_t size = 1; size == 1 || other->outcome.status == RECOG_OUT_OF_MEMORY; size += 1 + size / 16) {
        char *workspace = malloc(size);
        run_way(other, input, way, (recog_options){.workspace = workspace, .workspace_size = size});
        CHECK(workspace && !other->heap.calls);
        check_same_run(whole, other);
        free(workspace);
    }
}

static void print_run(const Run *run) {
    bool is_whole = run->outcome.status == RECOG_ACCEPT && run->count <= MOST_NODES;
    printf("%s", is_whole ? "accept" : run->outcome.status == RECOG_REJECT ? "reject" : "undecided");
    for (const recog_node *node = run->nodes; is_whole && node < run->nodes + run->count; node++)
        printf(" %s:%u:%zu:%zu:%zu:%lld", recog_rule_name(node->rule), node->alternative, node->start, node->end,
               node->children, (long long)node->number);
    putchar('\n');
    fflush(stdout);
}

int main(int count, char **arguments) {
    Run *runs = calloc(2, sizeof *runs);
    char line[2 * LONGEST_INPUT + 2], text[LONGEST_INPUT];
    CHECK(runs);
    while (fgets(line, sizeof line, stdin)) {
        Input input = {text, strlen(line) / 2};
        for (size_t i = 0; i < input.length; i++)
            text[i] = (char)strtol((char[]){line[2 * i], line[2 * i + 1], '\0'}, NULL, 16);
        run_way(runs, input, WHOLE, (recog_options){0});
        print_run(runs);
        if (!is_decided(runs->outcome.status))
            continue;
        check_ways(runs, runs + 1, input);
        for (int way = WHOLE; !strcmp(arguments[count - 1], "faults") && way < WAYS; way++)
            check_faults(runs, runs + 1, input, way);
        if (input.length <= SHORT_INPUT)
            check_prefixes(runs, runs + 1, input, runs->outcome.status == RECOG_ACCEPT,
                           count > 1 && !strcmp(arguments[1], "words"));
    }
    free(runs);
    return 0;
}
