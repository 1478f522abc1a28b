#include <fmt/format.h>

#include <algorithm>

#include "host/library/guard.hpp"
#include "host/report/stored_run.hpp"
#include "host/support/text.hpp"

namespace highfill {

std::vector<double> const& DataTable::operator[](std::string const& name) const {
  auto const found = std::find(names.begin(), names.end(), name);
  if (found == names.end())
    throw Error(kBadInput, fmt::format("there is no column \"{}\"{}", name, suggestion(name, names)));
  return columns[found - names.begin()];
}

struct JobResults::Files : StoredRun {
  explicit Files(std::filesystem::path const& path) : StoredRun(path), folder(path.string()) {}

  /// Returns read(), or throws the Error that names what is damaged.
  template <class Read>
  auto reading(Read const& read) const {
    return guarded([&] { return reading_run(folder, read); });
  }

  std::string folder;
};

JobResults::JobResults(std::filesystem::path const& folder)
    : files_(
          guarded([&folder] { return reading_run(folder, [&folder] { return std::make_shared<Files>(folder); }); })) {}

std::string JobResults::status() const {
  return files_->reading([this] { return files_->summary.at("status").get<std::string>(); });
}

std::string JobResults::message() const {
  return files_->reading([this] { return files_->summary.at("message").get<std::string>(); });
}

std::vector<std::string> JobResults::warnings() const {
  return files_->reading([this] { return files_->summary.at("warnings").get<std::vector<std::string>>(); });
}

std::vector<StepOutcome> JobResults::steps() const {
  return files_->reading([this] {
    std::vector<StepOutcome> all;
    for (Json const& step : files_->summary.at("steps")) {
      all.push_back({step.at("name"), step.at("increments"), step.at("force_evaluations"), step.at("load_fraction"),
                     step.value("safety_factor", 0.0)});
    }
    return all;
  });
}

DataTable JobResults::history() const {
  DataTable table{files_->columns, {}};
  for (std::string const& name : table.names) table.columns.push_back(files_->history.at(name));
  return table;
}

std::vector<int> JobResults::node_labels() const {
  return files_->reading([this] { return files_->labels("PointData/NodeLabel"); });
}

std::vector<int> JobResults::element_labels() const {
  return files_->reading([this] { return files_->labels("CellData/ElementLabel"); });
}

FrameField JobResults::coordinates() const {
  FrameField field{3, {}};
  for (Point const& x : files_->mesh.coordinates) field.values.insert(field.values.end(), x.begin(), x.end());
  return field;
}

std::vector<double> JobResults::frame_times() const { return files_->time_of_frame; }

std::vector<int> JobResults::frame_steps() const {
  std::vector<int> steps = files_->step_of_frame;
  for (int& step : steps) ++step;
  return steps;
}

FrameField JobResults::field(std::string const& name, std::size_t frame) const {
  return files_->reading([&] {
    if (frame >= files_->time_of_frame.size())
      throw InputError(
          fmt::format("{}: has {} frames, which count from 0", files_->folder, files_->time_of_frame.size()));
    std::vector<float> values = files_->at_nodes(name, static_cast<int>(frame));
    std::size_t const members = values.empty() ? files_->mesh.types.size() : files_->mesh.coordinates.size();
    if (values.empty()) values = files_->in_elements(name, static_cast<int>(frame));
    if (values.empty())
      throw InputError(fmt::format("{}: has no field \"{}\"; ask for it under *OUTPUT, FIELD", files_->folder, name));
    return FrameField{static_cast<int>(values.size() / members), {values.begin(), values.end()}};
  });
}

FrameField JobResults::field(std::string const& name) const {
  return field(name, files_->reading([this] { return static_cast<std::size_t>(files_->last_real_frame()); }));
}

}  // namespace highfill
