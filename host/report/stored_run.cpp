#include "host/report/stored_run.hpp"

#include <fmt/format.h>

#include <fstream>

#include "host/output/frames.hpp"
#include "host/support/errors.hpp"
#include "host/support/text.hpp"
#include "host/support/text_file.hpp"

namespace highfill {
namespace {

constexpr std::size_t kRowsAtOnce = 1 << 20;

Json read_summary(std::filesystem::path const& path) {
  std::ifstream file(path);
  if (!file) throw InputError(path.string() + ": is missing; name the folder of a run that has ended");
  return Json::parse(file);
}

std::vector<std::string> cells_of(std::string_view line) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (char const c : line) {
    quoted = quoted != (c == '"');
    if (c != '"') c == ',' && !quoted ? void(cells.emplace_back()) : cells.back().push_back(c);
  }
  return cells;
}

}  // namespace

StoredRun::StoredRun(std::filesystem::path const& folder)
    : summary(read_summary(folder / kSummaryFile)), file_(folder / kFramesFile, Hdf5File::Mode::kRead) {
  if (file_.number("/", "highfill_results_format") > kResultsFormat)
    throw InputError(folder.string() + ": is from a newer highfill; use that");
  read_mesh();
  materials = file_.lines("/highfill/Materials");
  steps = file_.lines("/highfill/Steps");
  if (file_.has("/highfill/FrameStep")) {
    auto const frames = static_cast<std::size_t>(file_.number("/VTKHDF/Steps", "NSteps"));
    for (int const step : file_.read<int>("/highfill/FrameStep", 0, frames)) step_of_frame.push_back(step - 1);
    time_of_frame = file_.read<double>("/VTKHDF/Steps/Values", 0, frames);
  }
  read_history(folder / kHistoryFile);
}

void StoredRun::read_mesh() {
  std::size_t const nodes = file_.rows("/VTKHDF/Points");
  mesh.coordinates.reserve(nodes);
  for (std::size_t first = 0; first < nodes; first += kRowsAtOnce) {
    std::vector<double> const x = file_.read<double>("/VTKHDF/Points", first, std::min(kRowsAtOnce, nodes - first));
    for (std::size_t i = 0; i < x.size(); i += 3) mesh.coordinates.push_back({x[i], x[i + 1], x[i + 2]});
  }
  mesh.corners = file_.read<int>("/VTKHDF/Connectivity");
  mesh.first_corner = file_.read<std::int64_t>("/VTKHDF/Offsets");
  std::map<int, ElementType> types;
  for (ElementKind const& kind : element_kinds()) types.emplace(kind.shape->vtk_type, kind.type);
  for (std::uint8_t const type : file_.read<std::uint8_t>("/VTKHDF/Types")) mesh.types.push_back(types.at(type));
  bool sound = !mesh.types.empty() && mesh.first_corner.size() == mesh.types.size() + 1 && mesh.first_corner[0] == 0 &&
               mesh.first_corner.back() == static_cast<std::int64_t>(mesh.corners.size());
  for (int element = 0; sound && element < mesh.element_count(); ++element)
    sound = mesh.nodes_of_element(element).count == mesh.shape_of(element).nodes;
  for (int const node : mesh.corners) sound = sound && static_cast<std::size_t>(node) < nodes;
  if (!sound) throw std::out_of_range("its mesh does not hold together");
  mesh.space = mesh.kind_at(0).space;
}

void StoredRun::read_history(std::filesystem::path const& path) {
  TextFile file(path);
  std::string_view line;
  if (file.next(line)) columns = cells_of(line);
  std::vector<std::vector<double>*> lists;
  lists.reserve(columns.size());
  for (std::string const& name : columns) lists.push_back(&history[name]);
  while (file.next(line)) {
    std::vector<std::string> cells = cells_of(line);
    cells.resize(columns.size());
    for (std::size_t i = 0; i < cells.size(); ++i) lists[i]->push_back(parse_real(cells[i]).value_or(NAN));
  }
}

double StoredRun::safety_factor(int step) const {
  Json const& all = summary.at("steps");
  return step < static_cast<int>(all.size()) ? all.at(step).value("safety_factor", 0.0) : 0;
}

int StoredRun::real_frame_before(int frame) const {
  while (--frame > 0 && safety_factor(step_of_frame[frame]) > 0) {
  }
  return frame;
}

std::vector<Vector<double>> StoredRun::displacement(int frame, int first, int count) {
  std::vector<float> const u = file_.read<float>("/VTKHDF/PointData/U", frame * mesh.coordinates.size() + first,
                                                 count < 0 ? mesh.node_count() : count);
  std::vector<Vector<double>> all(u.size() / 3);
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = {u[3 * i], u[3 * i + 1], u[3 * i + 2]};
  return all;
}

std::vector<Vector<double>> StoredRun::motion(int from, int to) {
  std::vector<Vector<double>> moved = displacement(to);
  std::vector<Vector<double>> const before = displacement(from);
  for (std::size_t i = 0; i < moved.size(); ++i) moved[i] = moved[i] - before[i];
  return moved;
}

std::vector<float> StoredRun::at_nodes(std::string const& variable, int frame) {
  std::string const table = "/VTKHDF/PointData/" + variable;
  return file_.has(table) ? file_.read<float>(table, frame * mesh.coordinates.size(), mesh.coordinates.size())
                          : std::vector<float>();
}

std::vector<float> StoredRun::in_elements(std::string const& variable, int frame) {
  std::string const table = "/VTKHDF/CellData/" + variable;
  return file_.has(table) ? file_.read<float>(table, frame * mesh.types.size(), mesh.types.size())
                          : std::vector<float>();
}

std::vector<bool> StoredRun::present(int frame) {
  std::vector<bool> flags;
  for (float const ghost : in_elements("vtkGhostType", frame)) flags.push_back(ghost == 0);
  return flags;
}

}  // namespace highfill
