// libFuzzer's entry, for the parser that HIGHFILL_FUZZ names. Any input has to be read or to get an InputError.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <fstream>
#include <map>

#include "host/deck/read_deck.hpp"
#include "host/deck/syntax/parameters.hpp"
#include "host/embankment/earthworks/terrain_file.hpp"
#include "host/point/legs.hpp"
#include "host/support/scratch_folder.hpp"
#include "host/support/text_file.hpp"

namespace highfill::fuzz {
namespace {

/// Alone in its folder.
std::filesystem::path file_holding(std::string const& text) {
  static ScratchFolder const folder;
  std::ofstream(folder.path() / "input", std::ios::binary) << text;
  return folder.path() / "input";
}

void deck(std::string const& text) {
  if (text.find_first_of("/\\") == std::string::npos)
    read_deck(file_holding(text));  // so that it includes no other file
}

void expression(std::string const& text) {
  Parameters parameters;
  Diagnostics diagnostics;
  diagnostics.add_file("input");
  TextFile file = TextFile::holding(text);
  for (std::string_view line; file.next(line);) {
    if (line.empty()) continue;
    diagnostics.attempt([&] { parameters.define(line, {}); });
    parameters.substituted(line, {}, diagnostics);
  }
  diagnostics.attempt([&] { parameters.finish({}); });
}

void terrain(std::string const& text) {
  std::vector<std::string> warnings;
  Terrain const read = read_terrain(file_holding(text), {}, warnings);
  for (double const share : {-1.0, 0.0, 0.37, 1.0, 2.0}) {
    double const height = read.height(read.low + (read.high - read.low) * share);
    if (std::abs(height) > 9001) std::abort();  // NaN stands for no data
  }
}

void legs(std::string const& text) {
  Leg const leg = parse_leg(text);
  auto const is_finite = [](double value) { return std::isfinite(value); };
  if (!(leg.duration > 0) || !std::all_of(leg.change.begin(), leg.change.end(), is_finite)) std::abort();
}

}  // namespace
}  // namespace highfill::fuzz

extern "C" int LLVMFuzzerTestOneInput(std::uint8_t const* data, std::size_t size) {
  using namespace highfill::fuzz;
  static auto const parse = std::map<std::string, void (*)(std::string const&)>{
      {"deck", deck},
      {"expression", expression},
      {"terrain", terrain},
      {"legs", legs}}.at(std::getenv("HIGHFILL_FUZZ") != nullptr ? std::getenv("HIGHFILL_FUZZ") : "deck");
  try {
    parse({data, data + size});
  } catch (highfill::InputError const& error) {
    if (*error.what() == 0) std::abort();
  }
  return 0;
}
