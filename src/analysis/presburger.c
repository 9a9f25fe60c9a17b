#include "analysis/presburger.h"

#include <isl/local_space.h>
#include <isl/options.h>
#include <isl/space.h>
#include <signal.h>
#include <time.h>

// isl's own limit counts operations of very uneven cost, so a timer bounds the wait instead.
struct Presburger {
    isl_ctx *context;
    timer_t timer;
    bool has_timer;
    struct sigaction before;
};

enum { OPERATIONS_PER_SECOND = 1000000 }; // roughly; used only when there is no timer to be had

static void on_deadline(int signal, siginfo_t *info, void *unused) {
    (void)signal;
    (void)unused;
    if (info->si_code == SI_TIMER)
        isl_ctx_abort(info->si_value.sival_ptr); // only sets a flag
}

Presburger *presburger_open(Arena *arena, unsigned seconds) {
    Presburger *presburger = NEW(arena, Presburger);
    presburger->context = isl_ctx_alloc();
    if (!presburger->context)
        arena_out_of_memory();
    isl_options_set_on_error(presburger->context, ISL_ON_ERROR_CONTINUE);

    struct sigaction action = {.sa_sigaction = on_deadline, .sa_flags = SA_SIGINFO | SA_RESTART};
    sigaction(SIGALRM, &action, &presburger->before);
    struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGALRM};
    event.sigev_value.sival_ptr = presburger->context;
    presburger->has_timer = !timer_create(CLOCK_MONOTONIC, &event, &presburger->timer);
    if (presburger->has_timer)
        timer_settime(presburger->timer, 0, &(struct itimerspec){.it_value = {.tv_sec = seconds}}, NULL);
    else
        isl_ctx_set_max_operations(presburger->context, (unsigned long)seconds * OPERATIONS_PER_SECOND);
    return presburger;
}

isl_ctx *presburger_context(const Presburger *presburger) {
    return presburger->context;
}

bool presburger_timed_out(const Presburger *presburger) {
    return isl_ctx_aborted(presburger->context) > 0;
}

void presburger_close(Presburger *presburger) {
    if (presburger->has_timer)
        timer_delete(presburger->timer);
    sigaction(SIGALRM, &presburger->before, NULL);
    isl_ctx_free(presburger->context);
}

// By chunks, since a long may have only 32 bits.
isl_val *presburger_number(isl_ctx *context, int64_t number) {
    uint64_t size = number < 0 ? 0 - (uint64_t)number : (uint64_t)number;
    isl_val *value = isl_val_int_from_chunks(context, 1, sizeof size, &size);
    return number < 0 ? isl_val_neg(value) : value;
}

bool presburger_take_number(isl_val *value, int64_t *number) {
    uint64_t size = 0;
    bool fits = isl_val_is_int(value) == isl_bool_true &&
                (isl_val_is_zero(value) == isl_bool_true ||
                 (isl_val_n_abs_num_chunks(value, sizeof size) == 1 &&
                  isl_val_get_abs_num_chunks(value, sizeof size, &size) == isl_stat_ok && size <= INT64_MAX));
    if (fits)
        *number = isl_val_sgn(value) < 0 ? -(int64_t)size : (int64_t)size;
    isl_val_free(value);
    return fits;
}

static isl_set *condition_set(isl_ctx *context, isl_space *space, const Condition *condition) {
    static isl_set *(*const compare[])(isl_aff *, isl_aff *) = {
        [REL_EQUAL] = isl_aff_eq_set,   [REL_UNEQUAL] = isl_aff_ne_set, [REL_LESS] = isl_aff_lt_set,
        [REL_AT_MOST] = isl_aff_le_set, [REL_GREATER] = isl_aff_gt_set, [REL_AT_LEAST] = isl_aff_ge_set};
    isl_aff *sum = isl_aff_zero_on_domain(isl_local_space_from_space(space));
    isl_aff *constant = isl_aff_set_constant_val(isl_aff_copy(sum), presburger_number(context, condition->constant));
    EACH (term, condition->sum)
        sum =
            isl_aff_set_coefficient_val(sum, isl_dim_in, (int)term->counter, presburger_number(context, term->amount));
    if (condition->modulus)
        sum = isl_aff_mod_val(sum, presburger_number(context, condition->modulus));
    return compare[condition->relation](sum, constant);
}

isl_set *presburger_conditions(isl_ctx *context, size_t dimension, Conditions conditions) {
    isl_set *set = isl_set_universe(isl_space_set_alloc(context, 0, (unsigned)dimension));
    for (size_t i = 0; set && i < conditions.count; i++)
        set = isl_set_intersect(set, condition_set(context, isl_set_get_space(set), &conditions.items[i]));
    return set;
}
