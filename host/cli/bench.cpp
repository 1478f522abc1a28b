// highfill bench.
#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <numeric>

#include "host/bench/cube_decks.hpp"
#include "host/cli/commands.hpp"
#include "host/deck/read_deck.hpp"
#include "host/solver/analysis.hpp"
#include "host/solver/memory.hpp"
#include "host/support/machine.hpp"
#include "host/support/scratch_folder.hpp"
#include "host/support/text.hpp"

namespace highfill {
namespace {

namespace fs = std::filesystem;

/// Times the steps between the first and the last, and counts the elements whose PEEQ has risen.
class Timer : public Observer {
 public:
  explicit Timer(int elements) : sample_((elements + kSampleEvery - 1) / kSampleEvery) {
    for (std::size_t i = 0; i < sample_.size(); ++i) sample_[i] = static_cast<int>(i) * kSampleEvery;
  }

  void progress(Progress const& progress) override {
    if (progress.increment == 1) clock_ = Stopwatch();
    steps_per_second = static_cast<double>(progress.increment - 1) / clock_.seconds();
  }

  void record(Moment const& /*moment*/, Results const& results) override {
    std::vector<double> const peeq = results.values(Variable::kPEEQ, sample_);
    if (first_peeq_.empty()) first_peeq_ = peeq;
    yielded = std::inner_product(peeq.begin(), peeq.end(), first_peeq_.begin(), 0.0, std::plus(), std::greater()) /
              static_cast<double>(peeq.size());
  }

  double steps_per_second = 0, yielded = 0;

 private:
  static constexpr int kSampleEvery = 37;

  std::vector<int> sample_;
  std::vector<double> first_peeq_;
  Stopwatch clock_;
};

/// The time includes finding the coarse motions.
void bench_statics(BenchOptions const& options) {
  struct : Observer {
    void step_ended(StepReport const& ended) override { report = ended; }
    StepReport report;
  } step;
  ScratchFolder const scratch;
  Model const model = read_deck(write_block_deck(scratch.path(), options.elements));
  expect_room(model);
  analyse(model, step);
  int const elements = model.mesh.element_count();
  nlohmann::ordered_json const json = {{"version", HIGHFILL_VERSION},
                                       {"processor", Runtime::device_name()},
                                       {"threads", Runtime::threads()},
                                       {"elements", elements},
                                       {"sweeps", step.report.force_evaluations},
                                       {"seconds", step.report.seconds},
                                       {"bytes_per_element", static_cast<double>(peak_memory_bytes()) / elements}};
  fmt::print("{}\n", options.json ? json.dump(2)
                                  : fmt::format("{} elements in equilibrium after {} sweeps and {:.2f} s, in {}",
                                                grouped(elements), step.report.force_evaluations, step.report.seconds,
                                                bytes_text(static_cast<double>(peak_memory_bytes()))));
}

}  // namespace

void bench_command(BenchOptions const& options) {
  if (options.statics && options.decks.empty()) return bench_statics(options);
  if (!options.decks.empty()) {
    fs::create_directories(options.decks);
    if (options.statics) return fmt::print("{}\n", write_block_deck(options.decks, options.elements).string());
    for (CubeDeck const& deck : write_cube_decks(options.decks, options.elements, options.steps, options.laws))
      fmt::print("{}\n", deck.path.string());
    return;
  }
  int const lanes = Runtime::backend() == Backend::kOpenMP ? kLanes : 1;
  nlohmann::ordered_json json = {{"version", HIGHFILL_VERSION},
                                 {"processor", Runtime::device_name()},
                                 {"backend", name_of(Runtime::backend())},
                                 {"threads", Runtime::threads()},
                                 {"lanes", lanes}};
  if (!options.json) {
    fmt::print("{}; {}, threads: {}, lanes: {}\nC3D8R, dynamic, finite strain\n\n", Runtime::device_name(),
               name_of(Runtime::backend()), Runtime::threads(), lanes);
    fmt::print("{:<22}{:>12}{:>10}{:>26}{:>18}\n", "law", "elements", "yielding", "million element-steps/s",
               "bytes an element");
  }
  ScratchFolder const scratch;
  for (CubeDeck const& deck : write_cube_decks(scratch.path(), options.elements, options.steps, options.laws)) {
    reset_peak_memory();
    Model const model = read_deck(deck.path);
    int const elements = model.mesh.element_count();
    expect_room(model);
    Timer timer(elements);
    analyse(model, timer);
    double const rate = timer.steps_per_second * elements, bytes = static_cast<double>(peak_memory_bytes()) / elements;
    json["laws"].push_back({{"name", deck.law},
                            {"elements", elements},
                            {"yielding", timer.yielded},
                            {"element_steps_per_second", rate},
                            {"bytes_per_element", bytes}});
    if (!options.json)
      fmt::print("{:<22}{:>12}{:>8.0f} %{:>26.1f}{:>18.0f}\n", deck.law, grouped(elements), 100 * timer.yielded,
                 rate / 1e6, bytes);
  }
  double const bandwidth = Runtime::memory_bandwidth();
  json["memory_bandwidth_bytes_per_second"] = bandwidth;
  fmt::print("{}\n", options.json ? json.dump(2) : fmt::format("\nmemory bandwidth: {:.1f} GB/s", bandwidth / 1e9));
}

}  // namespace highfill
