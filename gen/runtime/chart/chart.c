#include "runtime/chart/chart.h"

#include "runtime/core/memory.h"
#include "runtime/core/values.h"

/* The rows of the current start, at full width while they are filled. */
typedef struct {
    zg_chart chart;
    zg_row_joiner *join;
    size_t row_words;
    uint64_t *words;     /* by name */
    uint32_t *end_block; /* by name: zero while its row is empty */
    uint32_t *names;     /* those whose rows are not empty */
    uint32_t *found;     /* those that end at the current place, and are still to be used */
    uint32_t name_count, last_block;
} zg_filler;

ZG_INLINE uint64_t *widen_row(zg_filler *filler, uint32_t name, uint32_t end_block) {
    if (!filler->end_block[name])
        filler->names[filler->name_count++] = name;
    if (end_block > filler->end_block[name])
        filler->end_block[name] = end_block;
    if (end_block > filler->last_block)
        filler->last_block = end_block;
    return filler->words + name * filler->row_words;
}

static bool set_end(zg_filler *filler, uint32_t name, uint32_t to) {
    uint64_t *word = widen_row(filler, name, to / ZG_BLOCK_BITS + 1) + to / 64, bit = UINT64_C(1) << to % 64;
    bool is_new = !(*word & bit);
    *word |= bit;
    return is_new;
}

/* Uses every name that derives from the current start up to `split` as a left child. */
static void extend_at(zg_filler *filler, uint32_t split) {
    zg_task *task = filler->chart.task;
    const zg_rules *rules = ZG_NORMAL(ZG_GRAMMAR(task));
    uint32_t count = 0;
    uint64_t steps = 1 + filler->name_count / 8;
    for (uint32_t i = 0; i < filler->name_count; i++)
        if (filler->words[filler->names[i] * filler->row_words + split / 64] >> split % 64 & 1)
            filler->found[count++] = filler->names[i];
    while (count) {
        uint32_t name = filler->found[--count];
        for (size_t i = rules->left_start[name]; i < rules->left_start[name + 1]; i++, steps++) {
            const zg_rule *rule = &rules->rules[rules->by_left[i]];
            const zg_row *right = rule->kind == ZG_BINARY ? zg_row_of(&filler->chart, rule->right, split) : NULL;
            if (right) {
                uint64_t *words = widen_row(filler, rule->head, right->first_block + right->block_count);
                filler->join(words + (size_t)right->first_block * ZG_LANES, zg_row_words(right), right->block_count);
                steps += right->block_count / 2;
            } else if (zg_has_one_name(rule) && set_end(filler, rule->head, split)) {
                filler->found[count++] = rule->head;
            }
        }
    }
    zg_steps(task, steps);
}

/* Joined rows only add later ends, so one pass from left to right meets them all. */
static void extend_rows(zg_filler *filler, uint32_t from) {
    zg_task *task = filler->chart.task;
    for (size_t word = from / 64;
         word < (size_t)filler->last_block * ZG_LANES && zg_steps(task, 1 + filler->name_count / 8); word++)
        for (uint64_t passed = 0; !task->stopped;) {
            uint64_t ends = 0;
            for (uint32_t i = 0; i < filler->name_count; i++)
                ends |= filler->words[filler->names[i] * filler->row_words + word];
            if (!(ends &= ~passed))
                break;
            passed = ends ^ (ends - 1);
            extend_at(filler, (uint32_t)word * 64 + zg_lowest_bit(ends));
        }
}

static void store_row(zg_filler *filler, uint32_t name, uint32_t from) {
    zg_task *task = filler->chart.task;
    uint64_t *words = filler->words + name * filler->row_words;
    size_t first = from / 64;
    while (!words[first])
        first++;
    uint32_t first_block = (uint32_t)(first / ZG_LANES), block_count = filler->end_block[name] - first_block;
    size_t size = (size_t)block_count * ZG_LANES * sizeof *words;
    zg_row *row = (zg_row *)zg_take(task, 1, sizeof *row + size);
    if (!row)
        return;
    row->first_block = first_block;
    row->block_count = block_count;
    words += (size_t)first_block * ZG_LANES;
    memcpy(row + 1, words, size);
    memset(words, 0, size);
    filler->end_block[name] = 0;
    filler->chart.rows[(size_t)from * ZG_NORMAL(ZG_GRAMMAR(task))->name_count + name] = row;
}

static void fill_start(zg_filler *filler, uint32_t from) {
    zg_task *task = filler->chart.task;
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    const zg_rules *rules = ZG_NORMAL(grammar);
    uint32_t class_id = zg_class_at(task, filler->chart.input, from);
    filler->name_count = filler->last_block = 0;
    for (size_t i = rules->class_start[class_id]; i < rules->class_start[class_id + 1]; i++)
        set_end(filler, rules->rules[rules->by_class[i]].head, from + 1);
    extend_rows(filler, from);
    for (uint32_t i = 0; i < filler->name_count && zg_steps(task, 4); i++)
        store_row(filler, filler->names[i], from);
}

static bool counters_pass(const zg_chart *chart) {
    const zg_grammar *grammar = ZG_GRAMMAR(chart->task);
#if ZG_HAS_CHART_COUNTERS
    if (grammar->counters.declared)
        return zg_chart_counters_pass(chart);
#endif
    return zg_is_accepting(chart->task, zg_effect(grammar, 0));
}

ZG_INTERNAL void zg_chart_decide(zg_task *task, zg_input *input) {
    const zg_rules *rules = ZG_NORMAL(ZG_GRAMMAR(task));
    size_t starts = zg_size_or_most((uint64_t)input->length + 1); /* a machine's view can outgrow size_t */
    size_t names = rules->name_count, row_words = ((starts - 1) / ZG_BLOCK_BITS + 1) * ZG_LANES;
    zg_filler filler = {{task, input, NULL}, zg_choose_joiner(), row_words, NULL, NULL, NULL, NULL, 0, 0};
    if (!zg_steps(task, (uint64_t)input->length * names / 8))
        return;
    filler.chart.rows = (const zg_row **)zg_take(task, starts, names * sizeof(zg_row *));
    filler.words = (uint64_t *)zg_take(task, names, row_words * sizeof *filler.words);
    filler.end_block = (uint32_t *)zg_take(task, names, sizeof(uint32_t));
    filler.names = (uint32_t *)zg_take(task, names, sizeof(uint32_t));
    filler.found = (uint32_t *)zg_take(task, names, sizeof(uint32_t));
    for (uint32_t from = input->length; from-- > 0 && !task->stopped;)
        fill_start(&filler, from);
    if (task->stopped)
        return;
    if (!zg_derives(&filler.chart, rules->start, 0, input->length))
        zg_stop(task, RECOG_REJECT, RECOG_REASON_NO_DERIVATION);
    else if (counters_pass(&filler.chart))
        zg_stop(task, RECOG_ACCEPT, RECOG_REASON_NONE);
    else
        zg_stop(task, RECOG_REJECT, RECOG_REASON_CONDITION);
}
