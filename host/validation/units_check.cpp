// A deck has no units, but gravity gives its scale away, and some ratios have bounds in any system.
#include <fmt/format.h>

#include <cmath>
#include <set>

#include "host/validation/checks.hpp"
#include "mesh/geometry.hpp"

namespace highfill {
namespace {

struct LengthUnit {
  char const* name;
  double metres;
};

/// That in which the first gravity is the earth's, with time in seconds.
std::optional<LengthUnit> unit_of_length(Model const& model) {
  for (Step const& step : model.steps) {
    for (Load const& load : step.loads) {
      if (load.kind != Load::Kind::kGravity) continue;
      double const g = std::hypot(load.vector[0], load.vector[1], load.vector[2]);
      for (LengthUnit const unit : {LengthUnit{"m", 1}, {"mm", 0.001}, {"ft", 0.3048}, {"in", 0.0254}}) {
        if (std::abs(g * unit.metres / 9.81 - 1) < 0.025) return unit;
      }
    }
  }
  return std::nullopt;
}

/// The constrained modulus, or 0 if it depends on the state.
double modulus_of(Material const& material) {
  return material.map.current_moduli == kAbsent ? material.constitutive_model().moduli.constrained_modulus() : 0;
}

std::string suspicion_about(Material const& material, std::optional<LengthUnit> const& unit) {
  double const modulus = modulus_of(material), density = material.density;
  double const strength = material.traits.first_yield_stress;
  if (modulus > 0 && strength > modulus && !material.only_creeps())
    return fmt::format("its strength, {:g}, is above its stiffness, {:.4g}", strength, modulus);
  if (!unit || density == 0) return "";
  double const speed = std::sqrt(modulus / density) * unit->metres;  // 20 m/s in peat, and 7000 in steel or basalt
  if (modulus > 0 && (speed < 15 || speed > 12000))
    return fmt::format(
        "with lengths in {}, as gravity suggests, its modulus and density give sound a speed of {:.3g} m/s", unit->name,
        speed);
  if (unit->metres == 1 && ((density >= 12 && density <= 30) || (density >= 12000 && density <= 30000)))
    return fmt::format("its density, {:g}, looks like a unit weight, and gravity multiplies it again", density);
  return "";
}

}  // namespace

void check_units(Model const& model, Findings& findings) {
  auto const warn = [&](Material const& material, std::string const& suspicion) {
    findings.warning(Subject::kMaterial, static_cast<int>(&material - model.materials.data()),
                     fmt::format("check the units of material {}: {}", material.name, suspicion));
  };
  std::optional<LengthUnit> const unit = unit_of_length(model);
  Material const* heaviest = nullptr;
  for (Material const& material : model.materials) {
    if (heaviest == nullptr || material.density > heaviest->density) heaviest = &material;
  }
  std::set<std::string> seen;
  for (Material const& material : model.materials) {
    if (!seen.insert(material.name).second) continue;
    if (std::string const suspicion = suspicion_about(material, unit); !suspicion.empty()) {
      warn(material, suspicion);
    } else if (material.density > 0 && heaviest->density > 500 * material.density) {
      warn(material, fmt::format("its density is {:g}, and that of {} is {:g}", material.density, heaviest->name,
                                 heaviest->density));
    }
  }
  for (Step const& step : model.steps) {
    for (Load const& load : step.loads) {
      if (!load.is_pressure() || load.faces->empty() || load.timing.amplitude != kNoAmplitude || load.user) continue;
      Material const& material = model.material_of(load.faces->front().element);
      if (double const modulus = modulus_of(material);
          modulus > 0 && std::abs(load.vector[0]) > modulus && seen.erase(material.name) > 0)
        warn(material, fmt::format("a pressure on it in step {}, {:g}, is above its stiffness, {:.4g}", step.name,
                                   load.vector[0], modulus));
    }
  }
  if (!unit) return;
  Box const box = bounding_box(model.mesh);
  if (double const height = box.high[model.mesh.vertical()] - box.low[model.mesh.vertical()];
      height * unit->metres > 9000)
    findings.warning(
        Subject::kModel, 0,
        fmt::format("check the units: gravity suggests lengths in {}, and the model is {:g} high", unit->name, height));
}

}  // namespace highfill
