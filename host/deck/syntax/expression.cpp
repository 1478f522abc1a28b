#include "host/deck/syntax/expression.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <vector>

#include "host/support/errors.hpp"
#include "host/support/text.hpp"

namespace highfill {
namespace {

using Kind = Value::Kind;

constexpr int kDeepest = 200;
constexpr std::size_t kLongestText = 4096;

double number_in(Value const& value) {
  if (value.kind == Kind::kText) throw InputError(fmt::format("'{}' is text, where a number is needed", value.text));
  return value.number;
}

Value checked(double number, bool whole, std::string_view operation) {
  if (!std::isfinite(number))
    throw InputError(fmt::format("{} gives no finite number here; check what goes into it", operation));
  return {whole ? Kind::kInteger : Kind::kReal, number, {}};
}

Value combined(Value const& left, std::string_view sign, Value const& right) {
  if (sign == "+" && left.kind == Kind::kText && right.kind == Kind::kText) {
    if (left.text.size() + right.text.size() > kLongestText)
      throw InputError("the text is over 4096 bytes long; shorten it");
    return {Kind::kText, 0, left.text + right.text};
  }
  double const a = number_in(left), b = number_in(right);
  bool const whole = left.kind == Kind::kInteger && right.kind == Kind::kInteger;
  if (sign == "/" && whole && b != 0 && std::fmod(a, b) != 0) {
    throw InputError(
        fmt::format("{0}/{1} is {2} in releases of Abaqus with Python 2 and {3:.6g} in later ones; write // for the "
                    "first, or make one of the two real, as in {0}./{1}",
                    a, b, std::floor(a / b), a / b));
  }
  double const result = sign == "+"    ? a + b
                        : sign == "-"  ? a - b
                        : sign == "*"  ? a * b
                        : sign == "/"  ? a / b
                        : sign == "//" ? std::floor(a / b)
                        : sign == "%"  ? a - b * std::floor(a / b)
                                       : std::pow(a, b);
  return checked(result, whole && (sign != "**" || b >= 0), sign);
}

Value called(std::string_view name, std::vector<Value> const& arguments) {
  using Function = double (*)(double);
  static std::map<std::string_view, Function> const functions{{"abs", std::fabs},
                                                              {"fabs", std::fabs},
                                                              {"sqrt", std::sqrt},
                                                              {"exp", std::exp},
                                                              {"log", std::log},
                                                              {"log10", std::log10},
                                                              {"sin", std::sin},
                                                              {"cos", std::cos},
                                                              {"tan", std::tan},
                                                              {"asin", std::asin},
                                                              {"acos", std::acos},
                                                              {"atan", std::atan},
                                                              {"sinh", std::sinh},
                                                              {"cosh", std::cosh},
                                                              {"tanh", std::tanh},
                                                              {"floor", std::floor},
                                                              {"ceil", std::ceil},
                                                              {"int", std::trunc},
                                                              {"float", [](double x) { return x; }},
                                                              {"radians", [](double x) { return x * M_PI / 180; }},
                                                              {"degrees", [](double x) { return x * 180 / M_PI; }}};
  Value const& first = arguments[0];
  if (auto const found = functions.find(name); found != functions.end() && arguments.size() == 1)
    return checked(found->second(number_in(first)), name == "int" || (name == "abs" && first.kind == Kind::kInteger),
                   name);
  if (name == "str" && arguments.size() == 1) return {Kind::kText, 0, first.spelt()};
  if (name == "pow" && arguments.size() == 2) return combined(first, "**", arguments[1]);
  if (name == "atan2" && arguments.size() == 2)
    return checked(std::atan2(number_in(first), number_in(arguments[1])), false, name);
  auto const less = [](Value const& a, Value const& b) { return number_in(a) < number_in(b); };
  if (name == "min") return *std::min_element(arguments.begin(), arguments.end(), less);
  if (name == "max") return *std::max_element(arguments.begin(), arguments.end(), less);
  throw InputError(fmt::format("there is no function {} of {} values; see docs/keywords.md", name, arguments.size()));
}

class Parser {
 public:
  Parser(std::string_view& text, NamedValues const& known) : text_(text), known_(known) {}

