#include "host/report/canvas.hpp"

#include <png.h>

#include <algorithm>
#include <cmath>

#include "host/support/errors.hpp"

namespace highfill {
namespace {

std::string in_base64(std::vector<std::uint8_t> const& bytes) {
  constexpr char kDigits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t i = 0; i < bytes.size(); i += 3) {
    unsigned bits = 0;
    for (std::size_t k = i; k < i + 3; ++k) bits = bits << 8U | (k < bytes.size() ? bytes[k] : 0U);
    for (unsigned k = 0; k < 4; ++k) text += i + k > bytes.size() ? '=' : kDigits[bits >> (18 - 6 * k) & 63U];
  }
  return text;
}

}  // namespace

void Canvas::fill(std::vector<Corner> const& polygon, float light) {
  double area = 0;
  for (std::size_t i = 0; i < polygon.size(); ++i)
    area += polygon[i].x * polygon[(i + 1) % polygon.size()].y - polygon[i].y * polygon[(i + 1) % polygon.size()].x;
  bool const outlined = std::abs(area) / 2 > 24;
  for (std::size_t i = 2; i < polygon.size(); ++i)
    fill_triangle(polygon[0], polygon[i - 1], polygon[i], light,
                  {outlined, outlined && i + 1 == polygon.size(), outlined && i == 2});
}

/// Each flag is for the edge opposite that corner.
void Canvas::fill_triangle(Corner const& a, Corner const& b, Corner const& c, float light,
                           std::array<bool, 3> outlined) {
  double const area = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
  if (!(std::abs(area) > 1e-12)) return;
  auto const span = [](std::pair<double, double> const& ends, int size) {
    return std::pair(static_cast<int>(std::clamp(std::ceil(ends.first - 0.5), 0.0, 1.0 * size)),
                     static_cast<int>(std::clamp(std::floor(ends.second + 0.5), 0.0, 1.0 * size)));
  };
  auto const [left, right] = span(std::minmax({a.x, b.x, c.x}), width_);
  auto const [top, bottom] = span(std::minmax({a.y, b.y, c.y}), height_);
  Corner const* const corners[] = {&a, &b, &c, &a, &b};
  double line[3] = {};  // its width, as a corner's share
  for (int k = 0; k < 3; ++k)
    line[k] = outlined[k]
                  ? 0.5 * std::hypot(corners[k + 1]->x - corners[k + 2]->x, corners[k + 1]->y - corners[k + 2]->y) /
                        std::abs(area)
                  : -1;
  for (int row = top; row < bottom; ++row) {
    for (int column = left; column < right; ++column) {
      double nearness = 0, value = 0;
      bool inside = true, on_line = false;
      for (int k = 0; k < 3; ++k) {
        Corner const &p = *corners[k + 1], &q = *corners[k + 2];
        double const share = ((q.x - p.x) * (row + 0.5 - p.y) - (q.y - p.y) * (column + 0.5 - p.x)) / area;
        inside = inside && share > -1e-9;
        on_line = on_line || share < line[k];
        nearness += share * corners[k]->nearness;
        value += share * corners[k]->value;
      }
      Pixel& pixel = pixels_[std::size_t{1} * row * width_ + column];
      if (inside && nearness > pixel.nearness)
        pixel = {static_cast<float>(nearness), static_cast<float>(value), on_line ? 0.82F * light : light};
    }
  }
}

std::pair<double, double> Canvas::range() const {
  std::pair<double, double> ends{HUGE_VAL, -HUGE_VAL};
  for (Pixel const& pixel : pixels_) {
    if (pixel.light > 0 && std::isfinite(pixel.value))
      ends = {std::min<double>(ends.first, pixel.value), std::max<double>(ends.second, pixel.value)};
  }
  return ends;
}

std::string Canvas::image(std::function<Colour(double)> const& colour_of) const {
  std::vector<std::uint8_t> bytes;
  bytes.reserve(3 * pixels_.size());
  for (Pixel const& pixel : pixels_) {
    Colour const colour =
        pixel.light > 0 && std::isfinite(pixel.value) ? colour_of(pixel.value) : Colour{255, 255, 255};
    for (std::uint8_t const part : colour)
      bytes.push_back(pixel.light > 0 ? static_cast<std::uint8_t>(static_cast<float>(part) * pixel.light) : part);
  }
  png_image png{};
  png.version = PNG_IMAGE_VERSION;
  png.width = width_;
  png.height = height_;
  png.format = PNG_FORMAT_RGB;
  png.flags = PNG_IMAGE_FLAG_FAST;
  png_alloc_size_t size = 2 * bytes.size() + 4096;
  std::vector<std::uint8_t> file(size);
  if (png_image_write_to_memory(&png, file.data(), &size, 0, bytes.data(), 0, nullptr) == 0)
    throw MachineFailure(std::string("a picture cannot be made: ") + png.message);
  file.resize(size);
  return "data:image/png;base64," + in_base64(file);
}

}  // namespace highfill
