#include <fmt/format.h>

#include <thread>

#include "host/deck/read_deck.hpp"
#include "host/library/guard.hpp"
#include "host/run/run.hpp"
#include "host/solver/runtime.hpp"
#include "host/user/routines.hpp"

namespace highfill {
namespace {

/// Kokkos starts once in a process, and belongs to the thread that started it.
void start_runtime(int threads) {
  static Runtime const runtime(threads);
  static std::thread::id const owner = std::this_thread::get_id();
  if (std::this_thread::get_id() != owner) throw InputError("make every call to highfill from the same thread");
  if (threads > 0 && threads != Runtime::threads())
    throw InputError("the threads have been started already; call use_threads once, before the first run");
}

}  // namespace

std::string version() { return HIGHFILL_VERSION; }

void use_threads(int count) {
  if (count < 1 || count > Runtime::kMostThreads)
    throw Error(kBadInput, "use_threads: give 1 to " + std::to_string(Runtime::kMostThreads));
  guarded([count] { start_runtime(count); });
}

void use_accuracy(double error) {
  if (!(error >= Accuracy::kFinest && error <= Accuracy::kCoarsest))
    throw Error(kBadInput, fmt::format("use_accuracy: give {} to {}", Accuracy::kFinest, Accuracy::kCoarsest));
  Runtime::aim_for({error, error});
}

void use_subroutines(std::filesystem::path const& source) { use_subroutine_files({source}); }

void use_subroutine_files(std::vector<std::filesystem::path> const& sources) {
  if (!user_routines().file.empty())
    throw Error(kBadInput, "use_subroutines: " + user_routines().file +
                               " is loaded already; give all the files at once to use_subroutine_files");
  if (sources.empty()) throw Error(kBadInput, "use_subroutine_files: give at least one file");
  guarded([&sources] { load_user_routines({sources}); });
}

struct Job::Loaded {
  std::filesystem::path deck;
  Model model;
};

Job::Job(std::filesystem::path const& deck)
    : loaded_(guarded([&deck] {
        return std::make_shared<Loaded const>(Loaded{deck, read_deck(deck)});
      })) {}

std::string Job::title() const { return loaded_->model.title; }
int Job::node_count() const { return loaded_->model.mesh.node_count(); }
int Job::element_count() const { return loaded_->model.mesh.element_count(); }
std::vector<std::string> Job::warnings() const { return loaded_->model.warnings; }

std::vector<std::string> Job::step_names() const {
  std::vector<std::string> names;
  names.reserve(loaded_->model.steps.size());
  for (Step const& step : loaded_->model.steps) names.push_back(step.name);
  return names;
}

JobResults Job::run(JobOptions const& options) const {
  return guarded([&] {
    if (!(options.checkpoint_every >= 0)) throw InputError("checkpoint_every: give 0 or more seconds");
    start_runtime(0);
    OutputFolder folder({options.out, options.force, options.resume}, loaded_->deck);
    run_deck(
        {loaded_->deck, options.checkpoint_every, options.prints ? Screen::kUsed : Screen::kLeftAlone, &loaded_->model},
        &folder);
    return JobResults(folder.path());
  });
}

}  // namespace highfill
