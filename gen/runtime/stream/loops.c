/* The parser's hot loops. They pass runs and take the simple steps themselves, and leave the rest to its full step. */
#include "runtime/stream/simple_step.h"

#include "runtime/core/lexer.h"

#if ZG_HAS_CHARACTERS
ZG_INTERNAL const unsigned char *zg_parse_bytes(zg_parser *parser, const unsigned char *at, const unsigned char *end) {
    const zg_grammar *grammar = ZG_GRAMMAR(parser->task);
    const uintptr_t origin = parser->offset - (uintptr_t)at;
    while (zg_parser_reaches(parser, (size_t)(origin + (uintptr_t)at))) {
        at = zg_simple_moves(parser, at, end);
        if (!zg_parser_reaches(parser, (size_t)(origin + (uintptr_t)at)) || at == end || parser->wants_prefix)
            break;
        zg_symbol symbol = zg_symbol_of(grammar->alphabet.of_byte[*at], *at);
        const unsigned char *start = at;
        if (symbol.class_id != ZG_NO_CLASS)
            at += zg_parser_step(parser, symbol, false) == ZG_MOVED;
#if ZG_HAS_BYTE_LOOPS
        else
            at = zg_pass_long_symbols(parser, at, end);
#endif
        if (at == start)
            break;
    }
    return at;
}
#endif

#if ZG_HAS_QUICK_ACCEPT
ZG_OWN_FRAME ZG_INTERNAL bool zg_accepts_at_once(const unsigned char *text, size_t length) {
    enum { LONGEST = 4096 }; /* since it may be read again */
    zg_parser parser;
    parser.task = NULL;
    parser.now.state = ZG_START_STATE;
    parser.stack = parser.shallow_stack;
    parser.depth = 0;
    parser.capacity = ZG_SHALLOW_STACK;
    parser.wants_prefix = parser.could_end = false;
    return length && length <= LONGEST && zg_simple_moves(&parser, text, text + length) && parser.could_end;
}
#endif

#if ZG_HAS_TOKENS
/* With no call in it, the loop keeps all that it needs in registers. */
ZG_OWN_FRAME static const recog_token *pass_simple_tokens(zg_parser *parser, const recog_token *at,
                                                          const recog_token *end) {
    const zg_grammar *grammar = ZG_GRAMMAR(parser->task);
    const zg_stream_tables *tables = &grammar->stream;
    zg_place place = {parser->now.state, parser->depth};
    for (; at < end && (uint32_t)*at < grammar->alphabet.token_count; at++) {
        uint32_t class_id = grammar->alphabet.of_token[*at];
        if (!take_simple_step(parser, tables, class_id, zg_move_on(tables, place.state, class_id), &place))
            break;
        zg_note_symbols(parser, 1);
    }
    parser->now.state = place.state;
    parser->depth = place.depth;
    return at;
}

ZG_INTERNAL const recog_token *zg_parse_tokens(zg_parser *parser, const recog_token *at, const recog_token *end) {
    const zg_alphabet *alphabet = &ZG_GRAMMAR(parser->task)->alphabet;
    const recog_token *first = at;
    for (size_t origin = parser->offset; zg_parser_reaches(parser, origin + (size_t)(at - first)); at++) {
        at = pass_simple_tokens(parser, at, end);
        if (!zg_parser_reaches(parser, origin + (size_t)(at - first)) || at == end ||
            (uint32_t)*at >= alphabet->token_count ||
            zg_parser_step(parser, zg_symbol_of(alphabet->of_token[*at], 0), false) != ZG_MOVED)
            break;
    }
    return at;
}
#endif

#if ZG_HAS_LEXER
/* With no call in it, the loop keeps all that it needs in registers. It does not ask where a token starts. */
ZG_OWN_FRAME static const unsigned char *pass_simple_text(zg_parser *parser, const unsigned char *at,
                                                          const unsigned char *end) {
    const zg_grammar *grammar = ZG_GRAMMAR(parser->task);
    const zg_stream_tables *tables = &grammar->stream;
    const zg_lexer lexer = grammar->lexer;
    zg_place place = {parser->now.state, parser->depth};
    for (;;) {
        zg_scan scan = {lexer.start, at, at};
        size_t stop = zg_scan_bytes(&lexer, &scan, end);
        if (stop < ZG_FIRST_TOKEN)
            break;
        uint32_t class_id = grammar->alphabet.of_token[stop - ZG_FIRST_TOKEN];
        if (!take_simple_step(parser, tables, class_id, zg_move_on(tables, place.state, class_id), &place))
            break;
        at = scan.at;
    }
    parser->now.state = place.state;
    parser->depth = place.depth;
    return at;
}

ZG_INTERNAL const unsigned char *zg_parse_text(zg_parser *parser, const unsigned char *at, const unsigned char *end) {
    const zg_grammar *grammar = ZG_GRAMMAR(parser->task);
    const uintptr_t origin = parser->offset - (uintptr_t)at;
    bool is_simple = !zg_makes_nodes(parser) && !zg_counts(grammar);
#if ZG_HAS_VALUES
    is_simple = is_simple && !grammar->counters.letter_count;
#endif
    do {
        at = is_simple ? pass_simple_text(parser, at, end) : at;
        zg_scan scan = {grammar->lexer.start, at, at};
        size_t stop = zg_scan_text(&grammar->lexer, &scan, end);
        if (stop < ZG_FIRST_TOKEN)
            break;
        zg_symbol symbol = zg_symbol_of(grammar->alphabet.of_token[stop - ZG_FIRST_TOKEN], 0);
        parser->offset = (size_t)(origin + (uintptr_t)scan.start);
        if (zg_parser_step(parser, symbol, false) != ZG_MOVED)
            break;
#if ZG_HAS_VALUES
        zg_count_letter(parser->task, symbol.class_id);
#endif
        at = scan.at;
    } while (zg_parser_reaches(parser, (size_t)(origin + (uintptr_t)at)));
    return at;
}
#endif
