// Lays out values, and turns the conditions and the acceptance formula into the runtime's tests.
#include "analysis/acceptance.h"
#include "analysis/letters.h"
#include "runtime/core/values.h"
#include "tables/tables.h"

typedef struct {
    Recognizer *recognizer;
    const Counters *counters;
    uint32_t *variable_of; // by counter
    VEC(zg_term) terms;
    VEC(zg_test) tests;
    VEC(zg_clause) clauses;
    VEC(const char *) texts;
    zg_target *targets;
    const bool *period_gains;
} Builder;

// A word of bits can't be checked by a scope, and the values of a field lie too far apart to share one.
static uint32_t choose_bit_set_counter(Arena *arena, const Cnf *cnf, const LetterSum *letters) {
    bool *in_field = NEW_ARRAY(arena, bool, cnf->counters.count);
    EACH (rule, cnf->rules)
        for (size_t i = 0; cnf->names.items[rule->head].is_leading_digit && i < cnf->counters.count; i++)
            in_field[i] |= vector_at(cnf->algebra, rule->effect.base)[i] != 0;
    for (uint32_t i = 0; i < cnf->counters.count; i++)
        if (!letters[i].weights && cnf->counters.scope[i] == NONE && !in_field[i])
            return i;
    return NONE;
}

static void add_turn_counters(Recognizer *recognizer, const Grammar *for_automaton) {
    EACH (production, for_automaton->productions)
        EACH (item, production->items)
            if (item->kind == ITEM_REPEAT && !recognizer->turn_counters[turn_kind_of(item)].is_used)
                recognizer->turn_counters[turn_kind_of(item)] =
                    (TurnCounter){true, recognizer->grammar.counters.count++, 0};
}

// Nodes come from a parse even of the empty word, so then the letters must be right about that too.
static const LetterSum *letters_for(const Recognizer *recognizer) {
    const Cnf *cnf = recognizer->cnf;
    if (!cnf)
        return NEW_ARRAY(recognizer->arena, LetterSum, recognizer->counters.count);
    LetterSum *letters = letter_sums(recognizer->arena, cnf, recognizer->alphabet);
    for (size_t i = 0; recognizer->first_node_of && i < recognizer->counters.count; i++)
        EACH (set, cnf->empty_word)
            if (vector_at(cnf->algebra, set->base)[i] != letters[i].start)
                letters[i].weights = NULL;
    return letters;
}

static void order_counters(Builder *builder, const Grammar *for_automaton) {
    Recognizer *recognizer = builder->recognizer;
    Arena *arena = recognizer->arena;
    zg_counters *tables = &recognizer->grammar.counters;
    const LetterSum *letters = letters_for(recognizer);
    bool uses_bits = recognizer->engine != RECOG_LOGSPACE || tables->has_periods;
    uint32_t as_bits = !uses_bits || !recognizer->cnf ? NONE : choose_bit_set_counter(arena, recognizer->cnf, letters);
    if (as_bits != NONE)
        PUSH(arena, recognizer->carried, as_bits);
    for (uint32_t i = 0; i < builder->counters->count; i++)
        if (!letters[i].weights && i != as_bits) {
            builder->variable_of[i] = (uint32_t)recognizer->carried.count;
            PUSH(arena, recognizer->carried, i);
        }
    tables->count = tables->declared = (uint32_t)recognizer->carried.count;
    if (for_automaton)
        add_turn_counters(recognizer, for_automaton);
    tables->has_bit_sets = as_bits != NONE;

    VEC(int64_t) starts = {0}, weights = {0};
    for (uint32_t i = 0; i < builder->counters->count; i++) {
        if (!letters[i].weights)
            continue;
        builder->variable_of[i] = tables->count + tables->letter_count++;
        PUSH(arena, recognizer->counted, i);
        PUSH(arena, starts, letters[i].start);
        for (size_t class_id = 0; class_id < recognizer->alphabet->class_count; class_id++)
            PUSH(arena, weights, letters[i].weights[class_id]);
        EACH (range, recognizer->alphabet->ranges)
            tables->has_multibyte_letters |= recognizer->spec->input == INPUT_UTF8 && has_multibyte_symbols(range) &&
                                             letters[i].weights[range->class_id];
    }
    tables->letter_start = add_table(recognizer, STRUCT_TABLE(int64_t, int64_t, "letter_start",
                                                              "counters that the letters determine: where they start",
                                                              starts.items, starts.count));
    tables->letter_weights =
        add_table(recognizer, STRUCT_TABLE(int64_t, int64_t, "letter_weights", "what each class adds to them",
                                           weights.items, weights.count));
}

