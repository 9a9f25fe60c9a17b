// From a paired machine to an ultralinear grammar. A bracket pair is a linear section: its first tape is read on the
// left and its second on the right, around the pairs inside it. Pairs count from 0 in the order in which they open,
// which is also the order in which the machine works on them.
//
// First the steps from pair to pair are made into moves. A state's home is the latest pair that can have been read
// before it. The machine leaves a pair only to get to that home, to read a later pair or to accept, so each run is
// split among the pairs in one way.
#include "machine/to_grammar/tapes.h"

#include "machine/steps/product.h"

#include <string.h>

// A working state takes any move once it is at home. An entering one reads its pair or goes on. At the end it only goes
// on.
typedef enum { WORKING, ENTERING, ENDING } Mode;
typedef struct {
    uint32_t state, pair, mode;
} Place;

typedef struct {
    uint32_t after; // the first pair that opens after this one has closed
    bool ends_row;  // a row is all the pairs that lie directly in one pair, or in none
} Pair;

// A section runs from `from` through its pair and those inside. A row runs on through the pairs beside it.
typedef struct {
    uint32_t is_row, from, to;
} Part;

// The parts found so far that meet in a state where one pair of a row ends and the next begins.
typedef struct {
    Indexes sections, rows;
} Border;

typedef struct {
    Product product;
    uint32_t pair_count;
    Pair *pairs;
    const uint32_t *home; // by state of the source
    Graph arriving;       // from a state of the product to the moves that lead to it
    Border *at;           // by such state
    Arena *arena;
    Grammar *grammar;
    Items items;    // scratch
    Interner parts; // part i is nonterminal i + 1
} Tapes;

static Pair *pairs_of(Arena *arena, const char *pattern, uint32_t count) {
    Pair *pairs = NEW_ARRAY(arena, Pair, count);
    uint32_t *parent = NEW_ARRAY(arena, uint32_t, count), inside = NONE, opened = 0;
    for (; *pattern; pattern++)
        if (*pattern == '[') {
            parent[opened] = inside;
            inside = opened++;
        } else {
            pairs[inside].after = opened;
            inside = parent[inside];
        }
    for (uint32_t i = 0; i < count; i++)
        pairs[i].ends_row = pairs[i].after == (parent[i] == NONE ? count : pairs[parent[i]].after);
    return pairs;
}

static uint32_t pair_read_by(const Move *move) {
    return move->tape ? (move->tape - 1) / 2 : 0;
}

static uint32_t *homes_of(Arena *arena, const Machine *machine, Graph moves) {
    Edges edges = {0};
    for (uint32_t state = 0; state < moves.node_count; state++)
        EACH_TARGET (index, moves, state)
            PUSH(arena, edges, (Edge){state, machine->moves.items[*index].to});
    Components components = graph_components(arena, graph_from_edges(arena, moves.node_count, edges));
    uint32_t *latest = NEW_ARRAY(arena, uint32_t, components.count),
             *home = NEW_ARRAY(arena, uint32_t, moves.node_count);
    for (size_t component = components.count; component--;)
        for (int pass = 0; pass < 2; pass++) // the first takes in the component's own reads
            EACH_TARGET (state, components.members, component) {
                home[*state] = latest[component];
                EACH_TARGET (index, moves, *state) {
                    const Move *move = &machine->moves.items[*index];
                    uint32_t pair = pair_read_by(move) > home[*state] ? pair_read_by(move) : home[*state];
                    if (pair > latest[components.of[move->to]])
                        latest[components.of[move->to]] = pair;
                }
            }
    return home;
}

static uint32_t state_at(Tapes *tapes, uint32_t state, uint32_t pair, Mode mode) {
    uint32_t id = product_state(&tapes->product, (uint32_t[]){state, pair, mode}, 3, NULL);
    tapes->product.machine->states.items[id].accepts = pair == tapes->pair_count;
    return id;
}

static Place place_of(const Tapes *tapes, uint32_t state) {
    const uint32_t *key = product_key(&tapes->product, state);
    return (Place){key[0], key[1], key[2]};
}

static void go_to_next_pair(Tapes *tapes, uint32_t from, uint32_t state, Mode mode) {
    product_move(&tapes->product, (Move){0}, from, state_at(tapes, state, place_of(tapes, from).pair + 1, mode));
}

static void add_moves(Tapes *tapes, uint32_t state, Place place) {
    Product *product = &tapes->product;
    bool reads_later = false;
    EACH_TARGET (index, product->moves, place.state) {
        const Move *move = &product->source->moves.items[*index];
        reads_later |= pair_read_by(move) > place.pair;
        if (move->tape ? pair_read_by(move) == place.pair : place.mode == WORKING)
            product_move(product, *move, state, state_at(tapes, move->to, place.pair, WORKING));
    }
    if (reads_later)
        go_to_next_pair(tapes, state, place.state, ENTERING);
}

static const Spec *add_pairs_to_states(Tapes *tapes) {
    Product *product = &tapes->product;
    const Machine *source = product->source;
    for (uint32_t state = state_at(tapes, source->start, 0, WORKING); product_next(product, &state);) {
        Place place = place_of(tapes, state);
        if (place.mode == WORKING && place.pair < tapes->home[place.state]) {
            go_to_next_pair(tapes, state, place.state, WORKING);
            continue;
        }
        if (place.mode != ENDING)
            add_moves(tapes, state, place);
        bool may_end = place.mode == ENDING || (place.mode == WORKING && source->states.items[place.state].accepts);
        if (may_end && place.pair < tapes->pair_count)
            go_to_next_pair(tapes, state, source->start, ENDING);
    }
    return product_end(product, "following the %pattern");
}

