#include "host/deck/mesh/write_deck.hpp"

#include <algorithm>

namespace highfill {

void write_mesh(OutputFile& file, Mesh const& mesh) {
  file.print("*NODE\n");
  for (int node = 0; node < mesh.node_count(); ++node) {
    Point const& x = mesh.coordinates[node];
    file.print("{}, {}, {}, {}\n", mesh.node_labels[node], x[0], x[1], x[2]);
  }
  for (int element = 0; element < mesh.element_count(); ++element) {
    if (element == 0 || mesh.types[element] != mesh.types[element - 1])
      file.print("*ELEMENT, TYPE={}\n", kind_of(mesh.types[element]).name);
    file.print("{}", mesh.element_labels[element]);
    for (int const node : mesh.nodes_of_element(element)) file.print(", {}", mesh.node_labels[node]);
    file.print("\n");
  }
}

void write_set(OutputFile& file, std::string_view keyword, std::string_view name, std::vector<int> const& labels) {
  constexpr std::size_t kPerLine = 16;
  auto const gap = std::adjacent_find(labels.begin(), labels.end(), [](int a, int b) { return b != a + 1; });
  if (labels.size() > 2 && gap == labels.end())
    return file.print("*{0}, {0}={1}, GENERATE\n{2}, {3}, 1\n", keyword, name, labels.front(), labels.back());
  file.print("*{0}, {0}={1}\n", keyword, name);
  for (std::size_t i = 0; i < labels.size(); ++i) {
    file.print("{}{}", labels[i], i % kPerLine == kPerLine - 1 || i + 1 == labels.size() ? "\n" : ", ");
  }
}

}  // namespace highfill