static void add_test(Builder *builder, zg_test test, Terms terms) {
    Arena *arena = builder->recognizer->arena;
    test.first_term = (int64_t)builder->terms.count;
    EACH (term, terms)
        PUSH(arena, builder->terms,
             (zg_term){term->counter < builder->counters->count ? builder->variable_of[term->counter] : term->counter,
                       term->amount});
    test.end_term = (int64_t)builder->terms.count;
    PUSH(arena, builder->tests, test);
}

// Whether note_bounds has taken in all that the test says.
static bool is_a_target(const Builder *builder, const zg_test *test) {
    int64_t coefficient =
        test->end_term - test->first_term == 1 ? builder->terms.items[test->first_term].coefficient : 0;
    return (coefficient == 1 || coefficient == -1) && !test->divisor && test->relation != ZG_UNEQUAL &&
           test->bound > -INT64_MAX && test->bound < INT64_MAX;
}

static void end_clause(Builder *builder, uint64_t periods) {
    int64_t first = builder->clauses.count ? builder->clauses.items[builder->clauses.count - 1].end_test : 0;
    zg_clause clause = {(int64_t)periods, first, (int64_t)builder->tests.count, true};
    for (int64_t i = first; i < clause.end_test; i++)
        clause.is_only_targets &= is_a_target(builder, &builder->tests.items[i]);
    PUSH(builder->recognizer->arena, builder->clauses, clause);
}

// Notes that amount * counter must end at `least` or above.
static void note_least(Builder *builder, uint32_t counter, int64_t amount, int64_t least) {
    zg_target *target = &builder->targets[2 * builder->variable_of[counter] + (amount < 0)];
    int64_t size = amount < 0 ? -amount : amount;
    least = least / size + (least % size > 0);
    if (least > target->least && !builder->period_gains[2 * counter + (amount < 0)])
        *target = (zg_target){least, (int64_t)builder->tests.count};
}

static void note_bounds(Builder *builder, const Condition *condition) {
    if (condition->sum.count != 1 || condition->modulus)
        return;
    Term term = condition->sum.items[0];
    Relation relation = condition->relation;
    int64_t constant = condition->constant;
    if (!term.amount || builder->variable_of[term.counter] >= builder->recognizer->carried.count)
        return;
    if (relation == REL_EQUAL || relation == REL_AT_LEAST || relation == REL_GREATER)
        note_least(builder, term.counter, term.amount, constant + (relation == REL_GREATER && constant < INT64_MAX));
    if (relation == REL_EQUAL || relation == REL_AT_MOST || relation == REL_LESS)
        note_least(builder, term.counter, -term.amount, -constant + (relation == REL_LESS && constant > -INT64_MAX));
}

static bool needs_only_letters(const Builder *builder, const Condition *condition) {
    EACH (term, condition->sum)
        if (builder->variable_of[term->counter] < builder->recognizer->carried.count)
            return false;
    return true;
}

static void add_conditions(Builder *builder, uint32_t scope, bool only_letters) {
    static const int64_t relations[] = {
        [REL_EQUAL] = ZG_EQUAL,     [REL_UNEQUAL] = ZG_UNEQUAL, [REL_LESS] = ZG_LESS,
        [REL_AT_MOST] = ZG_AT_MOST, [REL_GREATER] = ZG_GREATER, [REL_AT_LEAST] = ZG_AT_LEAST};
    const Counters *counters = builder->counters;
    for (size_t i = 0; i < counters->conditions.count; i++) {
        const Condition *condition = &counters->conditions.items[i];
        if (condition_scope(counters, condition) != scope || needs_only_letters(builder, condition) != only_letters)
            continue;
        note_bounds(builder, condition);
        add_test(builder,
                 (zg_test){.relation = relations[condition->relation],
                           .divisor = condition->modulus,
                           .bound = condition->constant},
                 condition->sum);
        PUSH(builder->recognizer->arena, builder->texts, counters->texts[i]);
    }
    end_clause(builder, 0);
}

