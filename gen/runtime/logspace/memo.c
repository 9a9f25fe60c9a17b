/* Recent answers, in whatever workspace is spare. Each question has one place, and the latest takes it. */
#include "runtime/logspace/frames.h"

typedef struct {
    zg_item item;
    uint32_t manner, answer;
} zg_memo_entry;

/* An entry is followed by the bound, the hole and the answer. */
static int64_t *memo_values(zg_memo_entry *entry) {
    return (int64_t *)(void *)(entry + 1);
}

static size_t memo_entry_size(const zg_search *search) {
    return sizeof(zg_memo_entry) + 3 * ZG_WIDTH(search) * sizeof(int64_t);
}

static uint32_t manner_of(const zg_frame *frame) {
    return 2U * frame->pin + frame->is_strict;
}

static zg_memo_entry *memo_entry(const zg_search *search, zg_frame *frame) {
    const zg_item *item = &frame->asked;
    const uint32_t fields[] = {item->head, item->from, item->to, item->hole, item->hole_from, item->hole_to};
    uint32_t hash = manner_of(frame);
    for (size_t i = 0; i < 6; i++)
        hash = (hash ^ hash >> 15 ^ fields[i]) * 0x9E3779B1U;
    for (size_t i = 0; i < 2 * ZG_WIDTH(search); i++)
        hash = (hash ^ hash >> 15 ^ (uint32_t)slot(search, frame, ZG_BOUND)[i]) * 0x9E3779B1U;
    size_t index = (size_t)((uint64_t)hash * search->memo_count >> 32);
    return (zg_memo_entry *)(void *)(search->memo + index * memo_entry_size(search));
}

static bool is_worth_a_memo(const zg_search *search, const zg_frame *frame) {
    return search->memo_count && (ZG_WIDTH(search) || zg_item_size(&frame->asked) > 1);
}

ZG_INTERNAL bool zg_recall(zg_search *search, zg_frame *frame) {
    if (!is_worth_a_memo(search, frame))
        return false;
    zg_memo_entry *entry = memo_entry(search, frame);
    size_t width = ZG_WIDTH(search);
    if (memcmp(&entry->item, &frame->asked, sizeof(zg_item)) != 0 || entry->manner != manner_of(frame))
        return false;
    for (size_t i = 0; i < 2 * width; i++)
        if (memo_values(entry)[i] != slot(search, frame, ZG_BOUND)[i])
            return false;
    search->answer = (zg_answer)entry->answer;
    zg_copy_words(search->value, memo_values(entry) + 2 * width, width);
    return true;
}

ZG_INTERNAL void zg_remember(zg_search *search, zg_frame *frame) {
    if (!is_worth_a_memo(search, frame))
        return;
    zg_memo_entry *entry = memo_entry(search, frame);
    size_t width = ZG_WIDTH(search);
    entry->item = frame->asked;
    entry->manner = manner_of(frame);
    entry->answer = search->answer;
    zg_copy_words(memo_values(entry), slot(search, frame, ZG_BOUND), 2 * width);
    zg_copy_words(memo_values(entry) + 2 * width, search->value, width);
}

/* More than a few entries for each name and span would only cost time to clear. */
static size_t memo_wanted(const zg_search *search) {
    uint64_t length = search->input->length < 4096 ? search->input->length : 4096;
    uint64_t entries = length * length * ZG_NORMAL(ZG_GRAMMAR(search->task))->name_count * (1 + 32 * ZG_WIDTH(search));
    return ZG_USES(ZG_MEMO) ? zg_size_or_most(entries) : 0;
}

ZG_INTERNAL void zg_memo_open(zg_search *search, unsigned char *memory, size_t size) {
    search->memo = memory;
    size_t wanted = memo_wanted(search), room = size / memo_entry_size(search);
    search->memo_count = wanted < room ? wanted : room;
    size = search->memo_count * memo_entry_size(search);
    memset(memory, 0, size);
    zg_steps(search->task, size / 256);
}
