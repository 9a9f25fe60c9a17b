// A function for each run that some state passes. It ends a short one without a call.
#include "runtime/stream/runs.h"
#include "emit/code/coder.h"

// Smaller sets, such as blanks, mostly have runs of a byte or two. More ranges cost more than the call.
enum { FEWEST_BYTES_FOR_A_BLOCK = 10, MOST_RANGES_FOR_A_BLOCK = 4 };

static ByteSet bytes_of(const uint8_t *run) {
    ByteSet set;
    for (size_t byte = 0; byte < BYTE_VALUES; byte++)
        set.has[byte] = zg_run_has(run, (unsigned char)byte);
    return set;
}

Run run_in(const Coder *coder, uint32_t state) {
    const uint8_t *run = zg_run_at(coder->grammar, state == ANY_STATE ? 0 : coder->grammar->stream.run_of[state]);
    return (Run){bytes_of(run), run[ZG_RUN_IS_WIDE]};
}

void emit_run(Coder *coder, uint32_t state) {
    uint32_t number = coder->grammar->stream.run_of[state];
    if (!number)
        return;
    intern(&coder->runs, &number, sizeof number);
    code_line(coder, "at = zg_pass_run_%u(first, at, end);", number);
}

// The last may go round from 0xFF to 0.
static SymbolSet ranges_outside(Arena *arena, ByteSet set) {
    for (size_t byte = 0; byte < BYTE_VALUES; byte++)
        set.has[byte] = !set.has[byte];
    SymbolSet ranges = ranges_of_bytes(arena, &set);
    if (ranges.count < 2 || !set.has[0] || !set.has[UINT8_MAX])
        return ranges;
    ranges.items[ranges.count - 1].last = ranges.items[0].last;
    return (SymbolSet){ranges.items + 1, ranges.count - 1, 0};
}

static void emit_block(Coder *coder, SymbolSet stops, bool is_wide) {
    Text *out = coder->out;
    text_puts(out, "#ifdef ZG_BLOCKS\n    uint64_t stops = end - at < 16 ? 0 : zg_mask_of(");
    EACH (range, stops)
        text_printf(out, "%szg_between(at, %s, %s)", range > stops.items ? " |\n        " : "\n        ",
                    byte_as_code(out->arena, range->first), byte_as_code(out->arena, range->last));
    text_puts(out, ");\n");
    code_line(coder, "if (ZG_LIKELY(stops != 0)%s)", is_wide ? " && at[zg_first_marked(stops)] < 0x80" : "");
    code_line(coder, "    return at + zg_first_marked(stops);");
    text_puts(out, "#endif\n");
}

static void emit_run_function(Coder *coder, uint32_t number) {
    Text *out = coder->out;
    const uint8_t *run = zg_run_at(coder->grammar, number);
    ByteSet bytes = bytes_of(run);
    SymbolSet stops = ranges_outside(out->arena, bytes);
    size_t count = count_bytes(&bytes);
    const char *call =
        arena_printf(out->arena, "return zg_end_of_run(zg_run_at(&zg_tables, %u), first, at, end);", number);
    text_printf(out, "\n%s%s\nZG_INLINE ZG_HOT zg_text zg_pass_run_%u(zg_text first, zg_text at, zg_text end) {\n",
                count ? bytes_as_comment(coder, &bytes) : "/* no ASCII */",
                run[ZG_RUN_IS_WIDE] ? " /* and all symbols past ASCII */" : "", number);
    if (count == BYTE_VALUES) {
        code_line(coder, "return (void)first, (void)at, end;");
    } else if (count < FEWEST_BYTES_FOR_A_BLOCK && !run[ZG_RUN_IS_WIDE]) {
        code_line(coder, "for (zg_text start = at; at < end && %s; at++)", test_of_byte(coder, "*at", &bytes, true));
        code_line(coder, "    if (at - start == ZG_SHORT_RUN)");
        code_line(coder, "        %s", call);
        code_line(coder, "return at;");
    } else {
        if (count && stops.count <= MOST_RANGES_FOR_A_BLOCK)
            emit_block(coder, stops, run[ZG_RUN_IS_WIDE]);
        code_line(coder, "%s", call);
    }
    text_puts(out, "}\n");
}

void declare_runs(Coder *coder) {
    for (uint32_t i = 0; i < coder->runs.keys.count; i++)
        emit_run_function(coder, *(const uint32_t *)interned(&coder->runs, i));
}
