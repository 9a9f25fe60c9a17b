/* Puts each kind of bad UTF-8 at each place in a string, and checks where the recognizer for strings.zg rejects it.
   The text touches an unmapped page, at its end and then at its start. Prints how many texts it has tried. */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for MAP_ANONYMOUS */
#include "checks.h"

#include <sys/mman.h>
#include <unistd.h>

enum { LONGEST_STRING = 72 }; /* past two of the widest vectors */

typedef struct {
    unsigned char *page;
    size_t page_size;
    unsigned char text[4 * LONGEST_STRING];
    size_t length, tried;
} Bench;

/* By the definition: the shortest form of a code point that is no surrogate. */
static size_t size_of_symbol(const unsigned char *at, size_t left) {
    static const unsigned long least[] = {0, 0, 0x80, 0x800, 0x10000};
    size_t size = 0;
    while (size < 8 && *at << size & 0x80)
        size++;
    if (!size || size == 1 || size > 4 || size > left)
        return !size;
    unsigned long code = *at & 0xFF >> size;
    for (size_t i = 1; i < size; i++) {
        if (at[i] >> 6 != 2)
            return 0;
        code = code << 6 | (at[i] & 0x3F);
    }
    return code >= least[size] && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF) ? size : 0;
}

static void check_at(Bench *bench, unsigned char *place) {
    size_t length = bench->length, position = 0, size = 1, quotes = 0;
    for (; position < length && (size = size_of_symbol(bench->text + position, length - position)); position += size) {
        if (quotes % 2 ? bench->text[position] < ' ' : bench->text[position] != '"')
            break;
        quotes += bench->text[position] == '"';
    }
    bool is_right = position == length && quotes % 2 == 0;
    recog_result result;
    memcpy(place, bench->text, length);
    CHECK(recog_run((const char *)place, length, NULL, &result) == (is_right ? RECOG_ACCEPT : RECOG_REJECT));
    CHECK(result.position == position);
    CHECK(result.reason == (is_right ? RECOG_REASON_NONE : size ? RECOG_REASON_UNEXPECTED : RECOG_REASON_NOT_UTF8));
    bench->tried++;
}

static void add(Bench *bench, const char *bytes) {
    memcpy(bench->text + bench->length, bytes, strlen(bytes));
    bench->length += strlen(bytes);
}

/* Exactly so many bytes, of the filler as far as that fits. */
static void fill(Bench *bench, const char *filler, size_t count) {
    for (; count % strlen(filler); count--)
        add(bench, "x");
    for (; count; count -= strlen(filler))
        add(bench, filler);
}

static void check(Bench *bench, const char *filler, size_t before, const char *middle, size_t after, const char *end) {
    bench->length = 0;
    add(bench, "\"");
    fill(bench, filler, before);
    add(bench, middle);
    fill(bench, filler, after);
    add(bench, end);
    check_at(bench, bench->page + bench->page_size - bench->length);
    check_at(bench, bench->page);
}

static void check_every_place(Bench *bench, size_t stride) {
    static const char *const fillers[] = {"a", "\xC3\xA9", "\xE4\xB8\xAD", "\xF0\x9F\x98\x80"};
    static const char *const middles[] = {
        /* good ones, at the edges of what is allowed */
        "", "\"\"", "\xC2\x80", "\xDF\xBF", "\xE0\xA0\x80", "\xED\x9F\xBF", "\xEE\x80\x80", "\xF0\x90\x80\x80",
        "\xF4\x8F\xBF\xBF",
        /* stray, cut short, too long, surrogates, too large, and no part of a string */
        "\x80", "\xBF\xBF", "\xC3\xA9\xA9", "\xC3", "\xE4", "\xE4\xB8", "\xF0", "\xF0\x9F", "\xF0\x9F\x98", "\xC3\"\"",
        "\xE4\xB8\"\"", "\xC0\x80", "\xC1\xBF", "\xE0\x9F\xBF", "\xF0\x8F\xBF\xBF", "\xED\xA0\x80", "\xED\xBF\xBF",
        "\xF4\x90\x80\x80", "\xF5\x80\x80\x80", "\xF8\x88\x80\x80\x80", "\xFF", "\n", "\"\x80", "\"\xC3\xA9"};
    for (size_t filler = 0; filler < sizeof fillers / sizeof *fillers; filler++)
        for (size_t middle = 0; middle < sizeof middles / sizeof *middles; middle++)
            for (size_t before = 0; before <= LONGEST_STRING; before++) {
                check(bench, fillers[filler], before, middles[middle], 0, "");
                for (size_t after = before % stride; after <= LONGEST_STRING / 2; after += stride)
                    check(bench, fillers[filler], before, middles[middle], after, "\"");
            }
}

/* Each entry of the vector path's tables is met by some pair. */
static void check_every_pair(Bench *bench) {
    for (unsigned first = 0x7F; first <= 0xFF; first++)
        for (unsigned second = 1; second <= 0xFF; second++)
            for (size_t trails = 0; trails < 3; trails++) {
                char middle[] = {(char)first, (char)second, (char)0x80, (char)0xBF, 0};
                middle[2 + trails] = 0;
                check(bench, "\xC3\xA9", 20, middle, 50, "\"");
            }
}

/* utf8_runs STRIDE: with a stride of 1 it also tries every distance from the end. */
int main(int argc, char **argv) {
    static Bench bench;
    CHECK(argc == 2);
    bench.page_size = (size_t)sysconf(_SC_PAGESIZE);
    unsigned char *pages =
        (unsigned char *)mmap(NULL, 3 * bench.page_size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(pages != MAP_FAILED);
    bench.page = pages + bench.page_size;
    CHECK(!mprotect(bench.page, bench.page_size, PROT_READ | PROT_WRITE));
    check_every_place(&bench, strtoul(argv[1], NULL, 10));
    check_every_pair(&bench);
    printf("%zu\n", bench.tried);
    return 0;
}
