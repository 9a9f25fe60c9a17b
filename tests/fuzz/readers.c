// A libFuzzer target for every reader. The first byte picks the format and its flags. Whatever is read without an
// error must keep the promises of syntax/spec.h, and must mean the same when printed and read again.
#include "base/limits.h"
#include "base/utf8.h"
#include "read/read.h"
#include "syntax/print.h"

#include <stdlib.h>
#include <string.h>

#define CHECK(condition) check(condition, #condition)

static void check(bool holds, const char *condition) {
    if (holds)
        return;
    fprintf(stderr, "does not hold: %s\n", condition);
    abort();
}

static uint64_t mix(uint64_t hash, uint64_t value) {
    hash = (hash ^ value) * 0x9E3779B97F4A7C15U + 1;
    return hash ^ hash >> 29;
}

static uint64_t mix_text(uint64_t hash, const char *text, size_t length) {
    for (size_t i = 0; i < length; i++)
        hash = mix(hash, (unsigned char)text[i]);
    return mix(hash, length);
}

static uint64_t mix_name(uint64_t hash, const char *name) {
    return mix_text(hash, name, strlen(name));
}

// Expressions are hashed to matrices, a choice to a sum and a sequence to a product. Order then counts where it
// should, and grouping, which the printer may change, does not.
typedef struct {
    uint64_t a, b, c, d;
} Matrix;

static const Matrix zero = {0, 0, 0, 0}, one = {1, 0, 0, 1};

static Matrix matrix_of(uint64_t hash) {
    return (Matrix){mix(hash, 1) | 1, mix(hash, 2) << 1, mix(hash, 3), mix(hash, 4) | 1};
}

static uint64_t mix_matrix(uint64_t hash, Matrix m) {
    return mix(mix(mix(mix(hash, m.a), m.b), m.c), m.d);
}

static Matrix plus(Matrix m, Matrix n) {
    return (Matrix){m.a + n.a, m.b + n.b, m.c + n.c, m.d + n.d};
}

static Matrix times(Matrix m, Matrix n) {
    return (Matrix){m.a * n.a + m.b * n.c, m.a * n.b + m.b * n.d, m.c * n.a + m.d * n.c, m.c * n.b + m.d * n.d};
}

static Matrix hash_terminal(const Spec *spec, Terminal terminal) {
    size_t end = spec->input == INPUT_TOKENS  ? spec->tokens.count
                 : spec->input == INPUT_BYTES ? 256
                                              : LAST_CODE_POINT + 1;
    Matrix product = one;
    EACH (set, terminal) {
        uint64_t hash = 0;
        EACH (range, *set) {
            CHECK(range->first <= range->last && range->last < end);
            CHECK(range == set->items || range->first > range[-1].last + 1);
            CHECK(spec->input != INPUT_UTF8 || range->last < FIRST_SURROGATE || range->first > LAST_SURROGATE);
            hash = mix(mix(hash, range->first), range->last);
        }
        product = times(product, set->count ? matrix_of(hash) : zero);
    }
    return product;
}

static uint64_t mix_terms(uint64_t hash, const Spec *spec, Terms terms) {
    bool seen[LIMIT_COUNTERS] = {0};
    EACH (term, terms) {
        CHECK(term->counter < spec->counters.count && !seen[term->counter] && term->amount >= -LIMIT_NUMBER);
        seen[term->counter] = true;
        hash = mix(mix(hash, term->counter), (uint64_t)term->amount);
    }
    return hash;
}

static Matrix hash_expr(const Spec *spec, const Expr *expr, int depth) {
    CHECK(depth <= LIMIT_NESTING);
    Matrix result = expr->kind == EXPR_CHOICE ? zero : one;
    switch (expr->kind) {
    case EXPR_SEQUENCE:
    case EXPR_CHOICE:
        EACH (item, expr->items)
            result = (expr->kind == EXPR_CHOICE ? plus : times)(result, hash_expr(spec, *item, depth + 1));
        return result;
    case EXPR_REPEAT:
        CHECK(expr->repeat.least <= expr->repeat.most && expr->repeat.least <= LIMIT_REPEAT);
        result = hash_expr(spec, expr->repeat.item, depth + 1);
        return matrix_of(mix_matrix(mix(mix(EXPR_REPEAT, expr->repeat.least), expr->repeat.most), result));
    case EXPR_NAME:
        CHECK(expr->rule < spec->rules.count);
        return matrix_of(mix(EXPR_NAME, expr->rule));
    case EXPR_TERMINAL:
        return hash_terminal(spec, expr->terminal);
    case EXPR_EFFECT:
        return matrix_of(mix_terms(EXPR_EFFECT, spec, expr->effect));
    case EXPR_FIELD:
        CHECK(expr->field.counter < spec->counters.count);
        result = matrix_of(mix(mix(mix(EXPR_FIELD, expr->field.kind), expr->field.counter), expr->field.width));
        return expr->field.kind == FIELD_DIGIT
                   ? times(result, hash_terminal(spec, (Terminal){&(SymbolSet){expr->field.symbols.items,
                                                                               expr->field.symbols.count, 0},
                                                                  1, 1}))
                   : result;
    case EXPR_SIZED:
        CHECK(expr->sized.counter < spec->counters.count && spec->counters.items[expr->sized.counter].scope != NONE);
        result = hash_expr(spec, expr->sized.item, depth + 1);
        return matrix_of(mix_matrix(mix(EXPR_SIZED, expr->sized.counter), result));
    case EXPR_EXCEPT:
    case EXPR_NOT:
        CHECK(spec->has_words && expr->items.count == (expr->kind == EXPR_EXCEPT ? 2U : 1U));
        EACH (item, expr->items)
            result = times(result, matrix_of(mix_matrix(expr->kind, hash_expr(spec, *item, depth + 1))));
        return result;
    }
    abort();
}

