// Effects and %require in .zg.
#include "read/zg/zg.h"

#include "base/limits.h"
#include "read/suggest.h"
#include "syntax/spelling.h"

#include <inttypes.h>
#include <string.h>

int64_t zg_number(ZgReader *zg, Span span) {
    return (int64_t)read_number(zg->reader, span, 10, LIMIT_NUMBER, "a number");
}

// a + b * c
static int64_t add_product(ZgReader *zg, Span span, int64_t a, int64_t b, int64_t c) {
    int64_t result;
    if (!__builtin_mul_overflow(b, c, &result) && !__builtin_add_overflow(a, result, &result) &&
        result >= -LIMIT_NUMBER)
        return result;
    report_error(zg->reader->job, span, "a sum or product%s is beyond the limit of %" PRId64, in_rule(zg->reader),
                 LIMIT_NUMBER);
    return 0;
}

uint32_t zg_counter(ZgReader *zg, Word name) {
    Job *job = zg->reader->job;
    uint32_t counter = intern_find(&zg->counter_ids, name.text, strlen(name.text));
    if (counter == NONE) {
        report_error(job, name.span, "no counter is named '%s'", name.text);
        if (!suggest_from(job, name.text, &zg->counter_ids))
            report_hint(job, "declare it with %%counters %.*s", (int)name.span.length, span_text(name.span));
    }
    return counter;
}

void zg_add_term(ZgReader *zg, Span span, Terms *terms, Term term) {
    if (term.counter == NONE)
        return;
    EACH (earlier, *terms)
        if (earlier->counter == term.counter) {
            earlier->amount = add_product(zg, span, earlier->amount, term.amount, 1);
            return;
        }
    PUSH(zg->reader->arena, *terms, term);
}

Terms zg_change(ZgReader *zg, Terms earlier, Word counter, Span sign, int64_t amount) {
    zg_add_term(zg, counter.span, &earlier,
                (Term){zg_counter(zg, counter), *span_text(sign) == '-' ? -amount : amount});
    return earlier;
}

// Zero amounts are dropped: they change nothing, so they may stand outside their counter's scope.
Terms zg_effect(ZgReader *zg, Span span, Terms changes) {
    const Spec *spec = zg->reader->spec;
    size_t kept = 0;
    EACH (term, changes) {
        if (term->amount < 0 && zg_counters_are_paired(zg)) {
            report_error(zg->reader->job, span, "%s%s allows no negative effect, and this lowers '%s'",
                         spec->machine ? "%monotonic" : "%grammar ",
                         spec->machine ? "" : grammar_kind_names[spec->kind], spec->counters.items[term->counter].name);
            report_hint(zg->reader->job, "raise its partner instead: the two end equal");
        }
        if (term->amount)
            changes.items[kept++] = *term;
    }
    changes.count = kept;
    return changes;
}

Terms zg_vector(ZgReader *zg, Span span, Vector vector) {
    size_t wanted = zg->reader->spec->counters.count;
    Terms terms = {0};
    if (vector.count != wanted) {
        report_error(zg->reader->job, span, "a vector has one number for each counter: expected %zu, not %zu", wanted,
                     vector.count);
        return terms;
    }
    for (uint32_t i = 0; i < wanted; i++)
        PUSH(zg->reader->arena, terms, (Term){i, vector.items[i]});
    return zg_effect(zg, span, terms);
}

Expr *zg_effect_item(ZgReader *zg, Span span, Terms effect) {
    Arena *arena = zg->reader->arena;
    Expr *expr = effect.count ? expr_effect(arena, effect) : expr_new(arena, EXPR_SEQUENCE, span);
    expr->span = span;
    return expr;
}

Linear linear_counter(ZgReader *zg, Word name) {
    Linear linear = {0};
    zg_add_term(zg, name.span, &linear.sum, (Term){zg_counter(zg, name), 1});
    return linear;
}

static void refuse_remainders(ZgReader *zg, Span span, Linear *left, Linear *right) {
    if (!left->modulus && !right->modulus)
        return;
    report_error(zg->reader->job, span, "a remainder can only be compared with a number");
    report_hint(zg->reader->job, "for the remainder of a sum, write (a + b) %% 10 == 3");
    left->modulus = right->modulus = 0;
}

