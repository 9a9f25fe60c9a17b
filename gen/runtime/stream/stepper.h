/* What one step of the deterministic parser works on. */
#pragma once

#include "runtime/stream/parser.h"

/* What it asks again and again. Where a caller knows the sizes, the loops over counters go away. */
typedef struct {
    zg_parser *parser;
    zg_task *task;
    const zg_grammar *grammar;
    bool makes_nodes;
    size_t count, words, entry_words;
} zg_stepper;

/* Where a step has got to. */
typedef struct {
    size_t state, depth;
#if ZG_HAS_VALUES
    int64_t value[ZG_MAX_WORDS];
#endif
} zg_attempt;

/* The same after its shift, with the entry that it would push. */
typedef struct {
    zg_attempt now;
    size_t pushed; /* a state, or 0 */
#if ZG_HAS_VALUES
    int64_t field, growth;
    int64_t frame[ZG_MAX_FRAME_WORDS];
#endif
} zg_shifted;

ZG_INLINE ZG_HOT zg_stepper zg_stepper_of(zg_parser *parser) {
    zg_stepper stepper = {parser, parser->task, ZG_GRAMMAR(parser->task), false, 0, 0, 0};
#if ZG_HAS_VALUES
    stepper.count = stepper.grammar->counters.count;
    stepper.words = zg_words(stepper.grammar);
    stepper.entry_words = zg_entry_words(stepper.grammar);
#endif
    return stepper;
}
