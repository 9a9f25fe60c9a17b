#include "automaton/roles.h"

// A regular cycle is written out for each way into it.
enum { MOST_CYCLE_COPIES = 20000, MOST_UNFOLDED_PARTS = 200 };

typedef struct {
    Rules *rules;
    Arena *arena;
    VEC(Role) roles;
    Components cycles;
    uint32_t *uses, *outside_uses; // by name: from other names, and from other cycles
} Planner;

static bool is_inlined(const Planner *planner, uint32_t name) {
    return name != NONE && planner->roles.items[name] != ROLE_CALLED && planner->roles.items[name] != ROLE_BRACKETS;
}

static void find_cycles(Planner *planner) {
    const Rules *rules = planner->rules;
    Edges edges = {0};
    for (uint32_t name = 0; name < rules->names.count; name++)
        EACH (alternative, rules->names.items[name].alternatives)
            EACH (part, alternative->parts)
                if (is_inlined(planner, part->label.name))
                    PUSH(planner->arena, edges, (Edge){name, part->label.name});
    planner->cycles = graph_components(planner->arena, graph_from_edges(planner->arena, rules->names.count, edges));
    planner->uses = NEW_ARRAY(planner->arena, uint32_t, rules->names.count);
    planner->outside_uses = NEW_ARRAY(planner->arena, uint32_t, rules->names.count);
    EACH (edge, edges) {
        planner->uses[edge->to] += edge->from != edge->to;
        planner->outside_uses[edge->to] += planner->cycles.of[edge->from] != planner->cycles.of[edge->to];
    }
}

// Names that were added since the cycles were found are in none.
static bool recurs(const Planner *planner, uint32_t head, const Part *part) {
    uint32_t name = part->label.name;
    return is_inlined(planner, name) && name < planner->cycles.members.first[planner->cycles.count] &&
           planner->cycles.of[name] == planner->cycles.of[head];
}

static bool is_loop_start(uint32_t head, const Alternative *alternative, const Part *part) {
    return part == alternative->parts.items && part->label.name == head;
}

static bool is_embedded(const Planner *planner, uint32_t head, const Alternative *alternative, const Part *part) {
    return recurs(planner, head, part) && !is_loop_start(head, alternative, part) &&
           part + 1 < alternative->parts.items + alternative->parts.count;
}

// Its names recur only as last parts, but for one that may also start with itself.
static bool is_regular(const Planner *planner, uint32_t cycle) {
    size_t left_recursive = 0, entries = 0, parts = 0;
    EACH_TARGET (name, planner->cycles.members, cycle) {
        bool starts_with_itself = false;
        EACH (alternative, planner->rules->names.items[*name].alternatives) {
            parts += alternative->parts.count;
            EACH (part, alternative->parts) {
                if (is_embedded(planner, *name, alternative, part))
                    return false;
                starts_with_itself |= is_loop_start(*name, alternative, part);
            }
        }
        left_recursive += starts_with_itself;
        entries += planner->outside_uses[*name] > 0;
    }
    return left_recursive <= 1 && (entries <= 1 || entries * parts <= MOST_CYCLE_COPIES);
}

// `query : plain` takes the alternatives of `plain` if nothing else uses it, which may make its recursion direct.
static void absorb_second_rules(Planner *planner, uint32_t head) {
    Rules *rules = planner->rules;
    Alternatives *own = &rules->names.items[head].alternatives;
    for (size_t i = 0; i < own->count;) {
        Alternative unit = own->items[i];
        const Part *part = unit.parts.items;
        if (unit.parts.count != 1 || unit.effect || !recurs(planner, head, part) || part->label.name == head ||
            planner->uses[part->label.name] != 1) {
            i++;
            continue;
        }
        Alternatives *theirs = &rules->names.items[part->label.name].alternatives;
        bool names_itself = false;
        EACH (alternative, *theirs)
            EACH (inner, alternative->parts)
                names_itself |= inner->label.name == part->label.name;
        if (names_itself) {
            i++;
            continue;
        }
        own->items[i] = own->items[--own->count];
        EACH (alternative, *theirs) {
            alternative->precedence = alternative->precedence ? alternative->precedence : unit.precedence;
            PUSH(rules->arena, *own, *alternative);
        }
        theirs->count = 0;
    }
}

// A name that is just a row of parts may hide a bracket, as `begin-array = ws '[' ws` does.
static Alternative unfolded(const Planner *planner, uint32_t head, Alternative alternative) {
    const Rules *rules = planner->rules;
    Alternative flat = {.effect = alternative.effect, .precedence = alternative.precedence};
    VEC(Part) pending = {0};
    for (size_t i = alternative.parts.count; i-- > 0;)
        PUSH(planner->arena, pending, alternative.parts.items[i]);
    for (size_t budget = MOST_UNFOLDED_PARTS; pending.count;) {
        Part part = pending.items[--pending.count];
        const Name *name = is_inlined(planner, part.label.name) ? &rules->names.items[part.label.name] : NULL;
        const Alternative *only =
            name && name->alternatives.count == 1 && !name->length_effect ? name->alternatives.items : NULL;
        bool has_symbol = false;
        for (size_t i = 0; only && i < only->parts.count; i++) {
            has_symbol |= only->parts.items[i].label.name == NONE;
            only = only->parts.items[i].label.digit ? NULL : only; // a field's further digits must keep one user
        }
        if (!only || !has_symbol || only->effect || only->parts.count > budget || recurs(planner, head, &part)) {
            PUSH(rules->arena, flat.parts, part);
            continue;
        }
        budget -= only->parts.count;
        for (size_t i = only->parts.count; i-- > 0;)
            PUSH(planner->arena, pending, only->parts.items[i]);
    }
    return flat;
}

