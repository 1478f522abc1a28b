#include "host/report/pictures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "host/output/chart.hpp"
#include "host/report/bands.hpp"

namespace highfill {
namespace {

// In the page's pixels, of which the image has so many to each.
constexpr double kPage = 900, kBorder = 62, kHeadroom = 8, kWidest = kPage - kBorder - 18, kTallest = 480,
                 kFineness = 1.5;

/// From the view's plane to the page.
struct Frame {
  double left = HUGE_VAL, right = -HUGE_VAL, low = HUGE_VAL, high = -HUGE_VAL, scale = 1;

  double width() const { return (right - left) * scale; }
  double height() const { return (high - low) * scale; }
  double x(double across) const { return kBorder + (kWidest - width()) / 2 + (across - left) * scale; }
  double y(double up) const { return kHeadroom + (high - up) * scale; }
};

std::string axes_of(Frame const& frame, View const& view) {
  double const foot = frame.y(frame.low), side = frame.x(frame.left), step = round_step(70 / frame.scale, 1);
  std::string svg = fmt::format("<path d='M{:.1f} {}V{:.1f}h{:.1f}' fill='none' stroke='#555'/>", side, kHeadroom, foot,
                                frame.width());
  for (long long i = std::llround(std::ceil(frame.left / step - 1e-6));
       static_cast<double>(i) * step <= frame.right + 1e-6 * step; ++i) {
    double const at = static_cast<double>(i) * step;
    svg += fmt::format(
        "<path d='M{0:.1f} {1:.1f}v4' stroke='#555'/><text x='{0:.1f}' y='{2:.1f}' text-anchor='middle'>{3:.9g}</text>",
        frame.x(at), foot, foot + 16, at);
  }
  double const rise = round_step(26 / frame.scale, 1);
  for (long long i = std::llround(std::ceil(frame.low / rise - 1e-6));
       static_cast<double>(i) * rise <= frame.high + 1e-6 * rise; ++i) {
    double const at = static_cast<double>(i) * rise;
    svg += fmt::format(
        "<path d='M{:.1f} {:.1f}h-4' stroke='#555'/><text x='{:.1f}' y='{:.1f}' text-anchor='end'>{:.9g}</text>", side,
        frame.y(at), side - 6, frame.y(at) + 4, at);
  }
  return svg + fmt::format(
                   "<text x='{:.1f}' y='{:.1f}' text-anchor='middle'>{}</text><text transform='translate({:.1f} "
                   "{:.1f}) rotate(-90)' text-anchor='middle'>{}</text>",
                   side + frame.width() / 2, foot + 32, escaped(view.across), side - 48, (kHeadroom + foot) / 2,
                   escaped(view.upwards));
}

std::string drawn(Mark const& mark, Frame const& frame, View const& view) {
  std::string path;
  double x = 0, y = 0;
  for (Vector<double> const& point : mark.points) {
    x = frame.x(dot(point, view.right));
    y = frame.y(dot(point, view.up));
    path += fmt::format("{}{:.1f} {:.1f}", path.empty() ? 'M' : 'L', x, y);
  }
  return (mark.points.size() == 1
              ? fmt::format("<circle cx='{:.1f}' cy='{:.1f}' r='3.5' fill='white' stroke='black' stroke-width='1.5'/>",
                            x, y)
              : fmt::format("<path d='{}' fill='none' stroke='black'/>", path)) +
         fmt::format("<text x='{:.1f}' y='{:.1f}' stroke='white' stroke-width='3' paint-order='stroke'>{}</text>",
                     x + 6, y - 6, escaped(mark.label));
}

}  // namespace

View View::oblique() {
  double const turn = 0.5, tilt = 0.55;
  return {{std::cos(turn), std::sin(turn), 0},
          {-std::sin(turn) * std::sin(tilt), std::cos(turn) * std::sin(tilt), std::cos(tilt)},
          "",
          "",
          std::nullopt};
}

Painter::Painter(Mesh const& mesh, std::vector<bool> present) : mesh_(mesh), present_(std::move(present)) {
  if (mesh.dimension() == 3) find_skin();
  for (int element = 0; element < mesh.element_count(); ++element) {
    for (int const node : present_[element] ? mesh.nodes_of_element(element) : Indices())
      box_.include(mesh.coordinates[node]);
  }
}

/// A face inside is met twice, and so drops out of each of its nodes' exclusive sums. Those whose nodes all keep
/// something are on the outside, or hidden close below it.
void Painter::find_skin() {
  std::vector<std::uint64_t> keys(mesh_.node_count()), sums(keys.size());
  std::generate(keys.begin(), keys.end(), std::mt19937_64(1));
  for (bool const lists : {false, true}) {
    for (int element = 0; element < mesh_.element_count(); ++element) {
      std::vector<FaceNodes> const& faces = mesh_.shape_of(element).faces;
      Indices const nodes = mesh_.nodes_of_element(element);
      for (int side = 0; present_[element] && side < static_cast<int>(faces.size()); ++side) {
        int own[4], count = 0;
        for (int const corner : faces[side]) {
          if (std::find(own, own + count, nodes[corner]) == own + count) own[count++] = nodes[corner];
        }
        if (count < 3) continue;
        if (lists && std::all_of(own, own + count, [&sums](int node) { return sums[node] != 0; }))
          skin_.push_back({element, side});
        std::uint64_t key = 0;
        for (int a = 0; a < count && !lists; ++a) key += keys[own[a]];
        for (int a = 0; a < count && !lists; ++a) sums[own[a]] ^= key;
      }
    }
  }
}

void Painter::cut(int element, View const& view, Contour const& contour, std::vector<Spot>& polygon) const {
  Vector<double> const normal = cross(view.right, view.up), through = view.cut_through.value_or(Vector<double>{});
  Shape const& shape = mesh_.shape_of(element);
  Indices const nodes = mesh_.nodes_of_element(element);
  double beyond[8];
  int count = 0;
  for (int a = 0; a < shape.corners; ++a)
    count += (beyond[a] = dot(position_of(mesh_, nodes[a]) - through, normal)) >= 0 ? 1 : 0;
  if (count == 0 || count == shape.corners) return;
  Vector<double> centre{};
  for (FaceNodes const& face : shape.faces) {
    for (int i = 0; i < 4; ++i) {
      int const from = face[i], to = face[(i + 1) % 4];
      if (beyond[from] >= 0 || beyond[to] < 0) continue;  // each edge is run along once each way
      double const share = beyond[from] / (beyond[from] - beyond[to]);
      polygon.push_back(
          {(1 - share) * position_of(mesh_, nodes[from]) + share * position_of(mesh_, nodes[to]),
           (1 - share) * contour.value(element, nodes[from]) + share * contour.value(element, nodes[to])});
      centre = centre + polygon.back().at;
    }
  }
  centre = (1 / static_cast<double>(polygon.size())) * centre;
  auto const angle = [&](Spot const& spot) {
    return std::atan2(dot(spot.at - centre, view.up), dot(spot.at - centre, view.right));
  };
  std::sort(polygon.begin(), polygon.end(), [&angle](Spot const& a, Spot const& b) { return angle(a) < angle(b); });
}

void Painter::for_polygons(View const& view, Contour const& contour, Take const& take) const {
  std::vector<Spot> polygon;
  bool const solid = mesh_.dimension() == 3;
  if (solid && !view.cut_through) {
    for (Face const& face : skin_) {
      polygon.clear();
      for (int const node : mesh_.nodes_of_face(face))
        polygon.push_back({position_of(mesh_, node), contour.value(face.element, node)});
      take(polygon);
    }
    return;
  }
  for (int element = 0; element < mesh_.element_count(); ++element) {
    if (!present_[element]) continue;
    polygon.clear();
    if (solid) cut(element, view, contour, polygon);
    for (int a = 0; !solid && a < mesh_.shape_of(element).corners; ++a) {
      int const node = mesh_.nodes_of_element(element)[a];
      polygon.push_back({position_of(mesh_, node), contour.value(element, node)});
    }
    if (polygon.size() > 2) take(polygon);
  }
}

std::string Painter::paint(View const& view, Contour const& contour, std::vector<Mark> const& marks) const {
  Frame frame;
  for_polygons(view, contour, [&](std::vector<Spot> const& polygon) {
    for (Spot const& spot : polygon) {
      double const x = dot(spot.at, view.right), y = dot(spot.at, view.up);
      frame = {std::min(frame.left, x), std::max(frame.right, x), std::min(frame.low, y), std::max(frame.high, y)};
    }
  });
  if (!(frame.right > frame.left && frame.high > frame.low)) return "<p>No element is there.</p>";
  frame.scale = std::min(kWidest / frame.width(), kTallest / frame.height());
  int const width = static_cast<int>(std::ceil(kFineness * frame.width())),
            height = static_cast<int>(std::ceil(kFineness * frame.height()));
  Canvas canvas(width, height);
  Vector<double> const towards = cross(view.right, view.up), lamp = 0.8 * towards + 0.48 * view.up - 0.36 * view.right;
  Vector<double> const corner = vector_of(box_.low);
  std::vector<Canvas::Corner> corners;
  for_polygons(view, contour, [&](std::vector<Spot> const& polygon) {
    corners.clear();
    for (Spot const& spot : polygon) {
      corners.push_back({(dot(spot.at, view.right) - frame.left) / (frame.right - frame.left) * width,
                         (frame.high - dot(spot.at, view.up)) / (frame.high - frame.low) * height,
                         dot(spot.at - corner, towards), spot.value});
    }
    Vector<double> const normal = cross(polygon[2].at - polygon[0].at, polygon.back().at - polygon[1].at);
    bool const shaded = mesh_.dimension() == 3 && !view.cut_through;
    double const light =
        shaded ? std::min(1.0, 0.55 + 0.55 * std::abs(dot(normal, lamp)) / std::sqrt(dot(normal, normal) + kTiny)) : 1;
    canvas.fill(corners, static_cast<float>(std::round(40 * light) / 40));
  });
  Bands const bands(canvas.range(), contour.categories);
  double const foot = frame.y(frame.low) + (view.across.empty() ? 10 : 44);
  auto const [legend, legend_height] = bands.legend(contour.label, kBorder, foot);
  std::string svg = fmt::format(
      "<svg xmlns='http://www.w3.org/2000/svg' width='{0}' height='{1:.0f}' viewBox='0 0 {0} {1:.0f}' "
      "font-family='sans-serif' font-size='12'>"
      "<image x='{2:.1f}' y='{3}' width='{4:.1f}' height='{5:.1f}' preserveAspectRatio='none' href='{6}'/>",
      kPage, foot + legend_height, frame.x(frame.left), kHeadroom, frame.width(), frame.height(),
      bands.image_of(canvas));
  if (!view.across.empty()) svg += axes_of(frame, view);
  for (Mark const& mark : marks) svg += drawn(mark, frame, view);
  return svg + legend + "</svg>\n";
}

}  // namespace highfill
