/* The deterministic LR parser: one state, one value and one stack. It pushes only where a rule that can nest begins,
   so regular parts of the grammar need no stack. A step either goes through or leaves everything as it was. */
#pragma once

#include "runtime/core/vectors.h"
#include "runtime/stream/automaton.h"

enum { ZG_SHALLOW_STACK = 64, ZG_LARGE_RUN = 20, ZG_SHORT_RUN = 24 };

/* All of a configuration but its stack and its place in the input. */
typedef struct {
    size_t state;
    int64_t field;               /* the number that a field has spelled so far */
    int64_t value[ZG_MAX_WORDS]; /* one value: its word of bits is 1 */
} zg_registers;

typedef struct {
    zg_task *task;
    zg_registers now;
    zg_state *stack;
    int64_t *frames; /* with scopes, for each entry: the counters left behind, and zg_most_so_far for each direction */
    size_t depth, capacity;
    struct zg_node *base;     /* the stacks that lie under this one, after a fork */
    const int64_t *base_most; /* their zg_most_so_far */
    bool may_guess;           /* at a conflict it takes the preferred way */
    bool has_guessed;
    int vector_level;
    zg_state shallow_stack[ZG_SHALLOW_STACK];
} zg_parser;

typedef enum {
    ZG_MOVED,
    ZG_STUCK,     /* task->missed is set if a counter is to blame */
    ZG_CONFLICT,  /* there are several ways on */
    ZG_UNDERFLOW, /* it needs entries from the base */
    ZG_CYCLE      /* rules that read nothing go round */
} zg_outcome;

ZG_INLINE size_t zg_entry_words(const zg_grammar *grammar) {
    return grammar->counters.has_scopes ? grammar->counters.count + zg_direction_count(grammar) : 0;
}

/* The zg_most_so_far of the lowest so many entries. */
ZG_INLINE const int64_t *zg_most_below(const zg_parser *parser, size_t depth) {
    const zg_grammar *grammar = ZG_GRAMMAR(parser->task);
    return depth && grammar->counters.has_scopes
               ? parser->frames + (depth - 1) * zg_entry_words(grammar) + grammar->counters.count
               : parser->base_most;
}

ZG_INTERNAL void zg_parser_open(zg_parser *parser, zg_task *task);
ZG_INTERNAL bool zg_parser_reserve(zg_parser *parser, size_t depth);
/* For ZG_END, it moves if the input is accepted. A trial changes nothing. */
ZG_INTERNAL zg_outcome zg_parser_step(zg_parser *parser, zg_symbol symbol, bool is_trial);

/* The hot loops. They stop before a symbol that does not move, and may before one that is not a single byte. */
ZG_INTERNAL const unsigned char *zg_parse_bytes(zg_parser *parser, const unsigned char *at, const unsigned char *end);
#if ZG_HAS_TOKENS
ZG_INTERNAL const recog_token *zg_parse_tokens(zg_parser *parser, const recog_token *at, const recog_token *end);
#endif

/* The part of zg_parse_bytes that takes only simple moves. The emitter writes it as code for a small automaton. */
ZG_INTERNAL const unsigned char *zg_simple_moves(zg_parser *parser, const unsigned char *at, const unsigned char *end);
/* For that code: adds the effect, unless the target would not be viable then. */
ZG_INTERNAL bool zg_parser_add(zg_parser *parser, size_t effect, size_t target);

/* Runs of a small set, such as digits or spaces, are mostly too short to pay for vector instructions. */
ZG_INLINE ZG_HOT const unsigned char *zg_pass_run(const zg_parser *parser, size_t number, const unsigned char *at,
                                                  const unsigned char *end) {
    const uint8_t *run = ZG_AUTOMATON(parser->task)->runs + number * ZG_RUN_SIZE;
    if (run[ZG_RUN_SIZE - 1] < ZG_LARGE_RUN)
        for (const unsigned char *last = end - at > ZG_SHORT_RUN ? at + ZG_SHORT_RUN : at; at < last; at++)
            if (!zg_run_has(run, *at))
                return at;
    return zg_skip_run(parser->vector_level, run, at, end);
}