  Value sum() {
    Value value = product();
    for (std::string_view sign; !(sign = take({"+", "-"})).empty();) value = combined(value, sign, product());
    return value;
  }

 private:
  std::string_view take(std::initializer_list<std::string_view> signs) {
    text_ = trimmed(text_);
    for (std::string_view const sign : signs) {
      if (!starts_with(text_, sign)) continue;
      text_.remove_prefix(sign.size());
      return sign;
    }
    return {};
  }

  InputError expected(char const* what) const {
    return InputError(text_.empty() ? fmt::format("the line ends where {} is needed", what)
                                    : fmt::format("{} is needed before \"{}\"", what, as_utf8(text_.substr(0, 30))));
  }

  Value product() {
    Value value = power();
    for (std::string_view sign; !(sign = take({"*", "//", "/", "%"})).empty();) value = combined(value, sign, power());
    return value;
  }

  /// A power binds more tightly than the sign before it, and groups from the right.
  Value power() {
    if (++depth_ > kDeepest) throw InputError("the expression is nested over 200 deep; split it");
    std::string_view const sign = take({"+", "-"});
    Value value = sign.empty() ? operand() : combined({Kind::kInteger, 0, {}}, sign, power());
    if (!take({"**"}).empty()) value = combined(value, "**", power());
    --depth_;
    return value;
  }

  Value closed(Value value) {
    if (take({")"}).empty()) throw expected("a closing bracket");
    return value;
  }

  Value operand() {
    if (!take({"("}).empty()) return closed(sum());
    if (std::string_view const quote = take({"'", "\""}); !quote.empty()) {
      std::size_t const end = text_.find(quote);
      if (end == std::string_view::npos) throw InputError("a quotation mark is never closed");
      Value value{Kind::kText, 0, std::string(text_.substr(0, end))};
      text_.remove_prefix(end + 1);
      return value;
    }
    take({"math."});
    if (std::string_view const name = take_name(text_); !name.empty()) return named(name);
    double number = 0;
    auto const [end, error] = std::from_chars(text_.data(), text_.data() + text_.size(), number);
    if (error != std::errc()) throw expected("a number or a name");
    std::string_view const digits = text_.substr(0, end - text_.data());
    text_.remove_prefix(digits.size());
    return {digits.find_first_of(".eE") == std::string_view::npos ? Kind::kInteger : Kind::kReal, number, {}};
  }

  Value named(std::string_view name) {
    if (!take({"("}).empty()) {
      std::vector<Value> arguments{sum()};
      while (!take({","}).empty()) arguments.push_back(sum());
      return closed(called(name, arguments));
    }
    if (auto const found = known_.find(name); found != known_.end()) return found->second;
    if (name == "pi") return {Kind::kReal, M_PI, {}};
    throw InputError(fmt::format("{} is not defined above this line; mind its upper and lower case", name));
  }

  std::string_view& text_;
  NamedValues const& known_;
  int depth_ = 0;
};

}  // namespace

std::string Value::spelt() const { return kind == Kind::kText ? text : fmt::format("{}", number); }

Value take_expression(std::string_view& text, NamedValues const& known) { return Parser(text, known).sum(); }

std::string_view take_name(std::string_view& text) {
  text = trimmed(text);
  std::size_t length = 0;
  auto const belongs = [&length](unsigned char c) {
    return std::isalpha(c) != 0 || c == '_' || c > 127 || (length > 0 && std::isdigit(c) != 0);
  };
  while (length < text.size() && belongs(text[length])) ++length;
  std::string_view const name = text.substr(0, length);
  text = trimmed(text.substr(length));
  return name;
}

}  // namespace highfill
