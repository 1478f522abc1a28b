#include "host/user/utilities.hpp"

#include <fmt/format.h>

#include <Eigen/Eigenvalues>
#include <atomic>
#include <cstring>
#include <mutex>
#include <set>
#include <utility>

#include "host/support/text.hpp"
#include "host/user/job.hpp"
#include "host/user/point_variables.hpp"
#include "host/user/routines.hpp"

namespace highfill {
namespace {

using Int = int const*;
using Matrix3 = Eigen::Matrix3d;

constexpr int kStandardPairs[3][2] = {{0, 1}, {0, 2}, {1, 2}}, kExplicitPairs[3][2] = {{0, 1}, {1, 2}, {0, 2}};

std::mutex messages;
std::atomic<char const*> routine_warning{nullptr};

std::string& complaint() {
  static std::string text;
  return text;
}

/// Kind 1 is a stress, and 2 a strain with engineering shear.
Matrix3 matrix_of(double const* values, int kind, int direct, int shears, std::ptrdiff_t stride = 1,
                  int const (*pairs)[2] = kStandardPairs) {
  Matrix3 a = Matrix3::Zero();
  for (int i = 0; i < direct; ++i) a(i, i) = values[i * stride];
  for (int i = 0; i < shears; ++i)
    a(pairs[i][0], pairs[i][1]) = a(pairs[i][1], pairs[i][0]) = values[(direct + i) * stride] / (kind == 2 ? 2 : 1);
  return a;
}

void rotsig(double const* values, double const* rotation, double* turned, Int kind, Int direct, Int shears) {
  Matrix3 const r = Eigen::Map<Matrix3 const>(rotation),
                a = r * matrix_of(values, *kind, *direct, *shears) * r.transpose();
  for (int i = 0; i < std::min(*direct, 3); ++i) turned[i] = a(i, i);
  for (int i = 0; i < *shears; ++i)
    turned[*direct + i] = a(kStandardPairs[i][0], kStandardPairs[i][1]) * (*kind == 2 ? 2 : 1);
}

/// The most tensile first. Direction k is a row in Abaqus/Standard, and a column in Abaqus/Explicit.
void principal(Matrix3 const& a, double* values, double* directions, std::ptrdiff_t stride, bool in_columns) {
  Eigen::SelfAdjointEigenSolver<Matrix3> const solver(
      a, directions != nullptr ? Eigen::ComputeEigenvectors : Eigen::EigenvaluesOnly);
  for (int k = 0; k < 3; ++k) {
    values[k * stride] = solver.eigenvalues()[2 - k];
    for (int i = 0; i < 3 && directions != nullptr; ++i)
      directions[(in_columns ? i + 3 * k : k + 3 * i) * stride] = solver.eigenvectors()(i, 2 - k);
  }
}

void sprind(double const* values, double* principals, double* directions, Int kind, Int direct, Int shears) {
  principal(matrix_of(values, *kind, *direct, *shears), principals, directions, 1, false);
}

void sprinc(double const* values, double* principals, Int kind, Int direct, Int shears) {
  sprind(values, principals, nullptr, kind, direct, shears);
}

void vsprind(Int block, double const* values, double* principals, double* directions, Int direct, Int shears) {
  for (int i = 0; i < *block; ++i)
    principal(matrix_of(values + i, 1, *direct, *shears, *block, kExplicitPairs), principals + i,
              directions == nullptr ? nullptr : directions + i, *block, true);
}

void vsprinc(Int block, double const* values, double* principals, Int direct, Int shears) {
  vsprind(block, values, principals, nullptr, direct, shears);
}

void sinv(double const* stress, double* mean, double* mises, Int direct, Int shears) {
  double const xx = *direct > 0 ? stress[0] : 0, yy = *direct > 1 ? stress[1] : 0, zz = *direct > 2 ? stress[2] : 0;
  double sum = 0.5 * (squared(xx - yy) + squared(yy - zz) + squared(zz - xx));
  for (int i = 0; i < *shears; ++i) sum += 3 * squared(stress[*direct + i]);
  *mean = (xx + yy + zz) / 3;
  *mises = std::sqrt(sum);
}

std::string_view text_of(char const* letters, std::size_t length) {
  return trimmed({letters, strnlen(letters, length)});
}

void fetch_variable(char const* variable, std::size_t length, bool as_explicit, double* values, char* flags,
                    int* code) {
  std::string const name = upper_case(text_of(variable, length));
  std::vector<double> found = PointVariables::ask(name, as_explicit);
  // Few routines look at the return code, and would go on with rubbish.
  if (found.empty())
    stop_with(fmt::format(
        "the user subroutine asks {}GETVRM for {}, which is not offered there; see docs/user-subroutines.md",
        as_explicit ? "V" : "", name));
  std::copy(found.begin(), found.end(), values);
  std::memset(flags, ' ', 3);
  *code = 0;
}

void getvrm(char const* variable, double* values, int* /*whole*/, char* flags, int* code, void* /*jmac*/,
            void* /*jmatyp*/, void* /*matlayo*/, void* /*laccfla*/, std::size_t length) {
  fetch_variable(variable, length, false, values, flags, code);
}

void vgetvrm(char const* variable, double* values, int* /*whole*/, char* flags, int* code, std::size_t length) {
  fetch_variable(variable, length, true, values, flags, code);
}

/// Returns how much of it fits.
int copy_text(std::string const& text, char* letters, std::size_t length) {
  std::memset(letters, ' ', length);
  return static_cast<int>(text.copy(letters, length));
}

void getoutdir(char* letters, int* used, std::size_t length) { *used = copy_text(job_facts().folder, letters, length); }
void getjobname(char* letters, int* used, std::size_t length) { *used = copy_text(job_facts().name, letters, length); }
void getrank(int* rank) { *rank = user_routines().rank; }
void getnumcpus(int* count) { *count = user_routines().ranks; }

/// The type is 0 for a node and 1 for an element.
void getpartinfo(Int number, Int type, char* instance, int* label, int* code, std::size_t length) {
  std::optional<PartLabel> const found = label_of_number(*type == 0 ? Site::kNode : Site::kElement, *number);
  copy_text(found ? found->instance : "", instance, length);
  *label = found ? found->label : 0;
  *code = found ? 0 : 1;
}

void getinternal(char const* instance, Int label, Int type, int* number, int* code, std::size_t length) {
  std::optional<int> const found =
      number_of_label(*type == 0 ? Site::kNode : Site::kElement, {std::string(text_of(instance, length)), *label});
  *number = found.value_or(0);
  *code = found ? 0 : 1;
}

/// Levels below -1 are errors. Anything else is printed, but only a few times, since every sweep would repeat it.
void report(Int level, char const* format, Int wholes, double const* reals, char const* words, std::size_t length) {
  std::string text;
  for (std::size_t i = 0; i < length && format[i] != 0; ++i) {
    char const code = format[i] == '%' && i + 1 < length ? format[i + 1] : ' ';
    if (code == 'I') text += std::to_string(*wholes++);
    if (code == 'R') text += fmt::format("{:g}", *reals++);
    if (code == 'S') text += trimmed({std::exchange(words, words + 8), 8});
    code == 'I' || code == 'R' || code == 'S' ? void(++i) : text.push_back(format[i]);
  }
  text = as_utf8(trimmed(text));
  if (*level < -1) stop_with("the user subroutine reports an error: " + text);
  constexpr std::size_t kMostMessages = 20;
  static std::set<std::string> said;
  std::lock_guard const lock(messages);
  if (said.size() < kMostMessages && said.insert(text).second)
    fmt::print(stderr, "{}: the user subroutine says: {}\n", *level < 0 ? "warning" : "note", text);
}

void xit() { stop_with("the user subroutine called XIT"); }
void xplb_exit() { stop_with("the user subroutine called XPLB_EXIT"); }
void stop() { stop_with("the user subroutine came to a STOP or an exit"); }

template <class... Arguments>
Utility utility(char const* symbol, void (*function)(Arguments...)) {
  return {symbol, sizeof...(Arguments), reinterpret_cast<void*>(function)};
}

}  // namespace

std::vector<Utility> const& utilities() {
  static std::vector<Utility> const list = {
      utility("rotsig_", rotsig),
      utility("sprinc_", sprinc),
      utility("sprind_", sprind),
      utility("vsprinc_", vsprinc),
      utility("vsprind_", vsprind),
      utility("sinv_", sinv),
      utility("getvrm_", getvrm),
      utility("getoutdir_", getoutdir),
      utility("vgetoutdir_", getoutdir),
      utility("getjobname_", getjobname),
      utility("vgetjobname_", getjobname),
      utility("getrank_", getrank),
      utility("vgetrank_", getrank),
      utility("getnumcpus_", getnumcpus),
      utility("vgetnumcpus_", getnumcpus),
      utility("getpartinfo_", getpartinfo),
      utility("vgetpartinfo_", getpartinfo),
      utility("getinternal_", getinternal),
      utility("vgetinternal_", getinternal),
      utility("vgetvrm_", vgetvrm),
      utility("stdb_abqerr_", report),
      utility("xplb_abqerr_", report),
      utility("xit_", xit),
      utility("xplb_exit_", xplb_exit),
      utility("__wrap_exit", stop),
      utility("__wrap__gfortran_stop_string", stop),
      utility("__wrap__gfortran_stop_numeric", stop),
      utility("__wrap__gfortran_error_stop_string", stop),
      utility("__wrap__gfortran_error_stop_numeric", stop),
      utility("__wrap__gfortran_exit_i4", stop),
  };
  return list;
}

void complain(std::string const& reason) {
  std::lock_guard const lock(messages);
  complaint() = reason;
}

std::string last_complaint() {
  std::lock_guard const lock(messages);
  return complaint();
}

void stop_with(std::string const& reason) {
  complain(reason);
  throw UserStop();
}

void warn_of_routine(char const* text) { routine_warning = text; }

std::string take_routine_warning() {
  char const* const text = routine_warning.exchange(nullptr);
  return text == nullptr ? "" : text;
}

}  // namespace highfill
