// Words: the strings that the workbench finds, as symbols, and how they are spelled for people and for a recognizer.
#pragma once

#include "base/text.h"
#include "workbench/search/binary_form.h"

typedef Indexes Word;  // symbols
typedef Indexes Shape; // terminals of a BinaryForm, marks included

void shape_append(Arena *arena, Shape *shape, const BinaryForm *form, Derivation derivation);
// Picks a symbol for each terminal: at random, or without `random` the plainest. A flip machine's view is undone.
Word word_from_shape(Arena *arena, const BinaryForm *form, Shape shape, uint64_t *random);
// Turns a flip machine's view back into the order in which the machine reads it.
void word_unfold(Word *word);

uint32_t plainest_symbol(SymbolSet set); // a letter, a digit or at least something visible, if it has one

static inline Word word_part(Word word, size_t start, size_t end) {
    return (Word){start < end ? word.items + start : NULL, end - start, 0};
}

void spell_text(Text *out, const char *text, size_t length); // with a literal's escapes
void spell_word(Text *out, const Spec *spec, Word word);     // the same, with spaces between tokens
void spell_excerpt(Text *out, const Spec *spec, Word word);  // only the ends of a long word
bool print_word(const Spec *spec, Word word);                // as a line; false when it can't be written
void encode_word(Text *out, const Spec *spec, Word word);    // as input to a recognizer

// An input as symbols. It stops early at bytes that are not UTF-8, and gives NONE for an unknown token.
typedef struct {
    const char *text;
    size_t length;
    Word word;
    Indexes offsets; // in bytes: where each symbol starts, and then where they stopped
    Indexes ends;    // of a lexer's tokens
} Input;

Input input_decode(Arena *arena, const Spec *spec, const char *text, size_t length);
