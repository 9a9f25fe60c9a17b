/* Finds what could come next, and puts it into words, as in: '0'-'9', '-' or the end of the input. */
#include "runtime/stream/stream.h"

#include "runtime/core/memory.h"
#include "runtime/core/symbols.h"

#define ZG_LAST_CODE_POINT UINT32_C(0x10FFFF)

enum { ZG_LONGEST_CHOICE = 48, ZG_SMALL_SET = 40 /* enough for any grammar of bytes */ };

typedef struct {
    char text[ZG_LONGEST_CHOICE];
    size_t length;
} zg_choice;

/* Each choice is written once the next is known, so that the last can follow an "or". */
typedef struct {
    recog_result *result;
    size_t length;
    zg_choice last;
    bool is_full;
} zg_listing;

static void put_character(zg_choice *choice, uint32_t character) {
    if (choice->length < sizeof choice->text)
        choice->text[choice->length++] = (char)character;
    else
        memcpy(choice->text + sizeof choice->text - 3, "...", 3);
}

static void put_string(zg_choice *choice, const char *text) {
    while (*text)
        put_character(choice, (unsigned char)*text++);
}

static void put_hex(zg_choice *choice, uint32_t number) {
    unsigned digits = 2;
    while (number >> 4 * digits)
        digits++;
    while (digits--)
        put_character(choice, (unsigned char)"0123456789ABCDEF"[number >> 4 * digits & 15]);
}

static void put_escaped(zg_choice *choice, uint32_t symbol, bool is_byte) {
    const char *name = symbol == '\n'   ? "\\n"
                       : symbol == '\r' ? "\\r"
                       : symbol == '\t' ? "\\t"
                       : symbol == '\'' ? "\\'"
                       : symbol == '\\' ? "\\\\"
                                        : NULL;
    if (name) {
        put_string(choice, name);
    } else if (symbol >= ' ' && symbol < 0x7F) {
        put_character(choice, symbol);
    } else {
        put_string(choice, is_byte || symbol < 0x80 ? "\\x" : "\\u{");
        put_hex(choice, symbol);
        put_string(choice, is_byte || symbol < 0x80 ? "" : "}");
    }
}

static void put_symbol(zg_choice *choice, const zg_alphabet *alphabet, uint32_t symbol) {
    put_character(choice, '\'');
    if (alphabet->kind != ZG_TOKENS)
        put_escaped(choice, symbol, alphabet->kind == ZG_BYTES);
#if ZG_HAS_TOKENS
    else
        for (size_t i = alphabet->token_start[symbol]; i < alphabet->token_start[symbol + 1]; i++)
            put_escaped(choice, alphabet->token_text[i], true);
#endif
    put_character(choice, '\'');
}

static void append_text(zg_listing *listing, const char *text, size_t length) {
    memcpy(listing->result->expected + listing->length, text, length);
    listing->length += length;
    listing->result->expected[listing->length] = '\0';
}

/* An empty choice ends the list. */
static void list_choice(zg_listing *listing, const zg_choice *choice) {
    static const char more[] = ", ...";
    if (listing->last.length && !listing->is_full) {
        listing->is_full = listing->length + 4 + listing->last.length + sizeof more > sizeof listing->result->expected;
        if (listing->is_full)
            append_text(listing, more, sizeof more - 1);
        else if (listing->length)
            append_text(listing, choice->length ? ", " : " or ", choice->length ? 2 : 4);
        if (!listing->is_full)
            append_text(listing, listing->last.text, listing->last.length);
    }
    listing->last = *choice;
}

static void list_range(zg_listing *listing, const zg_alphabet *alphabet, uint32_t first, uint32_t last) {
    bool one_by_one = alphabet->kind == ZG_TOKENS || last - first < 2;
    for (; first <= last && !listing->is_full; first = one_by_one ? first + 1 : last + 1) {
        zg_choice choice = {{0}, 0};
        put_symbol(&choice, alphabet, first);
        if (!one_by_one) {
            put_character(&choice, '-');
            put_symbol(&choice, alphabet, last);
        }
        list_choice(listing, &choice);
    }
}

#if ZG_HAS_LEXER
/* Tokens of one name are neighbours. */
static void list_names(zg_listing *listing, const zg_alphabet *alphabet, uint32_t first, uint32_t last) {
    for (; first <= last; first++) {
        zg_choice choice = {{0}, 0};
        for (size_t i = alphabet->token_start[first]; i < alphabet->token_start[first + 1]; i++)
            put_character(&choice, alphabet->token_text[i]);
        if (choice.length != listing->last.length || memcmp(choice.text, listing->last.text, choice.length) != 0)
            list_choice(listing, &choice);
    }
}
#endif

static void list_classes(zg_task *task, const uint8_t *classes) {
    const zg_alphabet *alphabet = &ZG_GRAMMAR(task)->alphabet;
    zg_listing listing = {&task->result, 0, {{0}, 0}, false};
    zg_choice end = {{0}, 0};
    uint32_t first = 0;
    bool is_open = false;
    /* The last range is never in a class, so it closes what is open. */
    for (uint32_t i = 0; i < alphabet->range_count; i++) {
        zg_range range = alphabet->ranges[i];
        bool is_in = range.first <= ZG_LAST_CODE_POINT && classes[range.class_id / 8] >> range.class_id % 8 & 1;
        if (is_in && !is_open)
            first = range.first;
#if ZG_HAS_LEXER
        else if (is_open && !is_in && zg_has_lexer(ZG_GRAMMAR(task)))
            list_names(&listing, alphabet, first, range.first - 1);
#endif
        else if (is_open && !is_in)
            list_range(&listing, alphabet, first, range.first - 1);
        is_open = is_in;
    }
    if (classes[0] >> ZG_END & 1) {
        put_string(&end, "the end of the input");
        list_choice(&listing, &end);
        end.length = 0;
    }
    list_choice(&listing, &end);
}

ZG_COLD ZG_INTERNAL zg_expectation zg_describe_expected(zg_streamer *streamer) {
    zg_task *task = streamer->task;
    const zg_alphabet *alphabet = &ZG_GRAMMAR(task)->alphabet;
    uint8_t small[ZG_SMALL_SET] = {0};
    size_t size = (size_t)alphabet->set_size;
    uint8_t *classes = size <= sizeof small ? small : (uint8_t *)zg_take(task, 1, size);
    zg_expectation expectation = {false, 0};
    for (uint32_t class_id = ZG_END; classes && class_id < alphabet->class_count && !task->stopped; class_id++) {
#if ZG_HAS_VALUES
        task->watched_endings = 0;
#endif
        if (!zg_streamer_allows(streamer, class_id))
            continue;
        classes[class_id / 8] |= (uint8_t)(1U << class_id % 8);
        expectation.has_symbol |= class_id != ZG_END;
#if ZG_HAS_VALUES
        if (task->watched_endings > expectation.most_endings)
            expectation.most_endings = task->watched_endings;
#endif
    }
    if (classes && !task->stopped) {
        task->result.expected[0] = '\0';
        list_classes(task, classes);
    }
    expectation.has_symbol |= task->stopped;
#if ZG_HAS_LEXER
    /* Skipped text alone can be a message. */
    expectation.has_symbol |=
        zg_has_lexer(ZG_GRAMMAR(task)) && !streamer->has_read && ZG_GRAMMAR(task)->counters.accepts_empty;
#endif
    return expectation;
}
