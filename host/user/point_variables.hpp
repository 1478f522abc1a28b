// What GETVRM and VGETVRM answer.
#pragma once

#include <string>
#include <vector>

#include "host/model/material.hpp"
#include "materials/host_law.hpp"

namespace highfill {

/// While it lives, the routines on this thread can ask for the variables of this point.
class PointVariables {
 public:
  /// The axes are the material's, by rows. The strain is the total one, in global axes.
  PointVariables(Material const& material, HostPoint const& point, Tensor<double> const& axes,
                 Sym<double> const& strain);
  PointVariables(PointVariables const&) = delete;
  PointVariables& operator=(PointVariables const&) = delete;
  ~PointVariables();

  /// Tensors have six components: in Abaqus/Standard's order and with engineering shear, or else in Abaqus/Explicit's
  /// and with tensor shear. Empty if the variable is not offered here.
  static std::vector<double> ask(std::string const& name, bool as_explicit);

 private:
  std::vector<double> of_stress(std::string const& name) const;
  std::vector<double> of_strain(std::string const& name, bool as_explicit) const;
  std::vector<double> of_state(std::string const& name) const;

  Material const& material_;
  HostPoint const& point_;
  Tensor<double> axes_;
  Sym<double> strain_;
};

}  // namespace highfill
