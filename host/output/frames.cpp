#include "host/output/frames.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace highfill {
namespace {

/// Raised when a reader of older files would misread the new ones.
constexpr int kResultsFormat = 1;

/// Rows are written this many at a time, so that a frame needs little memory.
constexpr int kPiece = 1 << 15;

constexpr std::uint8_t kHiddenCell = 32;

using Counts = std::vector<std::int64_t>;

std::string data_table(Site site, std::string_view name) {
  return std::string(site == Site::kNode ? "/VTKHDF/PointData/" : "/VTKHDF/CellData/").append(name);
}

std::string offsets_table(Site site, std::string_view name) {
  return std::string(site == Site::kNode ? "/VTKHDF/Steps/PointDataOffsets/" : "/VTKHDF/Steps/CellDataOffsets/")
      .append(name);
}

}  // namespace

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
  constant_offsets_.push_back(offsets_table(site, name));
}

FrameWriter::FrameWriter(std::filesystem::path const& path, Model const& model) : model_(model), file_(path) {
  Mesh const& mesh = model.mesh;
  file_.append("/VTKHDF/NumberOfPoints", Counts{mesh.node_count()});
  file_.append("/VTKHDF/NumberOfCells", Counts{mesh.element_count()});
  file_.append("/VTKHDF/NumberOfConnectivityIds", Counts{mesh.first_corner.back()});
  file_.set_attribute("/VTKHDF", "Version", std::vector{2, 0});
  file_.set_attribute("/VTKHDF", "Type", "UnstructuredGrid");
  file_.set_attribute("/", "highfill_results_format", std::vector{kResultsFormat});

  append_rows<double>("/VTKHDF/Points", mesh.node_count(), 3, [&](auto const& nodes, auto& values) {
    for (int const node : nodes)
      values.insert(values.end(), mesh.coordinates[node].begin(), mesh.coordinates[node].end());
  });
  append_rows<std::int64_t>("/VTKHDF/Connectivity", mesh.element_count(), 1, [&](auto const& elements, auto& values) {
    values.assign(mesh.nodes_of_element(elements.front()).begin(), mesh.nodes_of_element(elements.back()).end());
  });
  append_rows<std::int64_t>("/VTKHDF/Offsets", mesh.element_count() + 1, 1, [&](auto const& elements, auto& values) {
    for (int const element : elements) values.push_back(mesh.first_corner[element]);
  });
  append_rows<std::uint8_t>("/VTKHDF/Types", mesh.element_count(), 1, [&](auto const& elements, auto& values) {
    for (int const element : elements) values.push_back(mesh.shape_of(element).vtk_type);
  });

  write_constant<int>(Site::kNode, "NodeLabel", [&](int node) { return mesh.node_labels[node]; });
  write_constant<int>(Site::kNode, "Instance", [&](int node) { return mesh.instance_of_node(node); });
  write_constant<int>(Site::kElement, "ElementLabel", [&](int element) { return mesh.element_labels[element]; });
  write_constant<int>(Site::kElement, "Instance", [&](int element) { return mesh.instance_of_element(element); });
  write_constant<int>(Site::kElement, "Material", [&](int element) { return model.material_of_element[element]; });
  auto const list_names = [this](char const* table, auto const& named) {
    std::string lines;
    for (auto const& item : named) lines += item.name + "\n";
    file_.append(table, std::vector<std::uint8_t>(lines.begin(), lines.end()));
  };
  list_names("/highfill/Instances", mesh.instances);
  list_names("/highfill/Materials", model.materials);
  list_names("/highfill/Steps", model.steps);
  file_.flush();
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
                         for (std::size_t i = 0; variable == Variable::kS && i < values.size(); i += 6)
                           std::swap(values[i + 4], values[i + 5]);
                       });
  }
  append_rows<std::uint8_t>(start_frame(Site::kElement, "vtkGhostType"), count_of(Site::kElement), 1,
                            [&](auto const& elements, auto& values) {
                              for (int const element : elements)
                                values.push_back(results.is_active(Site::kElement, element) ? 0 : kHiddenCell);
                            });

  // The reader needs times that rise, even where a short step is lost in the rounding of a long total.
  last_time_ = std::max(moment.total_time, std::nextafter(last_time_, kHuge));
  file_.append("/VTKHDF/Steps/Values", std::vector{last_time_});
  file_.append("/VTKHDF/Steps/NumberOfParts", Counts{1});
  for (char const* table : {"PartOffsets", "PointOffsets", "CellOffsets", "ConnectivityIdOffsets"}) {
    file_.append(std::string("/VTKHDF/Steps/") + table, Counts{0});
  }
  for (std::string const& table : constant_offsets_) file_.append(table, Counts{0});
  file_.append("/highfill/FrameStep", std::vector{moment.step + 1});
  file_.append("/highfill/FrameStepTime", std::vector{moment.step_time});
  file_.flush();
  file_.set_attribute("/VTKHDF/Steps", "NSteps", std::vector{++frames_});
  file_.flush();
}

}  // namespace highfill
