// Two moves from one state exclude each other when they want different symbols, stack tops or test results.
#include "machine/determinism.h"

#include "base/graph.h"

enum { MOST_PAIRS_COMPARED = 30000000 };

static bool sets_meet(SymbolSet set, SymbolSet other) {
    for (size_t i = 0, j = 0; i < set.count && j < other.count;) {
        if (set.items[i].last < other.items[j].first)
            i++;
        else if (other.items[j].last < set.items[i].first)
            j++;
        else
            return true;
    }
    return false;
}

static bool inputs_agree(const Move *a, const Move *b) {
    if (a->marker || b->marker)
        return !a->reads.count && !b->reads.count && (!a->marker || !b->marker || a->marker == b->marker);
    for (size_t i = 0; a->tape == b->tape && i < a->reads.count && i < b->reads.count; i++)
        if (!sets_meet(a->reads.items[i], b->reads.items[i]))
            return false;
    return true;
}

static bool stacks_agree(const Move *a, const Move *b) {
    for (size_t i = 0; i < a->pop.count && i < b->pop.count; i++)
        if (a->pop.items[i] != b->pop.items[i])
            return false;
    return !(a->needs_bottom || b->needs_bottom) || (!a->pop.count && !b->pop.count);
}

static bool needs_more_than_zero(const Move *move, uint32_t counter) {
    EACH (test, move->tests)
        if (test->counter == counter && !test->is_zero)
            return true;
    EACH (term, move->effect)
        if (term->counter == counter && term->amount < 0)
            return true;
    return false;
}

static bool zero_tests_allow(const Move *tester, const Move *other) {
    EACH (test, tester->tests)
        if (test->is_zero && needs_more_than_zero(other, test->counter))
            return false;
    return true;
}

static void compare_with_earlier(Choice *choice, const Move *moves, const uint32_t *first, const uint32_t *index) {
    const Move *b = &moves[*index];
    for (; first < index && !choice->first; first++) {
        const Move *a = &moves[*first];
        if (stacks_agree(a, b) && inputs_agree(a, b) && zero_tests_allow(a, b) && zero_tests_allow(b, a))
            *choice = (Choice){true, a, b};
    }
}

Choice find_choice(const Machine *machine) {
    Arena scratch = {0};
    Edges owners = {0};
    for (uint32_t i = 0; i < machine->moves.count; i++)
        PUSH(&scratch, owners, (Edge){machine->moves.items[i].from, i});
    Graph moves = graph_from_edges(&scratch, machine->states.count, owners);
    Choice choice = {.is_known = true};
    size_t compared = 0;
    for (size_t i = 0; i < machine->moves.count && choice.is_known && !choice.first; i++) {
        const uint32_t *index = moves.targets + i;
        const uint32_t *first = moves.targets + moves.first[machine->moves.items[*index].from];
        compared += (size_t)(index - first);
        choice.is_known = compared <= MOST_PAIRS_COMPARED;
        compare_with_earlier(&choice, machine->moves.items, first, index);
    }
    arena_free(&scratch);
    return choice;
}
