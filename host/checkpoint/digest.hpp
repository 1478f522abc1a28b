// A checksum of values, for the fingerprints of every format. Stored checkpoints depend on each bit that it adds.
#pragma once

#include <cmath>
#include <map>
#include <memory>
#include <vector>

#include "host/model/model.hpp"
#include "host/storage/checksum.hpp"
#include "mesh/geometry.hpp"

namespace highfill {

/// Of the sets that a model names many times.
using SetChecksums = std::map<void const*, std::uint64_t>;

/// Format derives from it, and has an add() for the structs of a model.
template <class Format>
class Digest {
 public:
  Digest(Model const& model, SetChecksums& sets) : model_(model), sets_(sets) {}

  template <class... Values>
  Format& operator()(Values const&... values) {
    auto& format = static_cast<Format&>(*this);
    (format.add(values), ...);
    return format;
  }

  std::string hex() const { return checksum_.hex(); }

  /// To a billionth of the model's size. Returns the factor by which they were multiplied.
  double add_coordinates() {
    double const scale = std::ldexp(1.0, 30 - std::ilogb(1.1 * bounding_box(model_.mesh).diagonal()));
    for (Point const& point : model_.mesh.coordinates) {
      for (double const x : point) add(std::llrint(scale * x));
    }
    return scale;
  }

  template <class Whole, std::enable_if_t<std::is_integral_v<Whole> || std::is_enum_v<Whole>, bool> = true>
  void add(Whole value) {
    auto const wide = static_cast<std::int64_t>(value);
    checksum_.add(&wide, sizeof wide);
  }

  /// To eleven digits, since the last few of a derived number depend on the compiler.
  void add(double value) {
    int exponent = 0;
    double const mantissa = std::frexp(value, &exponent);
    double const rounded = std::ldexp(std::round(std::ldexp(mantissa, 36)), exponent - 36) + 0.0;  // -0 becomes 0
    checksum_.add(&rounded, sizeof rounded);
  }

  void add(char const* text) { checksum_.add(text); }
  void add(std::string const& text) { checksum_.add(text); }
  void add(Point const& point) { (*this)(point[0], point[1], point[2]); }
  void add(Vector<double> const& v) { (*this)(v.x, v.y, v.z); }
  void add(Sym<double> const& s) { (*this)(s.xx, s.yy, s.zz, s.xy, s.xz, s.yz); }
  void add(Face const& face) { (*this)(face.element, face.side); }
  void add(TableRow const& row) { (*this)(row.x, row.y); }

  /// The weights follow from the mesh, and those near zero come and go with the rounding.
  void add(TiedNode const& tie) {
    constexpr double kLeastWeight = 0.00123;  // which no regular mesh gives exactly
    (*this)(tie.node, tie.over_area.empty());
    for (auto const& [node, weight] : tie.at_point) {
      if (weight > kLeastWeight) add(node);
    }
  }

  template <class Value>
  void add(std::vector<Value> const& values) {
    add(values.size());
    if constexpr (std::is_integral_v<Value> || std::is_enum_v<Value>) {
      checksum_.add(values.data(), values.size() * sizeof(Value));
    } else {
      for (Value const& value : values) (*this)(value);
    }
  }

  template <class Set>
  void add(std::shared_ptr<Set const> const& set) {
    auto const [known, is_new] = sets_.try_emplace(set.get(), 0);
    if (is_new && set) known->second = Format(model_, sets_)(*set).checksum_.value();
    add(known->second);
  }

 protected:
  Model const& model() const { return model_; }

 private:
  Model const& model_;
  Checksum checksum_;
  SetChecksums& sets_;
};

}  // namespace highfill
