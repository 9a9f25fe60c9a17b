// A function for each run that some state passes. It ends a short one without a call.
#include "runtime/stream/runs.h"
#include "automaton/report.h"
#include "emit/code/coder.h"

// Smaller sets mostly have short runs, and blanks nearly always. More ranges cost more than the call.
enum { FEWEST_BYTES_FOR_A_BLOCK = 10, MOST_RANGES_FOR_A_BLOCK = 4 };

static Run numbered_run(const Coder *coder, uint32_t number) {
    const uint8_t *table = zg_run_at(coder->grammar, number);
    Run run = {.is_multibyte = table[ZG_RUN_IS_MULTIBYTE]};
    for (size_t byte = 0; byte < BYTE_VALUES; byte++)
        run.bytes.has[byte] = zg_run_has(table, (unsigned char)byte);
    return run;
}

Run run_in(const Coder *coder, uint32_t state) {
    return numbered_run(coder, state == ANY_STATE ? 0 : coder->grammar->stream.run_of[state]);
}

void emit_run(Coder *coder, uint32_t state) {
    uint32_t number = coder->grammar->stream.run_of[state];
    if (!number)
        return;
    intern(&coder->runs, &number, sizeof number);
    code_line(coder, "at = zg_pass_run_%u(parser, at, end);", number);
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

static void emit_block(Coder *coder, SymbolSet stops, bool is_multibyte) {
    Text *out = coder->out;
    coder->has_blocks = true;
    text_puts(out, "    uint64_t stops = end - at < 16 ? 0 : zg_mask_of(");
    EACH (range, stops)
        text_printf(out, "%szg_between(at, %s, %s)",
                    range > stops.items ? " | "
                    : stops.count > 1   ? "\n        "
                                        : "",
                    byte_as_code(out->arena, range->first), byte_as_code(out->arena, range->last));
    text_puts(out, ");\n");
    code_line(coder, "if (ZG_LIKELY(stops != 0)%s)", is_multibyte ? " && at[zg_first_marked(stops)] < 0x80" : "");
    code_line(coder, "    return at + zg_first_marked(stops);");
}

// Whatever is left takes the call.
static void emit_loop(Coder *coder, const Run *run, const char *call) {
    code_line(coder, "while (at < end && %s)", test_of_byte(coder, "*at", &run->bytes, true));
    code_line(coder, "    at++;");
    if (run->is_multibyte)
        code_line(coder, "return at < end && *at >= 0x80 ? %s : at;", call);
    else
        code_line(coder, "return (void)parser, at;");
}

static void emit_with_vectors(Coder *coder, const Run *run, const char *call) {
    SymbolSet stops = ranges_outside(coder->out->arena, run->bytes);
    if (count_bytes(&run->bytes) < FEWEST_BYTES_FOR_A_BLOCK && !run->is_multibyte) {
        code_line(coder, "for (zg_text start = at; at - start < ZG_SHORT_RUN; at++)");
        code_line(coder, "    if (at == end || %s)", test_of_byte(coder, "*at", &run->bytes, false));
        code_line(coder, "        return at;");
    } else if (count_bytes(&run->bytes) && stops.count <= MOST_RANGES_FOR_A_BLOCK) {
        emit_block(coder, stops, run->is_multibyte);
    }
    code_line(coder, "return %s;", call);
}

static void emit_run_function(Coder *coder, uint32_t number) {
    Text *out = coder->out, symbols = {.arena = out->arena};
    Run run = numbered_run(coder, number);
    size_t count = count_bytes(&run.bytes);
    const char *call = arena_printf(out->arena, "zg_rest_of_run(parser, %u, at, end)", number);
    text_puts(&symbols, "A run of ");
    print_symbols(&symbols, coder->automaton, ranges_of_bytes(out->arena, &run.bytes));
    if (run.is_multibyte)
        text_printf(&symbols, "%sall symbols past ASCII", count ? " and " : "");
    text_printf(out,
                "\n%s\nZG_INLINE ZG_HOT zg_text zg_pass_run_%u(const zg_parser *parser, zg_text at, zg_text end) {\n",
                as_comment(out->arena, text_string(&symbols)), number);
    if (count == BYTE_VALUES) {
        code_line(coder, "return (void)parser, (void)at, end;");
    } else if (count < FEWEST_BYTES_FOR_A_BLOCK && run.bytes.has[' '] && !run.is_multibyte) {
        emit_loop(coder, &run, call);
    } else {
        text_puts(out, "#ifdef ZG_BLOCKS\n");
        emit_with_vectors(coder, &run, call);
        text_puts(out, "#else\n");
        emit_loop(coder, &run, call);
        text_puts(out, "#endif\n");
    }
    text_puts(out, "}\n");
}

void declare_runs(Coder *coder) {
    for (uint32_t i = 0; i < coder->runs.keys.count; i++)
        emit_run_function(coder, *(const uint32_t *)interned(&coder->runs, i));
}
