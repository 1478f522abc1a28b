// A sparse matrix on the device. cuSPARSE applies it under CUDA, and a Kokkos kernel elsewhere.
#pragma once

#include <memory>

#include "kernels/device_array.hpp"
#include "kernels/sparse_rows.hpp"

namespace highfill {

class SparseOperator {
 public:
  SparseOperator() = default;
  explicit SparseOperator(SparseRows const& rows);

  /// y = A x. It is queued like any kernel, and gives the same bits each time.
  void apply(Field const& x, Field const& y) const;

 private:
  class Library;

  DeviceArray<int> first_, columns_;
  Field values_;
  std::shared_ptr<Library> library_;
};

}  // namespace highfill
