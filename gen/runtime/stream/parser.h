/* The deterministic LR parser: one state, one value and one stack. It pushes only where a rule that can nest begins,
   so regular parts of the grammar need no stack. A step either goes through or leaves everything as it was. */
#pragma once

#include "runtime/stream/counting.h"
#include "runtime/stream/reporter.h"
#include "runtime/stream/runs.h"

enum { ZG_SHALLOW_STACK = 64 };
#if ZG_HAS_VALUES
enum { ZG_SHALLOW_FRAME_WORDS = 24 };
#endif

#if ZG_HAS_SELDOM_STEPS
#define ZG_SELDOM ZG_COLD
#else
#define ZG_SELDOM
#endif

/* All of a configuration but its stack and its place in the input. */
typedef struct {
    size_t state;
#if ZG_HAS_VALUES
    int64_t position;            /* the count of symbols read, if names are measured */
    int64_t field;               /* the number that a field has spelled so far */
    int64_t value[ZG_MAX_WORDS]; /* one value: its word of bits is 1 */
#endif
} zg_registers;

#if ZG_HAS_VALUES
/* Where a step was when a counter failed. With no state, it was reducing the name that began at the top entry. */
typedef struct {
    size_t state, depth;
    size_t pushed; /* a state that the step had put on top of those entries, or 0 */
} zg_failure;
#endif

#if ZG_HAS_NODES
/* The entries that a trial has written over: for each its depth, its state and its frame. */
typedef struct {
    size_t depth; /* of the stack before the trial; 0 outside one */
    int64_t *words;
    size_t count, capacity;
} zg_undo_log;
#endif

typedef struct {
    zg_task *task;
    zg_registers now;
    size_t offset; /* of the next symbol, as a result's position counts */
    zg_state *stack;
    size_t depth, capacity;
#if ZG_HAS_VALUES
    int64_t *frames;      /* with scopes, for each entry: the counters left behind, its offset, its summary and its
                             zg_start_for */
    struct zg_node *base; /* the stacks that lie under this one, after a fork */
    const int64_t *base_summary;
    zg_failure failure;
#endif
#if ZG_HAS_AUTOMATON_CODE
    const unsigned char *first; /* where the emitted code began to read */
#endif
    bool may_guess; /* at a conflict it takes the preferred way */
    bool has_guessed;
#if ZG_HAS_QUICK_ACCEPT
    bool could_end; /* the emitted code has come to the end of its text where the input may end */
#endif
    bool wants_prefix; /* the emitted code then stops wherever the input may end or go on */
#if ZG_HAS_LOGSPACE
    bool is_in_window;     /* its array can't grow */
    bool keeps_reductions; /* a step that stops for want of entries keeps what it has done */
    size_t reach;          /* if more entries lie under the array, a step stops with fewer than this many */
#endif
#if ZG_HAS_NODES
    zg_reporter reporter;
    zg_undo_log undo;
#endif
    zg_state shallow_stack[ZG_SHALLOW_STACK];
#if ZG_HAS_VALUES
    int64_t shallow_frames[ZG_SHALLOW_FRAME_WORDS];
#endif
} zg_parser;

typedef enum {
    ZG_MOVED,
    ZG_CALLED_EMPTY, /* it has moved, but the symbol is still to be read */
    ZG_STUCK,        /* task->missed is set if a counter is to blame */
    ZG_CONFLICT,     /* there are several ways on */
    ZG_UNDERFLOW,    /* it needs entries from the base */
    ZG_CYCLE         /* rules that read nothing go round */
} zg_outcome;

#if ZG_HAS_VALUES
#define ZG_MAX_FRAME_WORDS (3 * ZG_MAX_COUNTERS + 3)
#define ZG_NO_OFFSET (-1) /* of an entry that comes from the graph */

ZG_INLINE size_t zg_first_summary_word(const zg_grammar *grammar) {
    return (size_t)grammar->counters.count + (grammar->stream.scope_depths != NULL);
}

ZG_INLINE size_t zg_start_word(const zg_grammar *grammar) {
    return zg_first_summary_word(grammar) + zg_summary_words(grammar);
}

ZG_INLINE size_t zg_entry_words(const zg_grammar *grammar) {
    return grammar->counters.has_scopes ? zg_start_word(grammar) + (grammar->stream.sizing != NULL) : 0;
}

ZG_INLINE int64_t *zg_frame_at(const zg_parser *parser, size_t depth) {
    return parser->frames + depth * zg_entry_words(ZG_GRAMMAR(parser->task));
}

/* The summary of all that lies under the frame. */
ZG_INLINE const int64_t *zg_summary_under(const zg_parser *parser, const int64_t *frame) {
    const zg_grammar *grammar = ZG_GRAMMAR(parser->task);
    return frame > parser->frames ? frame - zg_entry_words(grammar) + zg_first_summary_word(grammar)
                                  : parser->base_summary;
}

