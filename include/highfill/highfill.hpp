// highfill's C++ interface: load a deck, run it and read its results, or drive one material point.
//
// It computes on the CPU, in one process. Make every call from one and the same thread.
#pragma once

#include <filesystem>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#define HIGHFILL_API __attribute__((visibility("default")))

namespace highfill {

/// Every function here throws this and nothing else. The message is the program's.
class HIGHFILL_API Error : public std::runtime_error {
 public:
  Error(int exit_code, std::string const& message) : std::runtime_error(message), exit_code_(exit_code) {}

  /// 2 for bad input, 3 for an analysis that failed, and 4 for the machine.
  int exit_code() const { return exit_code_; }

 private:
  int exit_code_;
};

HIGHFILL_API std::string version();

/// Before the first run. Without it, runs take OMP_NUM_THREADS or else every core.
HIGHFILL_API void use_threads(int count);

/// As the flag --accuracy, for the runs that follow: the relative error that static steps aim for.
HIGHFILL_API void use_accuracy(double error);

/// Compiles and loads a file of user subroutines, before any deck or material that needs them is loaded.
HIGHFILL_API void use_subroutines(std::filesystem::path const& source);

/// The same for several files, in any order.
HIGHFILL_API void use_subroutine_files(std::vector<std::filesystem::path> const& sources);

/// Named columns of equal length.
struct HIGHFILL_API DataTable {
  std::vector<std::string> names;
  std::vector<std::vector<double>> columns;

  std::vector<double> const& operator[](std::string const& name) const;
};

/// A variable at every node or element, in the order of their labels' list.
struct FrameField {
  int components = 0;
  std::vector<double> values;  // member by member

  double at(std::size_t member, int component = 0) const { return values.at(member * components + component); }
};

struct StepOutcome {
  std::string name;
  long long increments = 0, force_evaluations = 0;
  double load_fraction = 0;  // how much of the step was completed
  double safety_factor = 0;  // 0 unless the step found one
};

/// The folder of any run that has ended, well or badly. Its files stay open while a copy of this lives.
class HIGHFILL_API JobResults {
 public:
  explicit JobResults(std::filesystem::path const& folder);

  std::string status() const;  // completed, failed or interrupted
  std::string message() const;
  std::vector<std::string> warnings() const;
  std::vector<StepOutcome> steps() const;

  /// The columns of history.csv, with NaN for an empty cell.
  DataTable history() const;

  std::vector<int> node_labels() const;
  std::vector<int> element_labels() const;
  FrameField coordinates() const;

  std::vector<double> frame_times() const;  // total times
  std::vector<int> frame_steps() const;     // from 1

  /// As "U" or "S". Frames count from 0. Tensors are in the order 11, 22, 33, 12, 23, 13, as in the file.
  FrameField field(std::string const& name, std::size_t frame) const;

  /// The last frame that does not show the mechanism of a safety factor.
  FrameField field(std::string const& name) const;

 private:
  struct Files;
  std::shared_ptr<Files> files_;
};

/// As the flags of `highfill run`.
struct JobOptions {
  std::filesystem::path out;  // if empty, NAME.out for NAME.inp
  bool force = false, resume = false;
  double checkpoint_every = 600;  // seconds
  bool prints = false;            // progress and warnings, which run.log has in any case
};

/// A deck that has been read and checked.
class HIGHFILL_API Job {
 public:
  explicit Job(std::filesystem::path const& deck);

  std::string title() const;
  int node_count() const;
  int element_count() const;
  std::vector<std::string> step_names() const;
  std::vector<std::string> warnings() const;

  /// Writes all that `highfill run` writes. If the analysis fails, it throws, and the folder has what was reached.
  JobResults run(JobOptions const& options = {}) const;

 private:
  struct Loaded;
  std::shared_ptr<Loaded const> loaded_;
};

/// As the flags of `highfill point`, which messages name.
struct PointTest {
  std::filesystem::path file;     // a deck, or a material's keywords
  std::string material;           // where the file has several
  std::vector<double> stress;     // at the start, tension positive: one value, three or six
  double void_ratio = 0;          // at the start
  std::vector<std::string> legs;  // each as "duration=1, ds11=0, de22=-0.04, ds33=0"
  std::vector<double> times;      // of the rows; fifty to a leg if empty
  std::vector<double> fields, state;
};

struct PointOutcome {
  DataTable path;
  std::vector<std::string> warnings;
  std::string failure;  // why the path ends early, as where the soil cannot carry a leg's stress; else empty
};

HIGHFILL_API PointOutcome drive(PointTest const& test);

}  // namespace highfill
