#include "host/embankment/verdict/site_guide.hpp"

#include <algorithm>
#include <fstream>
#include <nlohmann/json.hpp>

#include "host/support/errors.hpp"
#include "host/support/output_file.hpp"

namespace highfill {

constexpr int kGuideFormat = 1;

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(SiteLimits, settlement, differential, over, toe_movement, safety_factor)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(SiteGuide::Plate, name, column)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(SiteGuide, title, nodes, elements, origin, along, x, y, ground, surface, runway, toe,
                                   plates, outline, limits, fill_volume, cut_volume, deepest_fill, deepest_cut,
                                   meshed_fill, meshed_cut, lift, mesh_size, lifts, warnings)

void write_guide(std::filesystem::path const& path, SiteGuide const& guide) {
  nlohmann::json json = guide;
  json["format"] = kGuideFormat;
  write_text(path, json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + "\n");
}

std::optional<SiteGuide> read_guide(std::filesystem::path const& path) try {
  std::ifstream file(path);
  if (!file) return std::nullopt;
  nlohmann::json const json = nlohmann::json::parse(file);
  if (json.at("format") != kGuideFormat) throw InputError(path.string() + ": is from a newer highfill; use that");
  auto guide = json.get<SiteGuide>();
  auto const below = [](std::vector<int> const& list, std::size_t end) {
    return std::all_of(list.begin(), list.end(), [end](int index) { return static_cast<std::size_t>(index) < end; });
  };
  std::vector<int> columns = guide.toe;
  columns.insert(columns.end(), guide.runway.begin(), guide.runway.end());
  for (SiteGuide::Plate const& plate : guide.plates) columns.push_back(plate.column);
  std::size_t const count = guide.x.size() * guide.y.size();
  if (guide.ground.size() == count && guide.surface.size() == count && !guide.runway.empty() && below(columns, count) &&
      below(guide.ground, guide.nodes) && below(guide.surface, guide.nodes))
    return guide;
  throw InputError(path.string() + ": is damaged: its lists do not fit together");
} catch (nlohmann::json::exception const& error) {
  throw InputError(fmt::format("{}: is damaged: {}", path.string(), error.what()));
}

}  // namespace highfill
