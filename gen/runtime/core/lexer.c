#include "runtime/core/lexer.h"

ZG_INTERNAL size_t zg_scan_text(const zg_lexer *lexer, zg_scan *scan, const unsigned char *end) {
    size_t stop;
    while ((stop = zg_scan_bytes(lexer, scan, end)) == ZG_MULTIBYTE) {
        uint32_t symbol;
        size_t size = zg_decode(scan->at, (size_t)(end - scan->at), &symbol);
        if (!size || size == ZG_SHORT)
            return size ? ZG_CUT_SHORT : ZG_MALFORMED;
        size_t cell = lexer->cells[scan->state + zg_find_range(lexer->ranges, lexer->range_count, symbol)];
        if (cell >= lexer->first_stop)
            return cell - lexer->first_stop;
        scan->start = cell < lexer->first_inner ? scan->at : scan->start;
        scan->state = cell;
        scan->at += size;
    }
    return stop;
}

ZG_INTERNAL size_t zg_scan_token(const zg_lexer *lexer, zg_scan *scan, const unsigned char *at,
                                 const unsigned char *end) {
    scan->state = lexer->start;
    scan->at = scan->start = at;
    size_t stop = zg_scan_text(lexer, scan, end);
    stop = stop == ZG_RUNS_OUT ? zg_stop_in(lexer, scan->state, ZG_END_COLUMN) : stop;
    if (stop == ZG_ONLY_SKIPPED || stop == ZG_CUT_SHORT || stop == ZG_MALFORMED ||
        (stop == ZG_NO_TOKEN && zg_is_between_tokens(lexer, scan->state)))
        scan->start = scan->at;
    return stop == ZG_CUT_SHORT ? (size_t)ZG_MALFORMED : stop;
}
