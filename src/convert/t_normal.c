// The paper's t-normal form: every derivation branches t ways at each of n levels, so all have one bracket pattern.
// A nonterminal is copied to each level on which it is used. Fillers, which derive only the empty word, make up for
// missing branches and levels.
#include "base/limits.h"
#include "convert/forms.h"

#define FILLER NONE

typedef struct {
    uint32_t nonterminal, level;
} Copy;

typedef struct {
    const Draft *sections;
    size_t width; // t
    Draft *draft;
    Interner copies; // copy i is nonterminal i
    Indexes items;
    size_t item_count;
} Leveler;

static uint32_t copy_at(Leveler *leveler, uint32_t nonterminal, uint32_t level) {
    Draft *draft = leveler->draft;
    uint32_t id = intern(&leveler->copies, &(Copy){nonterminal, level}, sizeof(Copy));
    if (id == draft->names.count) {
        DraftName name = leveler->sections->names.items[nonterminal == FILLER ? leveler->sections->start : nonterminal];
        const char *stem = nonterminal == FILLER ? "filler" : name.stem;
        draft_nonterminal(draft, (DraftName){stem, arena_printf(draft->arena, "V%u", level), name.span});
    }
    return id;
}

static void add_item(Leveler *leveler, uint32_t item) {
    PUSH(leveler->copies.arena, leveler->items, item);
}

static void add_production(Leveler *leveler, uint32_t head, Copy copy, const DraftProduction *production) {
    size_t count = count_nonterminals(production->items);
    bool branches = count > 1 || (copy.nonterminal == FILLER && copy.level);
    leveler->items.count = 0;
    EACH (item, production->items)
        add_item(leveler, *item >= TERMINAL ? *item : copy_at(leveler, *item, copy.level - branches));
    while (branches && leveler->items.count < leveler->width)
        add_item(leveler, copy_at(leveler, FILLER, copy.level - 1));
    if (!branches && !count && copy.level)
        add_item(leveler, copy_at(leveler, FILLER, copy.level));
    draft_production(leveler->draft, head, production->effect, leveler->items.items, leveler->items.count);
    leveler->item_count += leveler->items.count;
}

static bool is_too_large(const Leveler *leveler) {
    return draft_is_too_large(leveler->draft) || leveler->item_count > LIMIT_PRODUCTIONS;
}

// A pattern that is too long for a machine is given by its recurrence.
static void write_comment(Text *out, uint32_t levels, size_t width) {
    text_printf(out, "# t-normal form with n = %u and t = %zu; a rule whose name has _Vi is on level i\n", levels,
                width);
    const char *pattern = " [ ]";
    for (size_t level = 0, length = 2; level < levels; level++) {
        length = 2 + length * width;
        if (length > LIMIT_TAPES) {
            text_printf(out, "# pattern p(%u), where p(0) is [ ] and p(i + 1) is %zu copies of p(i) inside [ ]\n",
                        levels, width);
            return;
        }
        Text longer = {.arena = out->arena};
        for (size_t i = 0; i < width; i++)
            text_puts(&longer, pattern);
        pattern = arena_printf(out->arena, " [%s ]", longer.data);
    }
    text_printf(out, "# pattern%s\n", pattern);
}

Spec *in_t_normal_form(Job *job, const Spec *ultralinear, Text *comment) {
    Arena *arena = job->arena;
    const Draft *sections = draft_in_sections(job, ultralinear);
    if (!sections)
        return NULL;
    Leveler leveler = {sections, 1, draft_new(arena, sections->labels), .copies.arena = arena};
    EACH (production, sections->productions)
        if (count_nonterminals(production->items) > leveler.width)
            leveler.width = production->items.count;
    uint32_t levels = measure_branching(arena, sections)[sections->start].depth;
    Graph productions_of = draft_productions_of(arena, sections);
    for (uint32_t head = copy_at(&leveler, sections->start, levels); head < leveler.draft->names.count; head++) {
        Copy copy = *(const Copy *)interned(&leveler.copies, head);
        if (copy.nonterminal == FILLER)
            add_production(&leveler, head, copy, &(DraftProduction){0});
        else
            EACH_TARGET (index, productions_of, copy.nonterminal)
                if (!is_too_large(&leveler))
                    add_production(&leveler, head, copy, &sections->productions.items[*index]);
        if (is_too_large(&leveler)) {
            draft_report_size(job, leveler.draft, "giving every derivation the same levels");
            return NULL;
        }
    }
    write_comment(comment, levels, leveler.width);
    return draft_to_spec(job, leveler.draft, ultralinear);
}
