/* Says what it means that no parse could take a symbol: a guess to take back, or a reject and its reason. */
#include "runtime/stream/stream.h"

ZG_COLD ZG_INTERNAL void zg_streamer_fail(zg_streamer *streamer, uint32_t class_id, recog_reason reason) {
    zg_task *task = streamer->task;
    if (task->stopped)
        return;
#if ZG_HAS_VALUES
    zg_suspect suspect = zg_find_suspect(streamer, class_id, reason);
#endif
#if ZG_HAS_GRAPH
    if (streamer->parser.has_guessed && reason != RECOG_REASON_NOT_UTF8) {
        zg_note_failed_guess(streamer, class_id, reason);
        if (!task->stopped)
            zg_backtrack(streamer);
        return;
    }
    zg_drop_backtrack_point(streamer);
#endif
    if (reason == RECOG_REASON_NOT_UTF8 || task->has_no_result) {
        task->result.expected[0] = '\0';
    } else {
        zg_expectation expectation = zg_describe_expected(streamer);
        if (task->options.prefix && class_id == ZG_END && expectation.has_symbol)
            reason = RECOG_REASON_INCOMPLETE;
#if ZG_HAS_VALUES
        if (reason == RECOG_REASON_CONDITION && !zg_is_to_blame(streamer, &suspect, class_id, expectation.most_endings))
            reason = RECOG_REASON_UNEXPECTED;
#endif
    }
#if ZG_HAS_NODES
    zg_report_certain_nodes(streamer);
    if (task->stopped && task->status == RECOG_REJECT)
        return;
#endif
    task->stopped = false; /* the answer is certain, so a limit that was met while explaining it changes nothing */
    zg_stop_at(task, reason, streamer->position);
#if ZG_HAS_VALUES
    if (suspect.is_cut_short || reason == RECOG_REASON_CONDITION)
        zg_name_suspect(&suspect, &task->result);
#endif
}
