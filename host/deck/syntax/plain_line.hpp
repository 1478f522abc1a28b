// Reads a line of plain numbers in one pass. It gives up on anything else, and Row then reads the line or says what is
// wrong with it.
#pragma once

#include <charconv>
#include <cstdint>
#include <string_view>

namespace highfill {

class PlainLine {
 public:
  explicit PlainLine(std::string_view line) : at_(line.data()), end_(line.data() + line.size()) {}

  bool at_end() const { return at_ == end_; }

  bool take(int& label) {
    std::uint64_t value = 0;
    int const count = take_digits(value);
    label = static_cast<int>(value);
    return count < 10 && value > 0 && take_comma();
  }

  /// Up to 15 digits and their power of ten are exact, so their quotient is rounded correctly (Clinger 1990).
  bool take(double& number) {
    constexpr double kPowers[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    char const* const start = at_;
    bool const negative = take_sign('-');
    std::uint64_t value = 0;
    int const whole = take_digits(value), decimals = take_sign('.') ? take_digits(value) : 0;
    if (whole + decimals == 0) return false;
    if (whole + decimals <= 15 && take_comma()) {
      number = (negative ? -1 : 1) * static_cast<double>(value) / kPowers[decimals];
      return true;
    }
    auto const [end, error] = std::from_chars(start, end_, number);
    at_ = end;
    return error == std::errc() && take_comma();
  }

 private:
  bool take_sign(char sign) {
    bool const is_there = at_ != end_ && *at_ == sign;
    at_ += is_there ? 1 : 0;
    return is_there;
  }

  int take_digits(std::uint64_t& value) {
    char const* const start = at_;
    for (unsigned digit = 0; at_ != end_ && (digit = static_cast<unsigned char>(*at_) - '0') < 10; ++at_)
      value = 10 * value + digit;
    return static_cast<int>(at_ - start);
  }

  bool take_comma() {
    if (!take_sign(',')) return at_end();
    while (at_ != end_ && *at_ == ' ') ++at_;
    return true;
  }

  char const *at_, *end_;
};

}  // namespace highfill
