#include "host/output/frames.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/support/errors.hpp"

namespace highfill {
namespace {

/// Rows are written this many at a time, so that a frame needs little memory.
constexpr int kPiece = 1 << 15;

constexpr std::uint8_t kHiddenCell = 32;

constexpr char const *kTimes = "/VTKHDF/Steps/Values", *kParts = "/VTKHDF/Steps/NumberOfParts",
                     *kStepOfFrame = "/highfill/FrameStep", *kStepTimes = "/highfill/FrameStepTime",
                     *kGhosts = "vtkGhostType";

using Counts = std::vector<std::int64_t>;

std::string data_table(Site site, std::string_view name) {
  return std::string(site == Site::kNode ? "/VTKHDF/PointData/" : "/VTKHDF/CellData/").append(name);
}

std::string offsets_table(Site site, std::string_view name) {
  return std::string(site == Site::kNode ? "/VTKHDF/Steps/PointDataOffsets/" : "/VTKHDF/Steps/CellDataOffsets/")
      .append(name);
}

/// The tables that get a zero for each frame, since the mesh and its labels are written once.
std::vector<std::string> constant_offsets() {
  std::vector<std::string> tables;
  for (char const* table : {"PartOffsets", "PointOffsets", "CellOffsets", "ConnectivityIdOffsets"})
    tables.push_back(std::string("/VTKHDF/Steps/") + table);
  for (char const* name : {"NodeLabel", "Instance"}) tables.push_back(offsets_table(Site::kNode, name));
  for (char const* name : {"ElementLabel", "Instance", "Material"})
    tables.push_back(offsets_table(Site::kElement, name));
  return tables;
}

template <class Named>
std::vector<std::string> names_of(std::vector<Named> const& items) {
  std::vector<std::string> names(items.size());
  std::transform(items.begin(), items.end(), names.begin(), [](Named const& item) { return item.name; });
  return names;
}

}  // namespace

void expect_frames(std::filesystem::path const& path, Model const& model, FrameMark const& mark) {
  std::string cause =
      fmt::format("{}: lacks the {} frames that were written up to the checkpoint", path.string(), mark.frames);
  try {
    Hdf5File file(path, Hdf5File::Mode::kChange);
    if (file.number("/", "highfill_results_format") == kResultsFormat &&
        file.number("/VTKHDF/Steps", "NSteps") >= mark.frames &&
        file.rows("/VTKHDF/Points") == model.mesh.coordinates.size() &&
        file.rows("/VTKHDF/Types") == model.mesh.types.size() &&
        file.read<double>(kTimes, mark.frames - 1, 1)[0] == mark.last_time)
      return;
  } catch (InputError const& error) {
    cause = error.what();
  }
  throw InputError(cause + "; put the run's own file back, or move this one away to go on without the earlier frames");
}

int FrameWriter::count_of(Site site) const {
  return site == Site::kNode ? model_.mesh.node_count() : model_.mesh.element_count();
}

/// fill(members, values) appends the rows of consecutive members.
template <class Value, class Fill>
void FrameWriter::append_rows(std::string const& table, int rows, std::size_t columns, Fill const& fill) {
  std::vector<int> members;
  std::vector<Value> values;
  for (int first = 0; first < rows; first += kPiece) {
    members.resize(std::min(kPiece, rows - first));
    std::iota(members.begin(), members.end(), first);
    values.clear();
    fill(members, values);
    file_.append(table, values,
                 {columns == 1 ? 0 : columns, static_cast<std::size_t>(std::clamp(rows, 256, kPiece / 2))});
  }
}

template <class Value, class OfMember>
void FrameWriter::write_constant(Site site, std::string const& name, OfMember const& of_member) {
  append_rows<Value>(data_table(site, name), count_of(site), 1, [&](auto const& members, auto& values) {
    for (int const member : members) values.push_back(of_member(member));
  });
}

FrameWriter::FrameWriter(std::filesystem::path const& path, Model const& model, FrameMark const& mark)
    : model_(model),
      file_(path, mark.frames > 0 ? Hdf5File::Mode::kChange : Hdf5File::Mode::kCreate),
      frames_(mark.frames),
      last_time_(mark.last_time) {
  frames_ > 0 ? rewind() : write_mesh();
  file_.set_lines("/highfill/Instances", names_of(model.mesh.instances));
  file_.set_lines("/highfill/Materials", names_of(model.materials));
  file_.set_lines("/highfill/Steps", names_of(model.steps));
  frames_ > 0 ? file_.sync() : file_.flush();
}

void FrameWriter::rewind() {
  file_.set_attribute("/VTKHDF/Steps", "NSteps", std::vector{frames_});
  file_.flush();
  for (std::string const& table : constant_offsets()) file_.keep_rows(table, frames_);
  for (char const* table : {kTimes, kParts, kStepOfFrame, kStepTimes}) file_.keep_rows(table, frames_);
  auto const rewind_array = [this](Site site, std::string_view name) {
    file_.keep_rows(offsets_table(site, name), frames_);
    file_.keep_rows(data_table(site, name), std::size_t{1} * frames_ * count_of(site));
  };
  rewind_array(Site::kElement, kGhosts);
  std::vector<VariableKind> kinds = variable_kinds();
  for (Variable const family : kFamilies) {
    for (Variable const member : model_.members_of(family)) kinds.push_back(kind_of(member));
  }
  for (VariableKind const& kind : kinds) {
    if (kind.site == Site::kModel) continue;
    std::string const data = data_table(kind.site, kind.name), offsets = offsets_table(kind.site, kind.name);
    if (model_.frame_variables.count(kind.variable) == 0) {
      file_.remove(data);
      file_.remove(offsets);
    } else if (file_.has(data)) {
      rewind_array(kind.site, kind.name);
    } else {
      for (int frame = 0; frame < frames_; ++frame) {
        file_.append(offsets, Counts{std::int64_t{frame} * count_of(kind.site)});
        append_rows<float>(data, count_of(kind.site), kind.components.size(),
                           [&kind](auto const& members, auto& values) {
                             values.assign(members.size() * kind.components.size(), NAN);
                           });
      }
    }
  }
}

void FrameWriter::write_mesh() {
  Mesh const& mesh = model_.mesh;
  file_.append("/VTKHDF/NumberOfPoints", Counts{mesh.node_count()});
  file_.append("/VTKHDF/NumberOfCells", Counts{mesh.element_count()});
  // VTK has no cell for a quadratic infinite element, so that is drawn by its corners.
  auto const drawn_nodes = [&mesh](int element) {
    return mesh.kind_at(element).infinite ? mesh.shape_of(element).corners : mesh.shape_of(element).nodes;
  };
  std::int64_t ids = 0, offset = 0;
  for (int element = 0; element < mesh.element_count(); ++element) ids += drawn_nodes(element);
  file_.append("/VTKHDF/NumberOfConnectivityIds", Counts{ids});
  file_.set_attribute("/VTKHDF", "Version", std::vector{2, 0});
  file_.set_attribute("/VTKHDF", "Type", "UnstructuredGrid");
  file_.set_attribute("/", "highfill_results_format", std::vector{kResultsFormat});

  append_rows<double>("/VTKHDF/Points", mesh.node_count(), 3, [&](auto const& nodes, auto& values) {
    for (int const node : nodes)
      values.insert(values.end(), mesh.coordinates[node].begin(), mesh.coordinates[node].end());
  });
  append_rows<std::int64_t>("/VTKHDF/Connectivity", mesh.element_count(), 1, [&](auto const& elements, auto& values) {
    for (int const element : elements)
      std::copy_n(mesh.nodes_of_element(element).begin(), drawn_nodes(element), std::back_inserter(values));
  });
  append_rows<std::int64_t>("/VTKHDF/Offsets", mesh.element_count() + 1, 1, [&](auto const& elements, auto& values) {
    for (int const element : elements) values.push_back(offset += element > 0 ? drawn_nodes(element - 1) : 0);
  });
  append_rows<std::uint8_t>("/VTKHDF/Types", mesh.element_count(), 1, [&](auto const& elements, auto& values) {
    for (int const element : elements) values.push_back(mesh.shape_of(element).vtk_type);
  });

  write_constant<int>(Site::kNode, "NodeLabel", [&](int node) { return mesh.node_labels[node]; });
  write_constant<int>(Site::kNode, "Instance", [&](int node) { return mesh.instance_of_node(node); });
  write_constant<int>(Site::kElement, "ElementLabel", [&](int element) { return mesh.element_labels[element]; });
  write_constant<int>(Site::kElement, "Instance", [&](int element) { return mesh.instance_of_element(element); });
  write_constant<int>(Site::kElement, "Material", [&](int element) { return model_.material_of_element[element]; });
}

void FrameWriter::write(Moment const& moment, Results const& results) {
  finish();
  detached_ = results.detach(model_.frame_variables);
  if (!detached_) return append_frame(moment, results);
  writing_ = std::async(std::launch::async, [this, moment] { append_frame(moment, *detached_); });
}

void FrameWriter::finish() {
  if (writing_.valid()) writing_.get();
  detached_.reset();
}

FrameMark FrameWriter::sync() {
  finish();
  file_.sync();
  return {frames_, last_time_};
}

void FrameWriter::append_frame(Moment const& moment, Results const& results) {
  auto const start_frame = [this](Site site, std::string_view name) {
    file_.append(offsets_table(site, name), Counts{std::int64_t{frames_} * count_of(site)});
    return data_table(site, name);
  };
  for (Variable const variable : model_.frame_variables) {
    VariableKind const& kind = kind_of(variable);
    append_rows<float>(start_frame(kind.site, kind.name), count_of(kind.site), kind.components.size(),
                       [&](auto const& members, auto& values) {
                         for (double const value : results.values(variable, members))
                           values.push_back(static_cast<float>(value));
                         // VTK's tensors end in 23, 13.
                         for (std::size_t i = 0; kind.components.size() == 6 && i < values.size(); i += 6)
                           std::swap(values[i + 4], values[i + 5]);
                       });
  }
  append_rows<std::uint8_t>(start_frame(Site::kElement, kGhosts), count_of(Site::kElement), 1,
                            [&](auto const& elements, auto& values) {
                              for (int const element : elements)
                                values.push_back(results.is_active(Site::kElement, element) ? 0 : kHiddenCell);
                            });

  // The reader needs times that rise, even where a short step is lost in the rounding of a long total.
  last_time_ = std::max(moment.total_time, std::nextafter(last_time_, kHuge));
  file_.append(kTimes, std::vector{last_time_});
  file_.append(kParts, Counts{1});
  for (std::string const& table : constant_offsets()) file_.append(table, Counts{0});
  file_.append(kStepOfFrame, std::vector{moment.step + 1});
  file_.append(kStepTimes, std::vector{moment.step_time});
  file_.flush();
  file_.set_attribute("/VTKHDF/Steps", "NSteps", std::vector{++frames_});
  file_.flush();
}

}  // namespace highfill