// The repeat has taken its bound off. There is no text, as a turn too many is just an unexpected symbol.
static uint32_t add_turn_clause(Builder *builder, TurnKind kind, uint32_t word) {
    Arena *arena = builder->recognizer->arena;
    int64_t term = (int64_t)builder->terms.count;
    for (size_t is_down = kind == TURNS_AT_MOST; is_down <= 1; is_down++)
        builder->targets[2 * (size_t)word + is_down] = (zg_target){0, (int64_t)builder->tests.count};
    PUSH(arena, builder->terms, (zg_term){word, 1});
    PUSH(arena, builder->tests, (zg_test){kind == TURNS_AT_MOST ? ZG_AT_MOST : ZG_EQUAL, term, term + 1, 0, 0, 0});
    PUSH(arena, builder->texts, NULL);
    end_clause(builder, 0);
    return (uint32_t)builder->clauses.count - 1;
}

static void add_scope_clauses(Builder *builder) {
    Recognizer *recognizer = builder->recognizer;
    zg_counters *tables = &recognizer->grammar.counters;
    uint32_t *clause_by_counter = NEW_ARRAY(recognizer->arena, uint32_t, tables->count);
    recognizer->clause_of = NEW_ARRAY(recognizer->arena, uint32_t, recognizer->spec->rules.count);
    for (size_t i = 0; i < recognizer->carried.count; i++) {
        uint32_t scope = builder->counters->scope[recognizer->carried.items[i]];
        if (scope == NONE)
            continue;
        if (!recognizer->clause_of[scope]) {
            recognizer->clause_of[scope] = (uint32_t)builder->clauses.count;
            add_conditions(builder, scope, false);
        }
        clause_by_counter[i] = recognizer->clause_of[scope];
    }
    for (TurnKind kind = 0; kind < TURN_KINDS; kind++) {
        TurnCounter *counter = &recognizer->turn_counters[kind];
        if (counter->is_used)
            clause_by_counter[counter->word] = counter->clause = add_turn_clause(builder, kind, counter->word);
    }
    tables->has_scopes = builder->clauses.count > 1;
    // A deriver's pushes leave all counters behind, so that the search explores a call once for all their values.
    for (size_t i = 0; recognizer->grammar.nodes.has_cycles && i < tables->count; i++) {
        clause_by_counter[i] = clause_by_counter[i] ? clause_by_counter[i] : (uint32_t)builder->clauses.count;
        tables->has_scopes = true;
    }
    tables->scope =
        add_indexes(recognizer, "scopes", "the clause that checks each counter", clause_by_counter, tables->count);
}

static void add_period_clause(Builder *builder, const PeriodClause *clause) {
    static const int64_t relations[] = {
        [TEST_ZERO] = ZG_EQUAL, [TEST_NOT_NEGATIVE] = ZG_AT_LEAST, [TEST_QUOTIENT] = ZG_QUOTIENT};
    uint32_t variables = (uint32_t)builder->counters->count;
    EACH (test, clause->tests)
        add_test(builder,
                 (zg_test){.relation = relations[test->kind],
                           .offset = test->offset,
                           .divisor = test->divisor,
                           .bound = test->kind == TEST_QUOTIENT ? variables++ : 0},
                 test->terms);
    end_clause(builder, clause->periods);
    if (variables > builder->recognizer->variable_count)
        builder->recognizer->variable_count = variables;
}

