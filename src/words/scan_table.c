// The subset construction for a lexer. From the start node any skipped text leads back to it, and each kind of token to
// an end of its own.
#include "words/lexer.h"

#include "base/refine.h"

enum { START_NODE, MOST_OVERLAPS = 200, MOST_CELLS = 4000000 };

static void add_kind(TextNfa *nfa, const TokenKind *kind, uint32_t end) {
    uint32_t read = text_nfa_node(nfa);
    text_nfa_add(nfa, kind->item, START_NODE, read);
    text_nfa_link(nfa, (Link){LINK_UNLESS, read, end, kind->forbidden});
}

static Indexes from_start(TextNfa *nfa, uint32_t class_id) {
    Indexes nodes = {0};
    PUSH(nfa->arena, nodes, START_NODE);
    text_nfa_close(nfa, &nodes, class_id, NONE);
    return nodes;
}

bool study_kind(Regulars *regulars, TokenKind *kind) {
    Arena scratch = {0}, *arena = regulars->job->arena;
    TextNfa nfa = {regulars, &scratch, kind->span, .node_count = START_NODE + 1};
    uint32_t end = text_nfa_node(&nfa), empty_count = 0;
    add_kind(&nfa, kind, end);
    bool is_made = !regulars->failed && text_nfa_finish(&nfa);
    for (uint32_t class_id = 0; is_made && class_id < nfa.classes.class_count; class_id++) {
        Indexes targets = {0};
        text_nfa_read(&nfa, from_start(&nfa, class_id), class_id, &targets);
        empty_count += nfa.seen[end] == nfa.visit;
        if (targets.count)
            kind->first = symbols_in_either(arena, kind->first, symbols_of_class(arena, &nfa.classes, class_id));
    }
    arena_free(&scratch);
    kind->can_be_empty = empty_count > 0;
    return !regulars->failed && (!empty_count || empty_count == nfa.classes.class_count);
}

// A cell before the choice between ending a token and reading on.
typedef struct {
    uint32_t target, kinds; // NONE for none; the latter is one of Builder.kind_sets
    bool ends_input;
    bool is_torn; // a token goes on while something new begins
} Choice;

typedef struct {
    Arena *arena;
    TextNfa nfa;
    TokenKinds kinds;
    Indexes end_of;    // by kind: its last node, below which lie all its others, and none of the next kind's
    uint32_t skip_end; // the nodes of skipped text lie below this
    Interner states;   // whether it begins something, and then its nodes
    Interner kind_sets;
    VEC(Choice) choices;
    Edges parents; // by state: the state and the class that first led to it
    const bool *is_live;
    ScanTable *table;
} Builder;

static uint32_t kind_of_node(const Builder *builder, uint32_t node) {
    return node < builder->skip_end ? NONE : (uint32_t)LOWER_BOUND(builder->end_of, node);
}

static Choice choice_for(Builder *builder, uint32_t state, uint32_t class_id, Indexes fresh, Indexes scratch[3]) {
    TextNfa *nfa = &builder->nfa;
    Indexes *nodes = &scratch[0], *targets = &scratch[1], *ended = &scratch[2];
    nodes->count = targets->count = ended->count = 0;
    for (size_t i = 1; i < builder->states.keys.items[state].size / sizeof(uint32_t); i++)
        PUSH(builder->arena, *nodes, ((const uint32_t *)interned(&builder->states, state))[i]);
    text_nfa_close(nfa, nodes, class_id, START_NODE);
    bool may_begin = nfa->seen[START_NODE] == nfa->visit, is_in_token = false;
    size_t kept = 0;
    EACH (node, *nodes) {
        uint32_t kind = kind_of_node(builder, *node);
        if (kind != NONE && builder->end_of.items[kind] == *node)
            PUSH(builder->arena, *ended, kind);
        else if (*node != START_NODE)
            nodes->items[kept++] = *node;
    }
    nodes->count = kept;
    PUSH(builder->arena, *targets, may_begin && fresh.count);
    text_nfa_read(nfa, *nodes, class_id, targets);
    for (size_t i = 1; i < targets->count; i++)
        is_in_token |= targets->items[i] >= builder->skip_end;
    for (size_t i = 0; may_begin && i < fresh.count; i++)
        PUSH(builder->arena, *targets, fresh.items[i]);
    targets->count = 1 + sort_unique(targets->items + 1, targets->count - 1, 1);
    SORT_UNIQUE(*ended);
    Choice choice = {NONE,
                     ended->count ? intern(&builder->kind_sets, ended->items, ended->count * sizeof(uint32_t)) : NONE,
                     may_begin && !class_id, is_in_token && targets->items[0]};
    if (targets->count > 1)
        choice.target = intern(&builder->states, targets->items, targets->count * sizeof(uint32_t));
    if (choice.target == builder->parents.count)
        PUSH(builder->arena, builder->parents, (Edge){state, class_id});
    return choice;
}

