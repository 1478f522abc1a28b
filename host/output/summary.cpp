#include "host/output/summary.hpp"

#include <nlohmann/json.hpp>
#include <numeric>

#include "host/storage/binary_file.hpp"

namespace highfill {

void write_summary(std::filesystem::path const& path, Summary const& summary) {
  using Json = nlohmann::ordered_json;
  Json steps = Json::array();
  for (StepReport const& step : summary.steps) {
    steps.push_back({{"name", step.name},
                     {"increments", step.increments},
                     {"force_evaluations", step.force_evaluations},
                     {"residual", step.residual},
                     {"seconds", step.seconds},
                     {"cutbacks", step.cutbacks},
                     {"stalls", step.stalls},
                     {"load_fraction", step.load_fraction}});
    if (step.safety_factor > 0) steps.back()["safety_factor"] = step.safety_factor;
  }
  std::vector<std::size_t> const& peaks = summary.peak_memory_bytes;
  Json const json = {{"status", summary.status},
                     {"message", summary.message},
                     {"title", summary.title},
                     {"version", HIGHFILL_VERSION},
                     {"backend", summary.backend},
                     {"threads", summary.threads},
                     {"accuracy", summary.accuracy},
                     {"ranks", peaks.size()},
                     {"elements", summary.elements},
                     {"nodes", summary.nodes},
                     {"element_steps_per_second", summary.element_steps_per_second},
                     {"peak_memory_bytes", std::accumulate(peaks.begin(), peaks.end(), std::size_t{0})},
                     {"peak_memory_bytes_by_rank", peaks},
                     {"seconds", summary.seconds},
                     {"warnings", summary.warnings},
                     {"steps", steps}};
  write_whole(path, json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n");
}

}  // namespace highfill
