#include "kernels/sparse_operator.hpp"

#include <algorithm>

#if defined(KOKKOS_ENABLE_CUDA)
#include <cusparse.h>

#include <stdexcept>
#endif

namespace highfill {

#if defined(KOKKOS_ENABLE_CUDA)

class SparseOperator::Library {
 public:
  Library(SparseOperator const& matrix, int rows, int columns)
      : x_(Field("highfill::x", columns)), y_(Field("highfill::y", rows)) {
    check(cusparseCreate(&handle_));
    check(cusparseSetStream(handle_, Kokkos::Cuda().cuda_stream()));
    check(cusparseCreateCsr(&matrix_, rows, columns, static_cast<std::int64_t>(matrix.values_.size()),
                            matrix.first_.data(), matrix.columns_.data(), matrix.values_.data(), CUSPARSE_INDEX_32I,
                            CUSPARSE_INDEX_32I, CUSPARSE_INDEX_BASE_ZERO, CUDA_R_64F));
    check(cusparseCreateDnVec(&from_, columns, x_.data(), CUDA_R_64F));
    check(cusparseCreateDnVec(&to_, rows, y_.data(), CUDA_R_64F));
    std::size_t bytes = 0;
    check(cusparseSpMV_bufferSize(handle_, CUSPARSE_OPERATION_NON_TRANSPOSE, &one_, matrix_, from_, &zero_, to_,
                                  CUDA_R_64F, kRepeatable, &bytes));
    scratch_ = Field("highfill::cusparse", bytes / sizeof(double) + 1);
  }
  Library(Library const&) = delete;
  Library& operator=(Library const&) = delete;

  ~Library() {
    cusparseDestroyDnVec(to_);
    cusparseDestroyDnVec(from_);
    cusparseDestroySpMat(matrix_);
    cusparseDestroy(handle_);
  }

  void apply(Field const& x, Field const& y) {
    check(cusparseDnVecSetValues(from_, x.data()));
    check(cusparseDnVecSetValues(to_, y.data()));
    check(cusparseSpMV(handle_, CUSPARSE_OPERATION_NON_TRANSPOSE, &one_, matrix_, from_, &zero_, to_, CUDA_R_64F,
                       kRepeatable, scratch_.data()));
  }

 private:
  static constexpr cusparseSpMVAlg_t kRepeatable = CUSPARSE_SPMV_CSR_ALG2;

  static void check(cusparseStatus_t status) {
    if (status != CUSPARSE_STATUS_SUCCESS)
      throw std::runtime_error(std::string("cuSPARSE failed: ") + cusparseGetErrorString(status));
  }

  double const one_ = 1, zero_ = 0;
  Field x_, y_, scratch_;  // the descriptors need arrays to start with
  cusparseHandle_t handle_ = nullptr;
  cusparseSpMatDescr_t matrix_ = nullptr;
  cusparseDnVecDescr_t from_ = nullptr, to_ = nullptr;
};

#else

class SparseOperator::Library {
 public:
  Library(SparseOperator const& matrix, int /*rows*/, int /*columns*/)
      : first_(matrix.first_), columns_(matrix.columns_), values_(matrix.values_) {}

  void apply(Field const& x, Field const& y) const {
    int const *first = first_.data(), *columns = columns_.data();
    double const *values = values_.data(), *from = x.data();
    // The first rows are far the longest, so the threads share the entries and not the rows.
    int const rows = static_cast<int>(y.size()), entries = first[rows];
    std::size_t const parts = std::min(working_threads(), 1 + entries / kFewestEntries);
    auto const start = [=](std::size_t part) {
      return part == parts
                 ? rows
                 : static_cast<int>(std::lower_bound(first, first + rows, static_cast<int>(entries * part / parts)) -
                                    first);
    };
    auto const multiply = [=, to = y.data()](std::size_t part) {
      for (int row = start(part), end = start(part + 1); row < end; ++row) {
        double sums[4] = {};  // so that no addition waits for the last
        int k = first[row];
        for (; k + 4 <= first[row + 1]; k += 4) {
          for (int i = 0; i < 4; ++i) sums[i] += values[k + i] * from[columns[k + i]];
        }
        for (; k < first[row + 1]; ++k) sums[0] += values[k] * from[columns[k]];
        to[row] = (sums[0] + sums[1]) + (sums[2] + sums[3]);
      }
    };
    for_each_index("highfill::sparse_operator", parts, multiply);
  }

 private:
  static constexpr int kFewestEntries = 10000;  // that pay for waking a thread

  DeviceArray<int> first_, columns_;
  Field values_;
};

#endif

SparseOperator::SparseOperator(SparseRows const& rows)
    : first_(uploaded("highfill::first_entry", rows.first)),
      columns_(uploaded("highfill::columns", rows.columns)),
      values_(uploaded("highfill::entries", rows.values)) {
  if (!rows.values.empty()) library_ = std::make_shared<Library>(*this, rows.row_count(), rows.column_count);
}

void SparseOperator::apply(Field const& x, Field const& y) const {
  if (library_) return library_->apply(x, y);
  for_each_index(
      "highfill::no_entries", y.size(), KOKKOS_LAMBDA(std::size_t row) { y(row) = 0; });
}

}  // namespace highfill
