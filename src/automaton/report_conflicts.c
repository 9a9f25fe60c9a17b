// Where parses fork: the conflicts that the shortest inputs lead to, one for each pair of rules.
#include "automaton/report.h"

#include "automaton/guards.h"
#include "base/refine.h"
#include "runtime/core/input.h"
#include "syntax/print.h"

enum { MOST_SHOWN = 5, LONGEST_EXAMPLE = 200, MOST_EXAMPLES_TRIED = 50, STEPS_FOR_AN_EXAMPLE = 100000 };

// One way on in a column, and its place in the rules.
typedef struct {
    const Reduction *reduction;
    const Transition *transition;
    uint32_t position; // where the reduction ends, or the transition leads
    Place place;
} PlacedWay;

typedef struct {
    uint32_t state, column;
    PlacedWay ways[2];
} Conflict;

// Of the places that the position stands for, the one with the least left to read.
static Place last_place(const Automaton *automaton, const Position *position) {
    const Grammar *grammar = automaton->network->rules->grammar;
    Place best = position->endings.items->place;
    if (best.production != NONE)
        return best;
    size_t least = SIZE_MAX;
    EACH (place, position->places) {
        size_t left = grammar->productions.items[place->production].items.count - place->dot;
        best = left < least ? *place : best;
        least = left < least ? left : least;
    }
    return best;
}

static PlacedWay way_of_reduction(const Automaton *automaton, const LrState *state, const Reduction *reduction) {
    PlacedWay way = {reduction, NULL, state->items.items->position, NO_PLACE};
    EACH (item, state->items) {
        const Position *position = &automaton->network->positions.items[item->position];
        if (position->name == reduction->name && item->depth == reduction->depth && position->endings.count)
            way = (PlacedWay){reduction, NULL, item->position, last_place(automaton, position)};
    }
    return way;
}

static bool find_step(const Automaton *automaton, uint32_t position, uint32_t column, PlacedWay *way) {
    EACH (step, automaton->network->positions.items[position].steps) {
        const Label *label = label_of(automaton->network, step);
        bool reads = label->name != NONE
                         ? automaton->columns.of_name[label->name] == column
                         : column < automaton->columns.class_count && set_has(automaton->alphabet, label->set, column);
        if (reads && label->effect == way->transition->effect && label->digit == way->transition->digit) {
            way->position = step->target;
            way->place = step->place;
            return true;
        }
    }
    return false;
}

// By a step of the state, since the target may be one state for the places after many different symbols.
static PlacedWay way_of_transition(const Automaton *automaton, const LrState *state, uint32_t column,
                                   const Transition *transition) {
    PlacedWay way = {NULL, transition, automaton->states.items[transition->target].items.items->position, NO_PLACE};
    if (transition->is_empty)
        return way;
    EACH (item, state->items)
        if (transition->pushes != ZG_ONLY_CALLS && find_step(automaton, item->position, column, &way))
            return way;
    EACH (name, automaton->predictions.items[state->prediction].names)
        if (find_step(automaton, automaton->network->start_of[*name], column, &way))
            break;
    return way;
}

// False if no two ways can be open at once.
static bool find_ways(const Automaton *automaton, Conflict *conflict) {
    const LrState *state = &automaton->states.items[conflict->state];
    Way ways[2];
    if (!find_competing_ways(automaton, state, conflict->column, false, ways))
        return false;
    for (size_t i = 0; i < LENGTH_OF(ways); i++)
        conflict->ways[i] = ways[i].reduction
                                ? way_of_reduction(automaton, state, ways[i].reduction)
                                : way_of_transition(automaton, state, conflict->column, ways[i].transition);
    return true;
}

// Of a group, a class for which the state forks.
static bool forks_in(const Automaton *automaton, Indexes columns, Conflict *conflict) {
    EACH (column, columns) {
        conflict->column = *column;
        if (*column >= automaton->columns.first_name && find_ways(automaton, conflict))
            return true;
        if (*column < automaton->columns.first_name)
            EACH_TARGET (class_id, automaton->columns.classes_of, *column) {
                conflict->column = *class_id;
                if (find_ways(automaton, conflict))
                    return true;
            }
    }
    return false;
}

