// A run's results, read back from its folder.
#pragma once

#include <filesystem>
#include <map>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "host/output/folder.hpp"
#include "host/storage/hdf5_file.hpp"
#include "host/support/errors.hpp"
#include "materials/tensor.hpp"
#include "mesh/mesh.hpp"

namespace highfill {

using Json = nlohmann::ordered_json;

class StoredRun {
 public:
  /// Throws InputError if a file is missing or damaged.
  explicit StoredRun(std::filesystem::path const& folder);

  Json summary;
  Mesh mesh;  // without labels; each element has the first type of its shape
  std::vector<std::string> materials, steps;
  std::vector<int> step_of_frame;  // from 0
  std::vector<double> time_of_frame;
  std::vector<std::string> columns;                    // of the history, in their order
  std::map<std::string, std::vector<double>> history;  // NaN where a cell is empty

  /// 0 unless the step found one.
  double safety_factor(int step) const;

  /// The last frame before this one that does not show a mechanism; -1 if there is none.
  int real_frame_before(int frame) const;
  int last_real_frame() const { return real_frame_before(static_cast<int>(step_of_frame.size())); }

  /// Of all the nodes in a frame, or of so many from the first.
  std::vector<Vector<double>> displacement(int frame, int first = 0, int count = -1);

  /// Of all the nodes, since the earlier frame.
  std::vector<Vector<double>> motion(int from, int to);

  /// Empty if the run did not write it.
  std::vector<float> at_nodes(std::string const& variable, int frame);
  std::vector<float> in_elements(std::string const& variable, int frame);
  std::vector<float> material_of_elements() { return in_elements("Material", 0); }
  std::vector<bool> present(int frame);
  std::vector<int> labels(std::string const& table) { return file_.read<int>("/VTKHDF/" + table); }

 private:
  void read_mesh();
  void read_history(std::filesystem::path const& path);

  Hdf5File file_;
};

/// Returns read(), and makes an InputError of the ways in which it can stumble over a damaged folder.
template <class Read>
auto reading_run(std::filesystem::path const& folder, Read const& read) {
  try {
    return read();
  } catch (Json::exception const& error) {
    throw InputError((folder / kSummaryFile).string() + ": is damaged: " + error.what());
  } catch (std::out_of_range const& error) {
    throw InputError(folder.string() + ": its files are damaged, or from different runs (" + error.what() + ")");
  }
}

}  // namespace highfill
