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

/// Narrows a range of x to where start + rise x is not negative.
void keep_positive(double start, double rise, double& from, double& to) {
  if (rise > 0) from = std::max(from, -start / rise);
  if (rise < 0) to = std::min(to, -start / rise);
  if (rise == 0 && start < 0) to = -1;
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
  // Along a row, each corner's share is linear in the column.
  double line[3] = {}, rise[3] = {}, nearness_rise = 0, value_rise = 0;  // a line's width is a share too
  for (int k = 0; k < 3; ++k) {
    Corner const &p = *corners[k + 1], &q = *corners[k + 2];
    line[k] = outlined[k] ? 0.5 * std::hypot(p.x - q.x, p.y - q.y) / std::abs(area) : -1;
    rise[k] = (p.y - q.y) / area;
    nearness_rise += rise[k] * corners[k]->nearness;
    value_rise += rise[k] * corners[k]->value;
  }
  for (int row = top; row < bottom; ++row) {
    double from = 0, to = right - left - 1, clear_from = from, clear_to = to, nearness = 0, value = 0;
    for (int k = 0; k < 3; ++k) {
      Corner const &p = *corners[k + 1], &q = *corners[k + 2];
      double const share = (q.x - p.x) * (row + 0.5 - p.y) / area + rise[k] * (left + 0.5 - p.x);
      keep_positive(share + 1e-9, rise[k], from, to);
      keep_positive(share - line[k], rise[k], clear_from, clear_to);
      nearness += share * corners[k]->nearness;
      value += share * corners[k]->value;
    }
    if (!(from <= to)) continue;
    Pixel* const first = pixels_.data() + std::size_t{1} * row * width_ + left;
    for (int i = static_cast<int>(std::ceil(from)), last = static_cast<int>(to); i <= last; ++i) {
      double const own = nearness + i * nearness_rise;
      if (own > first[i].nearness) {
        first[i] = {static_cast<float>(own), static_cast<float>(value + i * value_rise),
                    i < clear_from || i > clear_to ? 0.82F * light : light};
      }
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

std::string Canvas::image(std::vector<Colour> const& colours, double lowest, double step) const {
  std::vector<std::uint8_t> bytes(3 * pixels_.size(), 255);
  double const per_step = 1 / step, last = static_cast<double>(colours.size() - 1);
  std::uint8_t* own = bytes.data();
  for (Pixel const& pixel : pixels_) {
    if (pixel.light > 0 && std::isfinite(pixel.value)) {
      Colour const& colour = colours[static_cast<int>(std::clamp((pixel.value - lowest) * per_step, 0.0, last))];
      int const light = static_cast<int>(256 * pixel.light);
      own[0] = colour[0] * light >> 8;
      own[1] = colour[1] * light >> 8;
      own[2] = colour[2] * light >> 8;
    }
    own += 3;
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
