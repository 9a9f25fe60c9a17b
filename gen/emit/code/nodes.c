// The nodes' part in the emitted code. It fills the reporter's queue, and stops when that is full.
#include "emit/code/coder.h"

static bool has_nodes(const Coder *coder) {
    return coder->grammar->nodes.kinds != NULL;
}

// The stack ends where the levels do.
void declare_reporter(Coder *coder) {
    if (!has_nodes(coder))
        return;
    code_line(coder, "zg_reporter *reporter = &parser->reporter;");
    code_line(coder, "const bool makes_nodes = reporter->is_on;");
    code_line(coder, "ZG_MAYBE_UNUSED zg_level *levels = makes_nodes ? reporter->levels + reporter->base : NULL;");
    code_line(coder, "size_t queued = reporter->queued;");
    code_line(coder, "zg_tally tally = reporter->tally;");
    code_line(coder, "ZG_MAYBE_UNUSED size_t shifted_queued = queued;");
    code_line(coder, "ZG_MAYBE_UNUSED zg_tally shifted_tally = tally;");
    code_line(coder, "if (makes_nodes && reporter->level_capacity - reporter->base < parser->capacity)");
    code_line(coder, "    stack_end = stack + (reporter->level_capacity - reporter->base);");
}

void store_reporter(Coder *coder) {
    if (!has_nodes(coder))
        return;
    code_line(coder, "reporter->queued = queued;");
    code_line(coder, "reporter->tally = tally;");
}

const char *reporter_copies(const Coder *coder, bool is_saving) {
    if (!has_nodes(coder))
        return "";
    const char *part = coder->grammar->nodes.has_numbers ? "" : ".nodes";
    return arena_printf(coder->out->arena,
                        is_saving ? ", shifted_queued = queued, shifted_tally%s = tally%s"
                                  : ", queued = shifted_queued, tally%s = shifted_tally%s",
                        part, part);
}

void note_push_in_code(Coder *coder) {
    if (!has_nodes(coder))
        return;
    code_line(coder, "if (makes_nodes)");
    code_line(coder, "    zg_open_level(&zg_tables, &levels[top - stack], ZG_INPUT_OFFSET, &tally);");
}

void note_digit_in_code(Coder *coder, const Transition *transition) {
    if (!transition->worth)
        return;
    code_line(coder, "if (makes_nodes)");
    code_line(coder, "    zg_add_to_number(&tally, growth, %u);", transition->worth);
}

void require_room_for_node(Coder *coder, const Reduction *reduction, const char *failure) {
    if (reduction->node)
        give_up_if(coder, "makes_nodes && queued == reporter->queue_capacity", failure);
}

void note_node_in_code(Coder *coder, const Reduction *reduction) {
    if (!reduction->node)
        return;
    code_line(coder, "if (makes_nodes)");
    code_line(coder,
              "    zg_make_node(&zg_tables, &reporter->queue[queued++], %u, &levels[top - stack - 1], ZG_INPUT_OFFSET, "
              "&tally);",
              reduction->node);
}
