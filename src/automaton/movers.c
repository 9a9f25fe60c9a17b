// The steps that the items of a state can take, sorted into columns.
#include "automaton/state_builder.h"

#include "base/refine.h"

void add_movers(StateBuilder *builder, Movers *movers, StateItem item, uint32_t source) {
    const Automaton *automaton = builder->automaton;
    EACH (step, builder->positions[item.position].steps) {
        const Label *label = label_of(automaton->network, step);
        if (label->name == NONE && !builder->columns_of[label->set].count)
            builder->columns_of[label->set] = columns_of_set(builder->arena, automaton, label->set);
        Indexes columns = label->name == NONE ? builder->columns_of[label->set]
                                              : (Indexes){&automaton->columns.of_name[label->name], 1, 1};
        EACH (column, columns)
            PUSH(builder->arena, *movers,
                 (Mover){*column, label->effect, label->digit, label->digit_effect, label->worth, step->target,
                         item.depth, source, label->precedence});
    }
}

static Movers movers_in(Movers all, uint32_t column) {
    size_t first = LOWER_BOUND(all, column), end = LOWER_BOUND(all, column + 1);
    return first < end ? (Movers){all.items + first, end - first, 0} : (Movers){0};
}

Movers movers_on(StateBuilder *builder, Movers all, uint32_t column, Movers *scratch) {
    const Columns *columns = &builder->automaton->columns;
    bool has_group = column < columns->class_count && columns->group_of[column] != column;
    const Movers parts[] = {movers_in(all, column),
                            has_group ? movers_in(all, columns->group_of[column]) : (Movers){0}};
    if (!parts[0].count || !parts[1].count)
        return parts[!parts[0].count];
    scratch->count = 0;
    for (size_t i = 0; i < LENGTH_OF(parts); i++)
        EACH (mover, parts[i]) {
            PUSH(builder->arena, *scratch, *mover);
            scratch->items[scratch->count - 1].column = column;
        }
    SORT_UNIQUE(*scratch);
    return *scratch;
}

bool add_alike(const Mover *a, const Mover *b) {
    return a->effect == b->effect && a->digit == b->digit && a->digit_effect == b->digit_effect && a->worth == b->worth;
}

Movers next_alike(Movers movers, Movers last) {
    size_t first = last.count ? (size_t)(last.items - movers.items) + last.count : 0, end = first;
    while (end < movers.count && add_alike(&movers.items[first], &movers.items[end]))
        end++;
    return first < end ? (Movers){movers.items + first, end - first, 0} : (Movers){0};
}

Transition transition_for(Movers alike, uint32_t column) {
    Transition transition = {column, .effect = alike.items->effect, .digit = alike.items->digit,
                             .digit_effect = alike.items->digit_effect, .worth = alike.items->worth};
    EACH (mover, alike)
        if (mover->precedence > transition.precedence)
            transition.precedence = mover->precedence;
    return transition;
}