static bool find_choices(Builder *builder) {
    TextNfa *nfa = &builder->nfa;
    uint32_t class_count = nfa->classes.class_count;
    Indexes *fresh = NEW_ARRAY(builder->arena, Indexes, class_count), scratch[3] = {{0}};
    for (uint32_t class_id = 0; class_id < class_count; class_id++)
        text_nfa_read(nfa, from_start(nfa, class_id), class_id, &fresh[class_id]);
    intern(&builder->states, (uint32_t[]){false, START_NODE}, 2 * sizeof(uint32_t));
    PUSH(builder->arena, builder->parents, (Edge){NONE, 0});
    for (uint32_t state = 0; state < builder->states.keys.count; state++) {
        if (nfa->regulars->failed || builder->choices.count > MOST_CELLS)
            return false;
        for (uint32_t class_id = 0; class_id < class_count; class_id++)
            PUSH(builder->arena, builder->choices, choice_for(builder, state, class_id, fresh[class_id], scratch));
    }
    return !nfa->regulars->failed;
}

static const bool *find_live_states(const Builder *builder) {
    uint32_t count = (uint32_t)builder->states.keys.count, class_count = builder->nfa.classes.class_count;
    Edges backwards = {0};
    for (uint32_t i = 0; i < builder->choices.count; i++) {
        const Choice *choice = &builder->choices.items[i];
        if (choice->kinds != NONE || choice->ends_input)
            PUSH(builder->arena, backwards, (Edge){count, i / class_count});
        if (choice->target != NONE)
            PUSH(builder->arena, backwards, (Edge){choice->target, i / class_count});
    }
    return graph_reachable(builder->arena, graph_from_edges(builder->arena, count + 1, backwards), count);
}

static Indexes kinds_in(const Builder *builder, uint32_t set) {
    size_t count = set == NONE ? 0 : builder->kind_sets.keys.items[set].size / sizeof(uint32_t);
    return (Indexes){count ? (uint32_t *)interned(&builder->kind_sets, set) : NULL, count, count};
}

// A shortest text that leads to the state.
static Indexes text_up_to(const Builder *builder, uint32_t state) {
    Indexes text = {0};
    for (; builder->parents.items[state].from != NONE; state = builder->parents.items[state].from)
        PUSH(builder->nfa.regulars->job->arena, text, builder->nfa.sample_of[builder->parents.items[state].to]);
    indexes_reverse(text, 0);
    return text;
}

static void note_overlap(Builder *builder, uint32_t shorter, uint32_t longer, uint32_t state, uint32_t class_id) {
    Arena *arena = builder->nfa.regulars->job->arena;
    SymbolSet next = class_id ? symbols_of_class(arena, &builder->nfa.classes, class_id) : (SymbolSet){0};
    EACH (known, builder->table->overlaps)
        if (known->shorter == shorter && known->longer == longer) {
            known->next = symbols_in_either(arena, known->next, next);
            return;
        }
    Overlap overlap = {shorter, longer, text_up_to(builder, state), {0}, next};
    if (class_id)
        PUSH(arena, overlap.rest, builder->nfa.sample_of[class_id]);
    if (builder->table->overlaps.count < MOST_OVERLAPS)
        PUSH(arena, builder->table->overlaps, overlap);
}

static void note_overlaps(Builder *builder, uint32_t shorter, uint32_t state, uint32_t class_id, uint32_t target) {
    const InternKey *key = &builder->states.keys.items[target];
    const uint32_t *nodes = key->data;
    for (size_t i = 1; i < key->size / sizeof *nodes; i++)
        if (i == 1 || kind_of_node(builder, nodes[i]) != kind_of_node(builder, nodes[i - 1]))
            note_overlap(builder, shorter, kind_of_node(builder, nodes[i]), state, class_id);
}

static void note_namesakes(Builder *builder, Indexes kinds) {
    uint32_t literal = NONE, name = NONE;
    EACH (kind, kinds) {
        literal = builder->kinds.items[*kind].item->is_literal ? *kind : literal;
        name = builder->kinds.items[*kind].is_name ? *kind : name;
    }
    if (literal != NONE && name != NONE)
        PUSH(builder->nfa.regulars->job->arena, builder->table->namesakes, (Namesake){literal, name});
}

// A token that nothing could follow here gives way to a longer one.
static ScanCell cell_for(Builder *builder, uint32_t state, uint32_t class_id, const SymbolSet *followers,
                         SymbolSet skip_first) {
    Choice choice = builder->choices.items[(size_t)state * builder->nfa.classes.class_count + class_id];
    Indexes kinds = kinds_in(builder, choice.kinds);
    uint32_t symbol = builder->nfa.sample_of[class_id];
    if (choice.target != NONE && builder->is_live[choice.target]) {
        if (choice.is_torn)
            note_overlaps(builder, NONE, state, class_id, choice.target);
        EACH (kind, kinds)
            if (symbol_set_has(followers[*kind], symbol) ||
                (!builder->kinds.items[*kind].is_glued && symbol_set_has(skip_first, symbol)))
                note_overlaps(builder, *kind, state, class_id, choice.target);
        return (ScanCell){choice.target, 0};
    }
    if (!kinds.count)
        return (ScanCell){NONE, choice.ends_input ? CELL_END : CELL_ERROR};
    if (choice.ends_input)
        note_overlap(builder, kinds.items[0], NONE, state, class_id);
    if (intern_is_new(&builder->table->tokens, kinds.items, kinds.count * sizeof(uint32_t)))
        note_namesakes(builder, kinds);
    return (ScanCell){NONE,
                      CELL_FIRST_TOKEN + intern(&builder->table->tokens, kinds.items, kinds.count * sizeof(uint32_t))};
}

