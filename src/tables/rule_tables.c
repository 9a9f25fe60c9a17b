// The rules of the normal form, with the indexes that the chosen engines look them up by.
#include "syntax/print.h"
#include "tables/tables.h"

static zg_rule runtime_rule(Recognizer *recognizer, const Cnf *cnf, const CnfRule *rule) {
    zg_rule made = {ZG_BINARY, rule->head, rule->left, rule->right, effect_of(recognizer, rule->effect)};
    if (rule->kind == CNF_TERMINAL)
        made = (zg_rule){ZG_TERMINAL, rule->head, recognizer->alphabet->set_of_terminal[rule->left], 0, made.effect};
    else if (rule->kind == CNF_SCOPE)
        made = (zg_rule){ZG_SCOPE, rule->head, rule->left, recognizer->clause_of[cnf->names.items[rule->left].rule],
                         made.effect};
    else if (rule->kind == CNF_SIZED)
        made = (zg_rule){ZG_SIZED, rule->head, rule->left,
                         effect_of_length(recognizer, cnf->names.items[rule->left].sized_counter), made.effect};
    return made;
}

static const char *rule_label(Recognizer *recognizer, const Cnf *cnf, const CnfRule *rule) {
    enum { MOST_RANGES_SHOWN = 6 };
    const char **labels = recognizer->labels;
    if (rule->kind != CNF_TERMINAL)
        return arena_printf(recognizer->arena, "%.40s : %.40s %.40s", labels[rule->head], labels[rule->left],
                            rule->kind == CNF_BINARY  ? labels[rule->right]
                            : rule->kind == CNF_SCOPE ? "(checked)"
                                                      : "(sized)");
    SymbolSet set = cnf->terminals.items[rule->left];
    Text label = {.arena = recognizer->arena};
    text_printf(&label, "%.40s : ", labels[rule->head]);
    Range last = set.items[set.count - 1];
    if (set.count > MOST_RANGES_SHOWN || last.last > LAST_CODE_POINT ||
        (cnf->spec->input == INPUT_TOKENS && last.last - set.items[0].first > MOST_RANGES_SHOWN))
        text_puts(&label, "one of a set");
    else
        print_terminal(&label, cnf->spec, (Terminal){&set, 1, 1});
    return text_string(&label);
}

static void add_index(Recognizer *recognizer, const char *key, size_t key_count, Edges edges, const zg_index **starts,
                      const zg_index **rules) {
    Arena *arena = recognizer->arena;
    Graph index = graph_from_edges(arena, key_count, edges);
    *starts = add_indexes(recognizer, arena_printf(arena, "%s_start", key),
                          arena_printf(arena, "where each %s's rules start", key), index.first, key_count + 1);
    if (rules)
        *rules = add_indexes(recognizer, arena_printf(arena, "by_%s", key), arena_printf(arena, "the rules by %s", key),
                             index.targets, edges.count);
}

void build_rule_tables(Recognizer *recognizer) {
    const Cnf *cnf = recognizer->cnf;
    Arena *arena = recognizer->arena, scratch = {0};
    recognizer->labels = cnf_labels(arena, cnf);
    size_t count = cnf->rules.count;
    zg_rule *rules = NEW_ARRAY(arena, zg_rule, count);
    Table rule_table = STRUCT_TABLE(zg_rule, uint32_t, "rule_list", "kind, head, left, right, effect", rules, count);
    rule_table.labels = NEW_ARRAY(arena, const char *, count);
    Edges heads = {0}, lefts = {0}, classes = {0};
    for (uint32_t i = 0; i < count; i++) {
        rules[i] = runtime_rule(recognizer, cnf, &cnf->rules.items[i]);
        rule_table.labels[i] = rule_label(recognizer, cnf, &cnf->rules.items[i]);
        PUSH(&scratch, heads, (Edge){rules[i].head, i});
        Indexes read =
            rules[i].kind == ZG_TERMINAL ? set_members(&scratch, recognizer->alphabet, rules[i].left) : (Indexes){0};
        EACH (class_id, read)
            PUSH(&scratch, classes, (Edge){*class_id, i});
        if (rules[i].kind != ZG_TERMINAL)
            PUSH(&scratch, lefts, (Edge){rules[i].left, i});
    }
    zg_rules tables = {.name_count = (uint32_t)cnf->names.count, .rule_count = (uint32_t)count, .start = cnf->start};
    tables.rules = add_table(recognizer, rule_table);
    add_index(recognizer, "head", cnf->names.count, heads, &tables.head_start, NULL);
    if (recognizer->engine != RECOG_LOGSPACE) {
        add_index(recognizer, "left", cnf->names.count, lefts, &tables.left_start, &tables.by_left);
        add_index(recognizer, "class", recognizer->alphabet->class_count, classes, &tables.class_start,
                  &tables.by_class);
    }
    arena_free(&scratch);
    recognizer->grammar.normal = tables;
}
