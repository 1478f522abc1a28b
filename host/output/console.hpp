// What a run says: on the screen, with a progress bar if that is a terminal, and in full in run.log.
#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "host/support/machine.hpp"

namespace spdlog {
class logger;
}

namespace highfill {

enum class Screen { kUsed, kLeftAlone };

class Console {
 public:
  /// The log goes on from what it holds. A launcher passes for a terminal even when it writes to a file.
  Console(std::filesystem::path const& log, Screen screen, bool launched);
  Console(Console const&) = delete;
  Console& operator=(Console const&) = delete;
  ~Console();

  void say(std::string const& line);
  void warn(std::string const& line);

  // These go only to the log.
  void detail(std::string const& line);
  void error(std::string const& line);

  /// Whether it is time to show progress again.
  bool progress_due() const { return clock_.seconds() >= next_progress_; }
  void show_progress(double fraction, std::string const& text);

 private:
  void erase_bar();

  std::shared_ptr<spdlog::logger> log_;
  bool prints_, terminal_, bar_shown_ = false;
  Stopwatch clock_;
  double next_progress_;
};

}  // namespace highfill
