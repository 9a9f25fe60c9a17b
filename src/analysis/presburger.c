#include "analysis/presburger.h"

#include <isl/local_space.h>
#include <isl/options.h>
#include <isl/space.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/time.h>
#include <time.h>

// isl's own limit counts operations of very uneven cost, so a timer bounds the wait instead. It is the interval timer,
// since a process may be denied a POSIX timer or a thread. Its signal carries no pointer, so the handler finds this
// at the base of the alternate signal stack.
typedef struct {
    isl_ctx *context;
    int64_t nanoseconds; // on the monotonic clock
    char stack[1 << 17];
} Deadline;

struct Presburger {
    isl_ctx *context;
    Deadline *deadline;
    struct {
        stack_t stack;
        struct sigaction action;
        sigset_t mask;
        struct itimerval timer;
    } before;
};

enum { NANOSECONDS_PER_SECOND = 1000000000, RETRY_MICROSECONDS = 100000 };

static int64_t nanoseconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * NANOSECONDS_PER_SECOND + now.tv_nsec;
}

// The clock decides, because the signal may be one that the parent left pending.
static void on_alarm(int signal) {
    (void)signal;
    stack_t stack;
    sigaltstack(NULL, &stack);
    const Deadline *deadline = stack.ss_sp;
    if (nanoseconds_now() >= deadline->nanoseconds)
        isl_ctx_abort(deadline->context); // only sets a flag
}

static void start_timer(Presburger *presburger, unsigned seconds) {
    Deadline *deadline = presburger->deadline;
    deadline->context = presburger->context;
    deadline->nanoseconds = nanoseconds_now() + (int64_t)seconds * NANOSECONDS_PER_SECOND;
    sigaltstack(&(stack_t){.ss_sp = deadline, .ss_size = sizeof *deadline}, &presburger->before.stack);
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_alarm, .sa_flags = SA_RESTART}, &presburger->before.action);
    sigset_t only_alarm;
    sigemptyset(&only_alarm);
    sigaddset(&only_alarm, SIGALRM);
    sigprocmask(SIG_UNBLOCK, &only_alarm, &presburger->before.mask);
    struct itimerval timer = {.it_value.tv_sec = seconds, .it_interval.tv_usec = RETRY_MICROSECONDS};
    setitimer(ITIMER_REAL, &timer, &presburger->before.timer);
}

static void stop_timer(const Presburger *presburger) {
    setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
    sigprocmask(SIG_SETMASK, &presburger->before.mask, NULL);
    sigaction(SIGALRM, &presburger->before.action, NULL);
    sigaltstack(&presburger->before.stack, NULL);
    setitimer(ITIMER_REAL, &presburger->before.timer, NULL);
}

Presburger *presburger_open(Arena *arena, unsigned seconds) {
    Presburger *presburger = NEW(arena, Presburger);
    presburger->context = isl_ctx_alloc();
    presburger->deadline = malloc(sizeof(Deadline)); // too large to leave in the arena after each question
    if (!presburger->context || !presburger->deadline)
        arena_out_of_memory();
    isl_options_set_on_error(presburger->context, ISL_ON_ERROR_CONTINUE);
    start_timer(presburger, seconds);
    return presburger;
}

isl_ctx *presburger_context(const Presburger *presburger) {
    return presburger->context;
}

bool presburger_timed_out(const Presburger *presburger) {
    return isl_ctx_aborted(presburger->context) > 0;
}

void presburger_close(Presburger *presburger) {
    stop_timer(presburger);
    free(presburger->deadline);
    isl_ctx_free(presburger->context);
}

void presburger_start_counting(Presburger *presburger, uint32_t limit) {
    isl_ctx_reset_operations(presburger->context);
    isl_ctx_set_max_operations(presburger->context, limit);
}

// isl does not tell its count, but it refuses to allocate once the count is at the limit. So bisect on the limit, and
// allow for the probes that it has counted since.
uint32_t presburger_stop_counting(Presburger *presburger) {
    isl_ctx *context = presburger->context;
    unsigned long least = 0, most = isl_ctx_get_max_operations(context), probes = 0;
    while (least < most) {
        unsigned long middle = most - (most - least) / 2;
        isl_ctx_set_max_operations(context, middle + probes);
        isl_val *probe = isl_val_zero(context);
        if (probe) {
            most = middle - 1;
            probes++;
        } else {
            least = middle;
        }
        isl_val_free(probe);
    }
    isl_ctx_set_max_operations(context, 0);
    return (uint32_t)least;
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
