// The tables of shape functions as the kernels take them.
#pragma once

#include <map>

#include "host/model/model.hpp"
#include "kernels/device_array.hpp"
#include "kernels/element_block.hpp"

namespace highfill {

class DeviceShapes {
 public:
  /// Fills in how the elements that are like this one are integrated.
  void describe(Model const& model, int element, ElementBlock& block);

 private:
  struct Tables {
    Field weights, values, gradients, masses;
    NaturalBounds bounds;
  };

  std::map<ElementType, Tables> tables_;
};

}  // namespace highfill