// A prediction's fork may be hidden in this state.
static bool find_conflict(const Automaton *automaton, const Indexes *predicted_forks, Conflict *conflict) {
    Arena scratch = {0};
    const LrState *state = &automaton->states.items[conflict->state];
    bool forks = forks_in(automaton, set_members(&scratch, automaton->alphabet, state->contested), conflict) ||
                 forks_in(automaton, forking_columns(&scratch, state->transitions), conflict) ||
                 forks_in(automaton, predicted_forks[state->prediction], conflict);
    arena_free(&scratch);
    return forks;
}

static bool is_settled_by_precedence(const Conflict *conflict) {
    const PlacedWay *ways = conflict->ways;
    return ways[0].reduction && ways[1].transition && ways[0].reduction->precedence && ways[1].transition->precedence;
}

static const char *remark_on(const Automaton *automaton, const Conflict *conflict) {
    const PlacedWay *ways = conflict->ways;
    if (is_settled_by_precedence(conflict))
        return set_has(automaton->alphabet, ways[0].reduction->yields, conflict->column)
                   ? "; precedence prefers to go on"
                   : "; precedence prefers to end";
    if (ways[0].reduction)
        return automaton->network->rules->names.items[ways[0].reduction->name].scope ? "; its counters may tell which"
                                                                                     : "";
    const Transition *a = ways[0].transition, *b = ways[1].transition;
    if (a->is_empty || b->is_empty)
        return ", as a node may be empty here";
    return a->effect != b->effect || a->worth != b->worth || a->digit != b->digit || a->digit_effect != b->digit_effect
               ? ", which count differently"
           : !a->pushes != !b->pushes ? ", which nest differently"
                                      : ", which would take too many states to follow together";
}

static void print_conflict(Text *out, const Automaton *automaton, const Conflict *conflict) {
    uint32_t column = conflict->column;
    text_puts(out, "fork: on ");
    if (column >= automaton->columns.first_name)
        print_called_name(out, automaton, automaton->columns.names.items[column - automaton->columns.first_name]);
    else
        print_classes(out, automaton, (Indexes){&column, 1, 1});
    for (size_t i = 0; i < LENGTH_OF(conflict->ways); i++) {
        text_printf(out, "%s %s `", i ? " or" : ",", conflict->ways[i].reduction ? "end" : "go on to");
        print_place(out, automaton, conflict->ways[i].position, conflict->ways[i].place, "•");
        text_putc(out, '`');
    }
    text_printf(out, "%s\n", remark_on(automaton, conflict));
}

static bool has_example(const Automaton *automaton, const Examples *examples, const Conflict *conflict) {
    return !zg_has_views(&automaton->network->rules->recognizer->grammar) &&
           example_length(examples, conflict->state, conflict->column) <= LONGEST_EXAMPLE;
}

static Indexes example_symbols(Arena *arena, const Automaton *automaton, const Examples *examples,
                               const Conflict *conflict) {
    Indexes classes = example_for(arena, examples, conflict->state, conflict->column), symbols = {0};
    EACH (class_id, classes)
        if (*class_id != ZG_END)
            PUSH(arena, symbols, example_symbol(automaton, *class_id));
    return symbols;
}

static bool can_be_read(Arena *arena, const Recognizer *recognizer, Indexes symbols, bool is_whole) {
    const Spec *spec = recognizer->spec;
    Text text = {.arena = arena};
    EACH (symbol, symbols) {
        if (spec->input == INPUT_TOKENS)
            text_printf(&text, " %s", spec->tokens.items[*symbol].word);
        else if (spec->input == INPUT_UTF8)
            text_put_utf8(&text, *symbol);
        else
            text_putc(&text, (char)*symbol);
    }
    recog_result result;
    recog_options options = {.engine = RECOG_STREAM, .step_limit = STEPS_FOR_AN_EXAMPLE};
    return recognizer_run(recognizer, text_string(&text), text.length, &options, &result) != RECOG_REJECT ||
           (!is_whole && result.position == text.length);
}

