/* The types that a caller of a recognizer sees. */
#pragma once

#include "runtime/core/config.h"
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The last three mean undecided. */
typedef enum { RECOG_ACCEPT, RECOG_REJECT, RECOG_OUT_OF_MEMORY, RECOG_OUT_OF_STEPS, RECOG_TOO_LARGE } recog_status;

typedef enum { RECOG_AUTO, RECOG_LOGSPACE, RECOG_CHART, RECOG_STREAM } recog_engine;

typedef enum {
    RECOG_REASON_NONE,
    RECOG_REASON_UNEXPECTED,    /* no parse goes on at `position`; see `expected` */
    RECOG_REASON_CONDITION,     /* the counters miss `condition` */
    RECOG_REASON_NO_DERIVATION, /* from an engine that does not read left to right, so with no place */
    RECOG_REASON_NOT_UTF8,      /* at `position` */
    RECOG_REASON_UNKNOWN_TOKEN, /* at `position` */
    RECOG_REASON_OVERFLOW,      /* RECOG_TOO_LARGE: a sum does not fit 64 bits */
    RECOG_REASON_TOO_LONG,      /* RECOG_TOO_LARGE: the engine can't index so many symbols */
    RECOG_REASON_NO_ENGINE,     /* RECOG_TOO_LARGE: the engine asked for was not generated, or can't do what is asked */
    RECOG_REASON_REFUSED,       /* on_node returned false for the node that starts at `position` */
    RECOG_REASON_INCOMPLETE     /* with `prefix`: the input ends where more could follow */
} recog_reason;
#if ZG_HAS_CAPTURES

/* One occurrence of a captured rule. */
typedef struct {
    recog_rule rule;
    unsigned alternative; /* from 0, in the spec's order */
    size_t start, end;    /* as `position` counts */
    size_t children;      /* how many nodes lie directly inside it */
    int64_t number;       /* the sum of the number fields in it, outside those children */
} recog_node;
#endif

/* All zero means the defaults. */
typedef struct {
    recog_engine engine;
    void *workspace; /* if given, the only memory used; any alignment */
    size_t workspace_size;
    size_t memory_limit; /* default 1 GiB */
    uint64_t step_limit; /* the default is under a minute's work, and grows while reading keeps a steady pace */
    void *(*allocate)(void *context, size_t size); /* with `release`, in place of malloc and free */
    void (*release)(void *context, void *block);
    void (*progress)(void *context, uint64_t steps); /* called now and then during long work */
    void *context;
    bool prefix; /* accept the shortest prefix that is in the language and not empty; `position` is its length */
#if ZG_HAS_CAPTURES
    bool (*on_node)(void *context, const recog_node *node); /* gets each node, children first; false rejects */
#endif
} recog_options;

typedef struct {
    size_t position; /* in bytes, or in tokens for an array of them */
    size_t peak_memory;
    uint64_t steps;
    recog_engine engine; /* the one that gave the answer */
    recog_reason reason;
    const char *condition;           /* as in the spec, or NULL */
    char expected[160];              /* for people to read */
    bool has_value, has_scope_start; /* whether the next two are known */
    int64_t value;                   /* what the left side of `condition` comes to */
    size_t scope_start;              /* where the occurrence began whose counter that is */
    bool has_position;               /* of a reject: whether `position` is its place */
} recog_result;
