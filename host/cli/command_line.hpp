#pragma once

namespace highfill {

/// The whole program; it returns the exit code. A package's program finds it in the shared library.
__attribute__((visibility("default"))) int run_command_line(int count, char** arguments);

}  // namespace highfill