static uint32_t part_for(Tapes *tapes, bool is_row, uint32_t from, uint32_t to) {
    uint32_t nonterminal = 1 + intern(&tapes->parts, &(Part){is_row, from, to}, sizeof(Part));
    if (nonterminal == tapes->grammar->nonterminals.count) {
        const State *state = &tapes->product.source->states.items[place_of(tapes, from).state];
        grammar_add_nonterminal(tapes->arena, tapes->grammar, (Naming){state->name, NULL, state->span});
    }
    return nonterminal;
}

static Part part_at(const Tapes *tapes, uint32_t nonterminal) {
    return *(const Part *)interned(&tapes->parts, nonterminal - 1);
}

static void produce(Tapes *tapes, uint32_t head, uint32_t first, uint32_t second) {
    grammar_add_production(tapes->arena, tapes->grammar, head, (Item[]){name_item(first), name_item(second)}, 2,
                           (Terms){0});
}

// A first tape is read before the rest, and a second one backwards after it.
static void add_read(Tapes *tapes, uint32_t head, const Move *move, uint32_t rest) {
    size_t count = move->reads.count;
    bool on_left = move->tape % 2;
    tapes->items.count = 0;
    PUSH(tapes->arena, tapes->items, name_item(on_left ? NONE : rest));
    for (size_t i = 0; i < count; i++)
        PUSH(tapes->arena, tapes->items, symbol_item(move->reads.items[on_left ? i : count - 1 - i]));
    PUSH(tapes->arena, tapes->items, name_item(on_left ? rest : NONE));
    grammar_add_production(tapes->arena, tapes->grammar, head, tapes->items.items, tapes->items.count, move->effect);
}

static bool changes_pair(const Tapes *tapes, const Move *move) {
    return place_of(tapes, move->from).pair != place_of(tapes, move->to).pair;
}

static void join_row(Tapes *tapes, uint32_t section, uint32_t row) {
    uint32_t longer = part_for(tapes, true, part_at(tapes, section).from, part_at(tapes, row).to);
    produce(tapes, longer, section, row);
}

// A row is the whole input, or fills the pair around it, or follows the section on its left.
static void extend_row(Tapes *tapes, uint32_t row) {
    Part part = part_at(tapes, row);
    uint32_t pair = place_of(tapes, part.from).pair;
    if (!pair) {
        produce(tapes, tapes->grammar->start, row, NONE);
    } else if (tapes->pairs[pair - 1].after > pair) {
        EACH_TARGET (index, tapes->arriving, part.from) {
            const Move *move = &tapes->product.machine->moves.items[*index];
            if (changes_pair(tapes, move))
                produce(tapes, part_for(tapes, false, move->from, part.to), row, NONE);
        }
    } else {
        PUSH(tapes->arena, tapes->at[part.from].rows, row);
        EACH (section, tapes->at[part.from].sections)
            join_row(tapes, *section, row);
    }
}

static void extend_section(Tapes *tapes, uint32_t section) {
    Part part = part_at(tapes, section);
    bool is_whole = part.from == tapes->product.machine->start;
    EACH_TARGET (index, tapes->arriving, part.from) {
        const Move *move = &tapes->product.machine->moves.items[*index];
        if (changes_pair(tapes, move))
            is_whole = true;
        else
            add_read(tapes, part_for(tapes, false, move->from, part.to), move, section);
    }
    if (is_whole && tapes->pairs[place_of(tapes, part.from).pair].ends_row) {
        extend_row(tapes, section);
    } else if (is_whole) {
        PUSH(tapes->arena, tapes->at[part.to].sections, section);
        EACH (row, tapes->at[part.to].rows)
            join_row(tapes, section, *row);
    }
}

// Parts grow from the inside out, so that each one that is made derives something. The first are the steps out of a
// pair that has none inside it.
static void make_first_parts(Tapes *tapes) {
    Arena *arena = tapes->arena;
    const Machine *machine = tapes->product.machine;
    Graph moves = useful_moves(arena, machine);
    Edges arriving = {0};
    for (size_t i = 0; i < moves.first[moves.node_count]; i++) {
        const Move *move = &machine->moves.items[moves.targets[i]];
        uint32_t pair = place_of(tapes, move->from).pair;
        PUSH(arena, arriving, (Edge){move->to, moves.targets[i]});
        if (changes_pair(tapes, move) && tapes->pairs[pair].after == pair + 1)
            produce(tapes, part_for(tapes, false, move->from, move->to), NONE, NONE);
    }
    tapes->arriving = graph_from_edges(arena, machine->states.count, arriving);
    tapes->at = NEW_ARRAY(arena, Border, machine->states.count);
}

Grammar *grammar_from_tapes(Job *job, const Spec *spec) {
    Arena *arena = job->arena;
    Tapes tapes = {.pair_count = (uint32_t)strlen(spec->machine->pattern) / 2, .arena = arena, .parts.arena = arena};
    tapes.pairs = pairs_of(arena, spec->machine->pattern, tapes.pair_count);
    product_begin(&tapes.product, job, spec);
    tapes.home = homes_of(arena, spec->machine, tapes.product.moves);
    if (!add_pairs_to_states(&tapes))
        return NULL;
    Grammar *grammar = tapes.grammar = grammar_new(arena, spec);
    grammar_add_nonterminal(arena, grammar,
                            (Naming){"S", NULL, spec->machine->states.items[spec->machine->start].span});
    make_first_parts(&tapes);
    for (uint32_t part = 1; part < grammar->nonterminals.count && !grammar_is_too_large(grammar); part++)
        (part_at(&tapes, part).is_row ? extend_row : extend_section)(&tapes, part);
    if (!grammar_is_too_large(grammar))
        return grammar;
    grammar_report_size(job, grammar, "following the %pattern");
    return NULL;
}