bool build_counter_tables(Job *job, Recognizer *recognizer, const Grammar *for_automaton) {
    Arena *arena = recognizer->arena;
    const Cnf *cnf = recognizer->cnf;
    const Acceptance *acceptance = cnf ? acceptance_of(job, cnf) : NEW(arena, Acceptance);
    if (!acceptance)
        return false;
    zg_counters *tables = &recognizer->grammar.counters;
    size_t count = recognizer->counters.count;
    Builder builder = {.recognizer = recognizer,
                       .counters = &recognizer->counters,
                       .variable_of = NEW_ARRAY(arena, uint32_t, count),
                       .targets = NEW_ARRAY(arena, zg_target, 2 * (count + TURN_KINDS)),
                       .period_gains = cnf ? period_gains(arena, cnf) : NEW_ARRAY(arena, bool, 2 * count)};
    for (size_t i = 0; i < 2 * (count + TURN_KINDS); i++)
        builder.targets[i].least = -ZG_ENDLESS;
    recognizer->mask = acceptance->mask;
    recognizer->period_count = acceptance->periods.count;
    tables->has_periods = acceptance->periods.count > 0;
    order_counters(&builder, for_automaton);
    recognizer->variable_count = tables->count + tables->letter_count;
    effect_of_terms(recognizer, (Terms){0});

    add_conditions(&builder, NONE, true);
    add_scope_clauses(&builder);
    tables->first_accepting = (uint32_t)builder.clauses.count;
    add_conditions(&builder, NONE, false);
    EACH (clause, acceptance->clauses)
        add_period_clause(&builder, clause);

    tables->clause_count = (uint32_t)builder.clauses.count;
    tables->text_count = (uint32_t)builder.texts.count;
    tables->texts = builder.texts.items;
    tables->targets = add_table(recognizer, STRUCT_TABLE(zg_target, int64_t, "targets", "least, test", builder.targets,
                                                         2 * (size_t)tables->count));
    tables->terms = add_table(recognizer, STRUCT_TABLE(zg_term, int64_t, "terms", "variable, coefficient",
                                                       builder.terms.items, builder.terms.count));
    tables->tests = add_table(recognizer, STRUCT_TABLE(zg_test, int64_t, "tests",
                                                       "relation, first term, end term, offset, divisor, bound",
                                                       builder.tests.items, builder.tests.count));
    tables->clauses =
        add_table(recognizer, STRUCT_TABLE(zg_clause, int64_t, "clauses", "periods, first test, end test, only targets",
                                           builder.clauses.items, builder.clauses.count));
    return true;
}

// The runtime's own test decides the empty word, here and once.
static bool decide_empty_word(Job *job, Recognizer *recognizer) {
    zg_counters *tables = &recognizer->grammar.counters;
    zg_task task;
    zg_task_open(&task, &recognizer->grammar, NULL);
    EACH (set, recognizer->cnf->empty_word) {
        const int64_t *value = interned(&recognizer->effects, effect_of(recognizer, *set));
        for (size_t i = 0; i < tables->letter_count; i++)
            task.letters[i] = vector_at(recognizer->cnf->algebra, set->base)[recognizer->counted.items[i]];
        tables->accepts_empty |= zg_is_accepting(&task, value);
    }
    tables->empty_misses = tables->accepts_empty ? NULL : task.missed;
    if (tables->accepts_empty || !task.stopped)
        return true;
    const Rule *start = &recognizer->spec->rules.items[recognizer->spec->start];
    report_error(job, start->span, "in rule '%s', a condition's sum for the empty word passes the limit of 2^63 - 1",
                 start->name);
    return false;
}

static const int64_t *add_effects(Recognizer *recognizer, const Interner *effects, const char *name) {
    Table bytes = interned_table(recognizer->arena, effects, "", "");
    return add_table(recognizer, STRUCT_TABLE(int64_t, int64_t, name, "the values that rules add, end to end",
                                              bytes.data, bytes.rows / sizeof(int64_t)));
}

bool finish_counter_tables(Job *job, Recognizer *recognizer) {
    Interner first = recognizer->effects;
    first.keys.count = recognizer->automaton_effect_count ? recognizer->automaton_effect_count : first.keys.count;
    zg_grammar *grammar = &recognizer->grammar;
    grammar->normal.effects = grammar->counters.effects = add_effects(recognizer, &first, "effects");
    if (first.keys.count < recognizer->effects.keys.count)
        grammar->normal.effects = add_effects(recognizer, &recognizer->effects, "rule_effects");
    return !recognizer->cnf || decide_empty_word(job, recognizer);
}