// A lookahead is for all the places that a state stands for, so some of them can't follow the shortest way there.
static Conflict with_readable_example(Arena *arena, const Automaton *automaton, const Examples *examples,
                                      Conflict conflict) {
    Indexes classes = set_members(arena, automaton->alphabet, automaton->states.items[conflict.state].contested);
    for (size_t i = 0; i < classes.count && i < MOST_EXAMPLES_TRIED && has_example(automaton, examples, &conflict);
         i++) {
        Conflict other = {conflict.state, classes.items[i], {{0}}};
        if (find_ways(automaton, &other) && is_settled_by_precedence(&other) == is_settled_by_precedence(&conflict) &&
            can_be_read(arena, automaton->network->rules->recognizer,
                        example_symbols(arena, automaton, examples, &other), other.column == ZG_END))
            return other;
    }
    return conflict;
}

static void print_example(Text *out, const Automaton *automaton, const Examples *examples, const Conflict *conflict) {
    Indexes symbols = example_symbols(out->arena, automaton, examples, conflict);
    Terminal input = {0};
    EACH (symbol, symbols)
        PUSH(out->arena, input, symbol_range(out->arena, *symbol, *symbol));
    text_puts(out, conflict->column == ZG_END ? "example: the input " : "example: an input that starts with ");
    if (input.count)
        print_terminal(out, automaton->network->rules->recognizer->spec, input);
    text_puts(out, input.count ? "\n" : "''\n");
}

// Those that precedence settles come last, and otherwise the nearest first.
typedef struct {
    uint32_t is_settled, length, index;
} Rank;

void report_conflicts(Text *out, const Automaton *automaton) {
    Arena *arena = out->arena;
    const Examples *examples = find_examples(arena, automaton);
    Indexes *predicted_forks = NEW_ARRAY(arena, Indexes, automaton->predictions.count);
    for (size_t i = 0; i < automaton->predictions.count; i++)
        predicted_forks[i] = forking_columns(arena, automaton->predictions.items[i].transitions);
    VEC(Conflict) conflicts = {0};
    VEC(Rank) ranks = {0};
    size_t settled = 0;
    for (Conflict conflict = {0}; conflict.state < automaton->states.count; conflict.state++) {
        if (!find_conflict(automaton, predicted_forks, &conflict))
            continue;
        uint64_t length = example_length(examples, conflict.state, conflict.column);
        settled += is_settled_by_precedence(&conflict);
        PUSH(arena, ranks,
             (Rank){is_settled_by_precedence(&conflict), length < NONE ? (uint32_t)length : NONE,
                    (uint32_t)conflicts.count});
        PUSH(arena, conflicts, conflict);
    }
    SORT_UNIQUE(ranks);
    text_printf(out, "conflicts: in %zu state%s", conflicts.count, conflicts.count == 1 ? "" : "s");
    text_printf(out, settled ? ", %zu of them with precedence\n" : "\n", settled);
    Interner shown = {.arena = arena};
    for (size_t i = 0; i < ranks.count && shown.keys.count < MOST_SHOWN; i++) {
        const Conflict *conflict = &conflicts.items[ranks.items[i].index];
        uint32_t rules[] = {rule_at(automaton, conflict->ways[0].position, conflict->ways[0].place),
                            rule_at(automaton, conflict->ways[1].position, conflict->ways[1].place)};
        if (!intern_is_new(&shown, rules, sizeof rules))
            continue;
        if (!i && !ranks.items[i].is_settled) {
            text_puts(out, "not on the fast path: rule ");
            print_name(out, automaton->network->rules->recognizer->spec->rules.items[rules[0]].name);
            text_puts(out, ", where neither the counters nor the first guess settle a fork\n");
        }
        Conflict chosen = with_readable_example(arena, automaton, examples, *conflict);
        print_conflict(out, automaton, &chosen);
        if (has_example(automaton, examples, &chosen))
            print_example(out, automaton, examples, &chosen);
    }
}
