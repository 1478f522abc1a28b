// Uses every name of the first release's header. Arguments: the source folder, and a folder for results.
#include <cstdio>
#include <highfill/highfill.hpp>

namespace {

void run_column(std::filesystem::path const& source, std::filesystem::path const& out) {
  highfill::Job const job(source / "cases/column-in-lifts/column.inp");
  std::printf("job %d %d %s %zu %d\n", job.node_count(), job.element_count(), job.step_names().at(2).c_str(),
              job.warnings().size(), job.title().empty() ? 0 : 1);
  job.run({out, true, false, 600, false});
  highfill::JobOptions again;
  again.out = out;
  again.resume = true;
  highfill::JobResults const results = job.run(again);
  highfill::StepOutcome const step = results.steps().back();
  std::printf("step %s %g %g %d\n", step.name.c_str(), step.load_fraction, step.safety_factor,
              step.increments > 0 && step.force_evaluations > 0 ? 1 : 0);
  highfill::DataTable const history = results.history();
  std::printf("history %s %g %.4f\n", history.names.at(0).c_str(), history.columns.at(0).back(),
              history["U3@PLATE"].back());
  highfill::FrameField const stress = results.field("S");
  std::printf("frames %g %d %d %d %g %.4f %d %.1f\n", results.frame_times().back(), results.frame_steps().back(),
              results.node_labels().at(4), results.element_labels().at(1), results.coordinates().at(4, 2),
              results.field("U", 1).at(4, 2), stress.components, stress.values.at(8));
}

void drive_point(std::filesystem::path const& source) {
  highfill::PointTest const test{
      source / "cases/user-material/footing.inp", "", {0}, 0, {"ds11=0, ds22=-1, ds33=0"}, {1}, {}, {0}};
  highfill::PointOutcome const outcome = highfill::drive(test);
  std::printf("point %.6f %zu %zu\n", outcome.path["e22"].back(), outcome.warnings.size(), outcome.failure.size());
}

}  // namespace

int main(int count, char** arguments) try {
  if (count != 3 || highfill::version().empty()) return 1;
  std::filesystem::path const source = arguments[1];
  highfill::use_threads(1);
  run_column(source, arguments[2]);
  highfill::JobResults const stored(source / "tests/releases/first/sites/finished-section");
  std::printf("stored %s, %s, %zu %.4f\n", stored.status().c_str(), stored.message().c_str(), stored.warnings().size(),
              stored.steps().back().safety_factor);
  highfill::use_subroutines(source / "cases/user-material/umat.f");
  drive_point(source);
  highfill::Job const missing(source / "missing.inp");
  return 1;
} catch (highfill::Error const& error) {
  std::printf("error %d\n", error.exit_code());
  return 0;
}