static uint64_t mix_stack(uint64_t hash, const Machine *machine, Indexes symbols) {
    EACH (symbol, symbols) {
        CHECK(*symbol < machine->stack_symbols.count);
        hash = mix_name(hash, machine->stack_symbols.items[*symbol]);
    }
    return mix(hash, symbols.count);
}

static uint64_t mix_move(uint64_t hash, const Spec *spec, const Move *move) {
    const Machine *machine = spec->machine;
    CHECK(move->from < machine->states.count && move->to < machine->states.count);
    CHECK(move->tape <= (machine->pattern ? strlen(machine->pattern) : 0));
    hash = mix_name(mix_name(hash, machine->states.items[move->from].name), machine->states.items[move->to].name);
    EACH (test, move->tests) {
        CHECK(test->counter < spec->counters.count);
        hash = mix(mix(hash, test->counter), test->is_zero);
    }
    hash = mix(mix(mix(mix(mix(hash, move->needs_bottom), move->marker), move->head), move->tape), move->flips);
    hash = mix_stack(mix_stack(hash, machine, move->pop), machine, move->push);
    return mix_terms(mix_matrix(hash, hash_terminal(spec, move->reads)), spec, move->effect);
}

// States go by their names, because reading numbers them anew.
static uint64_t mix_machine(uint64_t hash, const Spec *spec) {
    const Machine *machine = spec->machine;
    CHECK(machine->start < machine->states.count);
    EACH (state, machine->states)
        hash += state->accepts ? mix_name(0, state->name) : 0;
    EACH (move, machine->moves)
        hash = mix_move(hash, spec, move);
    const Bound bounds[] = {machine->head_reversals, machine->growing_reversals, machine->max_count};
    for (size_t i = 0; i < LENGTH_OF(bounds); hash = mix(hash, i++))
        EACH (step, bounds[i])
            hash = mix(mix(hash, step->op), step->number);
    hash = mix(mix(mix(mix(hash, machine->counter_mode), machine->reversals), machine->turns), machine->flips);
    return mix_name(mix_name(hash, machine->pattern ? machine->pattern : ""),
                    machine->states.items[machine->start].name);
}

static uint64_t hash_spec(const Spec *spec) {
    uint64_t hash = mix(mix(spec->input, spec->kind), spec->start);
    EACH (token, spec->tokens)
        hash = mix_text(hash, token->word, token->length);
    EACH (counter, spec->counters) {
        CHECK(counter->scope == NONE || counter->scope < spec->rules.count);
        hash = mix(mix_name(hash, counter->name), counter->scope);
    }
    EACH (condition, spec->requirements) {
        hash = mix(mix(mix(hash, (uint64_t)condition->modulus), condition->relation), (uint64_t)condition->constant);
        hash = mix_terms(hash, spec, condition->sum);
    }
    if (spec->machine)
        return mix_machine(hash, spec);
    CHECK(spec->start < spec->rules.count);
    EACH (rule, spec->rules) {
        CHECK(rule->body->kind == EXPR_CHOICE);
        hash = mix_matrix(mix_name(mix(hash, rule->is_lexical), rule->name), hash_expr(spec, rule->body, 1));
    }
    return mix(mix(hash, spec->skip), spec->word);
}

static void print_and_read_again(Job *job, const Spec *spec) {
    Text text = {.arena = job->arena};
    print_spec(&text, spec);
    CHECK(strlen(text.data) == text.length);
    const Spec *again = read_spec_bytes(job, "printed.zg", text.data, text.length, (ReadOptions){0});
    CHECK(again != NULL);
    CHECK(hash_spec(again) == hash_spec(spec));
}

// Messages are UTF-8, and hold no control character but the line end.
static void check_messages(const char *text, size_t length) {
    for (const char *end = text + length; text < end;) {
        uint32_t c;
        size_t step = utf8_decode(text, end, &c);
        CHECK(step && (c == '\n' || !is_invisible(c)));
        text += step;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    // readers.sh numbers the seeds in this order.
    static const ReadOptions choices[] = {{.from = "zg"},
                                          {.from = "abnf"},
                                          {.from = "jff"},
                                          {.from = "cfg"},
                                          {.from = "y"},
                                          {.from = "zg", .start = "S"},
                                          {.from = "abnf", .input = "bytes"},
                                          {.from = "jff", .accept_by = "empty-stack"}};
    if (!size)
        return 0;
    char *messages;
    size_t length;
    Arena arena = {0};
    Job job = {.arena = &arena, .messages = open_memstream(&messages, &length)};
    const Spec *spec =
        read_spec_bytes(&job, "spec", (const char *)data + 1, size - 1, choices[*data % LENGTH_OF(choices)]);
    CHECK(!spec == (job.error_count > 0));
    if (spec)
        print_and_read_again(&job, spec);
    fclose(job.messages);
    check_messages(messages, length);
    free(messages);
    arena_free(&arena);
    return 0;
}
