/* Runs the rules of a part from left to right. The tables only expect that one way is open; this makes sure of it. */
#include "runtime/logspace/shortcuts.h"

#include "runtime/stream/counting.h"

/* The words that are kept of each name that waits for a call. Its value follows them. */
enum { ZG_CALLING_WAY, ZG_CALL_START, ZG_CALL_WORDS };

typedef struct {
    size_t depth;
    int64_t value[ZG_MAX_WORDS]; /* what the name at that depth has added */
} zg_running_name;

typedef struct {
    zg_task *task;
    int64_t *calls;
    size_t most_depth;
    uint32_t at, class_id;
    int64_t field;
    /* The open ways that take the symbol, and the last of them. */
    unsigned choices;
    const zg_way *way;
    zg_running_name level;
    size_t closed; /* one more than a direction whose guard has closed a way, or 0 */
} zg_runner;

static int64_t *waiting_call(const zg_runner *runner, size_t depth) {
    return runner->calls + depth * (ZG_CALL_WORDS + ZG_GRAMMAR(runner->task)->counters.count);
}

static void copy_level(const zg_runner *runner, zg_running_name *to, const zg_running_name *from) {
    to->depth = from->depth;
    zg_copy_words(to->value, from->value, ZG_GRAMMAR(runner->task)->counters.count);
}

static void clear_level(zg_runner *runner) {
    const zg_grammar *grammar = ZG_GRAMMAR(runner->task);
    zg_copy_words(runner->level.value, zg_effect(grammar, 0), grammar->counters.count);
}

static bool passes_guard(zg_runner *runner, const zg_way *way, const int64_t *value) {
    const zg_grammar *grammar = ZG_GRAMMAR(runner->task);
    size_t directions = 2 * (size_t)grammar->counters.declared;
    for (size_t direction = 0; ZG_DIVIDING(grammar)->guards && way->guard && direction < directions; direction++) {
        /* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): a value has all its words */
        int64_t amount = direction % 2 ? -value[direction / 2] : value[direction / 2];
        if (amount < ZG_DIVIDING(grammar)->guards[way->guard * directions + direction]) {
            runner->closed = direction + 1;
            return false;
        }
    }
    return true;
}

/* Counts the position's ways that take the symbol. Returns its open ending, if any; two count as a choice. */
static const zg_way *look_at(zg_runner *runner, size_t position, const zg_running_name *level, bool *has_two_endings) {
    const zg_grammar *grammar = ZG_GRAMMAR(runner->task);
    const zg_logspace_tables *tables = ZG_DIVIDING(grammar);
    const zg_way *ending = NULL;
    for (size_t i = tables->way_start[position]; i < tables->way_start[position + 1]; i++) {
        const zg_way *way = &tables->ways[i];
        if ((way->target && !zg_in_set(grammar, way->set, runner->class_id)) ||
            !passes_guard(runner, way, level->value))
            continue;
        if (way->target) {
            runner->choices++;
            runner->way = way;
            copy_level(runner, &runner->level, level);
        } else {
            *has_two_endings |= ending != NULL;
            ending = way;
        }
    }
    zg_steps(runner->task, 1 + (tables->way_start[position + 1] - tables->way_start[position]) / 8U);
    return ending;
}

/* Returns the position where the caller goes on. */
static size_t return_to_caller(zg_runner *runner, zg_running_name *level) {
    zg_task *task = runner->task;
    const int64_t *call = waiting_call(runner, --level->depth);
    const zg_way *way = &ZG_DIVIDING(ZG_GRAMMAR(task))->ways[call[ZG_CALLING_WAY]];
    zg_add_values(task, level->value, call + ZG_CALL_WORDS, level->value);
    if (way->digit_effect)
        zg_add_multiple(task, level->value, zg_rule_effect(ZG_GRAMMAR(task), way->digit_effect),
                        runner->at - call[ZG_CALL_START]);
    return way->target;
}

