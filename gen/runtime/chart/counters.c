/* The second pass of the chart engine: the values of each span, from the whole input downwards, on an explicit stack.
 */
#include "runtime/chart/chart.h"

#include "runtime/core/memory.h"
#include "runtime/core/records.h"

typedef struct {
    uint32_t name, from, to;
    bool has_parts; /* the spans that it needs were pushed above it */
} zg_span;

typedef struct {
    const int64_t *values;
    size_t count;
} zg_value_set;

typedef struct {
    const zg_chart *chart;
    zg_task *task;
    zg_records done; /* spans, each linked to its set */
    zg_records sums;
    zg_value_set *sets;
    size_t set_capacity;
    zg_span *stack;
    size_t depth, stack_capacity;
} zg_summer;

static zg_key span_key(zg_span span, size_t link) {
    zg_key key = {NULL, {span.name, span.from, span.to}, (uint32_t)link};
    return key;
}

static const zg_value_set *values_of(zg_summer *summer, zg_span span) {
    zg_key key = span_key(span, 0);
    const zg_record *record =
        zg_records_find(summer->task, &summer->done, &key, zg_effect(ZG_GRAMMAR(summer->task), 0));
    zg_steps(summer->task, summer->done.count >> 15 ? 10 : 2);
    return record ? &summer->sets[record->key.link] : NULL;
}

static void push_span(zg_summer *summer, zg_span span) {
    if (summer->depth == summer->stack_capacity) {
        zg_span *grown = (zg_span *)zg_grow(summer->task, summer->stack, &summer->stack_capacity, sizeof span);
        if (!grown)
            return;
        summer->stack = grown;
    }
    summer->stack[summer->depth++] = span;
}

/* The span's values, or NULL with the span pushed to be worked out. */
static const zg_value_set *need(zg_summer *summer, uint32_t name, uint32_t from, uint32_t to) {
    zg_span span = {name, from, to, false};
    const zg_value_set *set = values_of(summer, span);
    if (!set)
        push_span(summer, span);
    return set;
}

static void add_sum(zg_summer *summer, const int64_t *a, const int64_t *b) {
    static const zg_key none = {NULL, {0, 0, 0}, 0};
    zg_records_add(summer->task, &summer->sums, &none, a, b);
}

static void add_body(zg_summer *summer, zg_span span, const zg_rule *rule, const zg_value_set *body) {
    const zg_grammar *grammar = ZG_GRAMMAR(summer->task);
    int64_t value[ZG_MAX_WORDS];
    for (size_t i = 0; i < body->count && zg_steps(summer->task, 1); i++) {
        zg_copy_words(value, body->values + i * zg_words(grammar), zg_words(grammar));
        if (zg_leave_body(summer->task, rule, span.to - span.from, value))
            add_sum(summer, value, zg_rule_effect(grammar, rule->effect));
    }
}

static void add_pairs(zg_summer *summer, const zg_value_set *left, const zg_value_set *right, zg_records *into) {
    static const zg_key none = {NULL, {0, 0, 0}, 0};
    size_t words = zg_words(ZG_GRAMMAR(summer->task));
    for (size_t i = 0; i < left->count; i++)
        for (size_t j = 0; j < right->count && zg_steps(summer->task, 1); j++)
            zg_records_add(summer->task, into, &none, left->values + i * words, right->values + j * words);
}

