#include "host/output/console.hpp"

#include <spdlog/sinks/basic_file_sink.h>
#include <spdlog/spdlog.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <utility>

#include "host/support/errors.hpp"

namespace highfill {
namespace {

constexpr double kSecondsPerBar = 0.1, kSecondsPerLine = 15;

bool on_terminal() {
  char const* const kind = std::getenv("TERM");
  return isatty(STDOUT_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

/// Cut to fit one line, counting a character beyond ASCII as two columns.
std::string fitted(std::string line) {
  winsize window{};
  int room = ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0 ? window.ws_col : 80;
  for (std::size_t i = 0; i < line.size(); ++i) {
    auto const byte = static_cast<unsigned char>(line[i]);
    room -= byte < 0x80 ? 1 : byte >= 0xC0 ? 2 : 0;
    if (room <= 0) line.resize(i);
  }
  return line;
}

}  // namespace

Console::Console(std::filesystem::path const& log, Screen screen, bool launched)
    : prints_(screen == Screen::kUsed),
      terminal_(prints_ && !launched && on_terminal()),
      next_progress_(terminal_ ? kSecondsPerBar : kSecondsPerLine) {
  try {
    log_ = std::make_shared<spdlog::logger>("run", std::make_shared<spdlog::sinks::basic_file_sink_st>(log.string()));
  } catch (spdlog::spdlog_ex const& failure) {
    throw MachineFailure(failure.what());
  }
  log_->set_pattern("%Y-%m-%d %H:%M:%S.%e %-7l %v");
  log_->set_error_handler([](std::string const& /*problem*/) {});  // a full disk is reported by the results
  log_->set_level(spdlog::level::debug);
  log_->flush_on(spdlog::level::debug);
}

Console::~Console() { erase_bar(); }

void Console::erase_bar() {
  if (std::exchange(bar_shown_, false)) std::cout << "\r\x1B[K" << std::flush;
}

void Console::say(std::string const& line) {
  erase_bar();
  if (prints_) std::cout << line << std::endl;
  log_->info(line);
}

void Console::warn(std::string const& line) {
  erase_bar();
  if (prints_) std::cerr << "warning: " << line << std::endl;
  log_->warn(line);
}

void Console::detail(std::string const& line) { log_->debug(line); }

void Console::error(std::string const& line) { log_->error(line); }

void Console::show_progress(double fraction, std::string const& text) {
  constexpr int kBarWidth = 10;
  next_progress_ = clock_.seconds() + (terminal_ ? kSecondsPerBar : kSecondsPerLine);
  if (!terminal_) return say(fmt::format("{:3.0f} %  {}", 100 * fraction, text));
  std::string const filled(std::clamp(static_cast<int>(fraction * kBarWidth), 0, kBarWidth), '#');
  std::cout << '\r' << fitted(fmt::format("[{:-<{}}] {:2.0f}% {}", filled, kBarWidth, 100 * fraction, text)) << "\x1B[K"
            << std::flush;
  bar_shown_ = true;
}

}  // namespace highfill
