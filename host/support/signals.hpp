// The signals that ask a run to stop: SIGTERM, SIGINT and SIGUSR1. They are blocked and looked for, not handled, so
// that no library's handler or system call ever sees one.
#pragma once

namespace highfill {

/// Before any thread is started, so that all of them inherit it.
void hold_stop_signals();

/// Whether one has come.
bool asked_to_stop();

}  // namespace highfill
