#include "workbench/search/prefixes.h"

#include "machine/lower.h"
#include "workbench/search/pumps.h"
#include "workbench/search/reader.h"
#include "workbench/search/verdict.h"

struct Prefixes {
    const Language *language;
    Budget *budget;
    Reader *reader;
    Keys states; // (the reader's state, whether it is a member); with a recognizer, also the prefix before and the
                 // symbol
    VEC(uint64_t) distances;
    Keys moves; // (prefix, symbol), for those that are not dead
    Indexes targets;
};

static const BinaryForm *without_counters(Arena *arena, const BinaryForm *original) {
    BinaryForm *form = NEW(arena, BinaryForm);
    *form = form_like(arena, original);
    form->sums.count = form->goals.count = 0;
    EACH (variable, form->variables)
        *variable = (Variable){0};
    EACH (rewrite, original->rewrites) {
        PUSH(arena, form->rewrites, *rewrite);
        form->rewrites.items[form->rewrites.count - 1].effect = form->no_effect;
    }
    form_analyse(arena, form);
    return form;
}

bool language_open(Job *job, const Spec *spec, Language *language) {
    const BinaryForm *form =
        form_from_spec(job, reason_to_simulate(spec) ? grammar_of_all_strings(job->arena, spec) : spec, SYMBOL_FLIP);
    if (!form)
        return false;
    *language = (Language){spec, form, form, NULL};
    View view = form->grammar->spec->view;
    if (view.flips || view.head_reversals.count || reason_to_simulate(spec))
        language->followed = NULL;
    else if (form->pumps.count >= (form->has_scopes ? 1 : MANY_PUMPS))
        language->followed = without_counters(job->arena, form);
    else
        return true;
    Job quiet = {.arena = job->arena};
    language->recognizer = recognizer_build(&quiet, spec, RECOG_AUTO);
    return true;
}

static bool asks_recognizer(const Language *language) {
    return language->followed != language->form;
}

static bool ask_recognizer(Prefixes *prefixes, uint32_t prefix) {
    if (prefixes->budget->stopped)
        return false;
    Arena scratch = {0};
    const Key *states = prefixes->states.keys.items;
    size_t length = 0;
    for (uint32_t at = prefix; at != PREFIX_EMPTY; at = states[at].c)
        length++;
    Word word = {NEW_ARRAY(&scratch, uint32_t, length), length, length};
    for (uint32_t at = prefix; at != PREFIX_EMPTY; at = states[at].c)
        word.items[--length] = states[at].d;
    const Language *language = prefixes->language;
    Answer answer = verdict_on(language->recognizer, language->spec, word, UNBOUNDED, prefixes->budget);
    arena_free(&scratch);
    if (answer == ANSWER_UNDECIDED && !prefixes->budget->stopped)
        budget_stop(prefixes->budget, "the recognizer could not decide a string");
    return answer == ANSWER_YES;
}

// `key.b` says whether the reader takes it for a member.
static uint32_t add_prefix(Prefixes *prefixes, Key key) {
    uint32_t prefix;
    if (keys_add(&prefixes->states, key, &prefix)) {
        bool is_member = key.b && (!asks_recognizer(prefixes->language) || ask_recognizer(prefixes, prefix));
        uint64_t distance = is_member ? 0 : prefixes->reader ? reader_distance(prefixes->reader, key.a) : 1;
        PUSH(prefixes->budget->arena, prefixes->distances, distance);
    }
    return prefix;
}

// Windows only save work, so they get a part of the steps and are done without if that is too few.
static const Windows *try_windows(const BinaryForm *form, uint64_t longest, Budget *budget) {
    Budget attempt = {budget->steps / 4, budget->memory / 2, budget->arena, budget->stopped};
    budget->steps -= attempt.steps;
    const Windows *windows = form->sums.count ? windows_find(form, 0, longest, &attempt) : NULL;
    budget->steps += attempt.steps;
    return windows;
}

Prefixes *prefixes_new(const Language *language, uint64_t longest, Budget *budget) {
    Arena *arena = budget->arena;
    Prefixes *prefixes = NEW(arena, Prefixes);
    *prefixes = (Prefixes){language, budget, .states.arena = arena, .moves.arena = arena};
    keys_add(&prefixes->states, (Key){0}, NULL);
    PUSH(arena, prefixes->distances, UNBOUNDED);
    if (asks_recognizer(language) && !language->recognizer)
        budget_stop(budget, "it takes a recognizer, which is past a limit that 'zgc check' names");
    Key empty_word = {.b = !language->followed};
    if (language->followed) {
        Reader *reader = prefixes->reader = reader_new(language->followed, budget, 0);
        reader->windows = try_windows(language->followed, longest, budget);
        empty_word.a = reader->first_state;
        EACH (empty, reader->empties->of[language->form->start])
            empty_word.b =
                empty_word.b || pumps_accept(reader->tallies, reader->empties->all.items[*empty].tally) == ANSWER_YES;
    }
    add_prefix(prefixes, empty_word);
    return prefixes;
}

static uint32_t follow(Prefixes *prefixes, uint32_t prefix, uint32_t symbol) {
    Reader *reader = prefixes->reader;
    Key next = {.b = !reader};
    if (reader) {
        next.a = reader_step(reader, prefixes->states.keys.items[prefix].a, symbol);
        EACH (ending, reader->endings)
            next.b = next.b || pumps_accept(reader->tallies, ending->tally) == ANSWER_YES;
    }
    if (asks_recognizer(prefixes->language) && (next.a || next.b))
        next = (Key){next.a, next.b, prefix, symbol};
    return add_prefix(prefixes, next);
}

uint32_t prefixes_next(Prefixes *prefixes, uint32_t prefix, uint32_t symbol) {
    if (!budget_spend(prefixes->budget, 6) || prefix == PREFIX_DEAD || symbol == NONE)
        return PREFIX_DEAD;
    Key move = {.a = prefix, symbol};
    uint32_t known = keys_find(&prefixes->moves, move);
    if (known != NONE)
        return prefixes->targets.items[known];
    uint32_t next = follow(prefixes, prefix, symbol);
    if (next != PREFIX_DEAD) {
        keys_add(&prefixes->moves, move, NULL);
        PUSH(prefixes->budget->arena, prefixes->targets, next);
    }
    return next;
}

uint64_t prefixes_distance(const Prefixes *prefixes, uint32_t prefix) {
    return prefixes->distances.items[prefix];
}
