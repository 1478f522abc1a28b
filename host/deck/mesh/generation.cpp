#include "host/deck/mesh/generation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "host/deck/mesh/label_range.hpp"
#include "host/deck/mesh/mesh_lines.hpp"
#include "host/support/text.hpp"

namespace highfill {
namespace {

constexpr double kMostGenerated = 50e6;

int integer_or(Row const& row, int field, int otherwise, char const* what) {
  int const value = row.has(field) ? row.integer(field, what) : 0;
  return value == 0 ? otherwise : value;
}

int checked_label(Row const& row, long long label) {
  if (label < 1 || label > 2000000000)
    throw row.problem(fmt::format("it would make the label {}; labels run from 1 to 2,000,000,000", label));
  return static_cast<int>(label);
}

/// From a to b about the centre: anticlockwise about the normal, or with none the short way.
std::function<Vector<double>(double)> arc(Row const& row, Vector<double> const& a, Vector<double> const& b,
                                          Vector<double> const& centre) {
  Vector<double> const from = a - centre, to = b - centre, given = vector_in(row, 7, "the normal");
  Vector<double> const normal = length_of(given) > 0 ? given : cross(from, to), side = cross(normal, from);
  if (!(length_of(side) > 1e-9 * length_of(from) * (length_of(given) > 0 ? length_of(given) : dot(to, to))))
    throw row.problem("the ends and the centre lie on one line; give the normal to the arc's plane as fields 8 to 10");
  if (std::abs(length_of(to) / length_of(from) - 1) > 0.01)
    throw row.problem(fmt::format("the ends are {:g} and {:g} from the centre; move them onto one circle",
                                  length_of(from), length_of(to)));
  Vector<double> const across = (length_of(from) / length_of(side)) * side;
  double angle = std::atan2(dot(to, across), dot(to, from));
  if (angle <= 1e-12) angle += 2 * M_PI;
  return [=](double t) {
    return centre + (1 + t * (length_of(to) / length_of(from) - 1)) *
                        (std::cos(t * angle) * from + std::sin(t * angle) * across);
  };
}

}  // namespace

int Generator::Index::find(std::vector<int> const& labels, int label) {
  for (; seen < labels.size(); ++seen) of_label[labels[seen]] = static_cast<int>(seen);
  auto const found = of_label.find(label);
  return found == of_label.end() ? -1 : found->second;
}

void Generator::generate(Card const& card, Row const& row, Scope& scope) {
  if (scope_ != &scope) nodes_ = elements_ = {};
  scope_ = &scope;
  if (row.size() == 0) return;
  if (card.is("NGEN")) return draw_line(card, row);
  if (card.is("NFILL")) return fill(card, row);
  repeat_element(card, row);
}

void Generator::count(Row const& row, double more) {
  if (made_ + more > kMostGenerated)
    throw row.problem(fmt::format(
        "it would make {:.0f} more, and a deck may generate 50,000,000 nodes and elements; check its counts", more));
  made_ += more;
}

Vector<double> Generator::position(Row const& row, int label) {
  int const node = nodes_.find(scope_->mesh.node_labels, label);
  if (node < 0) throw row.problem(fmt::format("node {} is not defined above this line; define it first", label));
  return vector_of(scope_->mesh.coordinates[node]);
}

/// A node that is there already is listed again, for its set. It stays where it is if that is the same but for
/// rounding.
void Generator::add_node(Row const& row, long long label, Vector<double> const& place, double spacing) {
  Mesh& mesh = scope_->mesh;
  int const before = nodes_.find(mesh.node_labels, checked_label(row, label));
  bool const stays = before >= 0 && length_of(vector_of(mesh.coordinates[before]) - place) <= 0.01 * spacing;
  mesh.add_node(static_cast<int>(label), stays ? Point(mesh.coordinates[before]) : point_of(place));
  scope_->node_lines.push_back(row.where());
}

void Generator::draw_line(Card const& card, Row const& row) {
  row.expect_at_most(10, "first node, last node, increment, extra node, its coordinates, normal");
  int const first = label_in(row, 0, "the first node"), last = label_in(row, 1, "the last node");
  int const stride = std::abs(integer_or(row, 2, 1, "the increment")) * (last < first ? -1 : 1),
            intervals = (last - first) / stride;
  if (intervals == 0 || (last - first) % stride != 0)
    throw row.problem(fmt::format("steps of {} do not lead from {} to {}; correct the increment", stride, first, last));
  count(row, intervals);
  Vector<double> const a = position(row, first), b = position(row, last);
  std::function<Vector<double>(double)> curve = [&](double t) { return a + t * (b - a); };
  if (int const line = card.choice("LINE", {"L", "C", "P"}); line > 0) {
    int const node = integer_or(row, 3, 0, "the extra node");
    Vector<double> const extra = node != 0 ? position(row, node) : vector_of(Coordinates(card, *scope_).in(row, 4));
    curve = [&, extra](double t) { return a + t * (b - a) + (4 * t * (1 - t)) * (extra - 0.5 * (a + b)); };
    if (line == 1) curve = arc(row, a, b, extra);
  }
  double const spacing = length_of(curve(1.0 / intervals) - a);
  for (int i = 0; i <= intervals; ++i)
    add_node(row, first + 1LL * i * stride, i == intervals ? b : curve(1.0 * i / intervals), spacing);
}

/// As the first so many cards of the scope leave it: in ascending order, unless it is UNSORTED.
std::vector<int> Generator::labels_in_set(Row const& row, std::string const& name, std::size_t cards) {
  std::vector<int> const& all = scope_->mesh.node_labels;
  std::vector<int> labels;
  bool sorted = true;
  auto const is_named = [&name](SetRange const& range) { return range.name == name; };
  auto const names_it = [&name](Card const& card) { return card.is("NSET") && card.name("NSET") == name; };
  bool const exact = std::any_of(scope_->node_sets.begin(), scope_->node_sets.end(), is_named) ||
                     std::any_of(scope_->cards.begin(), scope_->cards.end(), names_it);
  auto const means = [&](std::string const& other) { return exact ? other == name : spelt_alike(other, name); };
  for (SetRange const& range : scope_->node_sets) {
    if (means(range.name)) labels.insert(labels.end(), all.begin() + range.first, all.begin() + range.end);
  }
  for (std::size_t k = 0; k < cards; ++k) {
    Card const& card = scope_->cards[k];
    if (!card.is("NSET") || !means(card.name("NSET"))) continue;
    if (card.has("ELSET")) throw row.problem(fmt::format("set {} is made from elements; list its nodes", name));
    sorted = sorted && !card.has("UNSORTED");
    for (int i = 0; i < card.row_count(); ++i) {
      Row const line = card.row(i);
      if (card.has("GENERATE") && line.size() > 0) {
        int const first = label_in(line, 0, "the first label"), last = label_in(line, 1, "the last label");
        int const stride = std::abs(integer_or(line, 2, 1, "the increment"));
        nodes_.find(all, first);  // which brings the index up to date
        std::vector<int> const defined = LabelRange{first, last, stride}.among(nodes_.of_label);
        count(line, static_cast<double>(defined.size()));
        labels.insert(labels.end(), defined.begin(), defined.end());
        continue;
      }
      for (int field = 0; field < line.size(); ++field) {
        if (!line.has(field)) continue;
        std::optional<int> const label = parse_integer(line.text(field));
        std::vector<int> const more = label ? std::vector{*label} : labels_in_set(row, name_from(line.text(field)), k);
        count(line, static_cast<double>(more.size()));
        labels.insert(labels.end(), more.begin(), more.end());
      }
    }
  }
  if (labels.empty())
    throw row.problem(fmt::format("node set \"{}\" is not defined above this line; define it first", name));
  if (sorted) std::sort(labels.begin(), labels.end());
  labels.erase(std::unique(labels.begin(), labels.end()), labels.end());
  return labels;
}

/// Each interval is the one before it over the bias.
void Generator::fill(Card const& card, Row const& row) {
  row.expect_at_most(4, "first set, second set, intervals, increment");
  std::vector<int> const from = labels_in_set(row, name_from(row.text(0)), scope_->cards.size()),
                         to = labels_in_set(row, name_from(row.text(1)), scope_->cards.size());
  int const intervals = row.integer(2, "the number of intervals"), stride = integer_or(row, 3, 1, "the increment");
  if (intervals < 1) throw row.problem(fmt::format("the number of intervals is {}; use 1 or more", intervals));
  std::size_t const pairs = std::min(from.size(), to.size());
  count(row, static_cast<double>(pairs) * intervals);
  double const bias = card.positive_or("BIAS", 1);
  std::vector<double> along{0};
  for (int i = 0; i < intervals; ++i)
    along.push_back(along.back() + std::pow(bias, card.has("TWO STEP") ? -(i / 2) : -i));
  if (!std::isfinite(along.back()))
    throw card.problem(fmt::format("BIAS={} is too strong for {} intervals; bring it nearer 1", bias, intervals));
  for (std::size_t k = 0; k < pairs; ++k) {
    Vector<double> const a = position(row, from[k]), b = position(row, to[k]);
    for (int i = 0; i <= intervals; ++i)
      add_node(row, i == intervals ? to[k] : from[k] + 1LL * i * stride, a + (along[i] / along.back()) * (b - a),
               length_of(b - a) / intervals);
  }
}

void Generator::repeat_element(Card const& card, Row const& row) {
  row.expect_at_most(10, "master element, and for each of three directions: count, node increment, element increment");
  Mesh& mesh = scope_->mesh;
  int const label = label_in(row, 0, "the master element"), master = elements_.find(mesh.element_labels, label);
  std::vector<int>& refused = scope_->refused_elements;
  if (master < 0 && std::find(refused.begin(), refused.end(), label) == refused.end())
    throw row.problem(fmt::format("element {} is not defined above this line; define it first", label));
  long long counts[3], node_steps[3], element_steps[3];
  for (int k = 0; k < 3; ++k) {
    counts[k] = integer_or(row, 1 + 3 * k, 1, "a count");
    node_steps[k] = integer_or(row, 2 + 3 * k, 1, "a node increment");
    element_steps[k] = integer_or(row, 3 + 3 * k, 1, "an element increment");
    if (counts[k] < 1) throw row.problem(fmt::format("a count is {}; use 1 or more", counts[k]));
  }
  count(row, static_cast<double>(counts[0] * counts[1]) * static_cast<double>(counts[2]));
  if (master >= 0 && card.has("ELSET"))
    scope_->element_sets.push_back({card.name("ELSET"), master, master + 1, scope_->cards.size()});
  for (long long i = 1; i < counts[0] * counts[1] * counts[2]; ++i) {
    auto const offset = [&](long long const* steps) {
      return i % counts[0] * steps[0] + i / counts[0] % counts[1] * steps[1] + i / (counts[0] * counts[1]) * steps[2];
    };
    int const own = checked_label(row, label + offset(element_steps));
    if (master < 0) {
      refused.push_back(own);
      continue;
    }
    int nodes[kMostElementNodes];
    Indices const pattern = mesh.nodes_of_element(master);
    std::transform(pattern.begin(), pattern.end(), nodes,
                   [&](int node) { return checked_label(row, node + offset(node_steps)); });
    mesh.add_element(own, mesh.types[master], nodes);
    scope_->element_lines.push_back(row.where());
  }
}

}  // namespace highfill
