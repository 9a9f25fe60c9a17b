// What the parts of the emitter share.
#pragma once

#include "emit/emit.h"
#include "tables/tables.h"

typedef struct {
    const char *name; // as it follows ZG_HAS_
    bool is_on;
} Feature;

typedef struct {
    Text *out;
    const Recognizer *recognizer;
    const char *prefix, *upper_prefix;
    VEC(Feature) features;
} Emitter;

Emitter emitter_for(Text *out, const Recognizer *recognizer, EmitOptions options);
void add_feature(Emitter *emitter, const char *name, bool is_on);
bool has_feature(const Emitter *emitter, const char *name); // true for a null name; aborts on an unknown one

// Copies runtime text: without its own includes, with `#if ZG_HAS_...` resolved, and with the user's prefix.
void emit_runtime_text(Emitter *emitter, const char *text);
void emit_runtime_words(Emitter *emitter, const char *words); // less than a line
void emit_runtime_file(Emitter *emitter, const char *name);
// A user's text stays text in these.
void emit_comment_text(Text *out, const char *text);
void emit_string_literal(Text *out, const char *text); // shortened if very long
void emit_bytes_literal(Text *out, const char *bytes, size_t length);

void emit_token_enum(Emitter *emitter);
void emit_rule_enum(Emitter *emitter);
void emit_rule_names(Emitter *emitter);
void emit_narrow_types(Emitter *emitter);
void emit_array(Emitter *emitter, const char *stem, const Table *table);
void emit_tables(Emitter *emitter);
void emit_automaton_code(Emitter *emitter);