#if ZG_HAS_COPIES
ZG_INLINE void zg_copy_registers(const zg_grammar *grammar, zg_registers *to, const zg_registers *from) {
    to->state = from->state;
    to->position = from->position;
    to->field = from->field;
    to->value[0] = 0;
    zg_copy_words(to->value, from->value, zg_words(grammar));
}
#endif
#endif

ZG_INLINE void zg_note_symbols(zg_parser *parser, size_t count) {
#if ZG_HAS_VALUES
    if (ZG_AUTOMATON(parser->task)->sizing)
        parser->now.position += (int64_t)count;
#else
    (void)parser, (void)count;
#endif
}

ZG_INLINE void zg_parser_start(zg_parser *parser) {
    parser->now.state = ZG_START_STATE;
    parser->depth = 0;
#if ZG_HAS_VALUES
    const zg_grammar *grammar = ZG_GRAMMAR(parser->task);
    parser->now.position = parser->now.field = 0;
    zg_copy_words(parser->now.value, zg_effect(grammar, 0), zg_words(grammar));
#endif
}

ZG_INTERNAL void zg_parser_open(zg_parser *parser, zg_task *task);
ZG_INTERNAL bool zg_parser_reserve(zg_parser *parser, size_t depth);
/* For ZG_END, it moves if the input is accepted. A trial changes nothing, unless it calls a name for nothing. */
ZG_INTERNAL zg_outcome zg_parser_move(zg_parser *parser, zg_symbol symbol, bool is_trial);

#if ZG_HAS_NODES
/* node_steps.c. A step goes on past the calls for nothing, which only a trial takes back. */
ZG_INTERNAL zg_outcome zg_parser_step(zg_parser *parser, zg_symbol symbol, bool is_trial);
ZG_INTERNAL zg_outcome zg_parser_end_early(zg_parser *parser); /* takes a reduction that no symbol could prevent */
ZG_INTERNAL bool zg_log_entry(zg_parser *parser, size_t depth);
#else
ZG_INLINE zg_outcome zg_parser_step(zg_parser *parser, zg_symbol symbol, bool is_trial) {
    return zg_parser_move(parser, symbol, is_trial);
}
#endif

ZG_INLINE bool zg_makes_nodes(const zg_parser *parser) {
#if ZG_HAS_NODES
    return parser->reporter.is_on;
#else
    return (void)parser, false;
#endif
}

/* Notes that the parser has read up to that offset. False if the caller then refuses a node. */
ZG_INLINE bool zg_parser_reaches(zg_parser *parser, size_t offset) {
    parser->offset = offset;
#if ZG_HAS_NODES
    if (parser->reporter.is_on) {
        parser->reporter.end = offset;
        if (parser->reporter.queued)
            zg_deliver_nodes(parser->task, &parser->reporter);
    }
#endif
    return !parser->task->stopped;
}

#if !ZG_HAS_AUTOMATON_CODE
/* Whether it has counters of its own to mind. */
ZG_INLINE bool zg_counts(const zg_grammar *grammar) {
#if ZG_HAS_VALUES
    return zg_words(grammar) > 0;
#else
    return (void)grammar, false;
#endif
}
#endif

#if ZG_HAS_LEXER
/* A parser with a stack of its own, that makes no nodes. False for want of memory. */
ZG_INTERNAL bool zg_parser_copy(zg_parser *copy, const zg_parser *parser);
ZG_INTERNAL void zg_parser_drop_copy(zg_parser *copy);
#endif

/* The hot loops, from the parser's offset on. They stop before a symbol that does not move, and may before one of
   several bytes. */
#if ZG_HAS_CHARACTERS
ZG_INTERNAL const unsigned char *zg_parse_bytes(zg_parser *parser, const unsigned char *at, const unsigned char *end);
/* Its inner loop. The emitter writes it as code for a small automaton. */
ZG_INTERNAL const unsigned char *zg_simple_moves(zg_parser *parser, const unsigned char *at, const unsigned char *end);
#endif
#if ZG_HAS_BYTE_LOOPS
/* Simple steps over symbols of several bytes. */
ZG_INTERNAL const unsigned char *zg_pass_long_symbols(zg_parser *parser, const unsigned char *at,
                                                      const unsigned char *end);
#endif
#if ZG_HAS_LEXER
/* This one counts its letters, and stops at the end of a token. */
ZG_INTERNAL const unsigned char *zg_parse_text(zg_parser *parser, const unsigned char *at, const unsigned char *end);
#endif
#if ZG_HAS_TOKENS
ZG_INTERNAL const recog_token *zg_parse_tokens(zg_parser *parser, const recog_token *at, const recog_token *end);
#endif
#if ZG_HAS_QUICK_ACCEPT
/* Most short inputs are right and shallow, and the emitted code alone can say so. False says nothing. */
ZG_INTERNAL bool zg_accepts_at_once(const unsigned char *text, size_t length);
#endif
