/* Goes before the logspace engine's source, so that a test can shrink its window and marks from call to call. */
#pragma once

extern unsigned replay_view, replay_marks, logspace_off;

#define ZG_MOST_VIEW replay_view
#define ZG_MOST_MARKS replay_marks
#define ZG_LOGSPACE_OFF logspace_off
