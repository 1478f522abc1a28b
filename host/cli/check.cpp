// highfill check.
#include <fmt/format.h>

#include <algorithm>

#include "host/cli/commands.hpp"
#include "host/deck/read_deck.hpp"
#include "host/solver/data_check.hpp"
#include "host/solver/memory.hpp"
#include "host/support/machine.hpp"
#include "host/support/text.hpp"
#include "mesh/geometry.hpp"

namespace highfill {
namespace {

void print_line(std::string_view heading, std::string const& text) { fmt::print("{:<14}{}\n", heading, text); }

void print_size(Model const& model) {
  Mesh const& mesh = model.mesh;
  std::vector<std::string> types, materials;
  for (ElementKind const& kind : element_kinds()) {
    auto const count = std::count(mesh.types.begin(), mesh.types.end(), kind.type);
    if (count > 0) types.push_back(fmt::format("{} {}", grouped(count), kind.name));
  }
  for (Material const& material : model.materials) materials.push_back(material.name);
  Box const box = bounding_box(mesh);
  print_line("elements", fmt::format("{} ({})", grouped(mesh.element_count()), fmt::join(types, ", ")));
  print_line("nodes", grouped(mesh.node_count()));
  print_line("extent", fmt::format("x {:.7g} to {:.7g}, y {:.7g} to {:.7g}, z {:.7g} to {:.7g}", box.low[0],
                                   box.high[0], box.low[1], box.high[1], box.low[2], box.high[2]));
  print_line("materials", fmt::format("{}", fmt::join(materials, ", ")));
}

void print_quality(Mesh const& mesh) {
  using Extreme = std::pair<double, int>;
  Extreme aspect{0, 0}, jacobian{kHuge, 0}, smallest{kHuge, 0};
  double total = 0;
  for (int element = 0; element < mesh.element_count(); ++element) {
    ElementVolume const volume = element_volume(mesh, element);
    total += volume.total;
    aspect = std::max(aspect, {aspect_ratio(mesh, element), element});
    jacobian = std::min(jacobian, {volume.least_jacobian, element});
    smallest = std::min(smallest, {volume.total, element});
  }
  auto const text = [&mesh](Extreme const& worst) {
    return fmt::format("{:.4g} (element {})", worst.first, mesh.element_name(worst.second));
  };
  print_line("volume", fmt::format("{:.7g}; smallest {}", total, text(smallest)));
  print_line("aspect ratio", "at most " + text(aspect));
  print_line("Jacobian", "least over mean " + text(jacobian));
}

/// Flat elements are usual in fill, so the bounds are wide.
void warn_of_distortion(Mesh const& mesh) {
  constexpr double kLongest = 100, kLeastJacobian = 0.05, kLeastAngle = 5;
  char const* const faults[] = {"an edge over 100 times another", "a corner that is nearly folded over",
                                "an angle under 5 or over 175 degrees"};
  std::vector<int> cases[3];
  for (int element = 0; element < mesh.element_count(); ++element) {
    if (mesh.kind_at(element).infinite) continue;
    if (aspect_ratio(mesh, element) > kLongest) cases[0].push_back(element);
    if (element_volume(mesh, element).least_jacobian < kLeastJacobian) cases[1].push_back(element);
    if (sharpest_corner(mesh, element) < kLeastAngle) cases[2].push_back(element);
  }
  for (int i = 0; i < 3; ++i) {
    if (cases[i].empty()) continue;
    fmt::print(
        stderr,
        "warning: element {} is badly distorted, with {} ({} in all); stresses there are poor, so mend the mesh\n",
        mesh.element_name(cases[i][0]), faults[i], grouped(static_cast<long long>(cases[i].size())));
  }
}

/// A warning that holds in many steps is given for the first.
class WarningPrinter : public Observer {
 public:
  void warn(std::string const& message) override {
    if (given_.insert(message.substr(message.find(": ") + 1)).second) fmt::print(stderr, "warning: {}\n", message);
  }

 private:
  std::set<std::string> given_;
};

void print_steps(Model const& model) {
  constexpr char const* kProcedures[] = {"static", "geostatic", "dynamic", "visco", "strength reduction"};
  for (std::size_t i = 0; i < model.steps.size(); ++i) {
    Step const& step = model.steps[i];
    std::string text =
        fmt::format("{}: {}, {} strain, period {:g}", step.name, kProcedures[static_cast<int>(step.procedure)],
                    step.finite_strain ? "finite" : "small", step.period);
    if (!step.removed.empty()) text += ", removes " + grouped(static_cast<long long>(step.removed.size()));
    if (!step.added.empty()) text += ", adds " + grouped(static_cast<long long>(step.added.size()));
    print_line(fmt::format("step {}", i + 1), text);
  }
}

}  // namespace

void check_command(std::filesystem::path const& deck) {
  Model const model = read_deck(deck);
  for (std::string const& note : model.notes) fmt::print("note: {}\n", note);
  for (std::string const& warning : model.warnings) fmt::print(stderr, "warning: {}\n", warning);
  warn_of_distortion(model.mesh);
  print_size(model);
  print_quality(model.mesh);
  print_steps(model);

  std::size_t const needed = memory_needed(model, Backend::kOpenMP).host, in_use = resident_memory_bytes();
  bool const fits = needed <= available_memory_bytes();
  std::string stable = "not found, nor are supports and initial stress checked, for want of memory";
  if (fits) {
    WarningPrinter printer;
    check_data(model, printer);
    auto const step = initial_stable_step(model);
    stable = step ? fmt::format("{:.4g} (element {}); it limits only dynamic steps", step->dt,
                                model.mesh.element_name(step->element))
                  : "none: no density is given, and static steps need none";
  }
  print_line("stable step", stable);
  print_line("memory", fmt::format("about {}{}", bytes_text(static_cast<double>(needed + in_use)),
                                   fits ? "" : ", more than this machine has free"));
  print_line("on a GPU", "about " + bytes_text(static_cast<double>(memory_needed(model, Backend::kCuda).device)));
  fmt::print("no errors found\n");
}

}  // namespace highfill