Linear linear_add(ZgReader *zg, Span span, Linear left, Linear right, int sign) {
    refuse_remainders(zg, span, &left, &right);
    if (!count_items(zg->reader, right.sum.count, span))
        return left;
    EACH (term, right.sum)
        zg_add_term(zg, span, &left.sum, (Term){term->counter, term->amount * sign});
    left.constant = add_product(zg, span, left.constant, right.constant, sign);
    return left;
}

Linear linear_multiply(ZgReader *zg, Span span, Linear left, Linear right) {
    refuse_remainders(zg, span, &left, &right);
    if (left.sum.count && right.sum.count)
        report_error(zg->reader->job, span, "a condition must be linear: counters can't be multiplied together");
    Linear product = left.sum.count ? left : right;
    int64_t factor = left.sum.count ? right.constant : left.constant;
    EACH (term, product.sum)
        term->amount = add_product(zg, span, 0, term->amount, factor);
    product.constant = add_product(zg, span, 0, product.constant, factor);
    return product;
}

Linear linear_remainder(ZgReader *zg, Span span, Linear left, Linear right) {
    refuse_remainders(zg, span, &left, &right);
    if (right.sum.count || right.constant < 1)
        report_error(zg->reader->job, span, "the right side of '%%' must be a number above zero");
    else
        left.modulus = right.constant;
    return left;
}

// `left` is a remainder. A constant inside it moves to the other side, where it can.
static Condition compare_remainder(ZgReader *zg, Span span, Linear left, Relation relation, int64_t number) {
    int64_t modulus = left.modulus, shift = left.constant % modulus;
    shift += shift < 0 ? modulus : 0;
    if (shift && relation != REL_EQUAL && relation != REL_UNEQUAL)
        report_error(zg->reader->job, span, "the remainder of a sum with a constant can only be compared by == or !=");
    if (number >= 0 && number < modulus)
        number += number < shift ? modulus - shift : -shift;
    else
        report_warning(zg->reader->job, span, "a remainder by %" PRId64 " is never %" PRId64, modulus, number);
    return (Condition){span, left.sum, modulus, relation, number};
}

static Condition compare(ZgReader *zg, Span span, Linear left, Relation relation, Linear right) {
    static const Relation mirrored[] = {REL_EQUAL, REL_UNEQUAL, REL_GREATER, REL_AT_LEAST, REL_LESS, REL_AT_MOST};
    if (!left.sum.count && right.sum.count)
        return compare(zg, span, right, mirrored[relation], left);
    if (left.modulus && !right.modulus && !right.sum.count)
        return compare_remainder(zg, span, left, relation, right.constant);
    Linear difference = linear_add(zg, span, left, right, -1);
    return (Condition){span, difference.sum, 0, relation, -difference.constant};
}

static void check_one_scope(ZgReader *zg, Condition condition) {
    const Counter *counters = zg->reader->spec->counters.items;
    EACH (term, condition.sum) {
        uint32_t first = condition.sum.items[0].counter;
        const char *scope = zg->scopes.items[first].text, *other = zg->scopes.items[term->counter].text;
        if (scope && other ? strcmp(scope, other) != 0 : scope != other) {
            report_error(zg->reader->job, condition.span,
                         "one %%require names counters of one scope, and '%s' and '%s' differ", counters[first].name,
                         counters[term->counter].name);
            return;
        }
    }
}

void zg_require(ZgReader *zg, Span span, Linear left, Span relation, Linear right) {
    Reader *reader = zg->reader;
    Spec *spec = reader->spec;
    Condition condition = compare(zg, span, left, find_spelling(relation_names, word_at(reader, relation).text), right);
    if (spec->kind != KIND_Z)
        report_error(reader->job, span, "%%require needs %%grammar z, not %s", grammar_kind_names[spec->kind]);
    else if (zg->machine->counter_mode != COUNTERS_INTEGER)
        report_error(reader->job, span, "%%require does not go with %s",
                     zg->machine->counter_mode == COUNTERS_MONOTONIC ? "%monotonic" : "%reversals");
    else if (!condition.sum.count && !has_failed(reader))
        report_error(reader->job, span, "this condition names no counter");
    check_one_scope(zg, condition);
    PUSH(reader->arena, spec->requirements, condition);
}