static void keep_fewest_states(Builder *builder, const ScanCell *cells) {
    Arena *arena = builder->nfa.regulars->job->arena;
    ScanTable *table = builder->table;
    uint32_t count = (uint32_t)builder->states.keys.count, width = builder->nfa.classes.class_count;
    uint32_t *group_of = NEW_ARRAY(builder->arena, uint32_t, count),
             *row = NEW_ARRAY(builder->arena, uint32_t, width + 1);
    Interner rows = {.arena = builder->arena};
    Arcs arcs = {0};
    for (uint32_t state = 0; state < count; state++) {
        row[width] = *(const uint32_t *)interned(&builder->states, state);
        for (uint32_t class_id = 0; class_id < width; class_id++) {
            ScanCell cell = cells[(size_t)state * width + class_id];
            row[class_id] = cell.stop;
            if (cell.target != NONE)
                PUSH(builder->arena, arcs, (Arc){state, class_id, cell.target});
        }
        group_of[state] = intern(&rows, row, (width + 1) * sizeof *row);
    }
    table->state_count = (uint32_t)refine_groups(group_of, count, arcs);
    table->start = group_of[0];
    ScanCell *few = NEW_ARRAY(arena, ScanCell, (size_t)table->state_count * width);
    bool *begins = NEW_ARRAY(arena, bool, table->state_count);
    for (uint32_t state = 0; state < count; state++) {
        begins[group_of[state]] = *(const uint32_t *)interned(&builder->states, state);
        for (uint32_t class_id = 0; class_id < width; class_id++) {
            ScanCell cell = cells[(size_t)state * width + class_id];
            few[(size_t)group_of[state] * width + class_id] =
                (ScanCell){cell.target == NONE ? NONE : group_of[cell.target], cell.stop};
        }
    }
    table->cells = few;
    table->begins = begins;
}

// Skipped text that can end too early makes every token overlap with it, which says nothing more.
static void drop_side_effects(ScanTable *table) {
    bool ends_early = false;
    size_t kept = 0;
    EACH (overlap, table->overlaps)
        ends_early |= overlap->shorter == NONE;
    EACH (overlap, table->overlaps)
        if (!ends_early || overlap->shorter == NONE || overlap->longer != NONE)
            table->overlaps.items[kept++] = *overlap;
    table->overlaps.count = kept;
}

static void add_links(Builder *builder, const TokenKind *skip) {
    TextNfa *nfa = &builder->nfa;
    uint32_t skipped = text_nfa_node(nfa);
    text_nfa_add(nfa, skip->item, START_NODE, skipped);
    text_nfa_link(nfa, (Link){LINK_EMPTY, skipped, START_NODE, {0}});
    builder->skip_end = nfa->node_count;
    EACH (kind, builder->kinds) {
        add_kind(nfa, kind, NONE);
        PUSH(builder->arena, builder->end_of, nfa->links.items[nfa->links.count - 1].to = text_nfa_node(nfa));
    }
}

bool make_scan_table(Regulars *regulars, TokenKinds kinds, const SymbolSet *followers, const TokenKind *skip,
                     ScanTable *table) {
    Arena scratch = {0}, *arena = regulars->job->arena;
    Builder builder = {&scratch,
                       {regulars, &scratch, skip->span, .node_count = START_NODE + 1},
                       kinds,
                       .states.arena = &scratch,
                       .kind_sets.arena = &scratch,
                       .table = table};
    *table = (ScanTable){.tokens.arena = arena};
    add_links(&builder, skip);
    bool is_made = !regulars->failed && text_nfa_finish(&builder.nfa) && find_choices(&builder);
    if (is_made) {
        uint32_t width = builder.nfa.classes.class_count;
        ScanCell *cells = NEW_ARRAY(&scratch, ScanCell, builder.choices.count);
        builder.is_live = find_live_states(&builder);
        for (uint32_t i = 0; i < builder.choices.count; i++)
            cells[i] = cell_for(&builder, i / width, i % width, followers, skip->first);
        drop_side_effects(table);
        keep_fewest_states(&builder, cells);
        table->classes = builder.nfa.classes;
        table->classes.stretches.items =
            arena_copy(arena, table->classes.stretches.items, table->classes.stretches.count * sizeof(Stretch));
    }
    arena_free(&scratch);
    return is_made;
}