static void visit_splits(zg_summer *summer, zg_span span, const zg_rule *rule, zg_records *pairs) {
    zg_task *task = summer->task;
    const zg_row *row = zg_row_of(summer->chart, rule->left, span.from);
    size_t first = row ? (size_t)row->first_block * ZG_LANES : 0, count = row ? (size_t)row->block_count * ZG_LANES : 0;
    zg_records_clear(pairs);
    for (size_t word = 0; word < count && first + word <= span.to / 64; word++)
        for (uint64_t ends = zg_row_words(row)[word]; ends && zg_steps(task, 1); ends &= ends - 1) {
            uint32_t split = (uint32_t)(first + word) * 64 + zg_lowest_bit(ends);
            if (split >= span.to || !zg_derives(summer->chart, rule->right, split, span.to))
                continue;
            const zg_value_set *left = need(summer, rule->left, span.from, split);
            const zg_value_set *right = need(summer, rule->right, split, span.to);
            if (span.has_parts && left && right)
                add_pairs(summer, left, right, pairs);
        }
    for (size_t i = 0; i < pairs->count; i++)
        add_sum(summer, zg_value_of(zg_record_at(task, pairs, i)), zg_rule_effect(ZG_GRAMMAR(task), rule->effect));
}

/* The first visit pushes the parts that are missing, and the second sums them. */
static void visit_rules(zg_summer *summer, zg_span span, zg_records *pairs) {
    const zg_grammar *grammar = ZG_GRAMMAR(summer->task);
    const zg_rules *rules = ZG_NORMAL(grammar);
    zg_records_clear(&summer->sums);
    for (size_t i = rules->head_start[span.name]; i < rules->head_start[span.name + 1] && zg_steps(summer->task, 1);
         i++) {
        const zg_rule *rule = &rules->rules[i];
        if (rule->kind == ZG_BINARY) {
            visit_splits(summer, span, rule, pairs);
        } else if (zg_has_one_name(rule)) {
            const zg_value_set *body = zg_derives(summer->chart, rule->left, span.from, span.to)
                                           ? need(summer, rule->left, span.from, span.to)
                                           : NULL;
            if (body && span.has_parts)
                add_body(summer, span, rule, body);
        } else if (span.to - span.from == 1 &&
                   zg_in_set(grammar, rule->left, zg_class_at(summer->task, summer->chart->input, span.from))) {
            add_sum(summer, zg_effect(grammar, 0), zg_rule_effect(grammar, rule->effect));
        }
    }
}

static void store_sums(zg_summer *summer, zg_span span) {
    zg_task *task = summer->task;
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    size_t words = zg_words(grammar), index = summer->done.count;
    zg_value_set *sets = index < summer->set_capacity
                             ? summer->sets
                             : (zg_value_set *)zg_grow(task, summer->sets, &summer->set_capacity, sizeof *sets);
    if (!sets)
        return;
    summer->sets = sets;
    int64_t *values = (int64_t *)zg_take(task, summer->sums.count, words * sizeof *values);
    if (!values)
        return;
    for (size_t i = 0; i < summer->sums.count; i++)
        zg_copy_words(values + i * words, zg_value_of(zg_record_at(task, &summer->sums, i)), words);
    sets[index].values = values;
    sets[index].count = summer->sums.count;
    zg_key key = span_key(span, index);
    zg_records_add(task, &summer->done, &key, zg_effect(grammar, 0), zg_effect(grammar, 0));
}

ZG_INTERNAL bool zg_chart_counters_pass(const zg_chart *chart) {
    zg_task *task = chart->task;
    zg_span whole = {ZG_NORMAL(ZG_GRAMMAR(task))->start, 0, chart->input->length, false};
    zg_summer summer;
    zg_records pairs;
    memset(&summer, 0, sizeof summer);
    memset(&pairs, 0, sizeof pairs);
    summer.chart = chart;
    summer.task = task;
    push_span(&summer, whole);
    while (summer.depth && !task->stopped) {
        zg_span span = summer.stack[--summer.depth];
        if (!span.has_parts && values_of(&summer, span))
            continue;
        zg_span again = {span.name, span.from, span.to, true};
        if (!span.has_parts)
            push_span(&summer, again);
        visit_rules(&summer, span, &pairs);
        if (span.has_parts)
            store_sums(&summer, span);
    }
    const zg_value_set *set = task->stopped ? NULL : values_of(&summer, whole);
    for (size_t i = 0; set && i < set->count; i++)
        if (zg_any_accepting(task, set->values + i * zg_words(ZG_GRAMMAR(task))))
            return true;
    return false;
}
