#include "workbench/compare/referee.h"

#include "workbench/search/verdict.h"

// One hard word must not take the steps of all the others.
enum { STEPS_PER_WORD = 2000000, STEPS_PER_SYMBOL = 200 };

Referee referee_of(const Language languages[2], Budget *budget) {
    Referee referee = {.alphabet = symbol_classes_of(languages[0].form, languages[1].form, budget)};
    for (unsigned side = 0; side < 2; side++) {
        const Spec *spec = referee.specs[side] = languages[side].spec;
        Job quiet = {.arena = budget->arena};
        referee.recognizers[side] =
            languages[side].recognizer ? languages[side].recognizer : recognizer_build(&quiet, spec, RECOG_AUTO);
        if (spec->input != INPUT_TOKENS)
            continue;
        referee.counterparts[side] = NEW_ARRAY(budget->arena, uint32_t, spec->tokens.count);
        EACH (class, referee.alphabet.classes)
            if (class->symbol[side] != NONE)
                referee.counterparts[side][class->symbol[side]] = class->symbol[!side];
    }
    return referee;
}

static Answer ask(const Referee *referee, unsigned side, Word word, Budget *budget) {
    if (!referee->recognizers[side])
        return ANSWER_UNDECIDED;
    return verdict_on(referee->recognizers[side], referee->specs[side], word,
                      STEPS_PER_WORD + STEPS_PER_SYMBOL * word.count, budget);
}

Word in_other_symbols(Arena *arena, const Referee *referee, unsigned side, Word word) {
    Word translated = {0};
    EACH (symbol, word)
        PUSH(arena, translated,
             referee->counterparts[side] && *symbol != NONE ? referee->counterparts[side][*symbol] : *symbol);
    return translated;
}

Answer only_accepts(const Referee *referee, unsigned side, Word word, Budget *budget) {
    Arena scratch = {0};
    Answer other = ask(referee, !side, in_other_symbols(&scratch, referee, side, word), budget);
    arena_free(&scratch);
    return other == ANSWER_NO ? ask(referee, side, word, budget) : other == ANSWER_YES ? ANSWER_NO : other;
}
