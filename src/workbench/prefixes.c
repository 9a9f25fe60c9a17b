#include "workbench/prefixes.h"

#include "workbench/pumps.h"
#include "workbench/reader.h"

struct Prefixes {
    const Language *language;
    Budget *budget;
    Reader *reader;
    Keys states; // (the reader's state, whether it is a member); with a recognizer, (the prefix before, the symbol)
    VEC(uint64_t) distances;
    Keys moves; // (prefix, symbol), for those that are not dead
    Indexes targets;
};

bool language_open(Job *job, const Spec *spec, Language *language) {
    const Grammar *grammar = grammar_from_spec(job, spec, SYMBOL_FLIP);
    if (!grammar)
        return false;
    *language = (Language){spec, grammar, NULL};
    View view = grammar->source->spec->view;
    if (!view.flips && !view.head_reversals.count && !(grammar->pumps.count && grammar->has_scopes))
        return true;
    language->recognizer = recognizer_build(job, spec, RECOG_AUTO);
    return language->recognizer != NULL;
}

static bool ask_recognizer(Prefixes *prefixes, uint32_t prefix) {
    Arena scratch = {0};
    const Key *states = prefixes->states.keys.items;
    size_t length = 0;
    for (uint32_t at = prefix; at != PREFIX_EMPTY; at = states[at].a)
        length++;
    Word word = {NEW_ARRAY(&scratch, uint32_t, length), length, length};
    for (uint32_t at = prefix; at != PREFIX_EMPTY; at = states[at].a)
        word.items[--length] = states[at].b;
    Text text = {.arena = &scratch};
    encode_word(&text, prefixes->language->spec, word);
    recog_options options = {.memory_limit = prefixes->budget->memory, .step_limit = prefixes->budget->steps + 1};
    recog_result result = {0};
    recog_status status =
        recognizer_run(prefixes->language->recognizer, text_string(&text), text.length, &options, &result);
    arena_free(&scratch);
    if (budget_spend(prefixes->budget, 200 + result.steps) && status != RECOG_ACCEPT && status != RECOG_REJECT)
        budget_stop(prefixes->budget, "the recognizer could not decide a string");
    return status == RECOG_ACCEPT;
}

static uint32_t state_by_trial(Prefixes *prefixes, uint32_t before, uint32_t symbol) {
    uint32_t prefix;
    if (keys_add(&prefixes->states, (Key){.a = before, symbol, .c = 1}, &prefix))
        PUSH(prefixes->budget->arena, prefixes->distances, !ask_recognizer(prefixes, prefix));
    return prefix;
}

static uint32_t state_of_reader(Prefixes *prefixes, uint32_t state, bool is_member) {
    uint32_t prefix;
    if (keys_add(&prefixes->states, (Key){.a = state, is_member}, &prefix))
        PUSH(prefixes->budget->arena, prefixes->distances, is_member ? 0 : reader_distance(prefixes->reader, state));
    return prefix;
}

// Windows only save work, so they get a part of the steps and are done without if that is too few.
static const Windows *try_windows(const Grammar *grammar, uint64_t longest, Budget *budget) {
    Budget attempt = {budget->steps / 4, budget->memory / 2, budget->arena, budget->stopped};
    budget->steps -= attempt.steps;
    const Windows *windows = grammar->sums.count ? windows_find(grammar, 0, longest, &attempt) : NULL;
    budget->steps += attempt.steps;
    return windows;
}

Prefixes *prefixes_new(const Language *language, uint64_t longest, Budget *budget) {
    Arena *arena = budget->arena;
    Prefixes *prefixes = NEW(arena, Prefixes);
    *prefixes = (Prefixes){language, budget, .states.arena = arena, .moves.arena = arena};
    keys_add(&prefixes->states, (Key){0}, NULL);
    PUSH(arena, prefixes->distances, UNBOUNDED);
    if (language->recognizer) {
        state_by_trial(prefixes, PREFIX_DEAD, 0);
        return prefixes;
    }
    Reader *reader = prefixes->reader = reader_new(language->grammar, budget, 0);
    reader->windows = try_windows(language->grammar, longest, budget);
    bool is_member = false;
    EACH (empty, reader->empties->of[language->grammar->start])
        is_member = is_member || pumps_accept(reader->tallies, reader->empties->all.items[*empty].tally) == ANSWER_YES;
    state_of_reader(prefixes, reader->first_state, is_member);
    return prefixes;
}

uint32_t prefixes_next(Prefixes *prefixes, uint32_t prefix, uint32_t symbol) {
    if (!budget_spend(prefixes->budget, 2) || prefix == PREFIX_DEAD || symbol == NONE)
        return PREFIX_DEAD;
    if (!prefixes->reader)
        return state_by_trial(prefixes, prefix, symbol);
    Key move = {.a = prefix, symbol};
    uint32_t known = keys_find(&prefixes->moves, move);
    if (known != NONE)
        return prefixes->targets.items[known];
    Reader *reader = prefixes->reader;
    uint32_t state = reader_step(reader, prefixes->states.keys.items[prefix].a, symbol);
    bool is_member = false;
    EACH (ending, reader->endings)
        is_member = is_member || pumps_accept(reader->tallies, ending->tally) == ANSWER_YES;
    uint32_t next = state_of_reader(prefixes, state, is_member);
    if (next != PREFIX_DEAD) {
        keys_add(&prefixes->moves, move, NULL);
        PUSH(prefixes->budget->arena, prefixes->targets, next);
    }
    return next;
}

uint64_t prefixes_distance(const Prefixes *prefixes, uint32_t prefix) {
    return prefixes->distances.items[prefix];
}