static bool is_bracket(const Part *part) {
    return part->label.name == NONE && !part->label.digit;
}

// As `if c then s` starts `if c then s else s`. Only LR's late choice can handle such a pair.
static bool extends_another(const Planner *planner, uint32_t head, const Alternative *longer) {
    EACH (other, planner->rules->names.items[head].alternatives) {
        size_t count = other->parts.count, same = 0;
        if (!count || count >= longer->parts.count || !recurs(planner, head, &other->parts.items[count - 1]))
            continue;
        while (same < count && other->parts.items[same].label.name == longer->parts.items[same].label.name &&
               other->parts.items[same].label.set == longer->parts.items[same].label.set)
            same++;
        if (same == count)
            return true;
    }
    return false;
}

// The bracketed part starts as late as it can and ends as late as it can, where the least is left to doubt.
static void cut_brackets(Planner *planner, uint32_t head, size_t number) {
    Rules *rules = planner->rules;
    Alternative written = rules->names.items[head].alternatives.items[number];
    bool has_embedded = false;
    EACH (part, written.parts)
        has_embedded |= is_embedded(planner, head, &written, part);
    if (!has_embedded)
        return;
    // An operator with a middle operand is left to precedence, or to a lexer's grammar as it was written for Bison.
    if (recurs(planner, head, &written.parts.items[written.parts.count - 1]) &&
        (written.precedence || rules->recognizer->spec->input == INPUT_TOKENS ||
         extends_another(planner, head, &written)))
        return;
    Alternative whole = unfolded(planner, head, written), inner = {0}, outer = whole;
    const Part *opening = NULL, *closing = NULL, *last_embedded = NULL;
    EACH (part, whole.parts) {
        if (is_embedded(planner, head, &whole, part))
            last_embedded = part;
        else if (is_bracket(part))
            *(last_embedded ? &closing : &opening) = part;
    }
    if (!opening || !closing || closing < last_embedded)
        return;
    uint32_t name = rules_add_name(rules, head);
    PUSH(planner->arena, planner->roles, ROLE_BRACKETS);
    outer.parts.items = NULL, outer.parts.count = outer.parts.capacity = 0;
    EACH (part, whole.parts) {
        if (part < opening || part > closing)
            PUSH(rules->arena, outer.parts, *part);
        else
            PUSH(rules->arena, inner.parts, *part);
        if (part == closing)
            PUSH(rules->arena, outer.parts, name_part(name, part->place));
    }
    PUSH(rules->arena, rules->names.items[name].alternatives, inner);
    rules->names.items[head].alternatives.items[number] = outer;
}

// Every cycle has a way in, and so a name with two users. To call those is enough.
static void call_if_needed(Planner *planner, uint32_t name) {
    bool is_needed = planner->uses[name] > 1;
    EACH (alternative, planner->rules->names.items[name].alternatives)
        EACH (part, alternative->parts)
            is_needed |= part->label.name == name && is_embedded(planner, name, alternative, part);
    if (is_needed)
        planner->roles.items[name] = ROLE_CALLED;
}

static void cut_all_brackets(Planner *planner, uint32_t name) {
    for (size_t i = 0; i < planner->rules->names.items[name].alternatives.count; i++)
        cut_brackets(planner, name, i);
}

static void in_irregular_cycles(Planner *planner, void (*treat)(Planner *, uint32_t name)) {
    for (uint32_t cycle = 0; cycle < planner->cycles.count; cycle++)
        if (planner->cycles.cyclic[cycle] && !is_regular(planner, cycle))
            EACH_TARGET (name, planner->cycles.members, cycle)
                treat(planner, *name);
    find_cycles(planner);
}

// Each way round a cycle through a sized item counts its symbols once more, which no finite automaton can do.
static void call_recursive(Planner *planner, bool only_sized) {
    bool has_called = false;
    for (uint32_t name = 0; name < planner->rules->names.count; name++)
        if (planner->cycles.cyclic[planner->cycles.of[name]] &&
            (!only_sized || planner->rules->names.items[name].length_effect)) {
            planner->roles.items[name] = ROLE_CALLED;
            has_called = true;
        }
    if (has_called)
        find_cycles(planner);
}

Roles assign_roles(Rules *rules, Inlining inlining) {
    Planner planner = {.rules = rules, .arena = rules->arena};
    EACH (name, rules->names)
        PUSH(planner.arena, planner.roles,
             name->scope || name->must_be_called || (inlining == INLINE_NOTHING && !name->must_be_inlined)
                 ? ROLE_CALLED
                 : ROLE_IN_PLACE);
    planner.roles.items[rules->root] = ROLE_CALLED;
    find_cycles(&planner);
    call_recursive(&planner, true);
    if (inlining == INLINE_ALL) {
        in_irregular_cycles(&planner, absorb_second_rules);
        in_irregular_cycles(&planner, cut_all_brackets);
        in_irregular_cycles(&planner, call_if_needed);
    } else {
        call_recursive(&planner, false);
    }
    for (uint32_t cycle = 0; cycle < planner.cycles.count; cycle++) {
        size_t uses = 0;
        EACH_TARGET (name, planner.cycles.members, cycle)
            uses += planner.outside_uses[*name];
        EACH_TARGET (name, planner.cycles.members, cycle)
            if ((uses > 1 || rules->names.items[*name].length_effect) && planner.outside_uses[*name])
                planner.roles.items[*name] = ROLE_SHARED;
    }
    return (Roles){planner.roles.items, planner.outside_uses, planner.cycles};
}