/* Looks at the position, and at its callers' for as long as names can end. True if the part itself can. */
static bool look_outwards(zg_runner *runner, size_t position, zg_running_name *level, bool *has_two_endings) {
    zg_task *task = runner->task;
    for (;; position = return_to_caller(runner, level)) {
        const zg_way *ending = look_at(runner, position, level, has_two_endings);
        if (!ending ||
            !zg_add_values(task, level->value, zg_rule_effect(ZG_GRAMMAR(task), ending->effect), level->value))
            return false;
        if (ending->scope && !zg_leave_scope(task, ending->scope, level->value))
            return false;
        if (!level->depth)
            return true;
    }
}

/* A call never derives nothing, so no ending counts at a name's start. */
static void look_at_start(zg_runner *runner, size_t position) {
    bool has_two_endings = false;
    clear_level(runner);
    runner->choices = 0;
    look_at(runner, position, &runner->level, &has_two_endings);
}

/* Takes the chosen way, and those of the names that it calls, until the symbol is read or there is not just one. */
static void read_part_symbol(zg_runner *runner) {
    zg_task *task = runner->task;
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    zg_running_name *level = &runner->level;
    while (runner->choices == 1) {
        const zg_way *way = runner->way;
        zg_add_values(task, level->value, zg_rule_effect(grammar, way->effect), level->value);
        if (!way->callee) {
            const uint32_t *symbols = ZG_DIVIDING(grammar)->symbol_of_class;
            int64_t growth = symbols ? zg_growth(way->digit, symbols[runner->class_id], &runner->field) : 0;
            if (growth)
                zg_add_multiple(task, level->value, zg_rule_effect(ZG_GRAMMAR(task), way->digit_effect), growth);
            return;
        }
        if (level->depth == runner->most_depth) {
            runner->choices++;
            return;
        }
        int64_t *call = waiting_call(runner, level->depth++);
        call[ZG_CALLING_WAY] = way - ZG_DIVIDING(grammar)->ways;
        call[ZG_CALL_START] = runner->at;
        zg_copy_words(call + ZG_CALL_WORDS, level->value, grammar->counters.count);
        look_at_start(runner, way->callee);
    }
}

static bool run_rules(zg_runner *runner, zg_input *input, zg_part *part) {
    zg_task *task = runner->task;
    runner->class_id = zg_class_at(task, input, runner->at);
    look_at_start(runner, ZG_DIVIDING(ZG_GRAMMAR(task))->part_of[part->name]);
    for (read_part_symbol(runner); runner->choices == 1 && !task->stopped; read_part_symbol(runner)) {
        zg_running_name level;
        bool has_two_endings = false;
        copy_level(runner, &level, &runner->level);
        runner->class_id = ++runner->at < part->most ? zg_class_at(task, input, runner->at) : (uint32_t)ZG_END;
        runner->choices = 0;
        runner->closed = 0;
        task->missed = NULL;
        bool can_end = look_outwards(runner, runner->way->target, &level, &has_two_endings);
        if (has_two_endings)
            return false;
        part->end = can_end ? runner->at : part->end;
        if (can_end && runner->at >= part->least) {
            zg_copy_words(part->value, level.value, ZG_GRAMMAR(task)->counters.count);
            return true;
        }
    }
    return !runner->choices;
}

ZG_INTERNAL bool zg_run_part(zg_search *search, zg_part *part) {
    zg_task *task = search->task;
    const zg_grammar *grammar = ZG_GRAMMAR(task);
    if (!ZG_DIVIDING(grammar)->part_of || !ZG_DIVIDING(grammar)->part_of[part->name])
        return false;
    const char *missed = task->missed;
    zg_runner runner;
    runner.task = task;
    runner.calls = (int64_t *)(void *)frame_at(search, search->depth);
    runner.most_depth = (search->frame_count - search->depth) * frame_size(grammar) /
                        ((ZG_CALL_WORDS + grammar->counters.count) * sizeof(int64_t));
    runner.at = part->from;
    runner.field = 0;
    runner.way = NULL;
    runner.level.depth = runner.closed = 0;
    part->end = 0;
    task->missed = NULL;
    bool is_known = run_rules(&runner, search->input, part) && !task->stopped;
    part->has_missed = is_known && part->end < part->least && (runner.closed || task->missed);
    if (!part->has_missed)
        task->missed = missed;
    else if (!task->missed)
        zg_blame(task, runner.closed - 1, ZG_ENDLESS);
    return is_known;
}
