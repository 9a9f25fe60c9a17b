// A machine's directives that take an expression in the input's length: %two-way, %reversals and %max-count.
#include "read/zg/zg.h"

#include "base/limits.h"

#include <inttypes.h>

void zg_bound_step(ZgReader *zg, Span span, BoundOp op) {
    Reader *reader = zg->reader;
    Bound *bound = &zg->bound;
    const char *name = op == BOUND_LENGTH ? "n" : op == BOUND_SQRT ? "sqrt" : NULL;
    if (name && !is_keyword(word_at(reader, span), name))
        report_error(reader->job, span, "a bound is made of numbers, n, +, *, ^ and sqrt(...)");
    if (op == BOUND_NUMBER || op == BOUND_LENGTH)
        zg->bound_height++;
    else if (op != BOUND_SQRT)
        zg->bound_height--;
    if ((zg->bound_height > BOUND_STACK || bound->count == LIMIT_BOUND_STEPS) && !reader->gave_up) {
        report_error(reader->job, span, "the bound is past the limit of %d parts, or of %d levels", LIMIT_BOUND_STEPS,
                     BOUND_STACK);
        reader->gave_up = true;
    }
    PUSH(reader->arena, *bound, (BoundStep){op, op == BOUND_NUMBER ? (uint64_t)zg_number(zg, span) : 0});
}

static void set_reversals(ZgReader *zg, Bound bound, Span span) {
    zg->machine->counter_mode = COUNTERS_REVERSAL_BOUNDED;
    if (bound_grows(bound))
        zg->machine->growing_reversals = bound;
    else if (!has_failed(zg->reader) &&
             (zg->machine->reversals = value_of_constant(zg->reader->arena, bound)) > LIMIT_REPEAT)
        report_error(zg->reader->job, span, "the number of reversals is past the limit of %" PRIu64,
                     (uint64_t)LIMIT_REPEAT);
}

void zg_bound_directive(ZgReader *zg, Directive directive, Span span, Span of_bound) {
    Bound bound = zg->bound;
    zg->bound = (Bound){0};
    zg->bound_height = 0;
    if (!zg_note_directive(zg, directive, span))
        return;
    if (directive == DIRECTIVE_REVERSALS)
        set_reversals(zg, bound, of_bound);
    else if (directive == DIRECTIVE_MAX_COUNT)
        zg->machine->max_count = bound;
    else
        zg->machine->head_reversals = bound.count ? bound : constant_bound(zg->reader->arena, UNBOUNDED);
}

void zg_check_bounds(ZgReader *zg) {
    Job *job = zg->reader->job;
    const Spec *spec = zg->reader->spec;
    const Machine *machine = spec->machine;
    const char *reason = reason_to_simulate(spec);
    if (!reason)
        return;
    Span span = zg->directives[has_free_head(machine)             ? DIRECTIVE_TWO_WAY
                               : machine->growing_reversals.count ? DIRECTIVE_REVERSALS
                                                                  : DIRECTIVE_MAX_COUNT];
    if (machine->flips || machine->pattern) {
        report_error(job, span, "a machine with %s can't have %s", reason, machine->flips ? "%flips" : "%pattern");
    } else if (spec->counters.count && !machine->max_count.count) {
        report_error(job, span, "a machine with %s needs %%max-count for its counters", reason);
        report_hint(job, "with '%%max-count n', only the runs count in which none passes the length of the input");
    }
}
